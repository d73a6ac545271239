// Prints the names in the files named on standard input, with their roles, from the CoffeeScript compiler's tokens.
const fs = require("fs");
const coffee = require("coffeescript");

const holders = [Array, Function, Map, Object, Promise, RegExp, Set, String].map((type) => type.prototype);
const builtIn = new Set([...holders, Math, console].flatMap(Object.getOwnPropertyNames));
const startsFunction = (token) => ["PARAM_START", "->", "=>"].includes(token?.[0]);

function role(tokens, at) {
  const [before, [kind], after] = [tokens[at - 1]?.[0], tokens[at], tokens[at + 1]?.[0]];
  if (["=", ":"].includes(after) && startsFunction(tokens[at + 2])) return "function";
  if (before === "CLASS" || (after === "=" && tokens[at + 2]?.[0] === "CLASS")) return "class";
  if (after === ":") return "key";
  if (kind === "IDENTIFIER") return "variable";
  return before === "@" || (before === "." && tokens[at - 2][0] === "THIS") ? "own member" : "member";
}

// A name that stands alone between braces is a key too, unless they are a pattern.
function shorthands(tokens) {
  const [found, open] = [new Set(), []];
  tokens.forEach(([kind], at) => {
    const isApart = (other) => ["{", "}", ",", "TERMINATOR", "INDENT", "OUTDENT"].includes(tokens[other]?.[0]);
    if (["{", "[", "(", "CALL_START", "PARAM_START"].includes(kind)) open.push({ kind, names: [] });
    else if (kind === "IDENTIFIER" && isApart(at - 1) && isApart(at + 1)) open.at(-1)?.names.push(at);
    else if (["}", "]", ")", "CALL_END", "PARAM_END"].includes(kind)) {
      const { names } = open.pop();
      const isPattern = tokens[at + 1]?.[0] === "=" || open.at(-1)?.kind === "PARAM_START";
      if (kind === "}" && !isPattern) names.forEach((name) => found.add(name));
    }
  });
  return found;
}

for (const path of fs.readFileSync(0, "utf8").trim().split("\n")) {
  const text = fs.readFileSync(path, "utf8").replace(/^\uFEFF/, "").replace(/\r/g, "");
  const lines = text.split("\n");
  try {
    const tokens = coffee.tokens(text);
    const keys = shorthands(tokens);
    const names = tokens.flatMap(([kind, value, { first_line: line, first_column: units }], at) => {
      const name = String(value);
      if (!["IDENTIFIER", "PROPERTY"].includes(kind) || !lines[line]?.startsWith(name, units)) return [];
      const column = [...lines[line].slice(0, units)].length;
      const facts = { is_called: tokens[at + 1]?.[0] === "CALL_START", is_built_in: builtIn.has(name) };
      return [{ name, line, column, role: keys.has(at) ? "key" : role(tokens, at), ...facts }];
    });
    console.log(JSON.stringify({ path, names }));
  } catch {
    console.log(JSON.stringify({ path, names: null }));
  }
}
