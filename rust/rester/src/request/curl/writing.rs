//! A request as a command for a POSIX shell.

use ferrite_http::Login;

use crate::Error;
use crate::request::Request;
use crate::request::body::Part;

fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

pub fn write(request: &Request) -> Result<String, Error> {
    let url = request.address.to_string();
    let mut lines =
        vec![format!("curl --globoff {}{}", if url.contains("/.") { "--path-as-is " } else { "" }, quote(&url))];
    match (&*request.method, request.body.parts.is_empty()) {
        ("GET", true) | ("POST", false) => {}
        ("HEAD", _) => lines.push("--head".into()),
        (method, _) => lines.push(format!("-X {}", quote(method))),
    }
    let headers = request.headers.0.iter().filter(|(name, _)| !name.eq_ignore_ascii_case("Content-Length"));
    lines.extend(headers.map(|(name, it)| {
        format!("-H {}", quote(&if it.is_empty() { format!("{name};") } else { format!("{name}: {it}") }))
    }));
    lines.extend(request.omitted.iter().map(|name| format!("-H {}", quote(&format!("{name}:")))));
    lines.extend(request.login.as_ref().map(login));
    lines.extend(request.headers.get("Accept-Encoding").map(|_| "--compressed".to_owned()));
    let omits_type = request.omitted.iter().any(|name| name.eq_ignore_ascii_case("Content-Type"));
    if !request.body.parts.is_empty() && request.headers.get("Content-Type").is_none() && !omits_type {
        lines.push("-H 'Content-Type:'".into());
    }
    let text = |bytes: &[u8]| match str::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => Ok(quote(text)),
        _ => Err(Error::Malformed("a body that is not UTF-8 cannot be written into a command".into())),
    };
    let piece = |part: &Part| match part {
        Part::Bytes(bytes) => Ok(format!("printf %s {}; ", text(bytes)?)),
        Part::File(path) => Ok(format!("cat {}; ", quote(&path.to_string_lossy()))),
    };
    match &request.body.parts[..] {
        [] => {}
        [Part::Bytes(bytes)] => lines.push(format!("--data-raw {}", text(bytes)?)),
        [Part::File(path)] => lines.push(format!("--data-binary {}", quote(&format!("@{}", path.display())))),
        parts => {
            lines[0].insert_str(0, &format!("{{ {}}} | ", parts.iter().map(piece).collect::<Result<String, Error>>()?));
            lines.push("--data-binary @-".into());
        }
    }
    Ok(lines.join(" \\\n  "))
}

fn login(login: &Login) -> String {
    match login {
        Login::Digest { user, password } => format!("--digest -u {}", quote(&format!("{user}:{password}"))),
        Login::Aws(key) => {
            // Where only the service is named, signing takes this region too.
            let region = key.region.as_deref().or(key.service.as_ref().map(|_| "us-east-1"));
            let scope: Vec<_> = [Some("aws:amz"), region, key.service.as_deref()].into_iter().flatten().collect();
            let token = key.token.as_ref().map(|it| format!(" -H {}", quote(&format!("X-Amz-Security-Token: {it}"))));
            let user = quote(&format!("{}:{}", key.id, key.secret));
            format!("--aws-sigv4 {} -u {user}{}", quote(&scope.join(":")), token.unwrap_or_default())
        }
    }
}
