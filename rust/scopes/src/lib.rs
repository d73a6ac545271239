//! Syntax scopes for the headless editor, through syntect. Released binaries leave this crate out.
//!
//! ```
//! let syntaxes = ferrite_scopes::Syntaxes::new(&[])?;
//! let tokens = syntaxes.tokens("source.c", "// é\n")?;
//! assert!(ferrite_scopes::score(&tokens.scopes[0], "source comment") > 0);
//! # Ok::<(), String>(())
//! ```

use std::str::FromStr;
use std::sync::LazyLock;

use syntect::highlighting::ScopeSelector;
use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxDefinition, SyntaxReference, SyntaxSet, SyntaxSetBuilder};
use yaml_rust::YamlLoader;

/// syntect's copy of the editor's own syntaxes. Each is unpacked only when it is first used.
static STOCK: LazyLock<SyntaxSet> = LazyLock::new(SyntaxSet::load_defaults_newlines);

/// What the editor knows of a syntax without running it.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Header {
    pub name: String,
    pub scope: String,
    pub extensions: Vec<String>,
    /// A pattern.
    pub first_line: Option<String>,
    pub is_hidden: bool,
}

/// A text's tokens, with an entry in each list for each.
#[derive(Debug, Default)]
pub struct Tokens {
    /// Where it ends, in code points.
    pub ends: Vec<usize>,
    /// Its scopes, each followed by a space.
    pub scopes: Vec<String>,
}

/// The headers of the stock syntaxes.
pub fn stock_headers() -> Vec<Header> {
    let header = |syntax: &SyntaxReference| Header {
        name: syntax.name.clone(),
        scope: syntax.scope.build_string(),
        extensions: syntax.file_extensions.clone(),
        first_line: syntax.first_line_match.clone(),
        is_hidden: syntax.hidden,
    };
    STOCK.syntaxes().iter().map(header).collect()
}

/// The header of a `.sublime-syntax` file. The name is empty if it gives none.
pub fn header(source: &str) -> Result<Header, String> {
    let documents = YamlLoader::load_from_str(source).map_err(|error| error.to_string())?;
    let top = documents.first().ok_or("the file is empty")?;
    let text = |key: &str| top[key].as_str().map(str::to_owned);
    let lists = ["file_extensions", "hidden_file_extensions"].into_iter().filter_map(|key| top[key].as_vec());
    let extensions = lists.flatten().filter_map(|item| item.as_str().map(str::to_owned)).collect();
    Ok(Header {
        name: text("name").unwrap_or_default(),
        scope: text("scope").ok_or("it has no scope")?,
        extensions,
        first_line: text("first_line_match"),
        is_hidden: top["hidden"].as_bool().unwrap_or(false),
    })
}

/// Syntaxes that can refer to each other.
pub struct Syntaxes(Option<SyntaxSet>);

impl Syntaxes {
    /// The stock syntaxes and the given `.sublime-syntax` files.
    pub fn new(sources: &[String]) -> Result<Self, String> {
        if sources.is_empty() {
            return Ok(Self(None));
        }
        // Linking against the stock set unpacks all of it, which most syntaxes do not need.
        let is_alone = !sources.iter().any(|source| source.contains("scope:source") || source.contains("scope:text"));
        let mut builder = if is_alone { SyntaxSetBuilder::new() } else { STOCK.clone().into_builder() };
        for source in sources {
            builder.add(SyntaxDefinition::load_from_str(source, true, None).map_err(|error| error.to_string())?);
        }
        Ok(Self(Some(builder.build())))
    }

    /// Splits `text` into tokens.
    pub fn tokens(&self, base_scope: &str, text: &str) -> Result<Tokens, String> {
        let set = self.0.as_ref().unwrap_or(&STOCK);
        let syntax = Scope::new(base_scope).ok().and_then(|scope| set.find_syntax_by_scope(scope));
        let mut state = ParseState::new(syntax.ok_or_else(|| format!("no syntax has the scope {base_scope}"))?);
        let (mut stack, mut tokens, mut point) = (ScopeStack::new(), Tokens::default(), 0);
        for line in text.split_inclusive('\n') {
            // The editor's patterns see a newline after the last line too.
            let changes = state.parse_line(&format!("{}\n", line.trim_end_matches('\n')), set);
            let mut start = 0;
            let mut advance = |end: usize, stack: &ScopeStack| {
                let end = end.min(line.len());
                if end > start {
                    point += line[start..end].chars().count();
                    tokens.ends.push(point);
                    tokens.scopes.push(stack.to_string());
                    start = end;
                }
            };
            for (offset, change) in changes.map_err(|error| error.to_string())? {
                advance(offset, &stack);
                stack.apply(&change).map_err(|error| error.to_string())?;
            }
            advance(line.len(), &stack);
        }
        Ok(tokens)
    }
}

/// How well a selector matches space-separated scopes; 0 for not at all.
pub fn score(scopes: &str, selector: &str) -> u64 {
    let stack = ScopeStack::from_str(scopes).unwrap_or_default();
    let mut spaced = selector.to_owned();
    for operator in ["(", ")", ",", "|", "&"] {
        spaced = spaced.replace(operator, &format!(" {operator} "));
    }
    // A hyphen is an operator only at the start of a word.
    let words = spaced.split_whitespace().flat_map(|word| match word.strip_prefix('-') {
        Some(rest) => ["-", rest],
        None => ["", word],
    });
    Selector { words: words.filter(|word| !word.is_empty()).rev().collect(), stack: stack.as_slice() }.any(",")
}

/// syntect's selectors lack `&` and parentheses, so the operators are read here, loosest first: `,` `|` `&` `-`.
struct Selector<'a> {
    /// Reversed, so that the next word is the last.
    words: Vec<&'a str>,
    stack: &'a [Scope],
}

impl Selector<'_> {
    fn any(&mut self, operator: &str) -> u64 {
        let mut best = 0;
        loop {
            best = best.max(if operator == "," { self.any("|") } else { self.all() });
            if !self.take(operator) {
                return best;
            }
        }
    }

    fn all(&mut self) -> u64 {
        let mut score = self.operand();
        while self.take("&") || self.words.last() == Some(&"-") {
            let next = self.operand();
            score = if score == 0 || next == 0 { 0 } else { score.max(next) };
        }
        score
    }

    fn operand(&mut self) -> u64 {
        if self.take("-") {
            return u64::from(self.operand() == 0);
        }
        if self.take("(") {
            let score = self.any(",");
            self.take(")");
            return score;
        }
        let mut path = Vec::new();
        while let Some(word) = self.words.pop_if(|word| !["(", ")", ",", "|", "&", "-"].contains(word)) {
            path.push(word);
        }
        let power = ScopeSelector::from_str(&path.join(" ")).ok().and_then(|path| path.does_match(self.stack));
        power.map_or(0, |power| (power.0 as u64).max(1))
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.words.pop_if(|word| *word == wanted).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selectors_have_the_editors_operators() {
        let scopes = "source.python meta.function-call string.quoted ";
        let matching = [
            "",
            "source string",
            "source -source.css",
            "text, string",
            "source & (a | string)",
            "-text",
            "meta.function-call",
        ];
        let others = ["text", "string source", "source - string", "source & text", "source - (a, string)", "source.py"];
        for selector in matching {
            assert!(score(scopes, selector) > 0, "{selector}");
        }
        for selector in others {
            assert_eq!(score(scopes, selector), 0, "{selector}");
        }
        assert!(score(scopes, "string") > score(scopes, "source.python"));
    }
}
