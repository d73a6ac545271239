//! Hands an override and its packed file to another diff tool.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferrite_launch::{Text, fill_line};
use ferrite_text::decode_fragment;
use ferrite_workspace::{Platform, Task, program};
use serde::Deserialize;
use tempfile::TempDir;

use crate::error::at;
use crate::{Auditor, Error, Target};

const BASE: &str = "FERRITE_DIFF_BASE";
const OVERRIDE: &str = "FERRITE_DIFF_OVERRIDE";
const NAME: &str = "FERRITE_DIFF_NAME";
/// The shells' own status for a command that cannot be run: POSIX's two, and that of `cmd`.
const NOT_RUN: [i32; 3] = [126, 127, 9009];

/// The `external_diff` setting, with the editor's variables filled in.
#[derive(Debug, Deserialize)]
#[allow(missing_docs)]
pub struct Tool {
    /// With [`Tool::MARKERS`] where the two files go.
    pub shell_cmd: String,
    /// The editor's variables hold files' names too, so each is a marker in the line, and its value here.
    pub names: BTreeMap<char, String>,
    pub working_dir: Option<PathBuf>,
    pub env: BTreeMap<String, String>,
}

impl Tool {
    /// They stand for the packed file and the override, whose names a shell must not read as code.
    pub const MARKERS: [char; 2] = ['\u{f0000}', '\u{f0001}'];
}

/// A read-only copy of a packed file's exact bytes, which goes when this is dropped.
#[derive(Debug)]
pub struct BaseCopy {
    /// It has the packed file's name.
    pub path: PathBuf,
    writable: fs::Permissions,
    _folder: TempDir,
}

impl Drop for BaseCopy {
    fn drop(&mut self) {
        // Not every Windows deletes a read-only file.
        let _ = fs::set_permissions(&self.path, self.writable.clone());
    }
}

impl Auditor {
    /// Unpacks an override's packed file.
    pub fn copy_base(&self, target: &Target) -> Result<BaseCopy, Error> {
        let (mut audit, loose) = self.open(target)?;
        let folder = TempDir::with_prefix("packed-").map_err(at(&std::env::temp_dir()))?;
        let path = folder.path().join(loose.path.file_name().unwrap_or_default());
        let protect = |()| {
            let writable = fs::metadata(&path)?.permissions();
            let mut permissions = writable.clone();
            permissions.set_readonly(true);
            fs::set_permissions(&path, permissions).map(|()| writable)
        };
        let writable = fs::write(&path, audit.packed(&loose)?).and_then(protect).map_err(at(&path))?;
        Ok(BaseCopy { path, writable, _folder: folder })
    }

    /// Runs the tool to its end. Its status is not judged, since diff tools use that to say that files differ.
    pub fn diff_externally(&self, target: &Target, tool: &Tool, task: &Task) -> Result<(), Error> {
        let (base, own) = (self.copy_base(target)?, self.path_of(target)?);
        let mut texts = vec![
            Text::new(Tool::MARKERS[0], BASE, &base.path.to_string_lossy()),
            Text::new(Tool::MARKERS[1], OVERRIDE, &own.to_string_lossy()),
        ];
        let named = |(number, (&marker, name)): (_, (_, &String))| Text::new(marker, &format!("{NAME}_{number}"), name);
        texts.extend(tool.names.iter().enumerate().map(named));
        let launch = fill_line(&tool.shell_cmd, &texts, Platform::HOST).map_err(|why| Error::Tool(why.to_string()))?;
        let mut command = shell(&launch.command);
        let folder = tool.working_dir.as_deref().or(own.parent()).unwrap_or(Path::new("."));
        fs::metadata(folder).map_err(at(folder))?;
        command.current_dir(folder).envs(&tool.env).envs(launch.variables);
        let finished = program::run(&mut command, task).map_err(|error| Error::Tool(error.to_string()))?;
        if finished.status.code().is_some_and(|code| NOT_RUN.contains(&code)) {
            return Err(Error::Tool(decode_fragment(&finished.stderr).trim().to_owned()));
        }
        Ok(())
    }
}

/// The one that build systems use. On macOS only a login shell has the user's `PATH`.
fn shell(line: &str) -> Command {
    if Platform::HOST == Platform::Windows {
        return program::shell(line);
    }
    let mut command = Command::new("/usr/bin/env");
    command.arg("bash").args((Platform::HOST == Platform::MacOs).then_some("-l")).args(["-c", line]);
    command
}
