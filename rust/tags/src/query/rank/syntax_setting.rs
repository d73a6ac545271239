//! The `language_syntax` setting: how one language writes the expression in front of a name.

use ferrite_text::UserRegex;
use serde_json::Value;

use crate::query::Warnings;

const SETTING: &str = "language_syntax";

pub struct SyntaxSetting<'a> {
    /// The language's own entry, then those that it inherits from.
    entries: Vec<&'a Value>,
    setting: &'a Value,
    warnings: &'a Warnings,
}

impl<'a> SyntaxSetting<'a> {
    pub fn new(setting: &'a Value, base_scope: &str, warnings: &'a Warnings) -> Self {
        // The limit ends a loop of `inherit`s.
        let entries =
            std::iter::successors(setting.get(base_scope), |entry| setting.get(entry.get("inherit")?.as_str()?));
        Self { entries: entries.take(16).collect(), setting, warnings }
    }

    /// The kinds that `line` calls for, by the patterns of `reference_types`.
    pub fn expected_kinds(&self, name: &str, line: &str) -> Vec<&'a str> {
        let (mut seen, mut kinds) = (Vec::new(), Vec::new());
        for (pattern, listed) in
            self.entries.iter().filter_map(|entry| entry.get("reference_types")?.as_object()).flatten()
        {
            if seen.contains(&pattern) {
                continue;
            }
            seen.push(pattern);
            let regex = self.warnings.regex(SETTING, &pattern.replace("__symbol__", &UserRegex::escape(name)));
            if regex.is_some_and(|regex| regex.find(line).is_some()) {
                kinds.extend(strings(listed));
            }
        }
        kinds
    }

    /// Whether a word is the language's `this`.
    pub fn is_this(&self, word: &str) -> bool {
        let words = self.alternatives("this", &["this", "self"]);
        self.warnings.regex(SETTING, &format!("(?i)^(?:{words})$")).is_some_and(|regex| regex.matches_start(word))
    }

    /// The parts of the expression that a name is a member of: `["shop", "cart"]` for the text `n = shop.cart.`.
    pub fn receiver(&self, before_name: &str) -> Vec<String> {
        self.parse_receiver(before_name.trim_end()).unwrap_or_default()
    }

    fn parse_receiver(&self, text: &str) -> Option<Vec<String>> {
        let literal =
            self.setting.get("splitters").map_or_else(|| vec![".", "::", "->"], |list| strings(list).collect());
        let literal: Vec<_> = literal.into_iter().map(UserRegex::escape).collect();
        let splitter = self.regex("splitters", &literal.iter().map(String::as_str).collect::<Vec<_>>())?;
        let last = splitter.find_all(text).pop().filter(|last| last.end == text.len())?;
        let expression = self.expression_ending(&text[..last.start])?;
        let (mut parts, mut start) = (Vec::new(), 0);
        for gap in splitter.find_all(&expression).into_iter().chain(Some(expression.len()..expression.len())) {
            parts.push(expression[start..gap.start].to_owned());
            start = gap.end;
        }
        parts.retain(|part| !part.is_empty());
        Some(parts)
    }

    /// Reads backwards to the start of the expression, passing over bracketed parts and dropping punctuation.
    fn expression_ending(&self, text: &str) -> Option<String> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        enum Mark {
            Close,
            Open,
            Stop,
            Ignore,
        }
        let mut marks = Vec::new();
        for (mark, key, default) in [
            (Mark::Close, "close", &[r"[)\]}]"][..]),
            (Mark::Open, "open", &[r"[(\[{]"]),
            (Mark::Stop, "stop", &[r"[\s,;]"]),
            (Mark::Ignore, "ignore", &[r#"[&|?!='"]"#]),
        ] {
            marks.extend(self.regex(key, default)?.find_all(text).into_iter().map(|found| (found, mark)));
        }
        marks.sort_by_key(|(found, mark)| (std::cmp::Reverse(found.end), *mark));

        let (mut pieces, mut end, mut depth) = (Vec::new(), text.len(), 0);
        for (found, mark) in marks {
            if found.end > end || found.is_empty() {
                continue;
            }
            pieces.push(&text[found.end..end]);
            end = found.start;
            match mark {
                Mark::Close => depth += 1,
                Mark::Open if depth > 0 => depth -= 1,
                // Directly before the splitter it is part of the access, as in `cart?.total`.
                Mark::Ignore if pieces.iter().all(|piece| piece.is_empty()) => {}
                Mark::Stop | Mark::Ignore if depth > 0 => {}
                Mark::Open | Mark::Stop | Mark::Ignore => {
                    end = 0;
                    break;
                }
            }
        }
        pieces.push(&text[..end]);
        Some(pieces.into_iter().rev().collect())
    }

    fn regex(&self, key: &str, default: &[&str]) -> Option<UserRegex> {
        self.warnings.regex(SETTING, &self.alternatives(key, default))
    }

    fn alternatives(&self, key: &str, default: &[&str]) -> String {
        match self.entries.iter().find_map(|entry| entry.get("member_exp")?.get(key)) {
            Some(list) => strings(list).collect::<Vec<_>>().join("|"),
            None => default.join("|"),
        }
    }
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn receiver(before: &str) -> Vec<String> {
        SyntaxSetting::new(&Value::Null, "source.c", &Warnings::default()).receiver(before)
    }

    #[test]
    fn the_receiver_ends_where_its_expression_does() {
        let cases: [(&str, &[&str]); 8] = [
            ("n = shop.cart.", &["shop", "cart"]),
            ("n=cart->", &["cart"]),
            ("f(a, Cart::", &["Cart"]),
            ("cart?.", &["cart"]),
            ("x = get(a && b).", &["getab"]),
            ("return ", &[]),
            ("cart.x + ", &[]),
            ("    .", &[]),
        ];
        for (before, expected) in cases {
            assert_eq!(receiver(before), expected, "{before}");
        }
    }

    proptest! {
        #[test]
        fn what_precedes_a_blank_is_no_part_of_it(noise in r"[a.()\[\]é😀 =>:-]{0,30}", word in "[a-zé]{1,6}") {
            prop_assert_eq!(receiver(&format!("{noise} {word}.")), [word]);
        }
    }
}
