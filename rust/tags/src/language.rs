//! What is known of each language: its files, the kind letters that `ctags` gives it, and how it writes names.

use std::sync::LazyLock;

use foldhash::HashMap;

#[derive(Debug)]
pub struct Language {
    /// Languages that call each other's definitions share it.
    pub family: &'static str,
    /// Each follows `source.` or `text.` in a scope.
    scopes: &'static str,
    extensions: &'static str,
    pub letters: Letters,
    pub names: Names,
    pub style: Style,
    /// Its tags are headings and keys, which code does not call.
    pub is_prose: bool,
}

/// Kind letters, by what they stand for.
#[derive(Debug)]
pub struct Letters {
    pub functions: &'static str,
    pub types: &'static str,
    pub variables: &'static str,
    pub macros: &'static str,
    pub namespaces: &'static str,
    /// They only bring in a name that is defined elsewhere.
    pub imports: &'static str,
}

#[derive(Debug)]
pub struct Names {
    /// Signs that count as letters.
    pub signs: &'static str,
    /// What may stand between the parts of one tag's name.
    pub joiners: &'static [&'static str],
    /// Signs with which a tag's name may start.
    pub prefixes: &'static str,
    pub ignore_case: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub comments: Comments,
    pub types: Types,
    /// A bare name may mean a member of the class around it.
    pub has_implicit_this: bool,
    /// The files of a folder see each other's names.
    pub has_folder_packages: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comments {
    Slashes,
    Hash,
    Unknown,
}

/// Where a declaration has its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Types {
    /// `Cart cart`.
    Before,
    /// `cart: Cart`.
    AfterColon,
    /// `cart *Cart`.
    After,
    Unwritten,
}

/// How a tag's language stands to that of the place which asks. Later is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kinship {
    Prose,
    Foreign,
    /// Or not known to be otherwise.
    Own,
}

impl Language {
    /// For a file of no known language.
    pub const UNKNOWN: &Self = &OTHER;

    pub fn of_file(file: &[u8]) -> &'static Self {
        let name = file.rsplit(|byte| matches!(byte, b'/' | b'\\')).next().unwrap_or(file);
        let extension = name.rsplit(|&byte| byte == b'.').next().unwrap_or(name);
        let known = |extension: &[u8]| BY_EXTENSION.get(extension).copied();
        known(extension).or_else(|| known(&extension.to_ascii_lowercase())).unwrap_or(Self::UNKNOWN)
    }

    /// The innermost language in a full scope name, such as `text.html.basic source.js.embedded.html`.
    pub fn of_scope(scope: &str) -> Option<&'static Self> {
        scope.split_whitespace().rev().find_map(|atom| {
            let mut parts = atom.split('.');
            let name = matches!(parts.next()?, "source" | "text" | "embedding").then(|| parts.next())??;
            ALL.iter().find(|language| language.scopes.split(' ').any(|known| known == name))
        })
    }

    pub fn is_known(&self) -> bool {
        !self.family.is_empty()
    }

    pub fn kinship(&self, tags: &Self) -> Kinship {
        if tags.is_prose {
            Kinship::Prose
        } else if self.family == tags.family || self.is_prose || !self.is_known() || !tags.is_known() {
            Kinship::Own
        } else {
            Kinship::Foreign
        }
    }
}

static BY_EXTENSION: LazyLock<HashMap<&[u8], &Language>> = LazyLock::new(|| {
    let of = |language: &'static Language| language.extensions.split(' ').map(move |it| (it.as_bytes(), language));
    ALL.iter().flat_map(of).collect()
});

const USUAL: Letters =
    Letters { functions: "fS", types: "csgutiT", variables: "velC", macros: "d", namespaces: "n", imports: "" };
const PLAIN: Names = Names { signs: "", joiners: &[], prefixes: "", ignore_case: false };
const HYPHENATED: Names = Names { signs: "-", joiners: &["::", ":", ".", "/"], ..PLAIN };
const WITH_COLONS: Names = Names { joiners: &["::"], ..PLAIN };
const ANY_CASE: Names = Names { ignore_case: true, ..PLAIN };
const LISP: Names = Names { signs: "-+*<>=!?$%&^~.", joiners: &["::", ":", "/"], prefixes: ":", ignore_case: false };
const LOOSE: Style =
    Style { comments: Comments::Unknown, types: Types::Unwritten, has_implicit_this: true, has_folder_packages: false };
const SCRIPT: Style = Style { comments: Comments::Hash, ..LOOSE };
const LIKE_C: Style = Style { comments: Comments::Slashes, types: Types::Before, ..LOOSE };
const LIKE_JAVA: Style = Style { has_folder_packages: true, ..LIKE_C };
const LIKE_KOTLIN: Style = Style { types: Types::AfterColon, ..LIKE_JAVA };
const LIKE_TYPESCRIPT: Style = Style { types: Types::AfterColon, has_implicit_this: false, ..LIKE_C };

const OTHER: Language = Language {
    family: "",
    scopes: "",
    extensions: "",
    letters: USUAL,
    names: Names { joiners: &["::", ":", ".", "-", "/"], prefixes: "$@", ..PLAIN },
    style: LOOSE,
    is_prose: false,
};

const fn language(family: &'static str, scopes: &'static str, extensions: &'static str) -> Language {
    Language { family, scopes, extensions, names: PLAIN, ..OTHER }
}

static ALL: &[Language] = &[
    Language {
        letters: Letters { functions: "fp", types: "csgut", variables: "velmxz", imports: "hNU", ..USUAL },
        names: Names { prefixes: "~", ..PLAIN },
        style: LIKE_C,
        ..language("c", "c c++ cuda-c++", "c h cc cpp cxx c++ hh hpp hxx h++ inl ipp tcc cu cuh ino")
    },
    Language {
        letters: Letters { functions: "fmc", types: "iIPtseC", variables: "vEp", macros: "M", ..USUAL },
        style: LIKE_C,
        ..language("c", "objc objc++", "mm")
    },
    Language {
        letters: Letters { functions: "m", variables: "feElp", ..USUAL },
        style: LIKE_JAVA,
        ..language("c#", "cs", "cs")
    },
    Language {
        letters: Letters { functions: "m", types: "acgi", variables: "fel", namespaces: "p", ..USUAL },
        style: LIKE_JAVA,
        ..language("java", "java groovy", "java groovy")
    },
    Language {
        letters: Letters { functions: "m", types: "ciotT", namespaces: "p", ..USUAL },
        style: LIKE_KOTLIN,
        ..language("java", "kotlin Kotlin scala", "kt kts scala")
    },
    Language {
        letters: Letters { functions: "fn", types: "tsia", variables: "cvmM", namespaces: "p", imports: "P", ..USUAL },
        style: Style { types: Types::After, has_implicit_this: false, ..LIKE_JAVA },
        ..language("go", "go", "go")
    },
    Language {
        letters: Letters { functions: "fP", types: "sigt", variables: "vmeC", macros: "M", imports: "c", ..USUAL },
        style: LIKE_TYPESCRIPT,
        ..language("rust", "rust", "rs")
    },
    Language { style: LIKE_KOTLIN, ..language("swift", "swift", "swift") },
    Language {
        letters: Letters { functions: "fm", variables: "vlz", imports: "iIxY", ..USUAL },
        style: Style { comments: Comments::Hash, ..LIKE_TYPESCRIPT },
        ..language("python", "python cython", "py pyi pyw pyx pxd")
    },
    Language {
        letters: Letters { functions: "fmg", types: "c", variables: "pvCGSM", ..USUAL },
        names: Names { signs: "$", prefixes: "#", ..PLAIN },
        style: LIKE_TYPESCRIPT,
        ..language("javascript", "js jsx coffee", "js mjs cjs jsx coffee vue svelte")
    },
    Language {
        letters: Letters { functions: "fmG", types: "ciga", variables: "pvleCz", ..USUAL },
        names: Names { signs: "$", prefixes: "#", ..PLAIN },
        style: LIKE_TYPESCRIPT,
        ..language("javascript", "ts tsx", "ts mts cts tsx")
    },
    Language {
        letters: Letters { types: "cit", variables: "vld", macros: "", imports: "a", ..USUAL },
        names: Names { joiners: &["\\"], ..ANY_CASE },
        style: Style { has_implicit_this: false, ..LIKE_JAVA },
        ..language("php", "php", "php phtml php3 php4 php5 php7 module theme install")
    },
    Language {
        letters: Letters { functions: "fFSAa", namespaces: "m", imports: "L", ..USUAL },
        // Its tags named `Shop::Cart` are RSpec's descriptions, not the class.
        names: Names { prefixes: "$@", ..PLAIN },
        style: SCRIPT,
        ..language("ruby", "ruby", "rb rake gemspec ru")
    },
    Language {
        letters: Letters { functions: "sd", types: "", variables: "c", namespaces: "p", imports: "M", ..USUAL },
        names: WITH_COLONS,
        style: SCRIPT,
        ..language("perl", "perl", "pl pm t plx psgi")
    },
    Language {
        letters: Letters { functions: "fdgoc", types: "pryei", macros: "a", namespaces: "m", ..USUAL },
        names: Names { joiners: &["."], ..PLAIN },
        style: SCRIPT,
        ..language("erlang", "elixir", "ex exs")
    },
    Language { letters: Letters { types: "rt", namespaces: "m", ..USUAL }, ..language("erlang", "erlang", "erl hrl") },
    Language { names: Names { signs: "'", ..PLAIN }, ..language("haskell", "haskell", "hs lhs") },
    Language { names: Names { signs: "'", ..PLAIN }, ..language("ocaml", "ocaml", "ml mli") },
    Language {
        letters: Letters { functions: "fsia", types: "", variables: "vcC", macros: "m", ..USUAL },
        names: Names { ignore_case: true, ..LISP },
        ..language("lisp", "lisp scheme racket", "lisp lsp cl l asd el scm ss sld rkt")
    },
    Language { names: LISP, ..language("clojure", "clojure", "clj cljs cljc") },
    Language { names: HYPHENATED, style: SCRIPT, ..language("shell", "shell", "sh bash zsh ksh") },
    Language { names: HYPHENATED, style: SCRIPT, ..language("make", "makefile", "mk mak makefile gnumakefile") },
    Language { names: Names { ignore_case: true, ..HYPHENATED }, ..language("powershell", "powershell", "ps1 psm1") },
    Language { names: Names { prefixes: ".#$@%", ..HYPHENATED }, ..language("css", "css scss less", "css scss less") },
    Language { names: Names { joiners: &[".", ":"], ..PLAIN }, ..language("lua", "lua", "lua") },
    Language { names: Names { signs: ".", ..PLAIN }, style: SCRIPT, ..language("r", "r", "r") },
    Language { names: WITH_COLONS, style: SCRIPT, ..language("tcl", "tcl", "tcl tk") },
    Language { names: WITH_COLONS, style: SCRIPT, ..language("puppet", "puppet", "pp") },
    Language { names: ANY_CASE, ..language("sql", "sql", "sql") },
    Language { names: ANY_CASE, ..language("pascal", "pascal", "pas dpr") },
    Language { names: ANY_CASE, ..language("fortran", "fortran modern-fortran", "f for f77 f90 f95 f03 f08") },
    Language {
        letters: Letters { functions: "", types: "", variables: "", macros: "", namespaces: "", imports: "" },
        names: OTHER.names,
        is_prose: true,
        ..language(
            "prose",
            "html xml json yaml toml restructuredtext tex diff",
            "md markdown rst adoc asciidoc tex bib org pod man html htm xml svg json yml yaml toml ini cfg properties diff patch",
        )
    },
];
