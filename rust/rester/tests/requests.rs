//! What a block's text becomes. Exchanges with servers are tested through the editor.
#![allow(clippy::unwrap_used)]

use std::fs;

use ferrite_rester::{Client, Error, FormMarks, Request, Settings, Source, chosen, overrides, request_points};
use proptest::prelude::*;

fn settings() -> Settings {
    Settings { form_marks: Some(FormMarks { start: "\"\"\"".into(), end: "\"\"\"".into() }), ..Settings::default() }
}

/// `‸` is the caret; without one it is at the start.
fn source(marked: &str) -> Source {
    let (at, document) = (marked.chars().position(|c| c == '‸').unwrap_or(0), marked.replace('‸', ""));
    Source { block: chosen(&document, &[(at, at)]), document, ..Source::default() }
}

fn prepare(source: &Source) -> Result<Request, Error> {
    Client::default().prepare(source, settings())
}

/// The words of its curl command, which shows all of it.
fn shown(request: &Request) -> String {
    shlex::split(&request.as_curl().unwrap().replace(" \\\n  -", " -")).unwrap()[2..].join("|")
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(prepare(&source(text)).map_or_else(|error| error.to_string(), |it| shown(&it)), expected, "{text}");
}

#[test]
fn addresses() {
    for (text, expected) in [
        ("a.org", "http://a.org/"),
        ("get a.org:81/x?a=%20&b&a= HTTP/1.1", "http://a.org:81/x?a=%20&b&a="),
        ("https://[::1]:443/a b/é#top HTTP/2", "https://[::1]/a%20b/%C3%A9"),
        ("http://bücher.example?q=http://b", "http://xn--bcher-kva.example/?q=http://b"),
        ("GET x/y\n  Host: a.org:81", "http://a.org:81/x/y|-H|Host: a.org:81"),
        ("GET http://a.org/x\nHost: b.org", "http://a.org/x|-H|Host: b.org"),
        ("http://me:p%40@a.org", "http://a.org/|-H|Authorization: Basic bWU6cEA="),
        ("GET /x", "the request names no host"),
        ("ftp://a.org", "\"ftp\" is no protocol that can be used; http and https are"),
        ("a.org:port/", "\"port\" is no port"),
        ("# only\n@a = 1\n", "there is no request here"),
    ] {
        check(text, expected);
    }
    let settings =
        Settings { host: Some("127.0.0.1".into()), port: Some(8), protocol: Some("https".into()), ..settings() };
    let request = Client::default().prepare(&source("GET /x\nHost: a.org"), settings).unwrap();
    assert_eq!(shown(&request), "https://127.0.0.1:8/x|-H|Host: a.org");
}

#[test]
fn query_lines_and_forms() {
    check(
        "a.org/?z\n ? k é: a=b\n&b = c: d\n?empty=\n&bare",
        "http://a.org/?z&k%20%C3%A9=a%3Db&b=c%3A%20d&empty=&bare",
    );
    check("GET a.org\n  /x\n  /y?\n  a=1&\n  b=2 HTTP/1.1\nA: 1", "http://a.org/x/y?a=1&b=2|-H|A: 1");
    let form = |body: &str, expected: &str| {
        let header = "CONTENT-TYPE: Application/X-WWW-Form-Urlencoded; charset=utf-8";
        check(
            &format!("@v = a&b\nPOST a.org\n{header}\n\n{body}\n"),
            &format!("http://a.org/|-H|{header}|--data-raw|{expected}"),
        );
    };
    form("a b: {{v}}\n\nc=\nd:\"\"\" 1\n\n2\"\"\"\ne=x=1&y=2", "a%20b=a%26b&c=&d=%201%0A%0A2&e=x%3D1%26y%3D2");
    form("a=1&b=%20", "a=1&b=%20");
    form("a=1\n&b=x y", "a=1&b=x%20y");
    form("a = 1 &\nb = 2", "a=1&b=2");
}

#[test]
fn bodies_are_sent_as_written() {
    let post = |rest: &str, body: &str| {
        check(&format!("POST a.org\n{rest}"), &format!("http://a.org/|-H|Content-Type:|--data-raw|{body}"))
    };
    post(
        "  \n\n me@id=9\n# kept\n> quoted\n< b>\n{{\"a\": 1}}\n\n###\nb.org",
        "\n me@id=9\n# kept\n> quoted\n< b>\n{{\"a\": 1}}\n",
    );
    post("\nx\n\n> {%\n  client.log(1)\n%}\n\n>> out.json\n", "x");
    check("a.org\n\n\n\n### next", "http://a.org/");
}

#[test]
fn variables() {
    check(
        "@a = 1\n@b = {{a}}{{ a }}\n###\n@a = 2\n‸x.org/{{b}}\n@c = é\nC: {{%c}}\n###\n@a = 3\n@b = {{a}}.",
        "http://x.org/2.|-H|C: %C3%A9",
    );
    check("x.org/{{$randomInt 5 6}}/{{$datetime '[Y]' -1 y}}", "http://x.org/5/Y");
    check("x.org\n\n{{nope}}", "the variable {{nope}} is not defined");
    check("@a = {{b}}\n@b = {{a}}\nx.org/{{a}}", "the variable {{a}} is defined by itself");
    check(
        "x.org/{{in.response.body.$.a}}",
        "the variable {{in.response.body.$.a}} needs the request named in to be sent first",
    );
    let doubling: String = (0..40).map(|n| format!("@v{n} = {{{{v{0}}}}}{{{{v{0}}}}}\n", n + 1)).collect();
    assert!(
        prepare(&source(&format!("{doubling}@v40 =\nx.org/{{{{v0}}}}"))).unwrap_err().to_string().contains("limit")
    );
}

#[test]
fn environments_and_files() {
    let outer = tempfile::tempdir().unwrap();
    let root = outer.path().canonicalize().unwrap().join("app");
    fs::create_dir_all(root.join("api")).unwrap();
    for (name, text) in [
        (
            "http-client.env.json",
            r#"{"$shared": {"v": 1}, "dev": {"h": "d.org", "p": "open"}, "live": {"h": "l.org"}}"#,
        ),
        ("http-client.private.env.json", r#"{"dev": {"p": "hunter2", "bad": "a\r\nB: 1"}}"#),
        ("api/.env", "export E=\"from env\" # note\n"),
        ("api/t.txt", "{{v}}"),
        ("../outside.txt", ""),
    ] {
        fs::write(root.join(name), text).unwrap();
    }
    let within = |text: &str| {
        prepare(&Source {
            path: Some(root.join("api/a.http")),
            folders: vec![root.clone()],
            environment: Some("dev".into()),
            ..source(text)
        })
    };
    let request =
        within("PUT {{h}}/{{p}}?token=abc\nX: {{$dotenv E}}\nX-Api-Key: 1\n\n<@ t.txt\n{\"password\": \"a b\"}")
            .unwrap();
    assert_eq!(request.masked(), "PUT http://d.org/***?token=***\nX: ***\nX-Api-Key: ***\n\n1\n{\"password\": ***}");
    assert!(request.outside_files.is_empty());
    assert!(matches!(within("x.org\nA: {{bad}}"), Err(Error::Http(ferrite_http::Error::Header(name))) if name == "A"));
    for text in [
        "POST x.org\n\n< ../../outside.txt\n",
        "POST x.org\n\n<@ ../../outside.txt",
        "curl x.org -d @../../outside.txt",
    ] {
        assert_eq!(within(text).unwrap().outside_files.len(), 1, "{text}");
    }
    assert!(matches!(within("POST x.org\n\n< ./none"), Err(Error::File(..))));
}

#[test]
fn pasted_curl_commands() {
    check(
        "curl -sXPUT 'a.org/x' \\\n -H 'A: 1' -u me:pw --data-raw $'it\\'s\\n\\u00e9' -o out | jq",
        "http://a.org/x|-X|PUT|-H|A: 1|-H|Authorization: Basic bWU6cHc=|-H|Content-Type: application/x-www-form-urlencoded|--data-raw|it's\né",
    );
    check("curl -G a.org -d a=1 --data-urlencode 'b=x y'", "http://a.org/?a=1&b=x%20y");
    check("curl 'a.org", "a quote in the curl command is not closed");
    assert_eq!(
        prepare(&source("curl -k --config evil a.org")).unwrap().notes,
        ["ignored curl's -k", "ignored curl's --config"]
    );
}

#[test]
fn overrides_and_request_lines() {
    let text = "@p = 81\n### é\n\n@timeout: 2\n‸a.org\n@port: {{p}}\n# @off: 1\n@protocol:https\n\n@body: 1\n###\n# none\n###\n// c\nb.org";
    assert_eq!(
        serde_json::Value::from(overrides(&source(text))),
        serde_json::json!({"port": 81, "protocol": "https", "timeout": 2})
    );
    let plain = text.replace('‸', "");
    let lines: Vec<String> =
        request_points(&plain).into_iter().map(|point| plain.chars().skip(point).take(5).collect()).collect();
    assert_eq!(lines, ["a.org", "b.org"]);
}

proptest! {
    #[test]
    fn any_text_is_refused_or_has_clean_headers(text in r#"(GET |curl |a\.org|http://|###|\{\{|\}\}|> \{%|%\}|< |@a|-H |"""|[\n\r :=?&/#$'é\\])*"#) {
        if let Ok(request) = prepare(&source(&text)) {
            prop_assert!(!request.masked().split("\n\n").next().unwrap().contains('\r'));
        }
    }

    #[test]
    fn a_copied_command_sends_the_same_when_pasted(value in "[!-z]([ -z]*[!-z])?", body in "[a-z'\"$`\\\\é][ -;\né]*") {
        let request = prepare(&source(&format!("PATCH a.org/x?a=1\nX: {value}\n\n{body}"))).unwrap();
        let command = request.as_curl().unwrap();
        prop_assert_eq!(shown(&prepare(&Source { block: command, ..Source::default() }).unwrap()), shown(&request));
    }
}
