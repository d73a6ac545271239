use ferrite_files::{Input, InputError, Unknown, browser_url, copied};
use ferrite_paths::System;
use ferrite_workspace::Platform::{self, Windows};
use proptest::prelude::*;

fn expanded(typed: &str) -> String {
    expanded_with(typed, Unknown::Dropped)
}

fn expanded_with(typed: &str, unknown: Unknown) -> String {
    let pairs = |pairs: &[(&str, &str)]| pairs.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
    let aliases = [
        ("my var", "v"),
        ("des", "~/D"),
        ("here", "$file_path"),
        ("a", "$b"),
        ("b", "x$a"),
        ("d", "$$a"),
        ("folder", "$folder/src"),
    ];
    let input = Input {
        base: "/p".into(),
        folders: vec!["/p".into(), "/q".into()],
        index_separator: ">".into(),
        aliases: pairs(&aliases),
        variables: pairs(&[("file", "/$a/{1,2}"), ("name", "my_big_file"), ("folder", "/p")]),
        expands_braces: true,
        ..Input::default()
    };
    let system = System { platform: Platform::Linux, home: "/h".into(), variables: Default::default() };
    input.paths(typed, unknown, &system).map_or_else(|error| error.to_string(), |paths| paths.join(" "))
}

#[test]
fn the_alias_language() {
    for (typed, expected) in [
        ("${my var}$none.${none:${my var:no}}", "/p/v.v"),
        ("$des/v1~12:30.txt", "/h/D/v1~12:30.txt"),
        ("~old/$$$d$", "/p/~old/$$a$"),
        ("$file", "/$a/{1,2}"),
        ("$folder/x/", "/p/src/x/"),
        (r"${name/_(\w)/\u$1/g}-${name/(MY)|z/(?1:\U$1\/\E:no)/i}", "/p/myBigFile-MY/_big_file"),
        ("-1>a\\b", "/q/a/b"),
        ("c/{a.ts,{b,c}.css}", "/p/c/a.ts /p/c/b.css /p/c/c.css"),
        ("{,t}/{id},{x", "/p/{id},{x /p/t/{id},{x"),
        ("${here:d}/x", "/p/d/x"),
        ("$here/x", "$file_path is empty here, so the path would start at the root"),
        ("$none", "no name was given"),
        ("x/$a", "these aliases make an infinite loop: a → b → a"),
        ("2>a", "there is no project folder 2; the window has 2"),
        ("${a", "a ${ is not closed"),
        (&"{a,b}".repeat(11), "the braces go over the limit of 1,000 paths"),
        (
            &format!("{}{}", "${x:".repeat(5000), "}".repeat(5000)),
            "the aliases go over the limit of 100 levels, 10,000 uses or 32 KB",
        ),
    ] {
        assert_eq!(expanded(typed), expected, "{typed}");
    }
}

#[test]
fn only_a_bare_typed_name_that_nothing_defines_is_kept() {
    assert_eq!(expanded_with("$id/$name.${none}$project.$x1", Unknown::Kept), "/p/$id/my_big_file..$x1");
    let aliases = [("mine".to_owned(), "$inner".to_owned())].into();
    let system = System { platform: Platform::Linux, home: "/h".into(), variables: Default::default() };
    let input = Input { base: "/p".into(), aliases, ..Input::default() };
    assert_eq!(input.unknown_names("$id/$mine$$a${b}$file_name.$id.$x", &system), ["$id", "$x"]);
    let literal = Input { is_literal: true, ..input };
    assert_eq!(literal.paths("~/$mine$$", Unknown::Dropped, &system).unwrap(), ["/p/~/$mine$$"]);
}

proptest! {
    #[test]
    fn a_name_with_its_dollars_doubled_is_itself(name in "[a$][a$~:é {]{0,10}") {
        prop_assert_eq!(expanded(&name.replace('$', "$$")), format!("/p/{name}"));
    }

    #[test]
    fn any_input_gives_clean_paths_or_a_reason(typed in r"(\$\{|name|des|[$}{,:/\\(~é.])*") {
        prop_assert!(!expanded(&typed).contains(char::is_control));
    }
}

#[test]
fn paths_on_windows() {
    let system = || System { platform: Windows, home: r"C:\Users\Me".into(), variables: Default::default() };
    let input = Input { base: r"C:\web".into(), ..Input::default() };
    assert_eq!(
        [r"a\b/", r"D:\x", "~/x"].map(|it| input.paths(it, Unknown::Kept, &system()).unwrap().join("")),
        [r"C:\web\a\b\", r"D:\x", r"C:\Users\Me\x"]
    );
    for name in ["a.txt.", "a /b", "a:b", "nul"] {
        assert_eq!(input.paths(name, Unknown::Kept, &system()), Err(InputError::NotOnWindows(name.into())));
    }
    let (folders, path) = ([r"C:\we".into(), r"c:\WEB".into()], r"C:\web\A b\index.php");
    assert_eq!(
        ["relative path", "path from root"].map(|it| copied(it, path, &folders, Windows).unwrap()),
        [r"A b\index.php", "/A b/index.php"]
    );
    assert_eq!(browser_url(path, Some("http://site/"), &folders, Windows), "http://site/A%20b");
}
