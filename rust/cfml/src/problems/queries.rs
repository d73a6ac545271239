//! Values that go into SQL as text.

use std::ops::Range;

use ferrite_text::pattern;

use super::finding::Finding;
use crate::syntax::{Kind, Tokens, links, strings};

/// How many bytes before an expression tell whether a value stands there.
const REACH: usize = 40;

pub fn bare_values(tokens: &Tokens) -> Vec<Finding> {
    let (mut all, mut is_in_query) = (Vec::new(), false);
    for (at, token) in tokens.all.iter().enumerate() {
        let (holes, advice) = match token.kind {
            Kind::TagOpen | Kind::TagClose if token.tag_name().eq_ignore_ascii_case("cfquery") => {
                // A query of queries reaches no database.
                let is_local =
                    || links::argument(tokens, at, "dbtype").is_some_and(|it| it.eq_ignore_ascii_case("query"));
                is_in_query = token.kind == Kind::TagOpen && tokens[tokens.tag_end(at)].text == ">" && !is_local();
                continue;
            }
            Kind::Template if is_in_query && defines(token.text) => {
                is_in_query = false;
                continue;
            }
            Kind::Template if is_in_query => (strings::holes_in_text(token.text), "<cfqueryparam>"),
            Kind::String if is_statement(tokens, at) && !defines(token.text) => {
                (strings::holes(token.text), "a parameter")
            }
            _ => continue,
        };
        let values = holes.into_iter().filter(|it| it.end < token.text.len() && is_value(token.text, it));
        let message = || format!("this value goes into the SQL as text: use {advice}");
        all.extend(values.map(|it| Finding::new(token.at + it.start - 1..token.at + it.end + 1, message())));
    }
    all
}

/// A statement that changes the schema takes no parameters.
fn defines(sql: &str) -> bool {
    pattern!(r"(?im-u)^[\s'\x22]*(?:create|alter|drop|rename)\s").is_match(sql)
}

/// Whether a string is the SQL of a `queryExecute` or a `setSQL`.
fn is_statement(tokens: &Tokens, at: usize) -> bool {
    let open = if tokens.before(at.wrapping_sub(1)).is("sql") { at.wrapping_sub(3) } else { at.wrapping_sub(1) };
    tokens[open].is("(") && tokens.before(open).is_any(&["queryExecute", "setSQL"])
}

/// As against the name of a table or a column, a whole clause, or what can only be a number or a date.
fn is_value(sql: &str, hole: &Range<usize>) -> bool {
    let (start, after) = (hole.start - 1, &sql[hole.end + 1..]);
    let before = &sql[sql.floor_char_boundary(start.saturating_sub(REACH))..start];
    let is_quoted = pattern!(r"(?:^|[\s=(,<>]N?)'%?$").is_match(before) && pattern!(r"^%?'").is_match(after);
    let is_compared = pattern!(r"(?i-u)(?:[=<>]|\blike|\bin\s*\(|\bbetween)\s*(?:'%?)?$").is_match(before);
    let is_safe = pattern!(
        r"(?i-u)^\s*(?:val|int|len|abs|round|now|createODBC\w+|createUUID|dateFormat|preserveSingleQuotes)\s*\("
    );
    let is_name = after.starts_with(|it: char| it == '.' || it == '_' || it.is_alphanumeric());
    let is_in_comment = before.rsplit('\n').next().is_some_and(|it| it.contains("--"));
    (is_quoted || (is_compared && !is_name)) && !is_in_comment && !is_safe.is_match(&sql[hole.clone()])
}
