use proptest::prelude::*;

use crate::Project;

/// `marked` is the source, with `«»` around what the tag should select.
fn check(tag: impl AsRef<[u8]>, marked: &str) {
    let project = Project::new(tag);
    let hits = project.list(&Default::default());
    let text = marked.replace(['«', '»'], "");
    let found = hits.target(0).unwrap().locate(&text).map(|found| {
        let mut chars: Vec<_> = text.chars().collect();
        chars.insert(found.end, '»');
        chars.insert(found.start, '«');
        String::from_iter(chars)
    });
    assert_eq!(found.unwrap_or(text), marked);
}

#[test]
fn each_form_of_address_is_followed() {
    for address in
        ["2", "2;\"\tf", "/^int f(void)$/", "?^int f(void)$?;\"\tkind:function", "1;/^int f(/;\"\tf", "/int f/"]
    {
        check(format!("f\ta.c\t{address}\n"), "x = f();\nint «f»(void)\n");
    }
    check("f\ta.c\t/^int f() // a/b$/;\"\tf\n", "f\nint «f»() // a/b");
    check("cost\ta.sh\t/^cost=\\$$/;\"\tv\n", "cost=\n«cost»=$\n");
}

#[test]
fn the_name_is_selected_as_a_whole_word() {
    check("at\ta.c\t/^static float at(void)$/;\"\tf\n", "static float «at»(void)");
    check("point\ta.c\t/^struct point *point(void)$/;\"\tf\n", "struct point *«point»(void)");
    check("MAX\ta.h\t/^#define MAX/;\"\td\n", "#define MAX_LEN 1\n#define «MAX» 2\n");
    check("Cart.total\ta.py\t/^  def total():$/;\"\tm\tclass:Cart\n", "class Cart:\n  def «total»():");
    check("a%b\ta.el\t/^(defun a%b ()$/;\"\tf\n", "😀\n(defun «a%b» ()");
    check("__anon1\ta.c\t/^  enum {$/;\"\tg\n", "\n  «»enum {");
}

#[test]
fn the_encoding_of_the_source_does_not_matter() {
    check(b"f\ta.c\t/^int f() \\/* caf\xe9 *\\/\r$/;\"\tf\n", "f();\nint «f»() /* café */");
    check(b"f\ta.c\t/^\xef\xbb\xbfint f()$/;\"\tf\n", "int «f»()\nint f() {}");
    check(b"f\ta.c\t/^f() \\/\\/ \xe4\xe0$/;\"\tf\n", "f() // no\n«f»() // да");
    check(b"f\ta.c\t/^f() \\/\\/ \xc3\xa9\xc3/;\"\tf\n", "f() // no\n«f»() // ééé");
}

#[test]
fn identical_lines_are_told_apart() {
    let tag = |fields: &str| format!("run\ta.py\t/^    def run(self):$/;\"\tm\t{fields}\n");
    check(tag("line:4"), "class A:\n    def run(self):\nclass B:\n    def «run»(self):\n");
    check(tag("class:B"), "# B\nclass A(B):\n    def run(self):\nclass B:\n    def «run»(self):\n");
    check(tag("scope:class:m.A"), "class B(A):\n    def run(self):\nclass A:\n    def «run»(self):\n");
    check(tag("line:2\tclass:A"), "class New:\n    def run(self):\nclass A:\n    def «run»(self):\n");
    check(
        "x\ta.h\t/^\tint x;$/;\"\tm\tstruct:b\n",
        "struct b;\nstruct a\n{\n\tint x;\n};\nstruct b\n{\npublic:\n\tint «x»;\n};",
    );
    check(
        "x\ta.h\t/^\tint x;$/;\"\tm\tstruct:b\n",
        "struct b {\n\tstruct a *p;\n\tint «x»;\n};\nstruct b f() {\n\tint x;\n}",
    );
}

#[test]
fn an_edited_definition_is_still_found() {
    let tag = "area\ta.c\t/^int area(int w)$/;\"\tf\n";
    check(tag, "// area\nint area(long w);\nx = area(1);\nint «area»(long w)\n");
    check(tag, "  area(1);\nstatic long «area»(long w)\n");
    check(tag, "x = «area»(1);\n");
    check(tag, "int areas(int w)\n");
    check("area\ta.py\t1;\"\tf\n", "# area\nx = area()\ndef «area»():\n");
    check("area\ta.py\t9;\"\tf\n", "def «area»():\n");
}

proptest! {
    #[test]
    fn any_line_survives_the_escaping(before in r#"[ \t/?\\$^;"é😀]{0,8}"#, after in r#"[ \t/?\\$^;"é]{0,8}"#, delimiter in "[/?]") {
        let line = format!("{before} name {after}");
        let mut escaped = line.replace('\\', r"\\").replace(&delimiter, &format!(r"\{delimiter}"));
        if escaped.ends_with('$') {
            escaped.insert(escaped.len() - 1, '\\');
        }
        let tag = format!("name\ta.c\t{delimiter}^{escaped}${delimiter};\"\tf\n");
        check(tag, &format!("def name\n{line}x\n{before} «name» {after}\n"));
    }
}
