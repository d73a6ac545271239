use std::path::Path;

use ferrite_files::ReferenceKind::{self, Exact, Local, MaybeLibrary, Package};
use ferrite_files::{Excerpt, Reference};
use ferrite_paths::System;
use ferrite_workspace::Platform;
use proptest::prelude::*;

/// `‸` is a caret, and `«…»` a selection.
fn reference(name: &str, marked: &str) -> Option<Reference> {
    let start = marked.chars().position(|c| c == '‸' || c == '«').unwrap();
    let selection = (start, marked.chars().position(|c| c == '»').map_or(start, |end| end - 1));
    let text = marked.replace(['‸', '«', '»'], "");
    let excerpt = Excerpt { text, selection, file: Path::new("/p/d").join(name), folders: vec!["/p".into()] };
    excerpt.reference(&System { platform: Platform::HOST, home: "/h".into(), variables: Default::default() })
}

#[test]
fn the_file_that_would_be_made() {
    let cases: &[(&str, &str, ReferenceKind, &str)] = &[
        ("a.js", "require('./user.‸model')", Local, "/p/d/user.model.js"),
        ("a.js", "é = import(`../‸x.json`)", Local, "/p/x.json"),
        ("a.js", "import './‸x.css?inline'", Local, "/p/d/x.css"),
        ("a.ts", "import x from './‸x.mjs'", Local, "/p/d/x.mts"),
        ("a.ts", "import x from './‸lib/'", Local, "/p/d/lib/index.ts"),
        ("a.ts", "import x from '«./x»'", Local, "/p/d/x.ts"),
        ("a.vue", "import x from './x'‸", Local, "/p/d/x.js"),
        ("a.ts", "import x from '‸react'", Package, "/p/d/react.ts"),
        ("a.py", "from ..m.n ‸import x", Local, "/p/m/n.py"),
        ("a.py", "from .«prices» import x", Local, "/p/d/prices.py"),
        ("a.py", "‸import a.b as c", MaybeLibrary, "/p/d/a/b.py"),
        ("a.rb", "require_relative '‸x.y'", Local, "/p/d/x.y.rb"),
        ("a.rb", "require '‸json'", MaybeLibrary, "/p/d/json.rb"),
        ("a.php", "include_once('‸x.inc');", Local, "/p/d/x.inc"),
        ("a.html", "it's <a href='‸a%20b.css?v=3#x'>", Local, "/p/d/a b.css"),
        ("a.html", "<img src=\"‸/img/x.png\">", Local, "/p/img/x.png"),
        ("a.html", "<a href=\"‸docs/\">", Local, "/p/d/docs/index.html"),
        ("a.txt", "one\nsee «'~/b c'»", Exact, "/h/b c"),
    ];
    for &(name, text, kind, file) in cases {
        let found = reference(name, text).map(|it| (it.kind, it.new_file));
        assert_eq!(found, Some((kind, file.into())), "{text}");
    }
}

#[test]
fn what_names_no_file() {
    for address in ["#top", "?page=2", "//host/a.js", "mailto:a@b", "https://host/a", "{{ url }}", "<?= $x ?>"] {
        assert_eq!(reference("a.html", &format!("<a href=\"‸{address}\">")), None, "{address}");
    }
    for (name, text) in [("a.js", "import(`./‸${x}`)"), ("a.js", "x = '‸a.js'"), ("a.py", "from . ‸import x")] {
        assert_eq!(reference(name, text), None, "{text}");
    }
}

proptest! {
    #[test]
    fn an_import_never_makes_a_file_without_an_ending_or_with_a_query(
        name in r"a\.(ts|js|html)",
        path in r"(\.\./|\./|[aé.?/]|js){1,8}",
    ) {
        if let Some(found) = reference(&name, &format!("import x from '‸{path}'")) {
            let file = found.new_file.file_name().unwrap().to_str().unwrap().to_owned();
            prop_assert!(file.contains('.') && !file.contains('?'), "{file}");
        }
    }
}
