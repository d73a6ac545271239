use crate::language::Language;

/// What sort of thing a tag defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Function,
    Type,
    Variable,
    Macro,
    Namespace,
    /// A line that brings in a name, or adds to a type, that is defined elsewhere.
    Import,
    Other,
}

impl Kind {
    /// `kind` is a letter or a word. Where the language does not settle it, the `source` line does.
    pub(crate) fn of(kind: &str, language: &Language, source: impl FnOnce() -> String) -> Self {
        let letters = &language.letters;
        let by_letter = [
            (letters.imports, Self::Import),
            (letters.functions, Self::Function),
            (letters.namespaces, Self::Namespace),
            (letters.macros, Self::Macro),
            (letters.types, Self::Type),
            (letters.variables, Self::Variable),
        ];
        if let &[letter] = kind.as_bytes()
            && let Some((_, known)) = by_letter.iter().find(|(listed, _)| listed.as_bytes().contains(&letter))
        {
            return *known;
        }
        match (kind, language.family) {
            (_, "prose") => Self::Other,
            ("module" | "namespace" | "unknown", "python") | ("alias", "php") | ("implementation", "rust") => {
                Self::Import
            }
            ("m" | "member" | "p" | "P", _) => match source().trim_start() {
                line if line.starts_with("module ") => Self::Namespace,
                line if line.contains('(') || line.starts_with("def ") => Self::Function,
                _ => Self::Variable,
            },
            ("fa" | "function" | "func" | "method" | "methodSpec" | "singletonMethod", _) => Self::Function,
            ("prototype" | "subroutine" | "procedure" | "generator", _) => Self::Function,
            ("class" | "struct" | "enum" | "union" | "typedef" | "type" | "interface" | "trait", _) => Self::Type,
            ("variable" | "var" | "field" | "property" | "enumerator" | "enumConstant", _) => Self::Variable,
            ("constant" | "const" | "local", _) => Self::Variable,
            ("macro", _) => Self::Macro,
            ("namespace" | "module" | "package", _) => Self::Namespace,
            _ => Self::Other,
        }
    }

    /// A word for it, where the editor has an icon to go with one.
    pub fn word(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Type => "type",
            Self::Variable => "variable",
            Self::Macro => "macro",
            Self::Namespace => "namespace",
            Self::Import | Self::Other => "",
        }
    }
}
