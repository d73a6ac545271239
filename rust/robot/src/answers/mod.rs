//! The questions that every language answers, and Robot's own.

mod candidates;
mod caret;
mod complete;
mod diagnose;
mod documentation;
mod fixes;
mod horizon;
mod importing;
mod loose;
mod navigate;
mod rename;
mod rename_variable;
mod scan;
mod session;
mod signature;
mod unused;
mod uses;
mod variable_uses;

use ferrite_language::{
    Completions, Description, Error, Extent, FileEdit, Language, Places, Problems, Reach, Signature,
};
pub use fixes::Fix;
pub use importing::Importable;
pub use scan::Scan;
pub use session::Session;

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        self.completions().map(Completions::from)
    }

    fn definition(&self) -> Result<Places, Error> {
        self.definitions()
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        match self.variable_at_caret() {
            Some(variable) => self.describe_variable(&variable),
            None => self.describe_keyword(reach),
        }
    }

    fn signature(&self) -> Result<Signature, Error> {
        self.current_signature()
    }

    fn references(&self) -> Result<Places, Error> {
        match self.variable_at_caret() {
            Some(variable) => self.variable_references(&variable),
            None => self.keyword_references(),
        }
    }

    fn name_to_rename(&self) -> Result<String, Error> {
        match self.variable_at_caret() {
            Some(variable) => self.renamable_variable(&variable),
            None => self.renamable_keyword(),
        }
    }

    fn rename(&self, new: &str) -> Result<Vec<FileEdit>, Error> {
        match self.variable_at_caret() {
            Some(variable) => self.rename_variable(&variable, new),
            None => self.rename_keyword(new),
        }
    }

    fn problems(&self, extent: Extent) -> Result<Problems, Error> {
        self.diagnose(extent)
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.declarations()
    }
}
