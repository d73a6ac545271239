// Prints each use of a name in a folder's Go packages, with its definition: file, line, column, name, file, line.
package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
)

func main() {
	files := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(files, "source", nil), Error: func(error) {}}
	filepath.WalkDir(os.Args[1], func(folder string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			return nil
		}
		packages, _ := parser.ParseDir(files, folder, nil, 0)
		for name, found := range packages {
			var trees []*ast.File
			for _, tree := range found.Files {
				trees = append(trees, tree)
			}
			info := types.Info{Uses: map[*ast.Ident]types.Object{}}
			config.Check(name, files, trees, &info)
			for use, object := range info.Uses {
				at, to := files.Position(use.Pos()), files.Position(object.Pos())
				fmt.Printf("%s\t%d\t%d\t%s\t%s\t%d\n", at.Filename, at.Line, at.Column, use.Name, to.Filename, to.Line)
			}
		}
		return nil
	})
}
