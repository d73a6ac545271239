//! Between `controllers/S.cfc`'s method `M` and `views/S/M.cfm`.

use std::path::{Path, PathBuf};

use ferrite_language::Place;

use crate::file_names::{child, stem};
use crate::{Error, Session};

/// The other side.
#[derive(Debug)]
pub enum Counterpart {
    /// A view, or a controller's method.
    Found(Place),
    /// A view that could be made.
    Missing(PathBuf),
}

impl Session<'_> {
    /// Of the current view, or of the controller's method at the caret.
    pub fn counterpart(&self) -> Result<Counterpart, Error> {
        let (controllers, views) = (&self.settings.controller_folders, &self.settings.view_folders);
        let is_named = |folder: &Path, names: &[String]| {
            folder.file_name().is_some_and(|it| names.iter().any(|name| it.eq_ignore_ascii_case(name)))
        };
        let siblings = |folder: &Path, names: &[String]| {
            names.iter().filter_map(|name| child(folder.parent()?, name)).collect::<Vec<_>>()
        };
        let (folder, name) = (self.folder(), stem(self.path));
        if is_named(folder, controllers) {
            let file =
                format!("{}.cfm", self.outline.function_at(self.offset).ok_or("the caret is in no method")?.name);
            let homes = siblings(folder, views);
            let sections: Vec<_> = homes.iter().filter_map(|it| child(it, name)).collect();
            if let Some(path) = sections.iter().find_map(|it| child(it, &file)) {
                return Ok(Counterpart::Found(self.place(&path, 0)));
            }
            let home = homes
                .first()
                .cloned()
                .or(views.first().map(|it| folder.with_file_name(it)))
                .ok_or("view_folders is empty")?;
            return Ok(Counterpart::Missing(
                sections.first().cloned().unwrap_or_else(|| home.join(name.to_lowercase())).join(file),
            ));
        }
        let home = folder.parent().filter(|it| is_named(it, views)).ok_or("this is neither a controller nor a view")?;
        let file = format!("{}.cfc", folder.file_name().unwrap_or_default().to_string_lossy());
        let path = siblings(home, controllers)
            .iter()
            .find_map(|it| child(it, &file))
            .ok_or(format!("there is no controller {file}"))?;
        let method = self.method(&self.component(&path), name);
        Ok(Counterpart::Found(
            method.map_or_else(|| self.place(&path, 0), |it| self.place(&it.owner.path, it.function().at)),
        ))
    }
}
