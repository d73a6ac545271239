/// Names as they were written, in order. They are compared in any letter case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Headers(pub Vec<(String, String)>);

impl Headers {
    /// Every value of a name.
    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| &**value)
    }

    /// The first value of a name.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// Earlier values of the name stay.
    pub fn add(&mut self, name: &str, value: impl Into<String>) {
        self.0.push((name.to_owned(), value.into()));
    }

    /// Does nothing if the name has a value.
    pub fn add_if_missing(&mut self, name: &str, value: impl Into<String>) {
        if self.get(name).is_none() {
            self.add(name, value);
        }
    }

    /// Drops every value of a name.
    pub fn remove(&mut self, name: &str) {
        self.0.retain(|(key, _)| !key.eq_ignore_ascii_case(name));
    }

    /// In lower case, without its parameters.
    pub fn media_type(&self) -> String {
        self.get("Content-Type").and_then(|it| it.split(';').next()).unwrap_or_default().trim().to_lowercase()
    }

    /// The one that `Content-Type` names.
    pub fn charset(&self) -> Option<&str> {
        let mut parameters = self.get("Content-Type")?.split(';').filter_map(|it| it.split_once('='));
        parameters
            .find(|(key, _)| key.trim().eq_ignore_ascii_case("charset"))
            .map(|(_, it)| it.trim_matches([' ', '"', '\'']))
    }
}
