//! The two rules for CFML's tags in the user's copy of a colour scheme. The rest of the file keeps its text.

use ferrite_text::pattern;
use serde_json::{Map, Value};

use crate::Error;

const RULES: [(&str, &str); 2] = [
    ("cfml tag", "entity.name.tag.cfml, entity.name.tag.script.cfml"),
    ("cfml tag attribute", "entity.other.attribute-name.cfml"),
];

/// The scheme without the rules if it has them, or else with them; and whether it has them now.
pub fn toggle_tag_colors(scheme: &str, styles: &[Map<String, Value>]) -> Result<(String, bool), Error> {
    let scheme = if scheme.trim().is_empty() { "{\n}\n" } else { scheme };
    // Offsets are found in a copy whose comments are blank.
    let strings_and_comments = pattern!(r#"(?s)"(?:[^"\\]|\\.)*"|//[^\n]*|/\*.*?\*/"#);
    let code = strings_and_comments.replace_all(scheme, |it: &regex::Captures| {
        if it[0].starts_with('"') { it[0].to_owned() } else { " ".repeat(it[0].len()) }
    });
    let own = pattern!(r#"(?:\n[ \t]*)?\{[^{}]*"name"\s*:\s*"cfml tag(?: attribute)?"[^{}]*\},?"#);
    if let Some(rule) = own.find(&code) {
        let (before, has_comma) = (code[..rule.start()].trim_end(), rule.as_str().ends_with(','));
        let comma = before.strip_suffix(',').filter(|_| !has_comma).map_or(0..0, |it| it.len()..it.len() + 1);
        let rest = [&scheme[..comma.start], &scheme[comma.end..rule.start()], &scheme[rule.end()..]].concat();
        let has_more = own.find_at(&code, rule.end()).is_some() && !styles.is_empty();
        return if has_more { toggle_tag_colors(&rest, &styles[1..]) } else { Ok((rest, false)) };
    }
    let rule = |((name, scope), style): (&(&str, &str), &Map<String, Value>)| {
        let keys =
            ["foreground", "font_style"].iter().filter_map(|key| Some(format!(", \"{key}\": {}", style.get(*key)?)));
        format!("\n\t\t{{ \"name\": \"{name}\", \"scope\": \"{scope}\"{} }}", keys.collect::<String>())
    };
    let rules = RULES.iter().zip(styles).filter(|(_, style)| !style.is_empty()).map(rule).collect::<Vec<_>>().join(",");
    let (at, text) = match pattern!(r#""rules"\s*:\s*\["#).find(&code) {
        _ if rules.is_empty() => return Err("both styles are empty".into()),
        Some(list) => (list.end(), rules),
        None => (code.find('{').ok_or("it is not a JSON object")? + 1, format!("\n\t\"rules\": [{rules}\n\t]")),
    };
    let comma = if code[at..].trim_start().starts_with([']', '}']) { "" } else { "," };
    Ok(([&scheme[..at], &text, comma, &scheme[at..]].concat(), true))
}
