// Prints each use of a name in a folder's Java files, with its definition: file, line, column, name, file, line.

import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.nio.file.*;
import java.util.*;
import java.util.regex.*;
import javax.lang.model.element.Element;
import javax.tools.*;

public class Uses {
    public static void main(String[] arguments) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        List<Path> paths = Files.walk(Path.of(arguments[0]))
            .filter(path -> path.toString().endsWith(".java") && !path.endsWith("module-info.java")).toList();
        var files = compiler.getStandardFileManager(null, null, null).getJavaFileObjectsFromPaths(paths);
        var options = List.of("-proc:none", "-XDshould-stop.ifError=FLOW", "-encoding", "UTF-8");
        JavacTask task = (JavacTask) compiler.getTask(null, null, diagnostic -> {}, options, null, files);
        var units = task.parse();
        task.analyze();
        Trees trees = Trees.instance(task);
        for (CompilationUnitTree unit : units) {
            String text = unit.getSourceFile().getCharContent(true).toString();
            new TreePathScanner<Void, Void>() {
                @Override public Void visitIdentifier(IdentifierTree tree, Void none) {
                    print(tree, tree.getName().toString());
                    return super.visitIdentifier(tree, none);
                }

                @Override public Void visitMemberSelect(MemberSelectTree tree, Void none) {
                    print(tree, tree.getIdentifier().toString());
                    return super.visitMemberSelect(tree, none);
                }

                void print(Tree tree, String name) {
                    int at = (int) trees.getSourcePositions().getEndPosition(unit, tree) - name.length();
                    Element element = trees.getElement(getCurrentPath());
                    TreePath home = element == null || !text.startsWith(name, at) ? null : trees.getPath(element);
                    if (home != null) {
                        System.out.printf("%s\t%d\t%d\t%s\t%s\t%d%n", unit.getSourceFile().getName(),
                            unit.getLineMap().getLineNumber(at), at - text.lastIndexOf('\n', at), name,
                            home.getCompilationUnit().getSourceFile().getName(), lineOf(home, name));
                    }
                }

                // A declaration starts at its annotations, and its tag at its name.
                long lineOf(TreePath home, String name) {
                    CompilationUnitTree there = home.getCompilationUnit();
                    Tree leaf = home.getLeaf();
                    Tree modifiers = leaf instanceof ClassTree type ? type.getModifiers()
                        : leaf instanceof MethodTree method ? method.getModifiers()
                        : leaf instanceof VariableTree variable ? variable.getModifiers() : null;
                    long from = Math.max(trees.getSourcePositions().getStartPosition(there, leaf),
                        modifiers == null ? 0 : trees.getSourcePositions().getEndPosition(there, modifiers));
                    try {
                        Matcher found = Pattern.compile("\\b" + Pattern.quote(name) + "\\b")
                            .matcher(there.getSourceFile().getCharContent(true));
                        return found.find((int) Math.max(from, 0)) ? there.getLineMap().getLineNumber(found.start()) : 0;
                    } catch (java.io.IOException error) {
                        throw new java.io.UncheckedIOException(error);
                    }
                }
            }.scan(unit, null);
        }
    }
}
