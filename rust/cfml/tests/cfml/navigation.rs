use ferrite_language::{Language, Reach};

use crate::{ask, ask_with};

const CART: (&str, &str) = ("lib/shop/Cart.cfc", "component { function add() {} }");

/// A guess ends in a question mark.
fn targets(files: &[(&str, &str)]) -> String {
    let Ok(found) = ask(files, |it| it.definition()) else { return String::new() };
    let names: Vec<_> = found.all.iter().map(|it| it.file.replace('\\', "/")).collect();
    names.join(" ") + if found.caveat.is_some() { "?" } else { "" }
}

fn offered(files: &[(&str, &str)]) -> Vec<String> {
    ask(files, |it| it.complete()).unwrap().rows.into_iter().map(|it| it.trigger).collect()
}

#[test]
fn mappings_are_worked_out_or_dropped() {
    let user = ("tests/a.cfs", "new s.Ca‸rt()");
    for setting in [
        "root = expandPath('../'); this.mappings['/s'] = root & 'lib/shop';",
        "this.mappings = {'/s': expandPath('/lib/shop')};",
        "this.mappings['/t'] = getDirectoryFromPath(getCurrentTemplatePath());
        variables.up = reReplaceNoCase(this.mappings['/t'], 'TESTS/$', ''); this.mappings.s = '#up#lib/shop';",
        "p = getCurrentTemplatePath(); this.mappings['/s'] = left(p, len(p) - 21) & 'lib/shop';",
        "include 'paths.cfm';",
    ] {
        let application = format!("component {{ {setting} }}");
        let included = ("tests/paths.cfm", "<cfset this.mappings['/s'] = '/lib/shop'>");
        assert_eq!(targets(&[user, CART, ("tests/Application.cfc", &application), included]), CART.0, "{setting}");
    }
    let unknown = ("tests/Application.cfc", "component { this.mappings['/s'] = somewhere(); }");
    assert_eq!(targets(&[user, CART, unknown, ("tests/Cart.cfc", "")]), "lib/shop/Cart.cfc tests/Cart.cfc?");
}

#[test]
fn packages_modules_and_other_applications_give_mappings() {
    let user = ("a.cfs", "new s.Ca‸rt()");
    let public = ("public/Application.cfc", "component { this.mappings['/s'] = expandPath('../lib/shop'); }");
    for source in [
        ("box.json", r#"{"installPaths": {"s": "lib/shop/"}}"#),
        ("lib/shop/ModuleConfig.cfc", "component { this.cfmapping = 's'; }"),
        public,
    ] {
        assert_eq!(targets(&[user, CART, source]), CART.0, "{}", source.0);
    }
    assert_eq!(targets(&[("a.cfs", "new own.lib.shop.Ca‸rt()"), CART, ("box.json", r#"{"slug": "own"}"#)]), CART.0);
    let rival = [
        ("s/ModuleConfig.cfc", "component { this.cfmapping = 'x'; }"),
        ("mods/s/ModuleConfig.cfc", ""),
        ("mods/s/Cart.cfc", ""),
    ];
    assert!(targets(&[&[user, CART, public], &rival[..]].concat()).ends_with('?'));
}

#[test]
fn includes_modules_and_tags_lead_to_their_files() {
    let part = ("views/part.cfm", "<cffunction name='helper'></cffunction>#attributes.size#");
    for text in [
        "<cfinclude template='pa‸rt.cfm'>",
        "<cfmodule template='/views/Pa‸rt.cfm'>",
        "<cfmodule name='views.pa‸rt'>",
        "<cfscript>include '../views/pa‸rt.cfm';</cfscript>",
        "<cfscript>cfinclude(template='pa‸rt.cfm');</cfscript>",
        "<cfinclude template='part.cfm'><cfset hel‸per()>",
        "<cf_pa‸rt>",
        "<cfimport prefix='v' taglib='/views'><v:pa‸rt>",
    ] {
        assert_eq!(targets(&[("views/a.cfm", text), part]), part.0, "{text}");
    }
    assert_eq!(offered(&[("views/a.cfm", "<cf_part ‸>"), part]), ["size"]);
    let looping = [("a.cfm", "<cfinclude template='a.cfm'><cfinclude template='views/part.cfm'><cfset ‸>"), part];
    assert!(offered(&looping).contains(&"helper".into()));
    let uses = ask(
        &[
            ("a.cfm", "<cfinclude template='views/pa‸rt.cfm'>"),
            ("views/b.cfm", "<cf_other><cfmodule template='part.cfm'>"),
            part,
        ],
        |it| it.references(),
    );
    assert_eq!(uses.unwrap().all.len(), 2);
}

#[test]
fn types_come_from_imports_objects_containers_and_arrays() {
    for text in [
        "<cfscript>import lib.shop.Cart; new Cart().‸</cfscript>",
        "<cfscript>import lib.shop.*; c = new Cart(); c.‸</cfscript>",
        "<cfobject name='c' component='lib.shop.Cart'><cfset c.‸>",
        "<cfset wirebox.getInstance('Cart@shop').‸>",
        "<cfscript>lib.shop.Cart[] function all() {} all()[1].‸</cfscript>",
        "<cfscript>function f(lib.shop.Cart[] all) { for (var c in all) { c.‸ } }</cfscript>",
    ] {
        assert_eq!(offered(&[("a.cfm", text), CART]), ["add"], "{text}");
    }
    assert_eq!(offered(&[("a.cfs", "function f(lib.shop.Cart[] all) { all.‸ }"), CART]), ["append"]);
}

#[test]
fn variables_and_keys_are_offered() {
    let at = |typed: &str| {
        let text = format!("component {{ property p; top = {{k: 1}}; top.more = 2;
            function f(arg) {{ var mine = 1; local.also = 2; {typed}‸ }} function g() {{ var theirs = 1; variables.kept = 1; }} }}");
        offered(&[("A.cfc", &text)])
    };
    assert_eq!(at("local."), ["mine", "also"]);
    assert_eq!(at("variables."), ["top", "kept", "p", "f", "g"]);
    assert_eq!(at("variables.top."), ["k", "more"]);
    let bare = at("x = ");
    assert_eq!(
        ["arg", "mine", "kept", "session", "theirs", "cfhttp"].map(|it| bare.contains(&it.into())),
        [true, true, true, true, false, false]
    );
    assert!(["cfhttp", "http"].iter().all(|it| at("").contains(&(*it).into())));
}

const LENGTHS: [(&str, &str); 2] = [
    (
        "docs/arraylen.json",
        r#"{"name": "arrayLen", "type": "function", "member": "someArray.len()", "engines": {"lucee": {"minimum_version": "5.3"}}}"#,
    ),
    ("docs/len.json", r#"{"name": "len", "type": "function", "params": [{"name": "text"}]}"#),
];

#[test]
fn a_member_function_goes_by_its_receiver() {
    let signature = |text| ask(&[&[("a.cfs", text)], &LENGTHS[..]].concat(), |it| it.describe(Reach::Name)).unwrap();
    assert_eq!(signature("a = [1]; a.le‸n()").signature, "someArray.len()");
    assert_eq!(signature("a = b & c; a.le‸n()").signature, "string.len()");
    assert_eq!(signature("a.le‸n()").text.len(), 2);
}

#[test]
fn built_ins_go_by_the_engine() {
    let has = |engine: &str| {
        let files = [&[("a.cfs", "x = ‸")], &LENGTHS[..]].concat();
        let rows = ask_with(&files, |it| it.cfml_engine = engine.into(), |it| it.complete()).unwrap().rows;
        rows.iter().any(|it| it.trigger == "arrayLen")
    };
    assert_eq!(
        ["", "lucee", "Lucee@5", "lucee 5.10", "lucee 5.2", "adobe 2021"].map(has),
        [true, true, true, true, false, false]
    );
}
