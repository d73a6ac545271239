//! Methods and properties, by the types of their owners.

use ferrite_language::Language;
use ferrite_usage::Settings;

use crate::{are_the_marks, ask, check_parsed};

const CART: (&str, &str) = ("cart.ts", "export class Cart {\n‸clear() {}\nstatic make() { return new Cart(); }\n}");

#[track_caller]
fn check_user(name: &str, lines: &[&str]) {
    let text = format!("import {{ Cart }} from './cart';\n{}", lines.join("\n"));
    check_parsed(&[CART, (name, &text)]);
}

#[test]
fn constructed_and_written_types() {
    check_user(
        "a.ts",
        &[
            "new Cart().→clear();",
            "Cart.make()?.→clear();",
            "let later; later = new Cart(); later.→clear();",
            "function f(a: Cart | null, { b }: { b: Readonly<Cart> }, c: unknown) { a!.→clear();",
            "b['→clear']();",
            "const { →clear } = b;",
            "(c as Cart).→clear(); }",
            "class Shop { constructor(private cart: Cart) {} get now() { return this.cart; }",
            "go() { this.now.→clear(); } }",
            "async function load() { return { cart: new Cart() }; } (await load()).cart.→clear();",
            "type Clear = Cart['→clear'];",
        ],
    );
}

#[test]
fn other_owners_are_left_out_and_unknown_ones_are_possible() {
    check_user(
        "a.ts",
        &[
            "new Map().clear(); console.clear(); localStorage.clear();",
            "class Other { clear() {} a() { this.clear(); } } new Other().clear();",
            "function f(a: Set<Cart>, b: any, c: { clear(): void }, d: { clear(): void; more: 1 }) { a.clear(); d.clear();",
            "b.⇢clear();",
            "c.⇢clear(); }",
        ],
    );
    let coffee = ("b.coffee", "cart.⇢clear()");
    check_parsed(&[CART, ("a.js", "export function empty(cart) { cart.⇢clear(); }"), coffee]);
}

#[test]
fn collections_generics_and_callbacks() {
    check_user(
        "a.ts",
        &[
            "declare const list: Cart[], byName: Map<string, Cart>, table: Record<string, Cart>;",
            "list.filter(Boolean).forEach((it) => it.→clear());",
            "for (const [, it] of byName) it.→clear();",
            "Object.values(table)[0].→clear();",
            "class Box<T> { constructor(public held: T) {} each(f: (it: T) => void) {} }",
            "new Box(new Cart()).held.→clear();",
            "new Box<Cart>(a).each((it) => it.→clear());",
            "new Box(new Map()).held.clear();",
            "function first<T>(all: T[]): T {} first(list).→clear();",
            "const job: { run(cart: Cart): void } = { run(cart) { cart.→clear(); } };",
        ],
    );
}

#[test]
fn what_frameworks_hold() {
    check_user(
        "a.tsx",
        &[
            "import React, { useRef, useContext, createContext } from 'react';",
            "useRef<Cart>(null).current.→clear();",
            "const Shared = createContext<Cart | null>(null); useContext(Shared).→clear();",
            "const A: React.FC<{ cart: Cart }> = ({ cart }) => <i onClick={cart.→clear} />;",
            "class B extends React.Component<{ cart: Cart }> { a() { this.props.cart.→clear(); } }",
            "declare global { interface Window { cart: Cart } } window.cart.→clear();",
        ],
    );
}

#[test]
fn overrides_and_implementations_are_one_method() {
    let types = "export interface Job { run(): void }\nexport class A implements Job { ‸run() {} }\n\
        export class B extends A { run() { super.→run(); } }\nexport class C { run() {} }";
    let user = "import { type Job, B, C } from './a';\n(j: Job) => j.→run();\nnew B().→run();\nnew C().run();";
    check_parsed(&[("a.ts", types), ("b.ts", user)]);
}

#[test]
fn a_call_stands_for_its_definition() {
    let caller = ("b.js", "import { Cart } from './cart';\nconst c = new Cart();\nc.→cle‸ar();");
    let files =
        [("cart.js", "export class Cart { clear() {} }"), caller, ("c.js", "new (require('./cart').Cart)().→clear();")];
    check_parsed(&files);
    let files = [
        ("cart.js", "export class Cart { →clear() {} }"),
        ("b.js", "import { Cart } from './cart';\nnew Cart().cl‸ear();"),
    ];
    are_the_marks(ask(&files, Settings::default(), |it| it.definition().unwrap()), &files);
}

#[test]
fn prototypes_objects_and_jsdoc() {
    let home = "function Cart() {}\nCart.prototype.‸clear = function () {};\nCart.prototype.a = function () { this.→clear(); };\n\
        module.exports = Cart;";
    let user = "const Cart = require('./cart');\nnew Cart().→clear();\n/** @param {Cart} a\n@param {Map<string, Cart>} b */\n\
        function f(a, b) { b.clear();\na.→clear(); }\n/** @type {Cart} */ (x).→clear();";
    check_parsed(&[("cart.js", home), ("a.js", user)]);
    let user = ("a.js", "import api from './api';\napi.→get();\nnew Map().get();");
    check_parsed(&[("api.js", "export default { ‸get() {} };"), user]);
    check_parsed(&[("a.ts", "enum Kind { ‸Big }\nKind.→Big;\nenum Size { Big }\nSize.Big;")]);
    check_parsed(&[("a.ts", "class A { constructor(private ‸b: B) { →b; }\nc() { this.→b; } }")]);
}

#[test]
fn types_that_never_end_are_given_up() {
    check_user(
        "a.ts",
        &[
            "type A<T> = A<T[]> | A<Set<T>>; class B extends C {} class C extends B {}",
            "const f = () => g(), g = () => f(); declare const a: A<Cart>;",
            "a.⇢clear();",
            "new B().⇢clear();",
            "f().⇢clear();",
            &format!("x{}.⇢clear();", ".a()".repeat(3000)),
        ],
    );
}
