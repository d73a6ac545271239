//! What can be told from Python source without running it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ferrite_text::{Lines, pattern};
use ferrite_workspace::read_text;
use foldhash::HashSet;

use super::stem;
use crate::syntax::embedded::Embedded;
use crate::syntax::names::{Key, are_same};

const MOST_FILES: usize = 100;

/// A bound on the names that a module can define: it has to spell them somewhere, unless it computes them.
#[derive(Debug, Default)]
pub struct Sketch {
    /// Its own, and those that it takes names from.
    pub files: Vec<PathBuf>,
    words: HashSet<Key>,
    embedded: Vec<Embedded>,
    computes_keywords: bool,
    computes_variables: bool,
}

impl Sketch {
    /// It follows the imports that bring in all of a module's names, or a base of the library's class.
    pub fn of(path: &Path, search_path: &[PathBuf]) -> Self {
        let mut sketch = Self::default();
        let mut classes = HashSet::from_iter([stem(path)]);
        let mut files = vec![path.to_owned()];
        let mut next = 0;
        while let Some(file) = files.get(next).cloned() {
            next += 1;
            let text = read_text(&file).filter(|_| next <= MOST_FILES);
            let mut is_open = text.is_none();
            let text = text.unwrap_or_default();
            sketch.take_words(&text);
            is_open |= !add_bases(&text, &mut classes);
            for import in pattern!(r"(?m)^[ \t]*from +(\S+) +import +(\([^)]*|.*)").captures_iter(&text) {
                let mut names = import[2].split([',', '(', ' ', '\n', '\r']);
                if names.any(|name| name == "*" || classes.contains(name)) {
                    let found = module_file(&import[1], file.parent().unwrap_or(&file), search_path);
                    is_open |= found.is_none();
                    files.extend(found.filter(|found| !files.contains(found)));
                }
            }
            is_open |= runs_made_code(&text);
            let has = |signs: &[&str]| is_open || signs.iter().any(|sign| text.contains(sign));
            sketch.computes_keywords |= has(&["get_keyword_names", "getKeywordNames", "setattr(", "globals()["]);
            sketch.computes_variables |=
                has(&["def get_variables", "def getVariables", "setattr(", "globals()", "locals()"]);
        }
        Self { files, ..sketch }
    }

    fn take_words(&mut self, text: &str) {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let plain = words.map(|word| word.trim_start_matches("LIST__").trim_start_matches("DICT__"));
        self.words.extend(plain.map(Key::of));
        for name in pattern!(r#"(?:keyword\(\s*(?:name *= *)?|robot_name *= *)r?(?:"([^"\n]+)"|'([^'\n]+)')"#)
            .captures_iter(text)
        {
            let name = name.get(1).or(name.get(2)).map_or("", |name| name.as_str());
            self.words.insert(Key::of(name));
            self.embedded.extend(Embedded::parse(name));
        }
    }

    pub fn spells(&self, name: &str) -> bool {
        self.words.contains(&Key::of(name)) || self.embedded.iter().any(|embedded| embedded.values(name).is_some())
    }

    pub fn may_have_keyword(&self, call: &str) -> bool {
        self.computes_keywords || self.spells(call)
    }

    pub fn may_have_variable(&self, name: &str) -> bool {
        self.computes_variables || self.spells(name)
    }
}

/// Whether it has an `exec` outside its functions and classes.
fn runs_made_code(text: &str) -> bool {
    let mut is_in_definition = false;
    text.lines().any(|line| {
        if line.starts_with(char::is_alphabetic) {
            is_in_definition = line.starts_with("def ") || line.starts_with("class ");
        }
        !is_in_definition && line.contains("exec(")
    })
}

/// Adds the bases of the classes, and theirs. It is false if one is written so that it cannot be followed.
fn add_bases(text: &str, classes: &mut HashSet<String>) -> bool {
    let all: Vec<_> = pattern!(r"(?m)^class +(\w+) *\(([^)]*)\)").captures_iter(text).collect();
    let mut can_follow = true;
    // A base is defined above the class that has it.
    for class in all.iter().rev() {
        if classes.contains(&class[1]) {
            let bases = class[2].split(',').map(str::trim).filter(|base| !matches!(*base, "" | "object" | "ABC"));
            for base in bases.filter(|base| !base.contains('=')) {
                can_follow &= !base.contains('.');
                classes.insert(base.into());
            }
        }
    }
    can_follow
}

fn module_file(module: &str, folder: &Path, search_path: &[PathBuf]) -> Option<PathBuf> {
    let name = module.trim_start_matches('.');
    match module.len() - name.len() {
        0 => [folder].into_iter().chain(search_path.iter().map(|it| &**it)).find_map(|base| in_folder(base, name)),
        dots => in_folder(folder.ancestors().nth(dots - 1)?, name),
    }
}

/// The source of a module with a dotted name.
pub fn in_folder(folder: &Path, module: &str) -> Option<PathBuf> {
    let path = module.replace('.', "/");
    [format!("{path}.py"), format!("{path}/__init__.py")]
        .iter()
        .map(|it| ferrite_workspace::join(folder, it.trim_start_matches('/')))
        .find(|it| it.is_file())
}

/// The name after the first `def` from a line on, which may be a decorator's.
pub fn function_at(text: &str, line: usize) -> Range<usize> {
    let lines = Lines::new(text);
    let from = lines.span(line.clamp(1, lines.count()) - 1).start;
    let Some(start) = text[from..].find("def ").map(|at| from + at + "def ".len()) else { return from..from };
    start..start + text[start..].find('(').unwrap_or(0)
}

/// Where Python, JSON or TOML defines a variable: its outermost assignment, or else a key.
pub fn assignment_in(text: &str, name: &str) -> Option<Range<usize>> {
    let forms = [
        pattern!(r"(?m)^(?:def +|class +)?(\w+) *(?:[:(,]|=[^=])"),
        pattern!(r"(?m)^[ \t]+(?:self\.)?(\w+) *(?::[^=\n]+)?=[^=]"),
        pattern!(r#"["']([^"'\n]+)["']\]? *[:=]"#),
    ];
    forms.iter().find_map(|form| first_spelling(form, text, name))
}

/// For a variable that the file is known to define: its assignment, or else a mention in code.
pub fn variable_in(text: &str, name: &str) -> Option<Range<usize>> {
    assignment_in(text, name).or_else(|| first_spelling(pattern!(r#"(?s)#[^\n]*|""".*?"""|(\w+)"#), text, name))
}

fn first_spelling(form: &regex::Regex, text: &str, name: &str) -> Option<Range<usize>> {
    let is_it =
        |word: &regex::Match| are_same(word.as_str().trim_start_matches("LIST__").trim_start_matches("DICT__"), name);
    form.captures_iter(text).filter_map(|found| found.get(1)).find(is_it).map(|word| word.range())
}

/// The contents of the strings that stand on one line, outside comments and documentation.
pub fn strings(text: &str) -> impl Iterator<Item = Range<usize>> {
    let tokens = pattern!(r#"(?s)#[^\n]*|""".*?"""|'''.*?'''|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'"#);
    tokens.captures_iter(text).filter_map(|found| found.get(1).or(found.get(2))).map(|content| content.range())
}
