use crate::tag::Details;

/// What sort of thing a tag defines, as far as the editor has icons for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Function,
    Type,
    Variable,
    Macro,
    Namespace,
    Other,
}

impl Kind {
    /// Letters mean different things in different languages; the source line settles the common clash over `m`.
    pub(crate) fn of(details: &Details, source: &str) -> Self {
        let starts_with = |word: &str| source.trim_start().starts_with(word);
        match details.kind().as_deref().unwrap_or_default() {
            "m" | "module" if starts_with("module ") => Self::Namespace,
            "m" | "member" | "p" | "P" if source.contains('(') || starts_with("def ") => Self::Function,
            "f" | "S" | "function" | "func" | "method" | "singletonMethod" | "prototype" => Self::Function,
            "c" | "s" | "g" | "u" | "t" | "i" => Self::Type,
            "class" | "struct" | "enum" | "union" | "typedef" | "type" | "interface" | "trait" => Self::Type,
            "v" | "m" | "e" | "l" | "C" | "variable" | "member" | "field" | "enumerator" | "constant" => Self::Variable,
            "d" | "macro" => Self::Macro,
            "n" | "namespace" | "module" | "package" => Self::Namespace,
            _ => Self::Other,
        }
    }

    /// A word for it; empty for [`Other`](Self::Other).
    pub fn word(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Macro => "macro",
            Self::Namespace => "namespace",
            Self::Other => "",
        }
    }
}
