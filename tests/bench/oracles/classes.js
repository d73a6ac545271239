// Prints the named classes of the files named on standard input, from the CoffeeScript compiler's syntax tree.
const fs = require("fs");
const coffee = require("coffeescript");

const isFunction = (node) => /FunctionExpression$/.test(node?.type);
const nameOf = (node) => node?.name ?? node?.value ?? (node?.property && nameOf(node.property));

function methods(body) {
  const found = [];
  for (const node of body) {
    const { type, left, right } = node.expression ?? node;
    if (type === "ClassMethod" && !node.computed) found.push([nameOf(node.key), node.static]);
    if (/^Class(Prototype)?Property$/.test(type) && isFunction(node.value)) found.push([nameOf(node.key), !!node.static]);
    if (left?.object?.type === "ThisExpression" && isFunction(right)) found.push([nameOf(left), true]);
  }
  return found.filter(([name]) => name !== "constructor");
}

function visit(node, found, target) {
  const name = node?.type?.match?.(/^Class(Declaration|Expression)$/) && nameOf(node.id ?? target);
  if (name && name !== "exports") found.push({ name, line: node.loc.start.line, methods: methods(node.body.body) });
  for (const child of node && typeof node === "object" ? Object.values(node) : []) {
    visit(child, found, child === node.right ? node.left : child === node.value ? node.key : undefined);
  }
  return found;
}

for (const path of fs.readFileSync(0, "utf8").trim().split("\n")) {
  try {
    const tree = coffee.compile(fs.readFileSync(path, "utf8"), { ast: true });
    console.log(JSON.stringify({ path, classes: visit(tree.program, []) }));
  } catch {
    console.log(JSON.stringify({ path, classes: null }));
  }
}
