use ferrite_cfml::toggle_tag_colors;
use proptest::prelude::*;
use serde_json::json;

use crate::{ask, edited};

fn caret(text: &str) -> usize {
    text.chars().position(|c| c == '‸').unwrap()
}

#[test]
fn closing_tags() {
    let tags = [("tags/Box.cfm", "<cfcase value=\"end\">"), ("tags/dot.cfm", "")];
    for (text, expected) in [
        ("<CFIF a gt 1><CFSET b = '<i>'><cfelse><br><img/></‸", "CFIF>"),
        ("<div class=\"<cfif a>b</cfif>\"><p></p><!-- <b> --><!--- <i> ---></‸", "div>"),
        ("<ul><cfif a><li></cfif></li></‸", "ul>"),
        ("<script>if (a<b && c>d) x = '<i>';</‸", "script>"),
        ("<cf_box><cf_dot></‸", "cf_box>"),
        ("<p></p></‸", ""),
    ] {
        assert_eq!(ask(&[("a.cfm", text), tags[0], tags[1]], |it| it.closings(&[caret(text)])), [expected], "{text}");
    }
    for (text, expected) in [
        ("<cfIf a>‸", "</cfIf>"),
        ("<cfif a>‸\n</CFIF>", ""),
        ("<cfSet a>‸", ""),
        ("<cfif f(a >‸", ""),
        ("<cfx a=\"b>‸\">", ""),
    ] {
        assert_eq!(ask(&[("a.cfm", text)], |it| it.end_tags(&[caret(text)])), [expected], "{text}");
    }
    for (text, expected) in
        [("<cf‸if a><cfif b></cfif></cfif>", 25), ("<p>é<cfif b></cfif><‸/p>", 1), ("<p><b></b> ‸ </p>", 1)]
    {
        assert_eq!(ask(&[("a.cfm", text)], |it| it.matching_tag().unwrap().0), expected, "{text}");
    }
}

#[test]
fn a_property_is_sorted_in_with_the_comments_kept_by_their_own() {
    for (text, expected) in [
        (
            "component {\n  /** Z */\n  property Zed; // last\n  property name=\"alpha\";\n}",
            "component {\n  property name=\"alpha\";\n  property mid;\n  /** Z */\n  property Zed; // last\n}",
        ),
        (
            "component { property b; property z; // z\n property a; }",
            "component { property a; property b;\n property mid;\n property z; // z\n }",
        ),
        ("<cfcomponent>\n</cfcomponent>", "<cfcomponent>\n\n\t<cfproperty name=\"mid\">\n</cfcomponent>"),
    ] {
        let edit = ask(&[("a.cfc", text)], |it| {
            it.inject("mid", ("property {name};", "<cfproperty name=\"{name}\">"), true, "\t").unwrap()
        });
        assert_eq!(edited(text, edit), expected);
    }
}

#[test]
fn a_doc_comment_comes_from_the_signature() {
    let text = "component {\n\tpublic string function f(a, b) {‸}\n}";
    let ferrite_cfml::DocComment { edit, caret: point } = ask(&[("a.cfc", text)], |it| it.doc_comment().unwrap());
    let comment = "\t/**\n\t * \n\t *\n\t * @a\n\t * @b\n\t * @return string\n\t */\n";
    assert_eq!(
        (edited(text, Some(edit)), point),
        (format!("component {{\n{comment}\tpublic string function f(a, b) {{}}\n}}"), 21)
    );
}

proptest! {
    #[test]
    fn toggling_the_colours_twice_restores_the_scheme(
        rules in prop::collection::vec(r#"\n  (/\* "rules": \[ \*/)?\{"scope": "[a-z]{1,4}\.cfml"\}"#, 0..3),
        head in r#"(// \{"name": "cfml tag"\}\n)?"#,
    ) {
        let styles = [(); 2].map(|()| json!({"foreground": "#123"}).as_object().unwrap().clone());
        let scheme = format!("{head}{{\"rules\": [{}\n]}}", rules.join(","));
        let (with, is_on) = toggle_tag_colors(&scheme, &styles).unwrap();
        prop_assert!(is_on && with.matches("#123").count() == 2);
        prop_assert_eq!(toggle_tag_colors(&with, &styles).unwrap(), (scheme, false));
    }
}
