// Node's own resolver for JavaScript, and TypeScript's for its files and for what only a bundler loads.
const fs = require("fs");
const path = require("path");
const { createRequire, isBuiltin } = require("module");
const ts = require("typescript");

function byNode(file, text) {
  try {
    return createRequire(file).resolve(text);
  } catch {
    return undefined;
  }
}

function byTypeScript(file, text) {
  const folder = path.dirname(file);
  const name = ["tsconfig.json", "jsconfig.json"].map((it) => ts.findConfigFile(folder, ts.sys.fileExists, it)).find(Boolean);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const given = name ? ts.getParsedCommandLineOfConfigFile(name, {}, host)?.options : {};
  const options = { ...given, allowJs: true, resolveJsonModule: true, moduleResolution: ts.ModuleResolutionKind.Bundler };
  // It follows `paths` to an image or a style sheet only if that has types, so each is given some.
  const asset = (it) => it.replace(/\.d\.(svg|png|s?css)\.ts$/, ".$1");
  const disk = { ...ts.sys, realpath: undefined, fileExists: (it) => ts.sys.fileExists(asset(it)) };
  const found = ts.resolveModuleName(text, file, options, disk).resolvedModule?.resolvedFileName;
  return found && asset(found);
}

function answer(file, text) {
  if (isBuiltin(text)) return "";
  const order = /\.tsx?$/.test(file) ? [byTypeScript, byNode] : [byNode, byTypeScript];
  const found = order[0](file, text) ?? order[1](file, text);
  // An installed package has several right files: its types, its CommonJS and its module.
  if (found) return found.includes("/node_modules/") ? "?" : found;
  const isPackage = /^(@[\w-]+\/)?\w[\w./-]*$/.test(text);
  const isInstalled = createRequire(file).resolve.paths(text)?.some((it) => fs.existsSync(path.join(it, text)));
  return isPackage && !isInstalled ? "" : "?";
}

for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  console.log(answer(...line.split("\t")));
}
