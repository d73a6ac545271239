use ferrite_cfml::Format;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::{ask, edited, noise};

const SHIPPED: &str = include_str!("../../../../sublime_package/cfml/cfml_format (Ferrite).sublime-settings");

pub fn options(overrides: &Value) -> Format {
    let json: String = SHIPPED.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let (defaults, overrides) = (serde_json::from_str(&json).unwrap(), overrides.as_object().unwrap().clone());
    Format { defaults, overrides, tab_size: 2, ..Format::default() }
}

pub fn format_in(files: &[(&str, &str)], options: &Format) -> (String, String) {
    let formatted = ask(files, |it| it.format(options));
    formatted.map_or_else(
        |error| (files[0].1.to_owned(), format!("refused: {error}")),
        |it| (edited(files[0].1, it.edit), it.note),
    )
}

fn format(text: &str, overrides: &Value) -> (String, String) {
    format_in(&[("a.cfs", text)], &options(overrides))
}

#[test]
fn rules() {
    let none = json!({});
    for (settings, text, expected) in [
        (&none, "x=-a*(  b- -1 )&c[ 1 ]++ +d EQ\t!e?f:{g:1};", "x = -a * (b - -1) & c[1]++ + d EQ\t!e ? f : {g: 1};"),
        (&none, r###"s="it's ""#f("a'b")#"" ##";"###, r###"s = 'it''s "#f("a'b")#" ##';"###),
        (&none, "ARRAYAPPEND(a,b=1);x.ARRAYAPPEND();", "arrayAppend(a, b = 1);x.ARRAYAPPEND();"),
        (&none, "for(i=0;i<2;i++)\nx()\ndo{}\nwhile(a);", "for (i = 0; i < 2; i++)\n  x()\ndo {\n} while (a);"),
        (&none, "if(a){b} // c\nelse   if(d){//e\nf}", "if (a) {\n  b\n} // c\nelse if (d) {//e\n  f\n}"),
        (
            &none,
            "switch(a){case 1:case -2:{b;}\ndefault:\nc;}",
            "switch (a) {\n  case 1:case -2:{\n    b;\n  }\n  default:\n    c;\n}",
        ),
        (&none, "f(a, // one\nb);g(/* c */ 1)", "f(\n  a, // one\n  b\n);g(/* c */ 1)"),
        (&none, "it('a',function(x){y=(p,q)=>p;});", "it('a', function(x) {\n  y = (p, q) => p;\n});"),
        (&none, "a.b().c().d();new x.y.Z().p()\n.q();", "a.b()\n  .c()\n  .d();new x.y.Z().p().q();"),
        (
            &none,
            "lock name='a-b' timeout=1{cfhttp(url='x');}\nimport a.*;",
            "lock name=\"a-b\" timeout=1{\n  cfhttp(url=\"x\");\n}\nimport a.*;",
        ),
        (&none, "x=[:];y={a=1,'b':[ ]};", "x = [:];y = {a = 1, 'b': []};"),
        (
            &none,
            "a=1;\n// cfformat-ignore-start\n  b=\"2\";\n// cfformat-ignore-end\nc=3;",
            "a = 1;\n// cfformat-ignore-start\n  b=\"2\";\n// cfformat-ignore-end\nc = 3;",
        ),
        (&json!({"binary_operators.padding": "compact"}), "a = b - -c / d and e + ++f", "a=b- -c/d and e+ ++f"),
        (
            &json!({"binary_operators.align_sequential_assignments": true}),
            "a=1;\nvar bc=2;\n\nd=3;",
            "a      = 1;\nvar bc = 2;\n\nd = 3;",
        ),
        (&json!({"binary_operators.format_assignment_operator": false}), "a   =1+2", "a   =1 + 2"),
        (
            &json!({"singleline_max_col": 10, "array.multiline.leading_comma": true}),
            "a=[111,222]",
            "a = [\n    111\n  , 222\n]",
        ),
        (
            &json!({"keywords.for.spacing_to_group": null, "keywords.group_to_block_spacing": "newline"}),
            "for(;;){}if(a){}",
            "for(;;)\n{\n}if (a)\n{\n}",
        ),
        (
            &json!({"blocks.function.empty_spacing": "compact", "blocks.after_block_spacing": "emptyline"}),
            "function f ( ){ }g()",
            "function f() {}\n\ng()",
        ),
        (&json!({"keywords.to_keyword_spacing": "emptyline"}), "a;return b;", "a;\n\nreturn b;"),
        (
            &json!({"format_properties.sort_by": "name"}),
            "component {\n// b\nproperty b;\nproperty A;\n}",
            "component {\n  property A;\n  // b\n  property b;\n}",
        ),
    ] {
        assert_eq!(format(text, settings), (expected.to_owned(), String::new()), "{text}");
        assert_eq!(format(expected, settings).0, expected);
    }
}

#[test]
fn what_does_not_parse_is_left_and_named() {
    let text = "<p>a+b</p><cfscript>a=1;</cfscript>\n<cfscript>b=(2;</cfscript><cfset c=3>";
    let (new, note) = format_in(&[("a.cfm", text)], &options(&json!({})));
    assert_eq!(
        (new, &*note),
        (
            text.replace("a=1", "a = 1").replace("c=3", "c = 3"),
            "the code at line 2 does not parse, and was left as it is"
        )
    );
    assert!(format(&"(".repeat(10_001), &json!({})).1.contains("10,000 levels"));

    let text = "component {\n  function a() {‸x=1;}\n  function b() {y=('2}\n}";
    let method = Format { current_method: true, ..options(&json!({})) };
    assert_eq!(format_in(&[("a.cfc", text)], &method).0, text.replace("‸x=1;", "\n    x = 1;\n  "));
    let selected = Format { selections: vec![(7, 4)], ..options(&json!({})) };
    assert_eq!(format_in(&[("a.cfs", "a=1;b=2;c=3;")], &selected).0, "a=1;b = 2;c=3;");
}

#[test]
fn java_stays_as_it_is() {
    for text in [
        "function f(int i) type=\"java\" {\n return \"a#\" + ','+'\\'' ; /* } */ }",
        "k = java {  class K{ String s=\"}\"; }\n};",
    ] {
        assert_eq!(format(text, &json!({})), (text.to_owned(), String::new()));
    }
    assert_eq!(format("if(a.java){b=\"c\"}", &json!({})).0, "if (a.java) {\n  b = 'c'\n}");
}

#[test]
fn expressions_in_tags_are_formatted() {
    let text = "<cfif a&&f( b )>\n  <cfset c=[1,2] />\n<cfelseif d+1 gt 2><cfreturn  e*2><cfparam name=a-b></cfif>";
    let expected =
        "<cfif a && f(b)>\n  <cfset c = [1, 2] />\n<cfelseif d + 1 gt 2><cfreturn  e * 2><cfparam name=a-b></cfif>";
    assert_eq!(format_in(&[("a.cfm", text)], &options(&json!({}))).0, expected);
}

#[test]
fn markers_count_from_outside_the_part_that_is_formatted() {
    let method = Format { current_method: true, ..options(&json!({})) };
    for file in [
        ("a.cfc", "component {\n// cfformat-ignore-start\n function a() {‸x=1;}\n// cfformat-ignore-end\n}"),
        ("a.cfm", "<!--- cfformat-ignore-start ---><cfscript>a=1;</cfscript><cfset b=2>"),
    ] {
        for files in [&[file][..], &[file, (".cfformat.json", "{}")]] {
            assert_eq!(format_in(files, &method), (file.1.replace('‸', ""), String::new()));
        }
    }
}

/// Sound code. `~` is a place for blanks and comments.
pub fn script() -> impl Strategy<Value = String> {
    let fill = |forms: &'static [&'static str], part: BoxedStrategy<String>| {
        (prop::sample::select(forms), prop::collection::vec(part, 4))
            .prop_map(|(form, parts)| parts.iter().fold(form.to_owned(), |form, part| form.replacen('@', part, 1)))
    };
    let leaf = prop::sample::select(&["a", "longer_name", "1", "'it''s'", "\"#f('x')#\"", "-b", "i++"][..])
        .prop_map(String::from);
    let values = leaf.prop_recursive(3, 12, 4, move |inner| {
        let forms = &[
            "@~-~@",
            "@ and @",
            "(~@~)",
            "f(~@~,~@~,@,@~)",
            "[~@~]",
            "{~k~:~@~,~m=@}",
            "o~.p(@)~.q()~.r(@)",
            "a[~@~]",
            "@~?~@~:~@",
            "g(@,function(x)~{~return @;~})",
        ];
        fill(forms, inner)
    });
    let statements = fill(
        &["x~=~@~;", "if~(~@~)~{~y=@;~}~else~{~}", "for(i=@;~@;)~z(@);", "function h(~p=@~,q)~{~}"],
        values.boxed(),
    );
    let blanks =
        prop::collection::vec(prop::sample::select(&["", "", "", " ", "\n", " // c\n", "/* c */", "\n\n\t"][..]), 7);
    (prop::collection::vec(statements, 1..3), blanks).prop_map(|(all, blanks)| {
        all.join("~").split('~').zip(blanks.iter().cycle()).flat_map(|(a, b)| [a, b]).collect()
    })
}

fn settings() -> impl Strategy<Value = Value> {
    (10..80, any::<[bool; 4]>(), "compact|spaced").prop_map(|(columns, flags, padding)| {
        json!({"singleline_max_col": columns, "function_call.multiline.leading_comma": flags[0], "binary_operators.padding": padding,
            "binary_operators.align_sequential_assignments": flags[1], "binary_operators.padding_strip_newlines": flags[2], "tab_indent": flags[3]})
    })
}

proptest! {
    #[test]
    fn only_blanks_and_quotes_change_and_a_second_run_changes_nothing(text in script(), settings in settings()) {
        let firm = |text: &str| text.replace(|c: char| c.is_whitespace() || "'\"".contains(c), "");
        let (once, note) = format(&text, &settings);
        prop_assert_eq!((firm(&once), &*note), (firm(&text), ""));
        prop_assert_eq!(format(&once, &settings).0, once);
    }

    #[test]
    fn nothing_is_lost_from_any_text(text in noise()) {
        let firm = |text: &str| text.replace(|c: char| c.is_whitespace() || "'\"".contains(c), "");
        prop_assert_eq!(firm(&format(&text, &json!({})).0), firm(&text));
    }
}
