//! What a name means in one namespace of a file.

/// One name of a `use` statement.
#[derive(Clone, Debug)]
pub struct Import {
    pub alias: Box<str>,
    /// Full names never begin with a backslash.
    pub full: Box<str>,
    /// The token `use`.
    pub statement: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The token `namespace`, or 0.
    pub keyword: usize,
    pub namespace: Box<str>,
    pub classes: Vec<Import>,
    pub functions: Vec<Import>,
}

impl Names {
    /// The full name of what is declared here.
    pub fn qualify(&self, name: &str) -> String {
        if self.namespace.is_empty() { name.into() } else { [&self.namespace, "\\", name].concat() }
    }

    pub fn import(&self, alias: &str) -> Option<&Import> {
        self.classes.iter().find(|import| import.alias.eq_ignore_ascii_case(alias))
    }

    pub fn class(&self, written: &str) -> String {
        let (first, rest) = written.split_at(written.find('\\').unwrap_or(written.len()));
        match self.import(first) {
            _ if first.is_empty() => rest.trim_start_matches('\\').into(),
            Some(import) => [&import.full, rest].concat(),
            None if first.eq_ignore_ascii_case("namespace") => self.qualify(rest.trim_start_matches('\\')),
            None => self.qualify(written),
        }
    }

    /// Docblocks often leave out the backslash before a full name.
    pub fn documented_class(&self, written: &str) -> String {
        match written.split_once('\\') {
            Some((first, _)) if !first.is_empty() && self.import(first).is_none() => written.into(),
            _ => self.class(written),
        }
    }

    /// The full names that PHP tries, in order.
    pub fn function(&self, written: &str) -> Vec<String> {
        match self.functions.iter().find(|import| import.alias.eq_ignore_ascii_case(written)) {
            Some(import) => vec![import.full.to_string()],
            None if written.contains('\\') => vec![self.class(written)],
            None => vec![self.qualify(written), written.into()],
        }
    }
}

pub fn short_name(full: &str) -> &str {
    full.rsplit('\\').next().unwrap_or(full)
}

pub fn namespace_of(full: &str) -> &str {
    full.rsplit_once('\\').map_or("", |(namespace, _)| namespace)
}
