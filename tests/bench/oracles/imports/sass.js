// What Dart Sass loads. It runs on empty copies of the files, so that none needs another's variables.
const fs = require("fs");
const path = require("path");
const { fileURLToPath, pathToFileURL } = require("url");
const sass = require("sass");

const [corpus, copy] = process.argv.slice(2);
for (const name of fs.readdirSync(corpus, { recursive: true }).filter((it) => /\.(scss|sass|css)$/.test(it))) {
  fs.mkdirSync(path.dirname(path.join(copy, name)), { recursive: true });
  if (fs.statSync(path.join(corpus, name)).isFile()) fs.writeFileSync(path.join(copy, name), "");
}

function answer(file, text) {
  const url = pathToFileURL(path.join(copy, path.relative(corpus, file) + ".entry"));
  try {
    const loaded = sass.compileString(`@use "${text}" as it;`, { url }).loadedUrls[1];
    return loaded ? path.join(corpus, path.relative(copy, fileURLToPath(loaded))) : "";
  } catch {
    // It needs a load path that only the build knows.
    return "?";
  }
}

for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  console.log(answer(...line.split("\t")));
}
