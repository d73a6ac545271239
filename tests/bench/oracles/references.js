// Prints TypeScript's references to 100 exported names of the files named on standard input, less imports and definitions.
const fs = require("fs");
const ts = require("typescript");

const root = process.argv[2];
const files = fs.readFileSync(0, "utf8").trim().split("\n");
const config = ts.readConfigFile(`${root}/tsconfig.json`, ts.sys.readFile).config ?? {};
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => files,
  getScriptVersion: () => "1",
  getScriptSnapshot: (path) => (fs.existsSync(path) ? ts.ScriptSnapshot.fromString(ts.sys.readFile(path)) : undefined),
  getCompilationSettings: () => ({ ...options, allowJs: true }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});
const program = service.getProgram();

const isExported = (node) => node.modifiers?.some((it) => it.kind === ts.SyntaxKind.ExportKeyword);
const exported = files.flatMap((path) => [...program.getSourceFile(path).statements].filter(isExported));
const names = exported.flatMap((it) => [...(it.declarationList?.declarations ?? [it])]).map((it) => it.name);
const subjects = names.filter((name) => name && ts.isIdentifier(name));

function isUsage(node) {
  const isImport = (it) => ts.isImportDeclaration(it) || (ts.isExportDeclaration(it) && it.moduleSpecifier);
  const isDefined = node.parent.name === node && ts.isDeclaration(node.parent);
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) || ts.isExportSpecifier(node.parent);
  const isTarget = node.parent.left === node && node.parent.operatorToken?.kind === ts.SyntaxKind.EqualsToken;
  const isHidden = ts.findAncestor(node, (it) => isImport(it) || ts.isJSDoc(it));
  return ts.isIdentifier(node) && !isHidden && !isTarget && (!isDefined || isShorthand);
}

for (let count = 0; count < Math.min(100, subjects.length); count++) {
  const name = subjects[Math.floor((count * subjects.length) / 100)];
  const source = name.getSourceFile();
  const lines = new Set();
  for (const { fileName, textSpan } of service.getReferencesAtPosition(source.fileName, name.getStart())) {
    const file = program.getSourceFile(fileName);
    if (files.includes(fileName) && isUsage(ts.getTouchingPropertyName(file, textSpan.start))) {
      lines.add(`${fileName.slice(root.length + 1)}:${file.getLineAndCharacterOfPosition(textSpan.start).line + 1}`);
    }
  }
  const point = [...source.text.slice(0, name.getStart()).replaceAll("\r\n", "\n")].length;
  console.log(JSON.stringify({ path: source.fileName, name: name.text, point, lines: [...lines] }));
}
