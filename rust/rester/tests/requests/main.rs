//! What a block's text becomes. Exchanges with servers are tested through the editor.
#![allow(clippy::unwrap_used)]

mod curl;
mod variables;

use std::fs;

use ferrite_rester::{Client, Concern, Error, Request, Settings, Source, chosen, overrides, request_points};
use proptest::prelude::*;
use serde_json::json;

fn settings() -> Settings {
    serde_json::from_value(json!({"default_headers": []})).unwrap()
}

/// `‸` is the caret; without one it is at the start.
fn source(marked: &str) -> Source {
    let (at, document) = (marked.chars().position(|c| c == '‸').unwrap_or(0), marked.replace('‸', ""));
    Source { block: chosen(&document, &[(at, at)]), document, ..Source::default() }
}

fn prepare(source: &Source) -> Result<Request, Error> {
    Client::default().prepare(source.clone(), settings(), &Default::default())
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
    let request = prepare(&source("GET /x\nHost: a.org\n@host: 127.0.0.1\n@port: 8\n@protocol: https")).unwrap();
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
    form("user=ann&answer=why?", "user=ann&answer=why?");
    form("a=1&flag", "a=1&flag");
    form("a=100%&b=%41", "a=100%25&b=%41");
    form("mail=a%40b", "mail=a%40b");
    form("mail=a%40b&\nc=1&d=2&\ne={{v}}", "mail=a%40b&c=1&d=2&e=a%26b");
    form("a: 5%41 {{%v}}", "a=5%2541%20a%26b");
    form("q=salt & pepper", "q=salt%20%26%20pepper");
    form("to=http://b/?c=1&d=2", "to=http%3A%2F%2Fb%2F%3Fc%3D1%26d%3D2");
    form("a=1&b=2\n# c=3\n\n// next", "a=1&b=2");
    form("a: \"\"\"1\n# kept\"\"\"", "a=1%0A%23%20kept");
    form("{\"a\": 1}\n# c", "{\"a\": 1}");
    check("@t = a b\na.org\n?q={{%t}}\n&r=a%20b\n&s=1&t", "http://a.org/?q=a%20b&r=a%20b&s=1&t");
    check("# @no-auto-encoding\na.org\n?q=a+b", "http://a.org/?q=a+b");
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
        prepare(&source(&format!("{doubling}@v40 = a\nx.org/{{{{v0}}}}"))).unwrap_err().to_string().contains("limit")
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
        ("../outside.js", ""),
        ("payload", "p"),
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
    assert!(request.concerns.is_empty());
    assert!(matches!(within("x.org\nA: {{bad}}"), Err(Error::Http(ferrite_http::Error::Header(name))) if name == "A"));
    for text in [
        "POST x.org\n\n< ../../outside.txt\n",
        "POST x.org\n\n<@ ../../outside.txt",
        "curl x.org -d @../../outside.txt",
        "curl x.org -d @- < ../../outside.txt",
        "curl x.org -b ../../outside.txt",
        "curl https://x.org --cert ../../outside.txt",
        "x.org\n\n> ../../outside.js",
    ] {
        assert!(matches!(within(text).unwrap().concerns[..], [Concern::OutsideFiles(_)]), "{text}");
    }
    assert!(matches!(within("POST x.org\n\n< ./none"), Err(Error::File(..))));
    assert!(matches!(within("POST x.org\n\n< none"), Err(Error::File(..))));
    assert!(shown(&within("POST x.org\n\n< payload\n\n# c\n").unwrap()).ends_with("payload"));
}

#[test]
fn comments_and_handlers_are_no_body() {
    let json = |rest: &str, body: &str| {
        let text = format!("POST a.org\nContent-Type: a/x-ndjson\n\n{rest}");
        check(&text, &format!("http://a.org/|-H|Content-Type: a/x-ndjson|--data-raw|{body}\n"));
    };
    json("{\n  // \"a\": 1,\n  /* b\n  */\n  \"c\": \"# //\"\n}\n\n# next\n@v = 1\n", "{\n  \"c\": \"# //\"\n}");
    json("{}\n> {% a %}\n# c\n>{%\nb %} // d\n<> old.json", "{}");
    check("GET a.org\n\n# next\n// one\n", "http://a.org/");
    check("/* a\nb */\nGET a.org\n> {% %}", "http://a.org/");
    check("a.org\n\n> {% a", "a script is not closed by %}");
    check("< {% a\na.org", "a script is not closed by %}");
    check(
        "a.org\n\n> {% %}\nDELETE b.org",
        "text follows the response script; a ### line must come before the next request",
    );
    check("HTTP/1.1 200 OK\nA: 1", "there is no request here");
    assert_eq!(request_points(&("# c\n".repeat(100_000) + "a.org")), [400_000]);
}

#[test]
fn graphql() {
    let sent = |body: &str| format!("http://a.org/|-H|Content-Type: application/json|--data-raw|{body}");
    check("GRAPHQL a.org\n\n{\n  a\n\n  # b\n  c\n}\n", &sent(r#"{"query":"{\n  a\n\n  c\n}","variables":{}}"#));
    check(
        "@n = 1\nPOST a.org\nX-REQUEST-TYPE: GraphQL\n\nmutation Add($n: Int) { a }\n\n{\"n\": {{n}}}",
        &sent(r#"{"query":"mutation Add($n: Int) { a }","operationName":"Add","variables":{"n": 1}}"#),
    );
    assert!(prepare(&source("GRAPHQL a.org\n\n{ a }\n\n{\"n\": }")).unwrap_err().to_string().contains("not JSON"));
}

#[test]
fn logins() {
    let with = |value: &str, expected: &str| check(&format!("a.org\nAuthorization: {value}"), expected);
    for value in
        ["Bearer a b", "Token abc", "AWS id:signature", "Digest username=\"a\", realm=\"b\"", "NTLM TlRMTVNT", "abc"]
    {
        with(value, &format!("http://a.org/|-H|Authorization: {value}"));
    }
    for value in ["Basic me pw", "basic me:pw", "Basic bWU6cHc="] {
        with(value, "http://a.org/|-H|Authorization: Basic bWU6cHc=");
    }
    with("Digest me a b=c", "http://a.org/|--digest|-u|me:a b=c");
    with("Digest  pw", "a Digest login needs a name and a secret");
    with("digest me:pw", "http://a.org/|--digest|-u|me:pw");
    with("AWS id s/+= region:r service:s", "http://a.org/|--aws-sigv4|aws:amz:r:s|-u|id:s/+=");
    for (scheme, rest) in [("NTLM", "me pw"), ("NTLM", "me:pw"), ("COGNITO", "a b c d e"), ("Hawk", "me pw")] {
        with(
            &format!("{scheme} {rest}"),
            &format!("the login scheme {scheme} is not supported; Basic, Digest and AWS are"),
        );
    }
}

#[test]
fn what_is_not_understood_is_named() {
    check("# @ref login\na.org", "the directive @ref is not known; without its @ it is a comment");
    check("# @timeout soon\na.org", "@timeout needs a time, such as 5, 500 ms or 2 m");
    check("# @token = old\n# @port: 1\n// @GetMapping(\"/a\")\n# @author me\na.org", "http://a.org/");
    check(
        "# @prompt id\n@id = 7\na.org/{{id}}",
        "the variable {{id}} is to be asked for, by @prompt, and was given no value",
    );
    check("run #login", "RUN is not supported: it is no HTTP request");
    assert_eq!(
        prepare(&source("a.org\n@insecure_hosts: [\"a.org\"]\n@timeout: soon\n@timout: 1")).unwrap().outcome.notes,
        [
            "ignored @insecure_hosts, which only a settings file may set",
            "ignored @timeout, whose value is of the wrong type",
            "ignored @timout, which is no setting"
        ]
    );
}

#[test]
fn the_default_settings_are_the_shipped_ones() {
    let shipped = include_str!("../../../../sublime_package/rester/RESTer (Ferrite).sublime-settings");
    let shipped: serde_json::Value = jsonc_parser::parse_to_serde_value(shipped, &Default::default()).unwrap();
    assert_eq!(serde_json::from_value::<Settings>(shipped).unwrap(), Settings::default());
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
    fn a_plain_value_arrives_as_it_was_written(value in "[!-z]([ -z]*[!-z])?") {
        let url = shown(&prepare(&source(&format!("a.org\n? k: {value}x"))).unwrap());
        let sent = percent_encoding::percent_decode_str(url.strip_prefix("http://a.org/?k=").unwrap());
        prop_assert_eq!(sent.decode_utf8().unwrap(), value + "x");
    }

    #[test]
    fn any_text_is_refused_or_has_clean_headers(text in r#"(GET |curl |a\.org|http://|###|\{\{|\}\}|> \{%|%\}|< |@a|-H |-F |-d |<<|\^|/\*|\*/|"""|"|[\n\r :=?&/#$'é\\])*"#) {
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
