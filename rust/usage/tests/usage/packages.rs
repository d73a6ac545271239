//! Imports that a manifest or a bundler's configuration decides.

use crate::check_parsed;

const HOME: (&str, &str) = ("kit/src/index.ts", "export default function ‸price() {}");
const USER: (&str, &str) = ("app/a.ts", "import cost from '@shop/kit';\n→cost();");

#[test]
fn a_workspace_package_is_found_by_name_before_an_install_and_a_build() {
    for entry in [
        r#""exports": {".": {"own": "./src/index.ts", "default": "./dist/index.js"}}"#,
        r#""exports": {"types": "./src/index.ts", "import": "./out/a.js"}"#,
        r#""exports": {".": {"import": {"types": "./build/modern/index.d.ts"}}}"#,
        r#""main": "lib/index.js""#,
        r#""private": true"#,
    ] {
        let manifest = format!(r#"{{"name": "@shop/kit", {entry}}}"#);
        check_parsed(&[("package.json", r#"{"workspaces": ["*"]}"#), ("kit/package.json", &manifest), HOME, USER]);
    }
}

#[test]
fn a_namesake_outside_a_workspace_or_behind_an_installed_copy_is_not() {
    let (kit, stranger) =
        (("kit/package.json", r#"{"name": "@shop/kit"}"#), ("app/a.ts", "import c from '@shop/kit'; c();"));
    check_parsed(&[kit, HOME, stranger]);
    let copy = ("app/node_modules/@shop/kit/package.json", r#"{"name": "@shop/kit"}"#);
    check_parsed(&[("package.json", r#"{"workspaces": []}"#), ("app/package.json", "{}"), kit, copy, HOME, stranger]);
    check_parsed(&[("app/package.json", r#"{"dependencies": {"@shop/kit": "file:../kit"}}"#), kit, HOME, USER]);
}

#[test]
fn built_files_lead_back_to_their_sources_even_when_they_exist() {
    check_parsed(&[
        ("package.json", r#"{"name": "kit", "exports": {"./*": "./out/*.js"}}"#),
        ("tsconfig.json", "{ // comment\n\"compilerOptions\": {\"outDir\": \"out\", \"rootDir\": \"code\"}}"),
        ("code/tax.ts", "export function ‸rate() {}"),
        ("out/tax.js", "export function rate() {}"),
        ("test/a.ts", "import { rate } from 'kit/tax';\n→rate();"),
    ]);
}

#[test]
fn a_svelte_package_is_built_from_src_lib() {
    check_parsed(&[
        ("package.json", r#"{"name": "kit", "exports": {".": {"svelte": "./dist/index.js"}}}"#),
        ("src/lib/index.ts", "export * as Dialog from './parts.js';"),
        ("src/lib/parts.ts", "export { default as Title } from './dialog-title.svelte';"),
        ("src/lib/dialog-title.svelte", "‸<h1/>"),
        ("a.svelte", "<script>import { Dialog } from 'kit';</script>\n<Dialog.→Title />"),
    ]);
}

#[test]
fn the_imports_field() {
    check_parsed(&[
        ("package.json", r##"{"imports": {"#db": "./src/pool.js", "#lib/*": "./src/*"}}"##),
        ("src/pool.ts", "export default function ‸connect() {}"),
        ("a.ts", "import a from '#db';\n→a();"),
        ("b.ts", "import b from '#lib/pool.js';\n→b();"),
    ]);
}

#[test]
fn aliases_of_bundlers_and_frameworks() {
    let home = ("src/lib/tax.js", "export default function ‸rate() {}");
    let vite = "export default { resolve: { alias: { '@': resolve(__dirname, 'src'), vat: '/src/lib/tax.js' } } }";
    let users = [("a.js", "import a from '@/lib/tax';\n→a;"), ("b.js", "import b from 'vat';\n→b;")];
    check_parsed(&[home, ("vite.config.ts", vite), users[0], users[1]]);
    check_parsed(&[home, ("package.json", "{}"), ("svelte.config.js", ""), ("a.js", "import a from '$lib/tax';\n→a;")]);
}

#[test]
fn a_folder_with_a_manifest_and_a_neighbour_with_a_packages_name() {
    let kit = ("kit/package.json", r#"{"main": "src/index.ts"}"#);
    check_parsed(&[kit, ("kit/src/index.ts", "export const ‸a = 1;"), ("b.ts", "import { a } from './kit';\n→a;")]);
    let paths = ("tsconfig.json", r#"{"compilerOptions": {"paths": {"kit": ["./kit/src/index.ts"]}}}"#);
    check_parsed(&[paths, HOME, ("app/kit.ts", "import a from 'kit';\n→a;\nexport default 1;")]);
}
