//! Reads a pasted curl command, and writes one. Nothing here runs it.

use super::body::{FORM, Part, beside};
use super::{Draft, Request};
use crate::pairs::encode;
use crate::variables::Variables;
use crate::{Error, Source};

/// Options that change nothing that is sent, or that stand for what is done anyway.
const HARMLESS: &str = "-s -S -i -v -L -g -f -N -# --silent --show-error --include --verbose --location --globoff --fail \
    --compressed --http1.1 --path-as-is --no-buffer --no-progress-meter --basic";
/// The short options that take a value, and the long ones that are ignored along with theirs.
const SHORT_WITH_VALUE: &str = "XHdFuAebTomxwcDEKrUyYzC";
const LONG_WITH_VALUE: &str = "--output --max-time --connect-timeout --proxy --write-out --cookie-jar --dump-header --cert \
    --key --cacert --config --retry --resolve --max-redirs --range --proxy-user --limit-rate --interface --unix-socket";

pub(super) fn read(command: &str, source: &Source, variables: &Variables) -> Result<Draft, Error> {
    let words = shlex::split(&without_ansi_quotes(command))
        .ok_or_else(|| Error::Malformed("a quote in the curl command is not closed".into()))?;
    let mut words: Vec<_> = words.into_iter().skip(1).rev().collect();
    let (mut draft, mut is_query, mut has_data, mut boundary) = (Draft::default(), false, false, None);
    while let Some(mut word) = words.pop() {
        // `-sXPOST` is `-s -X POST`.
        if let (Some(letter), true) =
            (word.chars().nth(1).filter(char::is_ascii_alphabetic), word.starts_with('-') && word.len() > 2)
        {
            let rest = word.split_off(2);
            words.push(if SHORT_WITH_VALUE.contains(letter) { rest } else { format!("-{rest}") });
        }
        let mut value =
            || variables.fill(&words.pop().ok_or_else(|| Error::Malformed(format!("curl's {word} needs a value")))?);
        match &*word {
            "-X" | "--request" => draft.method = value()?,
            "-I" | "--head" => draft.method = "HEAD".into(),
            "-G" | "--get" => is_query = true,
            "--url" => draft.url = value()?,
            "-H" | "--header" => header(&mut draft, &value()?),
            "-A" | "--user-agent" => draft.headers.add("User-Agent", value()?),
            "-e" | "--referer" => draft.headers.add("Referer", value()?),
            "-b" | "--cookie" => draft.headers.add("Cookie", value()?),
            "-u" | "--user" => draft.headers.add(
                "Authorization",
                value().map(|it| format!("Basic {it}{}", if it.contains(':') { "" } else { ":" }))?,
            ),
            "-T" | "--upload-file" => {
                draft.body.parts.push(Part::File(beside(source, &value()?)?));
                draft.method = "PUT".into();
            }
            "-d" | "--data" | "--data-ascii" | "--data-raw" | "--data-binary" | "--data-urlencode" | "--json" => {
                data(&mut draft, &word, &value()?, source)?;
                has_data = true;
            }
            "-F" | "--form" | "--form-string" => {
                let boundary = boundary.get_or_insert_with(|| format!("----{}", uuid::Uuid::new_v4().simple()));
                field(&mut draft, boundary, &value()?, word == "--form-string", source)?;
            }
            option if HARMLESS.split(' ').any(|it| it == option) => {}
            option if option.starts_with('-') => {
                if LONG_WITH_VALUE.split(' ').any(|it| it == option)
                    || (option.len() == 2 && SHORT_WITH_VALUE.contains(&option[1..]))
                {
                    value()?;
                }
                draft.notes.push(format!("ignored curl's {option}"));
            }
            "|" | ">" | "&&" | ";" => break,
            url if draft.url.is_empty() => draft.url = variables.fill(url)?,
            _ => {}
        }
    }
    if let Some(boundary) = boundary {
        draft.body.add(format!("--{boundary}--\r\n"));
        draft.headers.add_if_missing("Content-Type", format!("multipart/form-data; boundary={boundary}"));
    } else if is_query && !draft.body.parts.is_empty() {
        draft.url += &format!("{}{}", if draft.url.contains('?') { "&" } else { "?" }, draft.body.describe());
        draft.body.parts.clear();
    } else if has_data {
        draft.headers.add_if_missing("Content-Type", FORM);
    }
    // `Name:` has only kept curl's own header of that name away.
    draft.headers.0.retain(|(_, value)| value != "\0");
    if draft.method.is_empty() {
        draft.method = if draft.body.parts.is_empty() { "GET" } else { "POST" }.into();
    }
    Ok(draft)
}

fn header(draft: &mut Draft, line: &str) {
    match line.split_once(':') {
        Some((name, value)) => {
            draft.headers.add(name.trim(), Some(value.trim_matches(' ')).filter(|it| !it.is_empty()).unwrap_or("\0"))
        }
        None => draft.headers.add(line.trim_end_matches(';'), ""),
    }
}

fn data(draft: &mut Draft, option: &str, value: &str, source: &Source) -> Result<(), Error> {
    if option == "--json" {
        ["Content-Type", "Accept"].iter().for_each(|name| draft.headers.add_if_missing(name, "application/json"));
    } else if !draft.body.parts.is_empty() {
        draft.body.add("&");
    }
    match (option, value.strip_prefix('@'), value.split_once('=')) {
        ("--data-urlencode", _, Some((key, text))) => {
            draft.body.add([key, if key.is_empty() { "" } else { "=" }, &encode(text)].concat())
        }
        ("--data-urlencode", ..) => draft.body.add(encode(value)),
        ("--data-binary" | "--json", Some(path), _) => draft.body.parts.push(Part::File(beside(source, path)?)),
        ("--data-raw", ..) | (_, None, _) => draft.body.add(value),
        (_, Some(path), _) => {
            let mut bytes = draft.body.take_in(beside(source, path)?)?;
            bytes.retain(|byte| !b"\r\n".contains(byte));
            draft.body.add(bytes);
        }
    }
    Ok(())
}

/// `name=text`, or `name=@path;type=a/b;filename=c`.
fn field(draft: &mut Draft, boundary: &str, value: &str, is_literal: bool, source: &Source) -> Result<(), Error> {
    let (name, value) = value.split_once('=').ok_or_else(|| Error::Malformed("curl's -F needs name=value".into()))?;
    let quoted = |text: &str| text.replace('"', "%22").replace('\r', "%0D").replace('\n', "%0A");
    let option =
        |key: &str| value.split(';').skip(1).find_map(|it| it.trim().strip_prefix(key)).filter(|_| !is_literal);
    let first = if is_literal || option("").is_none() { value } else { value.split(';').next().unwrap_or(value) };
    let path = first.strip_prefix(['@', '<']).filter(|_| !is_literal).map(|it| it.trim_matches('"'));
    let file_name = path
        .filter(|_| first.starts_with('@'))
        .map(|it| option("filename=").or(it.rsplit(['/', '\\']).next()).unwrap_or(it));
    draft.body.add(format!("--{boundary}\r\nContent-Disposition: form-data; name=\"{}\"", quoted(name)));
    draft.body.add(file_name.map(|it| format!("; filename=\"{}\"", quoted(it))).unwrap_or_default());
    let kind = option("type=").or(file_name.map(|_| "application/octet-stream"));
    draft.body.add(kind.map(|it| format!("\r\nContent-Type: {}", quoted(it))).unwrap_or_default() + "\r\n\r\n");
    match path {
        Some(path) => draft.body.parts.push(Part::File(beside(source, path)?)),
        None => draft.body.add(if is_literal { first } else { first.trim_matches('"') }),
    }
    draft.body.add("\r\n");
    Ok(())
}

/// Browsers copy commands with bash's `$'…'`, which a POSIX splitter does not know.
fn without_ansi_quotes(command: &str) -> String {
    let unescape = |found: &regex::Captures| {
        let code = found[0].get(2..).and_then(|hex| u32::from_str_radix(hex, 16).ok()).and_then(char::from_u32);
        let named =
            ["\\n", "\\r", "\\t"].iter().zip("\n\r\t".chars()).find(|(name, _)| **name == &found[0]).map(|(_, c)| c);
        code.or(named).map_or_else(|| found[0][1..].to_owned(), String::from)
    };
    let requote = |found: &regex::Captures| match found.get(1) {
        Some(inside) => quote(
            &ferrite_text::pattern!(r"(?s)\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|.)")
                .replace_all(inside.as_str(), unescape),
        ),
        None if &found[0] == "\\\n" => String::new(),
        None => found[0].to_owned(),
    };
    ferrite_text::pattern!(r#"(?s)\$'((?:[^'\\]|\\.)*)'|'[^']*'|"(?:[^"\\]|\\.)*"|\\."#)
        .replace_all(command, requote)
        .into_owned()
}

fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

pub(super) fn write(request: &Request) -> Result<String, Error> {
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
    lines.extend(request.headers.get("Accept-Encoding").map(|_| "--compressed".to_owned()));
    if !request.body.parts.is_empty() && request.headers.get("Content-Type").is_none() {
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
