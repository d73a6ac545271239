//! Where values come from, scripts among them.

use super::*;

fn in_project(files: &[(&str, &str)], environment: Option<&str>, text: &str) -> String {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join(".vscode")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(root.path().join(name), text).unwrap());
    let source =
        Source { path: Some(root.path().join("a.http")), environment: environment.map(Into::into), ..source(text) };
    prepare(&source).map_or_else(|error| error.to_string(), |it| shown(&it).replace("http://a.org/|-H|A: ", ""))
}

/// What a JavaScript expression gives, in a script before a request.
fn value_of(expression: &str) -> String {
    let script = format!("< {{%\nrequest.variables.set('v', {expression})\n%}}");
    in_project(&[], None, &format!("@n = 1\n{script}\na.org\nA: {{{{v}}}}"))
}

#[test]
fn environments() {
    let settings = r#"{ // remark
        "rest-client.environmentVariables": {
            "$shared": {"a": "shared", "t": "t"}, "live": {"a": "live", "b": {"c": [1]}, "t": "{{$shared t}}!"},
    }}"#;
    let files = [(".vscode/settings.json", settings)];
    assert_eq!(in_project(&files, None, "a.org\nA: {{a}} {{b.c[0]}}"), "shared 1");
    assert_eq!(in_project(&files, Some("live"), "a.org\nA: {{a}} {{t}}"), "live t!");
    assert!(in_project(&files, Some("No environment"), "a.org\nA: {{b}}").ends_with("environments live is chosen"));
    assert!(in_project(&[(files[0].0, &settings[..60])], None, "{{a}}").contains("settings.json"));
    assert_eq!(in_project(&[(files[0].0, "{]")], None, "{{a}}"), "the variable {{a}} is not defined");

    let script = "< {% client.global.set('a', 'set'); client.global.set('b', 'set') %}\na.org\nA: {{a}} {{b}}";
    let files = [("http-client.env.json", r#"{"dev": {"a": "dev", "b": ""}}"#)];
    assert_eq!(in_project(&files, Some("dev"), script), "dev set");
    assert_eq!(in_project(&files, None, script), "set set");
}

#[test]
fn dotenv() {
    let files = [(".env", "A=\"x\" # say \"hi\"\nB=pa$s word\nbad hunter2\nC=c:\\t\nD=1"), (".env.dev", "D=2")];
    assert_eq!(in_project(&files, None, "a.org\nA: {{A}},{{B}},{{C}},{{D}}"), r"x,pa$s word,c:\t,1");
    assert_eq!(in_project(&files, Some("dev"), "a.org\nA: {{A}},{{$dotenv D}}"), "x,2");
    let error = in_project(&files, None, "{{bad}}");
    assert!(error.contains("line 3 of .env") && !error.contains("hunter2"), "{error}");
}

#[test]
fn a_name_has_one_value_in_a_request() {
    let script = "< {% const id = client.variables.file.get('id'); request.variables.set('seen', id) %}";
    let values = in_project(
        &[],
        None,
        &format!("@id = {{{{$guid}}}}\n{script}\na.org\nA: {{{{id}}}} {{{{seen}}}} {{{{$guid}}}}"),
    );
    let [first, second, other] = values.split(' ').collect::<Vec<_>>()[..] else { panic!("{values}") };
    assert!(first == second && first != other);
    let script = "< {% request.headers.all()[0].tryGetSubstitutedValue(); request.variables.set('a', 2) %}";
    assert_eq!(in_project(&[], None, &format!("@a = 1\n@b = {{{{a}}}}\n{script}\na.org\nA: {{{{b}}}}")), "2");
}

#[test]
fn dynamic_ones() {
    let values = in_project(&[], None, "a.org\nA: {{$datetime 'H:m:s h a'}} {{$random.email}} {{$random.float(1, 2)}}");
    assert!(
        regex::Regex::new(r"^\d+:\d+:\d+ \d+ [ap]m \w+@example.com 1\.\d+$").unwrap().is_match(&values),
        "{values}"
    );
}

#[test]
fn what_scripts_have() {
    let fox = "updateWithText('The quick brown fox jumps over the lazy dog').digest()";
    let teas = r#"{teas: [{"the-id": 1, kind: "a.b"}, {"the-id": 2, kind: "c"}]}"#;
    let xml = r#"'<a><b id="1">x &amp; y</b><b id="2"><c>z</c></b></a>'"#;
    for (expression, expected) in [
        (format!("crypto.hmac.md5().withTextSecret('key').{fox}.toHex()"), "80070713463e7749b90c2dc24911e275"),
        (format!("crypto.hmac.sha1().withHexSecret('6b6579').{fox}.toBase64()"), "3nybhbi3iqa8ino29wqQcBydtNk="),
        (format!("crypto.sha256().{fox}.toHex().slice(0, 16)"), "d7a8fbb307d78094"),
        (format!("jsonPath({teas}, '$.teas[?(@.kind === \"a.b\")].the-id')"), "[1]"),
        (format!("jsonPath({teas}, '$..kind')"), r#"["a.b","c"]"#),
        (format!("jsonPath({teas}, '$.teas.[*].the-id')"), "[1,2]"),
        (format!("jsonPath({teas}, 'teas.1.kind')"), "c"),
        (format!("xpath({xml}, '/a/b[1]/text()')"), "x & y"),
        (format!("xpath({xml}, '//b[c=\"z\"]/@id') + xpath({xml}, '//b[@id][last()]/c')"), "2z"),
        (
            "request.method + request.url.getRaw() + request.headers.findByName('a').getRawValue()".into(),
            "GETa.org{{v}}",
        ),
        ("atob(Window.btoa('é')) + $random.integer(3, 4) + $uuid.length".into(), "é336"),
        (
            "[typeof require, typeof std, typeof os, typeof fetch, typeof process].every(it => it == 'undefined')"
                .into(),
            "true",
        ),
        ("undefined".into(), "the variable {{v}} is not defined"),
        ("\nnope".into(), "the script before the request failed: ReferenceError: nope is not defined, on line 4"),
    ] {
        assert_eq!(value_of(&expression), expected, "{expression}");
    }
}

#[test]
fn scripts_have_limits() {
    assert!(value_of("(function deep() { return deep() + 1 })()").contains("stack"));
    assert!(value_of("JSON.parse('['.repeat(1e6))").contains("stack"));
    assert!(value_of("new ArrayBuffer(3e8)").contains("out of memory"));
    assert!(value_of("1)\nimport { a } from './a.js'\n(1").contains("cannot import"));
}

#[test]
fn completions() {
    let offered = |marked: &str| {
        let point = marked.chars().count();
        let found = Client::default().complete(&source(marked), point);
        found.into_iter().map(|it| it.text).take(3).collect::<Vec<_>>().join("|")
    };
    assert_eq!(
        offered("@b = 1\n# @name in\na.org\n> {% client.global.set('t', 1) %}\n###\nGET {{"),
        "b|t|in.response.body.$."
    );
    assert_eq!(offered("{{$random.u"), "alphabetic(10)|alphanumeric(10)|email");
    assert_eq!(offered("# é\nP"), "GET |POST |PUT ");
    assert_eq!(offered("# @no-"), "redirect|cookie-jar|log");
    assert_eq!(offered("a.org\nContent-T"), "Disposition: |Encoding: |Type: ");
    assert_eq!(offered("a.org\ncontent-type: text/"), "csv|event-stream|html");
    assert_eq!(offered("a.org\n\nword"), "");
}
