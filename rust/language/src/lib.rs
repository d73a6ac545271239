//! The questions that every language answers, the records that it answers with, and the one renderer for them.
//!
//! A language knows no markup, and the renderer knows no language.
//!
//! ```
//! use ferrite_language::{Parameter, Signature, render};
//!
//! let parameters = vec![Parameter::labelled("list<T> a"), Parameter::labelled("b")];
//! let signature = Signature { name: "f".into(), parameters, current: Some(0) };
//! assert!(render::signature(&signature).contains(r#"f(<b class="current">list&lt;T&gt; a</b>, b)"#));
//! ```

mod comment;
mod completion;
mod description;
mod error;
mod place;
pub mod render;

pub use comment::Comment;
pub use completion::{Addition, Completion, Completions, Details};
pub use description::{Block, Description, Parameter, Run, Signature};
pub use error::{Error, ErrorKind};
pub use place::{FileEdit, Kind, Locator, Place, Places, Problem, Problems, Replacement, Span};

/// A language's view of one caret in one buffer. It implements the questions that it can answer.
pub trait Language {
    /// What may be typed at the caret.
    fn complete(&self) -> Result<Completions, Error> {
        Ok(Completions::default())
    }

    /// Where the name at the caret is defined: at least one place. Several mean that nothing tells them apart.
    fn definition(&self) -> Result<Places, Error> {
        Err(Error::unsupported("finding definitions"))
    }

    /// The signature and the documentation of the name at the caret.
    fn describe(&self, _reach: Reach) -> Result<Description, Error> {
        Err(Error::unsupported("describing"))
    }

    /// The call whose arguments hold the caret.
    fn signature(&self) -> Result<Signature, Error> {
        Err(Error::unsupported("signature help"))
    }

    /// The uses of the name at the caret, without its definition. There may be none.
    fn references(&self) -> Result<Places, Error> {
        Err(Error::unsupported("finding references"))
    }

    /// The name at the caret as it is defined, if it can be renamed.
    fn name_to_rename(&self) -> Result<String, Error> {
        Err(Error::unsupported("renaming"))
    }

    /// Every change that renames it, with each file once.
    fn rename(&self, _new: &str) -> Result<Vec<FileEdit>, Error> {
        Err(Error::unsupported("renaming"))
    }

    /// What is certainly wrong.
    fn problems(&self, _extent: Extent) -> Result<Problems, Error> {
        Err(Error::unsupported("checking"))
    }

    /// What the project defines.
    fn symbols(&self) -> Result<Places, Error> {
        Err(Error::unsupported("listing symbols"))
    }
}

/// How far from the caret a subject may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Only the name under it, as for a hover.
    Name,
    /// Failing that, the call or the tag around it.
    Surroundings,
}

/// How much is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The current one.
    Buffer,
    /// Every file.
    Project,
}
