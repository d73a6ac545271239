//! Texts that are no imports.

use ferrite_include::is_for_browser;
use ferrite_workspace::Platform;

use super::{Asker, check, check_all};
use crate::Tree;

#[test]
fn texts_spellings_and_places() {
    let tree = Tree::new(&[
        "s/index.js",
        "s/user.service.js",
        "s/(shop)/[id]/page.js",
        "s/a b.css",
        "s/httpd.conf",
        "s/util.js",
        "util/index.js",
        "home/h",
        "s/p/_grid.scss",
        "../above.txt",
        "../both.txt",
        "v/both.txt",
        "v/twin.h",
        "s/v/twin.h",
        "excluded/no.h",
    ]);
    for (text, expected) in [
        ("require('./user.ser‸vice');", "s/user.service.js"),
        ("require('./ut‸il')", "s/util.js"),
        ("see (shop)/[i‸d]/page.js now", "s/(shop)/[id]/page.js"),
        ("a { b: url(a%20b‸.css?v=1) }", "s/a b.css"),
        ("a ‸b.css", "s/a b.css"),
        ("http‸d.conf:2:4:", "s/httpd.conf 7-7"),
        (r"p\gr‸id", "s/p/_grid.scss"),
        ("'p/gr‸id.scss'", "s/p/_grid.scss"),
        ("$H/‸h", "home/h"),
        ("~/‸h", "home/h"),
        ("@ROOT@/home/‸h", "home/h"),
        ("‸import x from './util'", "s/util.js"),
        ("ab‸ove.txt", "guess ../above.txt"),
        ("bo‸th.txt", "guess v/both.txt"),
        ("#include <tw‸in.h>", "guess s/v/twin.h v/twin.h"),
        ("n‸o.h", "?no.h"),
        ("none('x')‸;", "?"),
        ("'‸p'", "s/p/"),
        ("no‸ne p", "?none"),
        ("<a href=https://w.org/‸a>", "https://w.org/a"),
        ("«util.js and p/grid\nnothing here\n'a b.css', util.js»", "s/util.js, s/p/_grid.scss, s/a b.css"),
        ("Searching\n\n@ROOT@/home/h:\n    1  one\n   ..\n    2: util‸.js\n", "home/h 4-4"),
    ] {
        check(&tree, "s/main.js", text, expected);
    }
}

#[test]
fn a_file_outside_the_project_searches_below_itself() {
    check(&Tree::new(&["../other/a/b/deep.h"]), "../other/main.c", "de‸ep.h", "guess ../other/a/b/deep.h");
}

#[test]
fn only_text_is_fetched() {
    assert_eq!(
        ["https://w.zip", "https://w.org/a.js", "https://w.org/a.PNG?v=1"].map(is_for_browser),
        [false, false, true]
    );
}

#[test]
fn a_path_that_is_missing_has_no_stand_in() {
    let tree = Tree::new(&["new/b.c", "b.txt", "request.txt", "Makefile"]);
    check_all(
        &tree,
        "notes.txt",
        &[
            ("compare old/go‸ne.c with new/b.c", "?old/gone.c"),
            ("compare go‸ne.c with new/b.c", "?gone.c"),
            ("request = load('go‸ne') # http://localhost/doc", "?gone"),
            ("request <go‸ne.h> new/b.c", "?gone.h"),
            ("'see new/‸b.c, not b.txt'", "new/b.c"),
            ("self.pa‸th = 'new/b.c'", "guess new/b.c"),
            ("s‸ee new/b.c", "guess new/b.c"),
            ("s‸ee the Makefile", "guess Makefile"),
            ("se‸nd the request", "ask request.txt"),
            ("s‸ee http://localhost/doc", "guess http://localhost/doc"),
        ],
    );
}

#[test]
fn lines_that_tools_print() {
    let tree = Tree::new(&["shop/cart.py", "my shop/a b.php", "bin/setup.sh", "tools/a.pl", "deep/er/A.java"]);
    check_all(
        &tree,
        "build.log",
        &[
            (r#"  File "shop/ca‸rt.py", line 2, in total"#, "shop/cart.py 4-4"),
            (r#"  File "«shop/cart.py»", line 2, in total"#, "shop/cart.py 4-4"),
            (r#"  Fi‸le "shop/cart.py", line 2, in total"#, "shop/cart.py 4-4"),
            (r#"  File "shop/cart.py", line 2, in sh‸op"#, "shop/cart.py 4-4"),
            ("PHP Warning: no $n in my sh‸op/a b.php on line 2", "my shop/a b.php 4-4"),
            ("bin/se‸tup.sh: line 2: x: not found", "bin/setup.sh 4-4"),
            ("Died at tools/‸a.pl line 2.", "tools/a.pl 4-4"),
            ("Died at tools/a.pl li‸ne 2.", "tools/a.pl 4-4"),
            ("[ERROR] ‸A.java:[2,3] no", "guess deep/er/A.java 6-6"),
            ("«bin/setup.sh: line 2: x\nDied at tools/a.pl line 2.»", "bin/setup.sh 4-4, tools/a.pl 4-4"),
        ],
    );
}

#[test]
fn paths_with_spaces_and_variables() {
    let tree = Tree::new(&["my notes/big plan.txt", "plan.txt", "lib/a.sh", "x/far away/b.txt"]);
    check_all(
        &tree,
        "a.txt",
        &[
            ("see my notes/big pl‸an.txt today", "my notes/big plan.txt"),
            ("see m‸y notes/big plan.txt today", "my notes/big plan.txt"),
            ("see far away/‸b.txt today", "guess x/far away/b.txt"),
            ("source ${UNSET}/lib/‸a.sh", "guess lib/a.sh"),
            (r#"source "$UNSET/lib/‸a.sh""#, "guess lib/a.sh"),
        ],
    );
}

#[test]
fn an_ending_of_two_parts_is_added_whole() {
    check(&Tree::new(&["mail/b.html.tmpl"]), "mail/a.html.tmpl", "part '‸b'", "mail/b.html.tmpl");
    check(&Tree::new(&["next.config.js"]), "jest.config.js", "import 'ne‸xt'", "?next");
}

#[test]
fn addresses_are_read_in_their_files_spelling() {
    let tree = Tree::new(&[]);
    check_all(
        &tree,
        "a.html",
        &[
            (r#"<link href="http://localhost/‸f?a=1&amp;b=2">"#, "http://localhost/f?a=1&b=2"),
            (r#"<link hr‸ef="http://localhost/f?a=1&amp;b=2">"#, "http://localhost/f?a=1&b=2"),
            (r#"<link href="«http://localhost/f?a=1&amp;b=2»">"#, "http://localhost/f?a=1&b=2"),
            ("请看 http://localhost/gu‸ide，然后继续。", "http://localhost/guide"),
        ],
    );
    check(&tree, "a.json", r#"["http:\/\/localhost\/‸a"]"#, "http://localhost/a");
}

#[test]
fn a_host_without_a_scheme_is_never_a_share() {
    let tree = Tree::new(&["cdn.test/lib.js"]);
    for platform in [Platform::Linux, Platform::Windows] {
        let mut asker = Asker::new(&tree);
        asker.system.platform = platform;
        for (file, text, expected) in [
            ("a.html", r#"<script src="//cdn.test/l‸ib.js?a&amp;b">"#, "https://cdn.test/lib.js?a&b"),
            ("a.html", r#"<scr‸ipt src="//intranet/lib.js">"#, "https://intranet/lib.js"),
            ("a.css", "@import url(//localhost:8000/‸a.css);", "http://localhost:8000/a.css"),
            ("a.js", "load('//cdn.test/l‸ib.js')", "https://cdn.test/lib.js"),
            ("a.txt", "s‸ee //cdn.test/lib.js", "?see"),
            ("a.txt", "«//cdn.test/lib.js\n//cdn.test/lib.js»", ""),
        ] {
            asker.check(file, text, expected);
        }
    }
}

#[test]
fn include_folders_serve_any_path() {
    let tree = Tree::new(&["../sdk/v2/inc/a.inc", "../sdk/v10/inc/a.inc"]);
    let mut asker = Asker::new(&tree);
    asker.settings.include_folders = vec!["../sdk/v*/inc".into()];
    asker.check("main.asm", "%include '‸a.inc'", "../sdk/v10/inc/a.inc");
}

#[test]
fn strict_mode_knows_no_language() {
    let tree = Tree::new(&["net/mod.rs", "b.rs"]);
    let mut asker = Asker::new(&tree);
    asker.settings.use_strict = true;
    asker.check("lib.rs", "mod ‸b;", "?b");
    asker.check("lib.rs", "// ‸b.rs:2", "b.rs 4-4");
}
