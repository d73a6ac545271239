use ferrite_language::{Language, Reach, render};
use proptest::prelude::*;

use crate::{ask, noise};

const PROJECT: [(&str, &str); 8] = [
    ("model/Base.cfc", "component extends=\"Cart\" { function audit() {} private function hide() {} }"),
    ("model/Cart.CFC", "component extends=\"m.base\" {\nfunction init(owner) {}\nlib.Pen function pen() {} }"),
    ("model2/Other.cfc", "component {}"),
    (
        "vendor/x/Pen.cfc",
        "<cfcomponent>\n<cffunction name=\"write\"></cffunction>\n<cffunction name=\"audit\"></cffunction>",
    ),
    (
        "Application.cfc",
        "component { this.mappings['/lib'] = getDirectoryFromPath(getCurrentTemplatePath()) & 'vendor/x'; }",
    ),
    ("beans/services/User.cfc", "component persistent=\"true\" entityname=\"Member\" { property name; }"),
    ("tags/DataGrid.cfm", "#Attributes.Rows# #attributes.keyExists('x')# <cfif thisTag.executionMode IS 'end'>"),
    ("model/docs/readme.txt", ""),
];

fn in_project<T>(name: &str, text: &str, question: impl FnOnce(&ferrite_cfml::Session) -> T) -> T {
    ask(&[&[(name, text)], &PROJECT[..]].concat(), question)
}

#[test]
fn completions() {
    let (cart, members) = ("init(${1:owner}) pen() audit()", "append(${1:value})");
    for (text, expected) in [
        ("c = new M.CART(1); c.‸", cart),
        ("c = createObject('component', 'model.Cart').init(); x = \"#variables.c.‸#\"", cart),
        ("new m.Cart().pen().‸", "write() audit()"),
        ("c = new m.Cart(); c = new lib.Pen(); c.‸; c = 1", "write() audit()"),
        ("c = new m.Cart(); c = []; c.‸", members),
        ("function a() { var c = new m.Cart(); c = new m.Cart(); } function b() { c.‸ }", members),
        ("function a() { c.‸\n} function init() { variables.c = new lib.Pen(); }", "write() audit()"),
        ("function a(lib.Pen p) { arguments.p.‸ }", "write() audit()"),
        ("function a(p, q) { arguments.‸ }", "p q"),
        ("property name=\"p\" inject=\"id:Pen@x\"; function a() { p.‸ }", "write() audit()"),
        ("function own() { super.‸ }", "audit() hide() init(${1:owner}) pen()"),
        ("memberService.‸", "getName() setName(${1:name})"),
        ("entityNew('Member').‸", "getName() setName(${1:name})"),
        ("entityNew(\"‸\")", "Member"),
        ("x = new m.‸", "Base(${1:owner}) Cart(${1:owner})"),
        ("x = new ‸", "A(${1:owner}) Application() beans lib m model model2 vendor"),
        ("arrayAppend(a, 1, \"‸\")", "true false"),
        ("cfhttp(url = 'x', ‸)", "url=\"$1\" method=\"$1\""),
        ("x = 1;\nhttp url=\"x\" ‸", "method=\"$1\""),
        ("// c.‸", ""),
        ("x = 'c.‸'", ""),
    ] {
        let rows = in_project("A.cfc", &format!("component extends=\"m.Base\" {{\n{text}\n}}"), |it| {
            it.complete().unwrap().rows
        });
        assert_eq!(rows.into_iter().map(|it| it.snippet).collect::<Vec<_>>().join(" "), expected, "{text}");
    }
    for (name, text, expected) in [
        ("a.cfm", "<p>cf‸", "<cfhttp url=\"$1\"|<cf_DataGrid"),
        ("a.cfm", "<CF_datagrid ‸>", "rows=\"$1\""),
        ("a.cfm", "<cfset c = new lib.Pen()><cfoutput>it's #c.‸#</cfoutput>", "write()|audit()"),
        ("a.cfm", "<p>#c.‸#", ""),
        ("a.cfm", "<cfif cgi.‸>", "auth_password|"),
        ("x/Application.cfc", "component { this.ormSettings = { ‸ } }", "autoGenMap|"),
        ("tests/A.cfc", "component { function a() { expect(f(1)).toBe(1).‸ } }", "toBe(${1:expected})|"),
        ("testsuite/A.cfc", "component { function a() { $assert.‸ } }", "append(${1:value})"),
    ] {
        let rows = in_project(name, text, |it| it.complete().unwrap().rows)
            .into_iter()
            .map(|it| it.snippet)
            .collect::<Vec<_>>()
            .join("|");
        assert!(rows == expected || (expected.ends_with('|') && rows.starts_with(expected)), "{text}: {rows}");
    }
}

#[test]
fn definitions() {
    for (text, expected) in [
        ("component extends=\"m.Ca‸rt\" {}", "model/Cart.CFC:1"),
        ("component extends=\"m.Cart\" { function a() { au‸dit(); } }", "model/Base.cfc:1"),
        ("component { li‸b.Pen function a() {} }", "vendor/x/Pen.cfc:1"),
        ("component { function a(required m.Ca‸rt c) {} }", "model/Cart.CFC:1"),
        ("component { x = load('lib.P‸en'); }", "vendor/x/Pen.cfc:1"),
        ("component { property name=\"member‸Service\"; }", "beans/services/User.cfc:1"),
        ("component { thing.au‸dit(); }", "model/Base.cfc:1 vendor/x/Pen.cfc:3"),
        ("<cfinvoke component=\"lib.Pen\" method=\"au‸dit\">", "vendor/x/Pen.cfc:3"),
        ("<cfset c = new m.Cart()><cfinvoke method=\"p‸en\" component=\"#c#\">", "model/Cart.CFC:3"),
        ("<cfargument type=\"lib.‸Pen\">", "vendor/x/Pen.cfc:1"),
        ("</cf_data‸grid>", "tags/DataGrid.cfm:1"),
        ("component { x = new m.No‸ne(); }", ""),
    ] {
        let places = in_project("A.cfc", text, |it| it.definition().unwrap_or_default().all);
        assert_eq!(
            places.into_iter().map(|it| it.label()).collect::<Vec<_>>().join(" ").replace('\\', "/"),
            expected,
            "{text}"
        );
    }
    assert_eq!(in_project("model2/A.cfc", "", |it| it.dot_paths()), ["model2.A"]);
}

#[test]
fn documentation() {
    let about = |text: &str, reach| in_project("a.cfm", text, |it| it.describe(reach).ok());
    let in_argument = "<cfset arrayAppend(f(a‸), 1)>";
    assert!(render::description(&about(in_argument, Reach::Surroundings).unwrap()).contains("Adds &lt;it&gt;."));
    assert!(about(in_argument, Reach::Name).is_none());
    assert!(about("<cfset a.app‸end(1)>", Reach::Name).unwrap().signature.starts_with("someArray.append"));
    let attribute = about("<cfhttp method=\"G‸\">", Reach::Surroundings).unwrap();
    assert_eq!((&*attribute.signature, &*attribute.parameters[0].facts), ("cfhttp", "one of GET"));
    for text in ["<cfset a.append(‸)>", "<cfset arrayAppend([1, 2], ‸", "<cfset arrayAppend(value = ‸)>"] {
        let signature = in_project("a.cfm", text, |it| it.signature()).unwrap();
        assert_eq!(signature.parameters[signature.current.unwrap()].text, "The item.", "{text}");
    }
}

#[test]
fn references() {
    let others = [
        ("Letter.cfc", "component { function weigh() { weigh(); } }"),
        ("Box.cfc", "component extends=\"Parcel\" {\nfunction a() { WEIGH(); }\n// weigh()\n}"),
        ("a.cfm", "<cfset p = new Parcel()>\n<cfoutput>weigh #p.weigh()#</cfoutput>\n<cfset q.weigh()>"),
        ("b.cfm", "<cfinvoke component=\"Parcel\" method=\"weigh\">\n<cfset new Letter().weigh()>"),
    ];
    let found = |own: &str| {
        let all = ask(&[&[("Parcel.cfc", own)], &others[..]].concat(), |it| it.references().unwrap().all);
        all.iter().map(|it| it.label() + it.doubt.map_or("", |_| "?")).collect::<Vec<_>>().join(" ")
    };
    let calls = "Box.cfc:2 a.cfm:2 a.cfm:3? b.cfm:1";
    assert_eq!(found("component { function we‸igh() {} }"), calls);
    assert_eq!(found("<cfcomponent><cffunction name=\"we‸igh\"></cffunction>"), calls);
    assert_eq!(found("component {\nPar‸cel function self() {} }"), "Box.cfc:1 Parcel.cfc:2 a.cfm:1 b.cfm:1");
}

#[test]
fn symbols_are_components_and_written_functions() {
    let files =
        [("a.cfm", "<cfscript>function f() {}"), ("B.cfc", "component accessors=true { property p; function g() {} }")];
    let all = ask(&files, |it| it.symbols().unwrap().all);
    assert_eq!(all.into_iter().filter_map(|it| it.title).collect::<Vec<_>>(), ["B", "B.g", "a.f"]);
}

proptest! {
    #[test]
    fn answers_lie_within_the_text(before in noise(), after in noise(), name in "tests/a[.]cfc|a[.]cfm") {
        let text = format!("{before}‸{after}");
        let (length, point) = (text.chars().count(), before.chars().count());
        let spans = ask(&[(&name, &text)], |it| {
            let _ = (it.complete(), it.signature(), it.definition(), it.references(), it.closings(&[point]), it.end_tags(&[point]), it.name_to_inject());
            let edits = [it.doc_comment().ok().map(|it| it.edit), it.inject("p", ("property {name};", "{name}"), true, "\t").ok().flatten()];
            let spans = [it.describe(Reach::Surroundings).ok().map(|it| it.span), it.matching_tag().ok(), it.method_preview().ok().map(|it| it.span)];
            let specs = it.spec_outline().into_iter().map(|it| it.span);
            spans.into_iter().flatten().chain(edits.into_iter().flatten().map(|it| (it.begin, it.end))).chain(specs).collect::<Vec<_>>()
        });
        prop_assert!(spans.iter().all(|&(begin, end)| begin <= end && end < length));
    }
}
