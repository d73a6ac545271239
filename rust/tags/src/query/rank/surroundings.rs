//! What the text around a name says: the classes and functions that it stands in, and what its file imports.

use foldhash::HashSet;

use super::code::{self, brackets_length};
use crate::words::{first_word, indent, is_word, last_word, whole_words, words};

const TYPE_WORDS: [&str; 10] =
    ["class", "struct", "interface", "enum", "trait", "module", "object", "union", "record", "impl"];
const IMPORT_WORDS: [&str; 9] =
    ["import", "from", "use", "using", "#include", "#import", "require", "require_relative", "alias"];

/// The blocks around an offset, innermost first, as the indentation shows them.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Enclosing<'a> {
    pub types: Vec<&'a str>,
    pub functions: Vec<&'a str>,
}

impl<'a> Enclosing<'a> {
    pub fn at(code: &'a str, offset: usize) -> Self {
        let line_start = code[..offset].rfind('\n').map_or(0, |at| at + 1);
        let mut enclosing = Self::default();
        let own_line = code[line_start..].lines().next().unwrap_or_default();
        // A one-line method, or the parameters of one.
        if offset - line_start > own_line.find(['(', '{']).unwrap_or(usize::MAX) {
            enclosing.read(own_line);
        }
        let mut depth = indent(own_line);
        for line in code[..line_start].lines().rev() {
            if depth == 0 {
                break;
            }
            let is_label = line.trim_end().ends_with(':') && words(line).nth(1).is_none() && !line.contains(')');
            if indent(line) < depth
                && line.trim_start().starts_with(|c| is_word(c) || c == '@' || c == '~')
                && !is_label
            {
                depth = indent(line);
                enclosing.read(line);
            }
        }
        enclosing
    }

    fn read(&mut self, header: &'a str) {
        if let Some(name) = declared_type(header) {
            return self.types.push(name);
        }
        let Some(open) = header.find('(') else { return };
        // The body of `new Cart() {` is a class.
        let anonymous = whole_words(header, "new").last().filter(|_| header.trim_end().ends_with('{'));
        self.types.extend(anonymous.map(|at| first_word(header[at + "new".len()..].trim_start())));
        let name = last_word(header[..open].trim_end());
        self.functions.push(name);
        let before = header[..open].trim_end().strip_suffix(name).unwrap_or_default().trim_end_matches('~');
        if indent(header) == 0 && before.ends_with("::") {
            self.types.extend(code::receiver(before).iter().rev().map(|link| link.name));
        } else if matches!(name, "TEST_F" | "TEST_P" | "TYPED_TEST") {
            // GoogleTest makes the body a method of its first argument.
            self.types.push(first_word(&header[open + 1..]));
        }
    }
}

/// `Cart` of `public class Cart extends Bag {`, `class API shop::Cart : Bag` or `impl Sum for Cart`.
fn declared_type(header: &str) -> Option<&str> {
    let head = &header[..header.find(['(', '=', '{']).unwrap_or(header.len())];
    let keyword =
        TYPE_WORDS.iter().filter_map(|word| whole_words(head, word).last().map(|at| at + word.len())).max()?;
    let mut rest = head[keyword..][code::type_arguments_length(&head[keyword..])..].strip_prefix(' ')?;
    rest = rest.split_once(" for ").map_or(rest, |(_, implementer)| implementer);
    let end = rest.replace("::", "  ").find([':', '<']).unwrap_or(rest.len());
    let mut names =
        words(&rest[..end]).take_while(|word| !matches!(*word, "extends" | "implements" | "final" | "where"));
    let first = names.next()?;
    let last = names.last().unwrap_or(first);
    // In C, `struct point *origin(` only uses the type.
    let is_function = last != first && header[head.len()..].starts_with('(');
    (!is_function).then_some(last)
}

/// The statements that bring names into a file.
#[derive(Default)]
pub struct Imports<'a> {
    statements: Vec<&'a str>,
    words: HashSet<&'a str>,
}

impl<'a> Imports<'a> {
    /// `code` is `text`, blanked.
    pub fn read(text: &'a str, code: &str) -> Self {
        let (mut statements, mut start) = (Vec::new(), 0);
        for line in code.split_inclusive('\n') {
            let first = line.trim_start().split([' ', '(', '{', '<', '"', '\'']).next().unwrap_or_default();
            if IMPORT_WORDS.contains(&first) || line.contains("= require(") {
                let open = line.find(['(', '{']).map(|at| start + at);
                let close = open.and_then(|open| Some(open + brackets_length(&code[open..])?)).unwrap_or(start);
                statements.push(&text[start..code[close..].find('\n').map_or(code.len(), |at| close + at)]);
            }
            start += line.len();
        }
        Self { words: statements.iter().flat_map(|statement| words(statement)).collect(), statements }
    }

    pub fn mention(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    /// The words of the statement that brings in a name, where they say from where.
    pub fn origin_of(&self, name: &str) -> Option<Vec<&'a str>> {
        self.statements.iter().find_map(|statement| {
            let at = whole_words(statement, name).last()?;
            let path = match (statement.trim_start().strip_prefix("from "), statement.rsplit_once(" from ")) {
                (Some(rest), _) => {
                    rest.split_once(" import ").filter(|(_, names)| words(names).any(|it| it == name))?.0
                }
                (_, Some((_, module))) => module,
                // One of Go's, which has a line to itself.
                _ if statement.contains('"') => statement.lines().find(|line| words(line).any(|it| it == name))?,
                _ => &statement[..at + name.len()],
            };
            Some(words(path).collect())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_types_around_a_place_are_found_in_each_style() {
        let cases = [
            ("class A(B):\n    class C:\n        pass\n    def f(\n        self,\n    ) -> int:\n        ‸", "A"),
            ("public class A<T> extends B {\n  Object o = new C<T>() {\n    void f() {\n      ‸", "C A"),
            ("class API A : public B {\n public:\n  void f() { ‸", "A"),
            ("int A::B::f(int a,\n            int b)\n{\n#if X\n  ‸", "B A"),
            ("impl<T> Sum for A<T> {\n    fn f() {\n        ‸", "A"),
            ("struct point *origin(void) {\n  ‸", ""),
        ];
        for (marked, expected) in cases {
            let code = marked.replace('‸', "x");
            assert_eq!(Enclosing::at(&code, code.len() - 1).types.join(" "), expected, "{marked}");
        }
    }
}
