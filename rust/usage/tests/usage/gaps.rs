//! When nothing is found, the answer says what may have been missed.

use ferrite_usage::Settings;

use crate::search;

fn caveat(others: &[(&str, &str)]) -> Option<String> {
    let settings = Settings {
        file_extensions: vec![".js".into()],
        excluded_folders: vec!["build/".into()],
        ..Settings::default()
    };
    let found = search(&[&[("src/tax.js", "export function ‸rate() {}")], others].concat(), settings);
    assert!(found.all.is_empty());
    found.caveat
}

#[test]
fn each_doubt_names_its_file() {
    for (name, text, reason) in [
        ("a.js", "import { rate } from '@/tax'; rate();", "\"@/tax\" leads to no file"),
        ("a.js", "import { Tax } from '@/all'; Tax.rate();", "\"@/all\" leads to no file"),
        ("a.ts", "export {}; rate();", "undeclared"),
        ("a.js", "import * as all from './src/tax'; Object.values(all);", "handed on whole"),
        ("a.js", "register(() => import('./src/tax'));", "handed on whole"),
        ("a.js", "import(`./src/${name}.js`);", "by a pattern"),
        ("a.js", "import.meta.glob('./**/*.js');", "by a pattern"),
        ("src/build/a.js", "import { rate } from '../tax';", "settings leave out"),
        (".storybook/a.js", "import { rate } from '../src/tax';", "settings leave out"),
        ("a.astro", "---\nimport { rate } from './src/tax';\n---", "settings leave out"),
    ] {
        let said = caveat(&[(name, text)]).unwrap_or_default();
        assert!(said.contains(reason) && said.contains(name), "{text}: {said}");
    }
}

#[test]
fn what_cannot_use_it_raises_none() {
    let others = [
        ("package.json", r#"{"dependencies": {"money": "1"}}"#),
        ("a.js", "import { rate } from 'money'; rate(); import * as all from './src/tax'; all.other();"),
        ("b.js", "import(`./pages/${name}.js`); function rate() {}"),
        ("build/tax.js", "export function rate() {}"),
        ("README.md", "Call rate()."),
    ];
    assert_eq!(caveat(&others), None);
}

#[test]
fn a_framework_may_load_a_route() {
    for name in ["routes/+page.js", "app/shop/page.tsx", "pages/shop.jsx", "vite.config.js"] {
        let said = search(&[(name, "export default function ‸main() {}")], Settings::default()).caveat;
        assert!(said.is_some_and(|it| it.contains("framework")), "{name}");
    }
}

#[test]
fn a_library_may_call_a_method_of_its_subclass() {
    let text = "import { Component } from 'react';\nclass A extends Component { ‸render() {} }";
    assert!(search(&[("a.js", text)], Settings::default()).caveat.is_some_and(|it| it.contains("base")));
    assert_eq!(search(&[("a.js", "class A { ‸render() {} }")], Settings::default()).caveat, None);
}
