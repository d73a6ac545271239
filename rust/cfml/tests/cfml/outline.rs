use ferrite_cfml::Outline;
use proptest::prelude::*;

fn functions(text: &str) -> String {
    let show = |it: &ferrite_cfml::Function| {
        let parameters: Vec<_> = it
            .parameters
            .iter()
            .map(|it| {
                format!("{}{}:{}={}", if it.is_required { "!" } else { "" }, it.name, it.kind, it.default)
                    .trim_end_matches(['=', ':'])
                    .to_owned()
            })
            .collect();
        format!("{}{}({}){}", if it.is_private { "-" } else { "" }, it.name, parameters.join(","), it.returns)
    };
    Outline::parse("A.CFC", text).functions.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn declarations() {
    for (text, expected) in [
        (
            "component { private a.B[] function f(required x.Y y, n = g(1, 2) hint=\"h\", string hint = '') {} }",
            "-f(!y:x.Y,n:=g(1, 2),hint:string='')a.B[]",
        ),
        ("component { x = 1\n function f() access=\"private\" returntype=\"q\" { g = function h() {} } }", "-f()q"),
        (
            "component { /* function a() {} */ // function b() {}\n function c(\nx = 1\nboolean y) {} }",
            "c(x:=1,y:boolean)",
        ),
        ("interface { function a(); any function b(x); }", "a() b(x)any"),
        ("component { function a() { s = '\nfunction no() {}\n'; } }", "a()"),
        ("component { function a() { s = \"#f(\"}\", '\"')# ## \"\"\"; } function b() {} }", "a() b()"),
        (
            "/** @accessors true */ component { property string é setter=false; property name=\"b\" getter=\"no\"; }",
            "getÉ()string setB(!b)",
        ),
        (
            "<!--- <!--- x ---> <cffunction name=\"no\"> ---><cfcomponent>it's // <CFFUNCTION hint=\"a > b\" NAME='f'>\
          <cfargument name=\"x\" required=\"yes\"></CFFUNCTION><cfscript>function g() {}</cfscript>",
            "f(!x) g()",
        ),
    ] {
        assert_eq!(functions(text), expected, "{text}");
    }
}

#[test]
fn doc_comments_carry_attributes() {
    let text = "/**\n * A cart.\n * @extends a.Base\n */\ncomponent persistent entityname=Basket {\n/** Adds.\n * @n How many\n */\nfunction add(n) {}}";
    let it = Outline::parse("a.cfc", text);
    assert_eq!((&*it.hint, &*it.extends, it.entity.as_deref()), ("A cart.", "a.Base", Some("Basket")));
    assert_eq!((&*it.functions[0].hint, &*it.functions[0].parameters[0].hint), ("Adds.", "How many"));
}

proptest! {
    #[test]
    fn a_half_typed_line_loses_no_other_function(line in r#"([a-z=+,.;:#"'(){}\[\] ]|function |new ){0,12}"#) {
        let rest = "\t/** It's \"b\". */\n\tfunction b(x = \"#y#\") { return '/*'; }\n\tprivate function c() {}\n}";
        let found = functions(&format!("component {{\n\tfunction a() {{\n\t\t{line}\n\t}}\n{rest}"));
        prop_assert!(found.starts_with("a()") && found.ends_with(" b(x:=\"#y#\") -c()"), "{}", found);
    }

    #[test]
    fn whatever_is_found_lies_within_the_text(text in crate::noise()) {
        let outline = Outline::parse("a.cfc", &text);
        let spans = outline.functions.iter().map(|it| &it.span).chain(outline.properties.iter().map(|it| &it.span));
        prop_assert!(spans.into_iter().all(|span| text.get(span.clone()).is_some()));
    }
}
