// Prints TypeScript's references to 100 exported names and 60 methods of the files named on standard input, less imports,
// definitions and the targets of `=`. A package that is not installed is looked for in the tree, then beside TypeScript.
const fs = require("fs");
const path = require("path");
const ts = require("typescript");

const root = process.argv[2];
const listed = fs.readFileSync(0, "utf8").trim().split("\n");
const manifests = listed.filter((file) => file.endsWith("package.json"));
const packages = new Map(manifests.map((it) => [ts.readConfigFile(it, ts.sys.readFile).config?.name, path.dirname(it)]));

// All projects are one program here, so a test's stub of a package would hide the real one from every other.
function isStub(file) {
  const text = ts.sys.readFile(file);
  return packages.has(/^declare module ["'](.*)["']/m.exec(text)?.[1]) && !/^(import|export)\b/m.test(text);
}
const files = new Set(listed.filter((file) => !manifests.includes(file) && !isStub(file)));

const configurations = new Map();
function optionsIn(folder) {
  const file = ts.findConfigFile(folder, ts.sys.fileExists);
  if (!configurations.has(file)) {
    const config = (file && ts.readConfigFile(file, ts.sys.readFile).config) || {};
    const host = { ...ts.sys, readDirectory: () => [] };
    const { options } = ts.parseJsonConfigFileContent(config, host, file ? path.dirname(file) : root);
    const modern = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
    const rest = { target: ts.ScriptTarget.ESNext, jsx: ts.JsxEmit.Preserve, allowJs: true, esModuleInterop: true };
    configurations.set(file, { ...options, ...modern, ...rest });
  }
  return configurations.get(file);
}

function resolve(specifier, importer) {
  const from = (file, text, options) => ts.resolveModuleName(text, file, options, ts.sys).resolvedModule;
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const home = packages.get(name);
  const inHome = (text) => home && from(`${home}/index.ts`, text, optionsIn(home));
  return (
    from(importer, specifier, optionsIn(path.dirname(importer))) ??
    inHome(specifier) ??
    inHome(`.${specifier.slice(name.length)}`) ??
    (specifier.startsWith(".") ? undefined : from(require.resolve("typescript"), specifier, optionsIn(root)))
  );
}

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getScriptFileNames: () => [...files],
  getScriptVersion: () => "1",
  getScriptSnapshot: (file) => (fs.existsSync(file) ? ts.ScriptSnapshot.fromString(ts.sys.readFile(file)) : undefined),
  getCompilationSettings: () => optionsIn(root),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  resolveModuleNameLiterals: (all, importer) => all.map((it) => ({ resolvedModule: resolve(it.text, importer) })),
});
const program = service.getProgram();

const isExported = (node) => node.modifiers?.some((it) => it.kind === ts.SyntaxKind.ExportKeyword);
const statements = [...files].flatMap((file) => [...program.getSourceFile(file).statements]);
const namesOf = (nodes) => nodes.map((it) => it.name).filter((name) => name && ts.isIdentifier(name));
const exported = statements.filter(isExported).flatMap((it) => [...(it.declarationList?.declarations ?? [it])]);
const isMethod = (it) => ts.isMethodDeclaration(it) || (it.initializer && ts.isArrowFunction(it.initializer));
const methods = statements.filter(ts.isClassDeclaration).flatMap((it) => it.members.filter(isMethod));

function isUsage(node, kind) {
  const { parent } = node;
  const isImport = (it) =>
    ts.isImportDeclaration(it) || ts.isJSDocImportTag(it) || (ts.isExportDeclaration(it) && it.moduleSpecifier);
  const isDefined = parent.name === node && ts.isDeclaration(parent) && !ts.isPropertyAccessExpression(parent);
  const passesOn = ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent);
  const isRead = kind === "method" ? ts.isBindingElement(parent) : passesOn;
  const whole = ts.isPropertyAccessExpression(parent) && parent.name === node ? parent : node;
  const isTarget = whole.parent.left === whole && whole.parent.operatorToken?.kind === ts.SyntaxKind.EqualsToken;
  const isName = ts.isIdentifier(node) || (kind === "method" && ts.isStringLiteral(node));
  return isName && !ts.findAncestor(node, isImport) && !isTarget && (!isDefined || isRead);
}

function print(kind, all, most) {
  const count = Math.min(most, all.length);
  for (let step = 0; step < count; step++) {
    const name = all[Math.floor((step * all.length) / count)];
    const source = name.getSourceFile();
    const lines = new Set();
    for (const { fileName, textSpan } of service.getReferencesAtPosition(source.fileName, name.getStart()) ?? []) {
      const file = program.getSourceFile(fileName);
      if (files.has(fileName) && isUsage(ts.getTouchingPropertyName(file, textSpan.start), kind)) {
        lines.add(`${fileName.slice(root.length + 1)}:${file.getLineAndCharacterOfPosition(textSpan.start).line + 1}`);
      }
    }
    const point = [...source.text.slice(0, name.getStart()).replaceAll("\r\n", "\n")].length;
    console.log(JSON.stringify({ kind, path: source.fileName, name: name.text, point, lines: [...lines] }));
  }
}

print("name", namesOf(exported), 100);
print("method", namesOf(methods), 60);
