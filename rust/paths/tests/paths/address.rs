use ferrite_paths::address::{self, Spelling};
use proptest::prelude::*;

fn check(spelling: Spelling, cases: &[(&str, &str)]) {
    let found = |line: &str| address::all(line, spelling).map(|it| it.url).collect::<Vec<_>>().join(" ");
    let wrong: Vec<_> =
        cases.iter().filter(|(line, urls)| found(line) != *urls).map(|(it, _)| (it, found(it))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn punctuation_around_an_address_is_left_out() {
    check(
        Spelling::Plain,
        &[
            ("请看 http://h/guide，然后继续。", "http://h/guide"),
            ("（http://h/a）和“http://h/b”、「http://h/c」。", "http://h/a http://h/b http://h/c"),
            ("打开http://localhost:8000然后", "http://localhost:8000"),
            ("«http://h/a» or http://h/b—see http://h/c…", "http://h/a http://h/b http://h/c"),
            ("http://h/shop! http://h/demo? http://h/a?!).", "http://h/shop http://h/demo http://h/a"),
            ("_at http://h/news/_ ~~http://h/a~~, **http://h/b**s", "http://h/news/ http://h/a http://h/b"),
            ("_http://h/a._ *http://h/b*", "http://h/a http://h/b"),
            ("|http://h/a|b|http://h/c?d=1|e|", "http://h/a http://h/c?d=1"),
            ("http://h/a,http://h/b;https://h/c", "http://h/a http://h/b https://h/c"),
            ("/* http://h/a*/ <!--http://h/b-->", "http://h/a http://h/b"),
            ("f('see http://h/a','b') 'http://h/c'.len", "http://h/a http://h/c"),
            ("(http://h/a), http://h/b(see [http://h/c]", "http://h/a http://h/b http://h/c"),
            ("He said \"http://h/a.\" git+https://h/b.git", "http://h/a https://h/b.git"),
            ("http:// and http://... and file:///a", ""),
        ],
    );
}

#[test]
fn what_belongs_to_an_address_is_kept() {
    for url in [
        "https://docs.rs/regex/*/regex/",
        "https://fr.w.org/wiki/L'Été_meurtrier",
        "https://fr.w.org/wiki/Côte_d’Ivoire",
        "https://w.org/F_(1)?a=1,2&b[]=3",
        "https://zh.w.org/wiki/C语言",
        "https://例え.jp/a",
        "https://web.archive.org/web/2020/http://h/a",
        "http://my_service:8080/a",
        "http://h#top",
        "http://[::1]:80/a",
        "http://me:secret@h/a",
        "http://h/css?family=A|B",
        "http://h/a#object.__init__",
        "http://h/a?b=1&amp;c&copy=2",
        "http://${HOST}:8080/a",
        "ftp://h/a",
    ] {
        check(Spelling::Plain, &[(&format!("It's at {url}, isn't it?"), url), (&format!("({url})"), url)]);
    }
    check(Spelling::Plain, &[("<http://h/Inc.> \"http://h/Yahoo!\"", "http://h/Inc. http://h/Yahoo!")]);
}

#[test]
fn an_address_is_read_in_its_files_spelling() {
    check(
        Spelling::Plain,
        &[
            (r#"{"a": "http:\/\/h\/a?b=1\u0026c=\ud83d\ude00"}"#, "http://h/a?b=1&c=😀"),
            (r#""http://h/a\n" "http://h/b\tc" "\"http://h/c\"""#, "http://h/a http://h/b http://h/c"),
            (r"url=https\://h/a\?b\=1", "https://h/a?b=1"),
            (r#"echo '<a href="http://h/?a=1&amp;b=2">';"#, "http://h/?a=1&b=2"),
            ("<loc>http://h/?a=1&#38;b=2</loc>", "http://h/?a=1&b=2"),
        ],
    );
    check(
        Spelling::Markup,
        &[
            ("http://h/caf&eacute;?a&amp;amp;b&copy=1&no;c", "http://h/café?a&amp;b&copy=1&no;c"),
            ("&lt;http://h/a&gt; &quot;http://h/b&quot; http://h/c&nbsp;d", "http://h/a http://h/b http://h/c"),
            ("<a href='http://h/a（b）.'>", "http://h/a（b）."),
        ],
    );
    check(Spelling::Markdown, &[(r"http://h/a\_b_", "http://h/a_b")]);
}

#[test]
fn bare_addresses() {
    let line = "见example.com/a，www.h.org! me@x.org a/b.com notes.md _localhost:3000_ self.app(1) my_site.com";
    let found: Vec<_> = address::all_bare(line, Spelling::Plain).map(|it| it.url).collect();
    assert_eq!(found, ["http://example.com/a", "http://www.h.org", "http://localhost:3000"]);
}

proptest! {
    #[test]
    fn an_escaped_address_reads_back(path in "(/[a-zé]{1,4}){1,3}(\\?a=1(&[a-z]{1,4}=2){0,2})?", after in "[ ，。\"<]x?") {
        let url = format!("https://h.org{path}");
        for written in [url.replace('&', "&amp;"), url.replace('/', "\\/").replace('é', "\\u00e9")] {
            let line = format!("见 {written}{after}");
            let found = address::at(&line, 8, Spelling::Markup).unwrap();
            prop_assert_eq!((&line[found.range], &found.url), (&*written, &url));
        }
    }

    #[test]
    fn addresses_are_in_order_and_inside_the_line(line in r#"(http://|a\.com|&amp;|\\u00|\\/|[ /:"'#(),|_*<>\\é，中1])*"#) {
        for found in [address::all(&line, Spelling::Markup).collect::<Vec<_>>(), address::all_bare(&line, Spelling::Plain).collect()] {
            prop_assert!(found.iter().all(|it| line.get(it.range.clone()).is_some_and(|text| !text.is_empty())));
            prop_assert!(found.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start));
        }
    }
}
