use ferrite_language::{Extent, Language};
use proptest::prelude::*;

use crate::{ask, ask_with, noise};

const CART: (&str, &str) = ("Cart.cfc", "component { function add(required item, required count = 1) {} }");

fn messages(files: &[(&str, &str)]) -> Vec<String> {
    ask(files, |it| it.problems(Extent::Buffer)).unwrap().all.into_iter().map(|it| it.message).collect()
}

fn in_method(body: &str, others: &[(&str, &str)]) -> Vec<String> {
    let text = format!("component {{\nfunction run(given) {{\n{body}\n}}\n}}");
    messages(&[&[("A.cfc", &*text), CART], others].concat())
}

#[test]
fn syntax_errors() {
    for (text, expected) in [
        ("<cfscript>a = 'b;\n</cfscript>", "this string, or an expression in it, is not closed"),
        ("<cfscript>if (a) { f(1; }</cfscript>", "this ( is not closed"),
        ("<cfscript>a = 1; }</cfscript>", "this } closes nothing"),
        ("<cfscript>a = ;</cfscript>", "something is missing between = and ;"),
        ("<cfset a = {b: 1 c: 2}>", "a comma or an operator is missing before this"),
        ("<cfset a = 1 <cfset b = 2>", "this tag has no >"),
        ("<cfif a><cfloop></cfif>", "this has no </cfloop>"),
        ("a</cfif>", "this closes no <cfif>"),
        ("<!--- a", "this comment is not closed"),
    ] {
        assert_eq!(messages(&[("a.cfm", text)]), [expected]);
    }
    let sound = "<cfif f(a does not contain b, function(c) {})><cfquery /></cfif><cfscript>cfhttp(url='a' method='b')</cfscript>";
    assert_eq!(messages(&[("a.cfm", sound)]), [""; 0]);
}

#[test]
fn a_missing_var() {
    for body in
        ["x = 1; x = 2;", "for (x in given) {}", "for (x = 1;;) {}", "if (given) x = 1;", "savecontent variable='x' {}"]
    {
        assert_eq!(in_method(body, &[]), ["x has no var, so every call shares it"], "{body}");
    }
    for body in [
        "var x = 1; x = 2;",
        "local.x = 1; x = 2;",
        "given = 1;",
        "if (!structKeyExists(variables, 'x')) x = 1;",
        "if (!variables.keyExists('X')) x = 1;",
        "x = x ?: 1;",
        "if (given > x) { x = given; }",
        &format!("admin action = 'add' {}\nx = 1;", "\nname = given.name".repeat(30)),
        "variables.x = 1; x = 2;",
        "f(x = 1, {\ny = 2,\nz = 3});",
        "f((x) => { x = 1; });",
        "try {} catch (any x) { x = 1; }",
        "lock\nname='a'\ntimeout=1 {}",
        "x = 1; } function other() { return x;",
    ] {
        assert_eq!(in_method(body, &[]), [""; 0], "{body}");
    }
    let tags =
        "<cfcomponent><cffunction name='f'><cfloop index='i'></cfloop><cfreturn {k = 1}></cffunction></cfcomponent>";
    assert_eq!(messages(&[("A.cfc", tags)]), ["i has no var, so every call shares it"]);
}

#[test]
fn values_in_sql() {
    let count = |sql: &str| messages(&[("a.cfm", &format!("<cfquery>{sql}</cfquery> = #after#"))]).len();
    assert_eq!(count("select 1 from t where a = #a# and b like '%#b#%' and c in (#c#)"), 3);
    assert_eq!(count("select #a# from #t# where a = #t#.id and b = #val(b)# and c = <cfqueryparam value='#c#'>"), 0);
    assert_eq!(count("create table t (a int default '#a#')"), 0);
    assert_eq!(
        in_method("queryExecute(\"select 1 where a = '#given#'\");", &[]),
        ["this value goes into the SQL as text: use a parameter"]
    );
}

#[test]
fn calls_on_known_components() {
    assert_eq!(in_method("var c = new Cart(); c.drop();", &[]), ["Cart has no method drop"]);
    assert_eq!(in_method("new Cart().add(count = 2);", &[]), ["add needs the argument item"]);
    for body in [
        "var c = new Cart(); c.add(1); c.add(item = 1); c.add(argumentCollection = given);",
        "var c = new Cart(); mock(c); c.drop();",
        "var c = new Cart(); c = given; c.drop();",
        "new Cart().add([:]); new Cart().add([=]);",
        "new Missing().drop(); given.drop(); drop();",
    ] {
        assert_eq!(in_method(body, &[]), [""; 0], "{body}");
    }
    for open in [
        "component { function onMissingMethod() {} }",
        "component extends='elsewhere.Base' {}",
        "component { include path; }",
        "component { function init() { mixIn(this); } }",
        "component { function init() { return other; } }",
    ] {
        assert_eq!(in_method("new B().drop();", &[("B.cfc", open)]), [""; 0], "{open}");
    }
}

#[test]
fn each_check_can_be_switched_off_and_the_project_is_checked_whole() {
    let text = "component { function f() { x = new Cart().drop(); new Cart().add(); queryExecute('a = #b#'); } }";
    let files = [("A.cfc", text), CART, ("b.cfm", "<cfif a>")];
    let count = |off: &str| {
        ask_with(&files, |it| it.cfml_disabled_problems = vec![off.into()], |it| it.problems(Extent::Project))
            .unwrap()
            .all
            .len()
    };
    assert_eq!(
        ["", "syntax", "missing_var", "query_param", "unknown_method", "missing_argument"].map(count),
        [5, 4, 4, 4, 4, 4]
    );
}

proptest! {
    #[test]
    fn any_text_can_be_checked(text in noise(), name in "(a|Application)[.]cf[cm]") {
        let found = ask(&[(&name, &text)], |it| (it.problems(Extent::Buffer), it.dot_paths())).0.unwrap();
        prop_assert!(found.all.iter().all(|it| it.place.span.1 <= text.chars().count()));
    }
}
