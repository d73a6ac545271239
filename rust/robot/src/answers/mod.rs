//! The questions that every language answers.

use ferrite_language::{
    Completions, Description, Error, Extent, FileEdit, Language, Places, Problems, Reach, Signature,
};

use crate::Session;

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        self.completions().map(Completions::from)
    }

    fn definition(&self) -> Result<Places, Error> {
        let name = self.cell().map(|cell| cell.text.to_owned()).unwrap_or_default();
        Ok(Places { name, all: vec![self.defining_place()?], caveat: None })
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        self.description(reach)
    }

    fn signature(&self) -> Result<Signature, Error> {
        self.current_signature()
    }

    fn references(&self) -> Result<Places, Error> {
        self.calls()
    }

    fn name_to_rename(&self) -> Result<String, Error> {
        self.renamable_name()
    }

    fn rename(&self, new: &str) -> Result<Vec<FileEdit>, Error> {
        self.rename_keyword(new)
    }

    fn problems(&self, extent: Extent) -> Result<Problems, Error> {
        self.diagnose(extent)
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.declarations()
    }
}
