use ferrite_cfml::Format;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::format::{format_in, options, script};
use crate::{ask, noise};

fn under(settings: &Value, name: &str, text: &str) -> (String, String) {
    format_in(&[(name, text), (".cfformat.json", &settings.to_string())], &options(&json!({})))
}

fn check(name: &str, rows: &[(Value, &str, &str)]) {
    for (settings, text, expected) in rows {
        assert_eq!(under(settings, name, text), ((*expected).to_owned(), String::new()), "{text}");
        assert_eq!(under(settings, name, expected).0, *expected);
    }
}

#[test]
fn statements() {
    check(
        "a.cfs",
        &[
            (json!({}), "a=1;b=-2;//c\nif(a){b}d=3;", "a = 1;\nb = -2; // c\nif (a) {\n    b\n}\nd = 3;\n"),
            (
                json!({"tab_indent": true}),
                "try{a}\ncatch(any e){}finally{}",
                "try {\n\ta\n} catch (any e) {\n} finally {\n}\n",
            ),
            (
                json!({"keywords.block_to_keyword_spacing": "newline"}),
                "if(a){}else if(b){}",
                "if (a) {\n}\nelse if (b) {\n}\n",
            ),
            (json!({"max_columns": 14}), "if(a)\nb();while(c) longer();", "if (a) b();\nwhile (c)\n    longer();\n"),
            (
                json!({}),
                "switch(a){case 1:case 2:b;break\ndefault:{}}",
                "switch (a) {\n    case 1:\n    case 2:\n        b;\n        break\n    default: {\n    }\n}\n",
            ),
            (json!({"binary_operators.padding": false}), "a = b - -c and d", "a=b- -c and d"),
            (json!({"binary_operators.newline_indent": true}), "a = b &\nc\n& d", "a = b &\n    c\n    & d"),
            (json!({}), "k = java { String s=\"a\"; };", "k = java { String s=\"a\"; };\n"),
        ],
    );
}

#[test]
fn lists_and_chains() {
    let short = json!({"array.multiline.element_count": 2, "array.multiline.min_length": 0});
    let with = |key: &str| {
        let mut all = short.clone();
        all[format!("array.multiline.{key}")] = true.into();
        all
    };
    check(
        "a.cfs",
        &[
            (with("comma_dangle"), "[1,2]", "[\n    1,\n    2,\n]"),
            (with("leading_comma"), "[1,2]", "[\n      1\n    , 2\n]"),
            (json!({"max_columns": 9}), "['lengthy']", "[\n    'lengthy'\n]"),
            (json!({}), "f(a // note\n, b)", "f(\n    a, // note\n    b\n)"),
            (json!({}), "it('a',function(){b;})", "it('a', function() {\n    b;\n})"),
            (json!({"struct.separator": " = ", "struct.quote_keys": true}), "s={a:1}", "s = {'a' = 1}"),
            (
                json!({}),
                "builder.a().b().c();x.a().b().c()",
                "builder\n    .a()\n    .b()\n    .c();\nx.a()\n    .b()\n    .c()",
            ),
            (json!({}), "[a,,b]=c", "[a,,b] = c"),
        ],
    );
}

#[test]
fn spelling() {
    check(
        "a.cfs",
        &[
            (json!({}), "a(\"it's #f( \"b\" )#\")", "a('it''s #f('b')#')"),
            (json!({"strings.convertNestedQuotes": false}), "a(\"it's\")", "a(\"it's\")"),
            (
                json!({"function_call.casing.builtin": "pascal", "function_call.casing.userdefined": "camel"}),
                "arrayappend(Own(),URLOf())",
                "ArrayAppend(own(), URLOf())",
            ),
        ],
    );
}

#[test]
fn declarations_and_alignment() {
    let aligned = json!({"alignment.consecutive.assignments": true, "alignment.consecutive.properties": true, "alignment.doc_comments": true});
    check(
        "a.cfc",
        &[
            (
                json!({"metadata.multiline.element_count": 2, "metadata.multiline.min_length": 0}),
                "component singleton a='b'{}",
                "component\n    singleton\n    a=\"b\"\n{\n\n\n}\n",
            ),
            (json!({}), "function f(string a='b' hint='c'){}", "function f(string a = 'b' hint=\"c\") {\n}\n"),
            (aligned.clone(), "a=1;\n// b\nvar cd='\ne=1\nfg=2\n';", "a      = 1;\n// b\nvar cd = '\ne=1\nfg=2\n';\n"),
            (
                aligned.clone(),
                "property name='a' x=1;\nproperty name='abc' x=2;",
                "property name=\"a\"   x=1;\nproperty name=\"abc\" x=2;\n",
            ),
            (
                aligned,
                "/**\n* Text\n* @return r\n* @a b\n* @cd e\n*/",
                "/**\n * Text\n *\n * @a  b\n * @cd e\n *\n * @return r\n */",
            ),
        ],
    );
}

#[test]
fn tags() {
    let same = |text| (json!({}), text, text);
    check(
        "a.cfm",
        &[
            (
                json!({}),
                "<CFIF a>\n<cfset b=1 />\n<cfelse>\n<P>c</P></CFIF>",
                "<cfif a>\n    <cfset b = 1/>\n<cfelse>\n    <p>c</p>\n</cfif>\n",
            ),
            (
                json!({"max_columns": 20}),
                "<cfparam name='first' default=a-b>",
                "<cfparam\n    name=\"first\"\n    default=a-b\n>",
            ),
            (
                json!({}),
                "<cfif a>\n<cfquery>\nSELECT  1\n</cfquery></cfif>",
                "<cfif a>\n    <cfquery>\n    SELECT  1\n    </cfquery>\n</cfif>\n",
            ),
            same("<cfif a>\n    <cfquery>\nSELECT 'a\nb'</cfquery>\n</cfif>\n"),
            same("<pre>\n a\n</pre>\n<cfsavecontent variable=\"b\">\nc  </cfsavecontent>\n"),
            (json!({}), "<style>\n\n\n</style>", "<style>\n</style>"),
            same("item<cfif many>s</cfif>. #f( a )#"),
        ],
    );
}

#[test]
fn alignment_does_not_grow_where_the_layout_is_left() {
    let text = "<pre><cfscript>\na   = 1;\nbcd = 2;\n</cfscript></pre>";
    check("a.cfm", &[(json!({"alignment.consecutive.assignments": true}), text, text)]);
}

#[test]
fn a_part_is_formatted_alone() {
    let text = "component {\nfunction a(){‸x=1;}\n  function b() {y=(2}\n}";
    let method = Format { current_method: true, ..options(&json!({})) };
    let expected = text.replace("function a(){‸x=1;}", "    function a() {\n        x = 1;\n    }");
    assert_eq!(format_in(&[("a.cfc", text), (".cfformat.json", "{}")], &method), (expected, String::new()));
    let selected = Format { selections: vec![(7, 4)], ..options(&json!({})) };
    assert_eq!(format_in(&[("a.cfs", "a=1;b=2;c=3;"), (".cfformat.json", "{}")], &selected).0, "a=1;b = 2;c=3;");
}

#[test]
fn keys_that_do_nothing_are_named() {
    let files = [
        ("x/a.cfs", "f([1])"),
        (".cfformat.json", r#"{"array.padding": true, "function_call.padding": true, "colour": 1, "newline": "\r\n"}"#),
    ];
    let options = options(&json!({"function_call.padding_inside": "compact", "blocks.end_spacing": null}));
    let note = "unknown in .cfformat.json: colour; of no effect under a .cfformat.json: blocks.end_spacing";
    assert_eq!(format_in(&files, &options), ("f([ 1 ])".into(), note.into()));
    assert_eq!(ask(&files, |it| it.format(&options)).unwrap().line_ending, Some(ferrite_text::LineEnding::Windows));
    assert!(
        under(&json!({"max_columns": "wide"}), "a.cfs", "")
            .1
            .ends_with("max_columns is \"wide\", but must be a whole number")
    );
    assert!(format_in(&[files[0], (".cfformat.json", "{")], &options).1.contains(".cfformat.json is not valid"));
}

#[test]
fn deep_nesting_is_left_and_named() {
    for (open, close) in [("a.b().c(function(){", "})"), ("if(a) ", ""), ("'#f(", ")#'")] {
        let text = [open.repeat(200), "x".into(), close.repeat(200)].concat();
        assert!(under(&json!({}), "a.cfs", &text).1.contains("64 levels"), "{open}");
    }
    assert!(under(&json!({}), "a.cfm", &("<div>".repeat(5000) + &"</div>".repeat(5000))).1.contains("64 levels"));
}

fn firm(text: &str) -> String {
    text.replace(|c: char| c.is_whitespace() || "'\",".contains(c), "").replace('=', ":").to_lowercase()
}

proptest! {
    #[test]
    fn sound_code_is_never_refused(text in script(), columns in 10..80, flags in any::<[bool; 4]>()) {
        let settings = json!({"max_columns": columns, "function_call.multiline.leading_comma": flags[0], "binary_operators.padding": flags[1],
            "alignment.consecutive.assignments": flags[2], "struct.multiline.comma_dangle": flags[3]});
        let (once, note) = under(&settings, "a.cfs", &text);
        prop_assert_eq!((firm(&once), &*note), (firm(&text), ""));
    }

    #[test]
    fn nothing_is_lost_from_any_text(text in noise(), name in "a[.]cf[sm]") {
        prop_assert_eq!(firm(&under(&json!({}), &name, &text).0), firm(&text));
    }
}

#[test]
fn an_archive_with_the_name_of_a_template_is_refused() {
    let error = ask(&[("theme.zip.cfm", "PK\u{3}\u{4}\0<CFSET a=1>")], |it| it.format(&Format::default()).unwrap_err());
    assert!(error.to_string().contains("not text"));
}
