//! Pasted curl commands. `test_rester.py` holds others against curl itself.

use super::*;

const FORM: &str = "-H|Content-Type: application/x-www-form-urlencoded|--data-raw";

#[test]
fn quotes() {
    for (written, data) in [
        (r"$'it\'s\n\u00e9\041\x21\ud83d\ude00\q'", "it's\né!!😀\\q"),
        (r#""a\"\$\q"'b'\ c"#, "a\"$\\qb c"),
        ("@- <<'END'\n$a\nEND", "$a"),
        ("@- <<< a > out 2>&1 | jq `x`", "a"),
        ("{{$randomInt 5 6}} # remark", "5"),
    ] {
        check(&format!("$ curl a.org \\ \n -d {written}"), &format!("http://a.org/|{FORM}|{data}"));
    }
    check(
        "curl ^\"a.org/?a=1^&b=^%^20^\" ^\n  --data-raw ^\"^{^\\^\"a^\\^\":^\n\n2^}^\"",
        &format!("http://a.org/?a=1&b=%20|{FORM}|{{\"a\":\n2}}"),
    );
    check("curl \"a.org\" ^\n -H \"A: \"\"^\"\"\"", "http://a.org/|-H|A: \"^\"");
    check("curl a.org\n  -H \"A: $CARGO_PKG_NAME\"", "http://a.org/|-H|A: ferrite-rester");
}

#[test]
fn options() {
    for (options, expected) in [
        ("-sXPUT -H 'A: 1' -u me:pw -o out", "|-X|PUT|-H|A: 1|-H|Authorization: Basic bWU6cHc="),
        ("-G -d a=1 --data-urlencode 'b=x y'", "?a=1&b=x+y"),
        ("--url-query 'a=b c' --retry-delay 3 --noproxy b.org --sil", "?a=b+c"),
        ("--oauth2-bearer tok", "|-H|Authorization: Bearer tok"),
        ("--digest -u me:pw", "|--digest|-u|me:pw"),
        ("-b none.txt -b a=1 -r 5 -A x -H 'User-Agent: y'", "|-H|User-Agent: y|-H|Range: bytes=5-|-H|Cookie: a=1"),
        ("--data-raw ''", "|-X|POST|-H|Content-Type: application/x-www-form-urlencoded"),
    ] {
        check(&format!("curl {options} a.org"), &format!("http://a.org/{expected}"));
    }
    check("curl --digest http://me:pw@a.org", "http://a.org/|--digest|-u|me:pw");
    check(r"curl 'a.org/b/../c?f\[a\]=1&g[]=2' -H 'Host: b.org'", "http://a.org/c?f[a]=1&g[]=2|-H|Host: b.org");
    let request = prepare(&source("curl -k -x me:pw@p.org:1 a.org")).unwrap();
    assert_eq!(request.outcome.notes, ["ignored curl's -k"]);
    assert_eq!(request.concerns, [Concern::Proxy("http://p.org:1".into())]);
}

#[test]
fn refusals() {
    for (text, reason) in [
        ("curl 'a.org", "not closed"),
        ("curl --ntlm -u me:pw a.org", "--ntlm is not supported"),
        ("curl -K evil a.org", "-K is not supported"),
        ("curl --resolve a.org:80:b a.org", "--resolve is not supported"),
        ("curl a.org b.org", "several URLs"),
        ("curl a.org/[1-3]", "stand for several"),
        ("curl a.org && curl -X DELETE b.org", "several curl commands"),
        ("curl a.org -d \"$(date)\"", "another command"),
        ("echo 1 | curl a.org", "another command"),
        ("curl a.org -d $NO_SUCH_VARIABLE", "{{$env.NO_SUCH_VARIABLE}} is not defined"),
        ("curl a.org -d @-", "standard input"),
        ("curl a.org -d a -F b=c", "only one of"),
    ] {
        let error = prepare(&source(text)).unwrap_err().to_string();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

#[test]
fn each_command_is_a_request_of_its_own() {
    let text = "@h = a.org\ncurl {{h}}/1 -d '\ncurl x'\n# next\ncurl -X DELETE {{h}}/2\n###\n@h = b.org";
    check(text, &format!("http://a.org/1|{FORM}|\ncurl x"));
    check(&text.replace("DELETE", "DELETE‸"), "http://a.org/2|-X|DELETE");
    assert_eq!(request_points(text).len(), 2);
    assert!(prepare(&Source { block: "curl a.org\ncurl b.org".into(), ..Source::default() }).is_err());
}

#[test]
fn no_value_names_a_file() {
    check("@v = @/none\ncurl a.org -d {{v}}", &format!("http://a.org/|{FORM}|@/none"));
    assert!(
        shown(&prepare(&source("@v = @/none;type=a\ncurl a.org -F f={{v}}")).unwrap())
            .contains("\r\n\r\n@/none;type=a\r\n")
    );
}
