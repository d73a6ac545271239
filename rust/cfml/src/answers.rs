//! The questions that every language answers.

use ferrite_language::{Completions, Description, Error, Extent, Language, Places, Problems, Reach, Signature};

use crate::Session;

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        let signature = self.current_signature().filter(|signature| signature.current.is_some());
        Ok(Completions { signature, ..self.completions().into() })
    }

    fn definition(&self) -> Result<Places, Error> {
        self.definitions()
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        self.description(reach)
    }

    fn signature(&self) -> Result<Signature, Error> {
        self.current_signature().ok_or_else(|| Error::nothing("the caret is in no call of a known function"))
    }

    fn references(&self) -> Result<Places, Error> {
        self.uses()
    }

    fn problems(&self, extent: Extent) -> Result<Problems, Error> {
        self.check(extent)
    }

    fn symbols(&self) -> Result<Places, Error> {
        self.declarations()
    }
}
