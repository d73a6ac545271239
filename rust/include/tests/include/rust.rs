use super::{check, check_all};
use crate::Tree;

fn workspace() -> Tree {
    let tree = Tree::new(&[
        "a/src/error.rs",
        "a/src/parse/error.rs",
        "a/src/parse/inline/deep.rs",
        "a/src/flags/defs.rs",
        "a/src/os/unix.rs",
        "a/tests/common/mod.rs",
        "a/tool/helper.rs",
        "b/src/net.rs",
        "b/src/io.rs",
    ]);
    tree.write("Cargo.toml", "[workspace.dependencies]\nthe-b = { path = 'b' }\n");
    tree.write(
        "a/Cargo.toml",
        "[package]\nname = 'my-a'\nversion.workspace = true\n[[bin]]\npath = 'tool/run.rs'\n\
        [dependencies]\nthe-b.workspace = true\nregex = '1'\n",
    );
    tree.write("a/src/lib.rs", "mod error;\nmod parse;\npub mod flags;\npub use the_b::net as wire;\nmod inner {\n}");
    tree.write("a/src/parse.rs", "mod error;");
    tree.write("a/src/flags/mod.rs", "pub mod defs;");
    tree.write("b/Cargo.toml", "[package]\nname = 'the-b'\n");
    tree.write("b/src/lib.rs", "pub mod net;");
    tree
}

#[test]
fn a_module_is_where_rustc_reads_it() {
    let tree = workspace();
    check_all(
        &tree,
        "a/src/lib.rs",
        &[
            ("pub(cr‸ate) mod flags;", "a/src/flags/mod.rs"),
            ("mod r#er‸ror;", "a/src/error.rs"),
            ("mod ne‸t;", "ask b/src/net.rs"),
            ("#[path = \"os/unix.rs\"]\nmod i‸mp;", "a/src/os/unix.rs"),
        ],
    );
    check_all(
        &tree,
        "a/src/parse.rs",
        &[
            ("mod er‸ror;", "a/src/parse/error.rs"),
            ("mod inline { fn f() { '}'; r#\"\"}\"#; /* /* } */ } */ }\n mod de‸ep; }", "a/src/parse/inline/deep.rs"),
            ("mod inline {}\nmod er‸ror;", "a/src/parse/error.rs"),
        ],
    );
    check(&tree, "a/tests/api.rs", "mod com‸mon;", "a/tests/common/mod.rs");
    check(&tree, "a/tool/run.rs", "mod hel‸per;", "a/tool/helper.rs");
    check(&Tree::new(&["helper.rs"]), "script.rs", "mod hel‸per;", "helper.rs");
}

#[test]
fn a_use_leads_to_its_last_module() {
    let tree = workspace();
    check_all(
        &tree,
        "a/src/parse/error.rs",
        &[
            ("use crate::flags::‸X;", "a/src/flags/mod.rs"),
            ("u‸se crate::flags::defs::*;", "a/src/flags/defs.rs"),
            ("use crate::{\n    error::E,\n    flags::{self, defs::{A, ‸B}},\n};", "a/src/flags/defs.rs"),
            ("use crate::{error::E, flags::{se‸lf, defs}};", "a/src/flags/mod.rs"),
            ("use cr‸ate::{error::E, flags};", "a/src/lib.rs"),
            ("use super::‸P;", "a/src/parse.rs"),
            ("use super::super::error::‸E;", "a/src/error.rs"),
            ("mod tests { use super::super::‸P; }", "a/src/parse.rs"),
            ("use crate::inner::‸X;", "a/src/lib.rs 65-65"),
            ("use crate::wire::‸Socket;", "b/src/net.rs"),
            ("use the_b::‸B;", "b/src/lib.rs"),
            ("extern crate the‸_b as b;", "b/src/lib.rs"),
            ("use std::i‸o;", "?std::io"),
            ("use regex::err‸or;", "?regex::error"),
            ("use a::‸X; use b as a; use a as b;", "?a::X"),
        ],
    );
    check(&tree, "a/src/parse.rs", "use crate::gone::‸X;", "?gone");
    check(&tree, "a/src/parse.rs", "#[doc = include_str!(\"../Car‸go.toml\")]\nuse std::io;", "a/Cargo.toml");
    check(&Tree::new(&["src/flags/mod.rs"]), "src/a/b.rs", "use crate::flags::‸X;", "src/flags/mod.rs");
    check(&tree, "a/tests/api.rs", "use my_a::flags::‸X;", "a/src/flags/mod.rs");
}

#[test]
fn deep_nesting_is_no_danger() {
    let text = format!("{}use {}‸;", "mod a {".repeat(20_000), "a::{".repeat(20_000));
    let outcomes = super::Asker::new(&Tree::new(&[])).ask("lib.rs", &text).outcomes;
    assert_eq!(outcomes[0].target.place, None);
}

#[test]
fn a_module_that_depends_on_cfg_is_a_choice() {
    let tree = Tree::new(&["on.rs", "off.rs"]);
    let both = "#[cfg(a)] #[path = \"on.rs\"] mod imp;\n#[cfg(not(a))] #[path = \"off.rs\"] mod imp;";
    check(&tree, "lib.rs", &format!("{both}\nuse self::i‸mp::*;"), "on.rs off.rs");
    check(&tree, "lib.rs", &format!("{both}‸"), "off.rs");
    check(&tree, "lib.rs", "#[cfg_attr(a, path = \"on.rs\")]\nmod o‸ff;", "on.rs off.rs");
}
