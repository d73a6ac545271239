//! Reads a query.

use std::cmp::Ordering;

use ferrite_dates::DateFormat;
use ferrite_text::UserRegex;

use super::{Operand, Query, Test};
use crate::duration;
use crate::grammar::is_blank;
use crate::line::parenthesized;

/// Of parentheses and `not`.
const MAX_DEPTH: usize = 100;

/// What is wrong with a query. The messages are written for the user.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum QueryError {
    #[error("a word, a tag or a value is missing {0}")]
    Missing(String),
    #[error("{0} has no partner")]
    Unpaired(char),
    #[error("\"{0}\" must follow a tag; put it in quotes to search for it")]
    NoTag(String),
    #[error("the query nests more than {MAX_DEPTH} deep")]
    TooDeep,
    #[error("{0}")]
    Pattern(String),
}

impl Query {
    pub(crate) fn parse(text: &str, dates: &DateFormat) -> Result<Self, QueryError> {
        let mut parser = Parser { rest: text.trim_matches(is_blank), dates };
        let query = parser.any(0)?;
        if parser.rest.is_empty() { Ok(query) } else { Err(QueryError::Unpaired(')')) }
    }
}

struct Parser<'a> {
    /// Never starts with a blank.
    rest: &'a str,
    dates: &'a DateFormat,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Result<Query, QueryError> {
        let mut queries = vec![self.all(depth)?];
        while self.take("or") {
            queries.push(self.all(depth)?);
        }
        Ok(Query::Any(queries))
    }

    /// Terms side by side must all hold, with or without `and`.
    fn all(&mut self, depth: usize) -> Result<Query, QueryError> {
        let mut queries = vec![self.term(depth)?];
        while self.take("and") || !matches!(self.token().to_lowercase().as_str(), "" | ")" | "or") {
            queries.push(self.term(depth)?);
        }
        Ok(Query::All(queries))
    }

    fn term(&mut self, depth: usize) -> Result<Query, QueryError> {
        if depth > MAX_DEPTH {
            Err(QueryError::TooDeep)
        } else if self.take("not") {
            Ok(Query::Not(Box::new(self.term(depth + 1)?)))
        } else if self.take("(") {
            let query = self.any(depth + 1)?;
            if self.take(")") { Ok(query) } else { Err(QueryError::Unpaired('(')) }
        } else if self.rest.starts_with('@') {
            self.tag()
        } else if self.token().len() < self.rest.len() && self.take("project") {
            Ok(Query::Project(self.value()?.to_lowercase()))
        } else if self.rest.starts_with(is_sign) {
            Err(QueryError::NoTag(self.token().to_owned()))
        } else {
            Ok(Query::Text(self.value()?.to_lowercase()))
        }
    }

    fn tag(&mut self) -> Result<Query, QueryError> {
        let (name, after) = self.rest.split_at(self.token().len());
        let name = name[1..].to_lowercase();
        if after.starts_with('(') {
            let length = parenthesized(after).ok_or(QueryError::Unpaired('('))?;
            self.rest = after[length..].trim_start_matches(is_blank);
            return Ok(Query::Tag { name, test: Some(self.compare(Ordering::is_eq, &after[1..length - 1])) });
        }
        self.skip();
        if self.take("!=") {
            let value = self.value()?;
            let equal = Query::Tag { name: name.clone(), test: Some(self.compare(Ordering::is_eq, value)) };
            return Ok(Query::All(vec![Query::Tag { name, test: None }, Query::Not(Box::new(equal))]));
        }
        Ok(Query::Tag { name, test: self.test()? })
    }

    fn test(&mut self) -> Result<Option<Test>, QueryError> {
        let accepts = match self.token() {
            "=" | "==" => Some(Ordering::is_eq as fn(Ordering) -> bool),
            "<" => Some(Ordering::is_lt as _),
            "<=" => Some(Ordering::is_le as _),
            ">" => Some(Ordering::is_gt as _),
            ">=" => Some(Ordering::is_ge as _),
            _ => None,
        };
        Ok(Some(if let Some(accepts) = accepts {
            self.skip();
            let value = self.value()?;
            self.compare(accepts, value)
        } else if self.take("contains") {
            Test::Contains(self.value()?.to_lowercase())
        } else if self.take("beginswith") {
            Test::BeginsWith(self.value()?.to_lowercase())
        } else if self.take("endswith") {
            Test::EndsWith(self.value()?.to_lowercase())
        } else if self.take("matches") {
            Test::Matches(UserRegex::new(self.value()?).map_err(|error| QueryError::Pattern(error.to_string()))?)
        } else {
            return Ok(None);
        }))
    }

    fn compare(&self, accepts: fn(Ordering) -> bool, text: &str) -> Test {
        let text = text.trim().to_lowercase();
        let operand = Operand {
            number: text.parse().ok(),
            span: duration::read(&text),
            date: self.dates.read(&text, None),
            has_time: text.contains(':') || text == "now" || text.ends_with('h') && text.starts_with(['+', '-']),
            text,
        };
        Test::Compare { accepts, operand }
    }

    /// A word, or any text in quotes.
    fn value(&mut self) -> Result<&'a str, QueryError> {
        if let Some(quoted) = self.rest.strip_prefix('"') {
            let (value, rest) = quoted.split_once('"').ok_or(QueryError::Unpaired('"'))?;
            self.rest = rest.trim_start_matches(is_blank);
            return Ok(value);
        }
        let token = self.token();
        match token.to_lowercase().as_str() {
            "" => Err(QueryError::Missing("at the end".to_owned())),
            "(" | ")" | "and" | "or" => Err(QueryError::Missing(format!("before \"{token}\""))),
            _ => {
                self.skip();
                Ok(token)
            }
        }
    }

    /// The next parenthesis, comparison or word. Empty at the end.
    fn token(&self) -> &'a str {
        let rest = self.rest;
        let length = if rest.starts_with(['(', ')']) {
            Some(1)
        } else if rest.starts_with("!=") {
            Some(2)
        } else if rest.starts_with(is_sign) {
            rest.find(|c| !is_sign(c))
        } else {
            let is_tag = rest.starts_with('@');
            rest.find(|c| is_blank(c) || c == '(' || c == ')' || (is_tag && (is_sign(c) || c == '!')))
        };
        &rest[..length.unwrap_or(rest.len())]
    }

    fn skip(&mut self) {
        self.rest = self.rest[self.token().len()..].trim_start_matches(is_blank);
    }

    fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.token().eq_ignore_ascii_case(wanted);
        if is_there {
            self.skip();
        }
        is_there
    }
}

fn is_sign(c: char) -> bool {
    matches!(c, '<' | '=' | '>')
}
