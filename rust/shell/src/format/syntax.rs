//! What a file is.

use std::path::Path;

use crate::inputs::{CFML_ENDINGS, has_ending};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Syntax {
    Json,
    Xml,
    Cfml,
}

impl Syntax {
    pub fn of_name(path: &Path) -> Option<Self> {
        let endings: [(Self, &[&str]); 3] = [
            (Self::Json, &["json", "jsonc"]),
            (Self::Xml, &["xml", "xsd", "xsl", "xslt", "wsdl"]),
            (Self::Cfml, &CFML_ENDINGS),
        ];
        endings.into_iter().find(|(_, endings)| has_ending(path, endings)).map(|(syntax, _)| syntax)
    }

    /// Only where its start leaves no doubt.
    pub fn of_text(text: &str) -> Option<Self> {
        let has_cfml_tag = || text.as_bytes().windows(3).any(|start| start.eq_ignore_ascii_case(b"<cf"));
        match text.trim_start().as_bytes() {
            [b'{' | b'[' | b'"', ..] => Some(Self::Json),
            [b'<', b'?', ..] => Some(Self::Xml),
            [b'<', ..] if !has_cfml_tag() => Some(Self::Xml),
            _ => None,
        }
    }
}
