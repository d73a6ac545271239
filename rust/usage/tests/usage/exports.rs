//! The ways in which a name gets from one file to another.

use crate::check_parsed;

const PRICE: (&str, &str) = ("a.ts", "export function ‸price() {}");

#[test]
fn dynamic_imports_however_they_are_received() {
    let user = "import('./a').then(({ price }) => →price());\nimport('./a').then((m) => m.→price());\n\
        const [{ price: p }, all] = await Promise.all([import('./a'), import('./a')]);\n→p();\nall.→price();\n\
        const load = () => import('./a');\n(await load()).→price();\nimport('./c').then((m) => m.price());";
    check_parsed(&[PRICE, ("b.js", user), ("c.js", "export function price() {}")]);
    let lazy = ("app.jsx", "const P = lazy(() => import('→./Page'));\nimport('./Page').then((m) => m.→default);");
    check_parsed(&[("Page.jsx", "export default function ‸Page() {}"), lazy]);
}

#[test]
fn a_module_that_is_handed_on_is_used_and_one_that_is_only_loaded_is_not() {
    let user = "app.use(require('→./routes'));\nrequire('→./routes')(app);\nrequire('./routes');\nimport('./routes');";
    check_parsed(&[("routes.js", "module.exports = function ‸routes() {};"), ("app.js", user)]);
    check_parsed(&[PRICE, ("b.js", "let price;\n({ →price } = await import('./a'));")]);
}

#[test]
fn a_declaration_file_stands_for_its_script() {
    let user = ("b.ts", "import { port } from './a.js';\n→port;");
    check_parsed(&[("a.d.ts", "export const ‸port: number;"), ("a.js", "export const port = 1;"), user]);
}

#[test]
fn defaults_without_a_name() {
    let user = ("b.js", "import run from './job';\n→run();\nconst other = require('./job');\n→other;");
    check_parsed(&[("job.js", "module.exports = function () {\n‸};"), user]);
    let user = ("b.js", "import run from './job';\n→run();");
    for home in ["export default function () {\n‸}", "export default class {\n‸}", "export de‸fault { a: 1 };"] {
        check_parsed(&[("job.js", home), user]);
    }
}

#[test]
fn a_wrapped_component_is_its_files_default_and_a_wrapped_function_is_not() {
    let user = ("b.jsx", "import Row from './row';\n<→Row />;");
    check_parsed(&[("row.jsx", "function ‸RowView() {}\nexport default connect(a)(memo(→RowView));"), user]);
    let user = ("b.js", "import store from './store';\nstore.a;");
    check_parsed(&[("store.js", "function ‸reducer() {}\nexport default createStore(→reducer);"), user]);
}

#[test]
fn keys_of_commonjs_exports() {
    let user =
        ("b.js", "const s = require('./s');\ns.→load();\nconst { load } = require('./s');\n→load();\nx().load();");
    check_parsed(&[("s.js", "exports.‸load = function () {};\nexports.→load();"), user]);
    check_parsed(&[("s.js", "exports.‸load = function named() {};"), user]);
    check_parsed(&[("s.js", "module.exports = { ‸load() {}, b() { this.→load(); } };"), user]);
}

#[test]
fn jsdoc_types_links_and_imports() {
    let user = "import { Cart } from './cart';\n/** A Cart. @param {→Cart[]} a */\n/** See {@link →Cart}. */\n\
        /** @param {{ Cart: 1 }} b */\n/* @type {Cart} */\n/** @example {Cart} */";
    let inline =
        "/** @type {import('./cart').→Cart} */\n/** @import { Cart as C } from './cart' */\n/** @returns {→C} */";
    check_parsed(&[("cart.js", "export class ‸Cart {}"), ("a.js", user), ("b.js", inline)]);
    let home = ("types.js", "export {};\n/** @typedef {object} ‸Line */\n/** @type {→Line} */");
    check_parsed(&[home, ("a.js", "/** @param {import('./types').→Line} a */")]);
}

#[test]
fn members_of_a_modules_type() {
    let user = "type A = (typeof import('./a'))['→price'];\ntype B = typeof import('./a').→price;\n\
        function f(m: typeof import('./a'), n: { price: 1 }) {\nm.→price();\nn.price;\n}\n\
        import { vi } from 'vitest';\nconst real = await vi.importActual<typeof import('./a')>('./a');\nreal.→price();";
    check_parsed(&[PRICE, ("b.ts", user)]);
}

#[test]
fn members_of_a_namespace() {
    let home = ("a.ts", "export namespace Shop {\nexport const ‸rate = 1;\n→rate;\n}");
    check_parsed(&[home, ("b.ts", "import { Shop } from './a';\nShop.→rate;\nother.rate;")]);
}

#[test]
fn undeclared_names_are_globals_and_not_exports() {
    let thrower = ("m.js", "import './e';\nthrow new Error();");
    check_parsed(&[("e.js", "export const ‸Error = 1;"), thrower]);
    check_parsed(&[("e.ts", "export type ‸Entry = 1;"), ("m.ts", "import './e';\nlet a: Entry;")]);
    let users = ("b.ts", "export const m: →Money = 1;\nfunction f<Money>(a: Money) {}");
    check_parsed(&[("g.d.ts", "interface ‸Money {}"), users]);
    check_parsed(&[("g.ts", "export {};\ndeclare global { interface ‸Money {} }"), users]);
    check_parsed(&[("g.js", "function boot() {}\n→boot();"), ("a.js", "→bo‸ot();\nwindow.→boot();")]);
    check_parsed(&[("g.js", "export {};\nwindow.‸boot = () => {};"), ("a.js", "→boot();")]);
}

#[test]
fn a_class_that_is_handed_around_is_possible() {
    let user = ("a.js", "import './cart';\nconst { ⇢Cart } = registry();\nnew ⇢Cart();\nnew App.⇢Cart();");
    let other = ("b.js", "import './cart';\nconst Kind = { Cart: 1 };\nKind.Cart;");
    check_parsed(&[("cart.js", "export class ‸Cart {}"), user, other]);
}

#[test]
fn a_wide_barrel_serves_all_its_importers() {
    let mut files = vec![("m/0.js".to_owned(), "export const ‸first = 1;".to_owned())];
    files.extend((1..200).map(|n| (format!("m/{n}.js"), format!("export const name{n} = 1;"))));
    files.push(("m/index.js".into(), (0..200).map(|n| format!("export * from './{n}';\n")).collect()));
    files.extend((0..200).map(|n| (format!("u/{n}.js"), "import { first } from '../m';\n→first;".into())));
    check_parsed(&files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>());
}
