//! Which call an offset is in. Calls need no brackets, so this goes by what stands side by side.

use ferrite_lexer::Kind;

use super::Text;

/// How many tokens before the caret may belong to its call.
const REACH: usize = 2000;
/// They are neither called, nor do they start an argument.
const OPERATORS: [&str; 29] = [
    "and",
    "await",
    "by",
    "catch",
    "class",
    "delete",
    "else",
    "export",
    "extends",
    "for",
    "from",
    "if",
    "import",
    "in",
    "instanceof",
    "is",
    "isnt",
    "of",
    "or",
    "own",
    "return",
    "switch",
    "then",
    "throw",
    "unless",
    "until",
    "when",
    "while",
    "yield",
];
/// They start an argument, but are not called.
const PREFIXES: [&str; 4] = ["do", "new", "not", "typeof"];

pub struct Call {
    /// The token of what is called.
    pub name: usize,
    /// How many arguments come before the one at the offset.
    pub argument: usize,
}

impl Text<'_> {
    /// The innermost, unless the offset is in a function among its arguments.
    pub fn call_around(&self, offset: usize) -> Option<Call> {
        let last = Some(self.token_before(offset)).filter(|&last| last < self.tokens.all().len())?;
        if self.is_in_comment(offset) {
            return None;
        }
        // On an earlier line only a bracket can still be open, unless this line continues a list.
        let is_on_new_line = self.code.get(self.tokens[last].end()..offset).is_some_and(|gap| gap.contains('\n'));
        let mut needs_bracket = is_on_new_line && self.tokens[last].text != ",";
        let (mut index, mut argument) = (last, 0);
        for _ in 0..REACH {
            let token = self.tokens[index];
            let takes_arguments =
                if index == last { token.end() < offset } else { self.follows_as_argument(index + 1) };
            match token.text {
                "->" | "=>" if !needs_bracket => return None,
                "," => argument += 1,
                "(" if self.is_attached(index) && self.is_callable(index - 1) => {
                    return Some(Call { name: index - 1, argument });
                }
                _ if token.opens() => argument = 0,
                _ if token.closes() => index = self.tokens.partner(index)?,
                _ if !needs_bracket && takes_arguments && self.is_callable(index) => {
                    return Some(Call { name: index, argument });
                }
                word if OPERATORS.contains(&word) && !self.is_member(index) => needs_bracket = true,
                _ => {}
            }
            if self.tokens[index].starts_line && !matches!(self.tokens.before(index, 1).text, "," | "(" | "[" | "{") {
                return None;
            }
            index = index.checked_sub(1)?;
        }
        None
    }

    fn is_member(&self, index: usize) -> bool {
        matches!(self.tokens.before(index, 1).text, "." | "?." | "::" | "@")
    }

    fn is_callable(&self, index: usize) -> bool {
        let is_keyword = |name: &str| OPERATORS.contains(&name) || PREFIXES.contains(&name);
        self.tokens[index].name().is_some_and(|name| self.is_member(index) || !is_keyword(name))
    }

    fn follows_as_argument(&self, index: usize) -> bool {
        let token = self.tokens[index];
        let is_value = match token.kind {
            Kind::Name => !OPERATORS.contains(&token.text),
            Kind::Text | Kind::Regex | Kind::Number => true,
            _ => token.opens() || token.text == "@" || (matches!(token.text, "-" | "!") && self.is_attached(index + 1)),
        };
        is_value && !token.starts_line && !self.is_attached(index)
    }
}
