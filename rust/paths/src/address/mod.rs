//! Finds the addresses in a line, and reads each as its file spells it.
//!
//! `linkify` decides where an address ends. Before it, escapes are undone and the text is cut at what prose and markup
//! put against an address; after it, the marks that close emphasis are taken off.
//!
//! ```
//! use ferrite_paths::address::{self, Spelling};
//!
//! let line = r#"<a href="http://host/?a=1&amp;b=2">"#;
//! assert_eq!(address::at(line, 12, Spelling::Markup).unwrap().url, "http://host/?a=1&b=2");
//! ```

mod escapes;
mod extent;

use std::ops::Range;
use std::path::Path;

use crate::{pattern, url};

const MARKDOWN: &str = "markdown md mdown mdx mkd qmd rmd";
const MARKUP: &str = "aspx astro atom cfm cfml config cshtml csproj ejs erb hbs htm html j2 jinja jsp jsx liquid njk opml \
    php phtml plist pom rss svelte svg tpl tsx twig vue xaml xhtml xml xsd xsl xslt";

/// How a file writes addresses. Backslash escapes are undone in all, since no address has a backslash of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spelling {
    /// Entities are decoded only in what looks like a tag.
    #[default]
    Plain,
    /// The same, and a final `_` or `~` is emphasis, as on GitHub.
    Markdown,
    /// HTML, XML and their templates, where `&amp;` is `&`.
    Markup,
}

impl Spelling {
    /// By a file's ending.
    pub fn of(file: Option<&Path>) -> Self {
        let ending = file.and_then(Path::extension).unwrap_or_default();
        let is_among = |endings: &str| endings.split(' ').any(|it| ending.eq_ignore_ascii_case(it));
        if is_among(MARKDOWN) {
            Self::Markdown
        } else if is_among(MARKUP) {
            Self::Markup
        } else {
            Self::Plain
        }
    }
}

/// An address in a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// Its bytes in the line.
    pub range: Range<usize>,
    /// What a browser gets: with a scheme, and without the file's escapes.
    pub url: String,
}

impl Address {
    fn touches(&self, at: usize) -> bool {
        (self.range.start..=self.range.end).contains(&at)
    }
}

/// The address with a scheme that a byte of the line is in or next to. [`url::is_web`] tells those for the browser.
pub fn at(line: &str, at: usize, spelling: Spelling) -> Option<Address> {
    all(line, spelling).take_while(|it| it.range.start <= at).find(|it| it.touches(at))
}

/// The same for one with no scheme, such as `example.com/a`. It may as well be a file's name, so look for that first.
pub fn bare_at(line: &str, at: usize, spelling: Spelling) -> Option<Address> {
    all_bare(line, spelling).take_while(|it| it.range.start <= at).find(|it| it.touches(at))
}

/// Those with a scheme, from left to right. A `file:` URL is a path, and is left to [`crate::mention`].
pub fn all(line: &str, spelling: Spelling) -> impl Iterator<Item = Address> {
    // What touches `http` is no part of the scheme, as in `git+https:`.
    let starts = pattern!(r"(?i-u)(?:[a-z0-9+-]*?(?<web>https?)|[a-z][a-z0-9+-]+)\\?:(?://|\\/\\/)");
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let found = starts.captures_at(line, from)?;
            let start = found.name("web").unwrap_or(found.get_match()).start();
            let address = extent::read(line, start, "", spelling);
            from = address.as_ref().map_or(0, |it| it.range.end).max(found.get_match().end());
            if let Some(address) = address.filter(|it| !url::is_file(&it.url)) {
                return Some(address);
            }
        }
    })
}

/// Those with no scheme, from left to right.
pub fn all_bare(line: &str, spelling: Spelling) -> impl Iterator<Item = Address> {
    const SCHEME: &str = "http://";
    let hosts = pattern!(r"[\p{Latin}0-9][\p{Latin}0-9-]*(?:\.[\p{Latin}0-9-]+)+|localhost");
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let host = hosts.find_at(line, from)?;
            from = host.end();
            let before = &line[..host.start()];
            let is_inner = before.ends_with(['@', '/', '\\', '.', '-', '$'])
                || before.trim_end_matches('_').ends_with(|c: char| c.is_ascii_alphanumeric());
            if is_inner || line[host.end()..].starts_with(['@', '(']) {
                continue;
            }
            let address = extent::read(line, host.start(), SCHEME, spelling);
            if let Some(address) = address.filter(|it| it.url.strip_prefix(SCHEME).is_some_and(url::is_bare_address)) {
                from = from.max(address.range.end);
                return Some(address);
            }
        }
    })
}
