//! The questions that every language answers.

use std::path::Path;
use std::sync::Arc;

use ferrite_language::{
    Comment, Completions, Description, Error, Kind, Language, Locator, Place, Places, Reach, Signature,
};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, File, Snapshot, Workspace};
use ferrite_workspace::{FolderPatterns, Task, parallel};
use serde::Deserialize;

use crate::calls::{Code, Mention, Role};
use crate::complete::{self, Typing};
use crate::site::{Facts, Sources};
use crate::{Function, Parameters, Site};

/// The caret, and the settings.
#[derive(Debug, Deserialize)]
pub struct Request {
    /// See [`Site::of`].
    pub folders: Vec<FolderPatterns>,
    /// The current one, and those with unsaved changes.
    pub buffers: Vec<Buffer>,
    /// In the current buffer.
    pub point: usize,
    /// The user's setting.
    pub parameters: Parameters,
}

/// Answers questions about the current buffer.
pub struct Session<'a> {
    site: Site<'a>,
    request: &'a Request,
    task: &'a Task,
    path: &'a Path,
    text: &'a str,
    /// The caret, in bytes.
    offset: usize,
}

struct Declaration<'s> {
    file: &'s File<Facts>,
    function: &'s Function,
}

impl<'a> Session<'a> {
    /// There is none outside a Drupal site.
    pub fn new(workspace: &'a Workspace, request: &'a Request, task: &'a Task) -> Result<Self, Error> {
        let Buffer { path, text, .. } = request.buffers.iter().find(|it| it.is_current).ok_or_else(Error::too_large)?;
        let site = Site::of(workspace, path, &request.folders, task)?;
        let site = site.ok_or_else(|| Error::nothing("this file is in no Drupal site with a project file"))?;
        Ok(Self { site, request, task, path, text, offset: Points::new(text).offset_of(request.point) })
    }

    fn snapshot(&self) -> Result<Arc<Snapshot<Sources>>, Error> {
        Ok(self.site.snapshot(&self.request.buffers, self.task)?)
    }

    fn mention_in(&self, code: &Code<'a>) -> Result<Mention<'a>, Error> {
        let touches = |mention: &Mention| mention.bytes.start <= self.offset && self.offset <= mention.bytes.end;
        code.mentions().find(touches).ok_or_else(|| Error::nothing("no global function is named here"))
    }

    /// At least one. A declaration means only itself, and the current file's come first.
    fn declarations<'s>(&self, snapshot: &'s Snapshot<Sources>, of: &Mention) -> Result<Vec<Declaration<'s>>, Error> {
        let mut found = Vec::new();
        for file in snapshot.files() {
            for function in file.facts.functions.iter().filter(|it| it.name.eq_ignore_ascii_case(of.name)) {
                if of.role != Role::Declaration || (function.at as usize == of.bytes.start && self.is_current(file)) {
                    found.push(Declaration { file, function });
                }
            }
        }
        if found.is_empty() {
            return Err(Error::nothing(format!("the site has no global function {}", of.name)));
        }
        found.sort_by_key(|declaration| !self.is_current(declaration.file));
        Ok(found)
    }

    fn is_current(&self, file: &File<Facts>) -> bool {
        self.path.ends_with(file.name()) && self.path.parent() == Some(file.folder())
    }

    fn place(&self, declaration: &Declaration, text: &str) -> Place {
        let Declaration { file, function } = *declaration;
        Locator::of(file, self.is_current(file), text).place(function.name_bytes())
    }
}

impl Language for Session<'_> {
    fn complete(&self) -> Result<Completions, Error> {
        let Some(typing) = Typing::at(self.path, self.text, self.offset) else { return Ok(Completions::default()) };
        let snapshot = self.snapshot()?;
        let rows = complete::rows(&snapshot, &typing, self.request.parameters);
        Ok(Completions { warnings: Vec::from_iter(snapshot.warning()), ..rows.into() })
    }

    fn definition(&self) -> Result<Places, Error> {
        let mention = self.mention_in(&Code::new(self.text))?;
        let snapshot = self.snapshot()?;
        let all = self.declarations(&snapshot, &mention)?.iter().map(|it| self.place(it, &it.file.text())).collect();
        Ok(Places { name: mention.name.into(), all, caveat: None })
    }

    fn describe(&self, reach: Reach) -> Result<Description, Error> {
        let code = Code::new(self.text);
        let around = || code.call_around(self.offset).filter(|_| reach == Reach::Surroundings).map(|call| call.mention);
        let here = self.mention_in(&code);
        let mention = match here {
            Ok(mention) if mention.role != Role::Quoted => mention,
            _ => around().map_or(here, Ok)?,
        };
        let snapshot = self.snapshot()?;
        let all = self.declarations(&snapshot, &mention)?;
        let (function, text) = (all[0].function, all[0].file.text());
        let comment = function.comment(&text);
        let mut points = Points::new(self.text);
        Ok(Description {
            signature: format!("{}{}", function.name, function.signature()),
            origin: if all.len() > 1 { format!("one of {} declarations", all.len()) } else { String::new() },
            text: comment.text,
            parameters: comment.parameters,
            place: Some(self.place(&all[0], &text)),
            span: (points.at(mention.bytes.start), points.at(mention.bytes.end)),
            ..Description::default()
        })
    }

    fn signature(&self) -> Result<Signature, Error> {
        let call = Code::new(self.text).call_around(self.offset);
        let call = call.ok_or_else(|| Error::nothing("the caret is in no call of a global function"))?;
        let snapshot = self.snapshot()?;
        let Declaration { file, function } = self.declarations(&snapshot, &call.mention)?[0];
        let (all, comment) = (&function.parameters, function.comment(&file.text()));
        let current = match call.key {
            Some(key) => all.iter().position(|parameter| variable_of(parameter).strip_prefix('$') == Some(key)),
            None if call.argument < all.len() => Some(call.argument),
            None => all.iter().rposition(|parameter| parameter.contains("...$")),
        };
        let parameters = all.iter().map(|parameter| comment.parameter(variable_of(parameter), parameter)).collect();
        Ok(Signature { name: function.name.to_string(), parameters, current })
    }

    fn references(&self) -> Result<Places, Error> {
        let mention = self.mention_in(&Code::new(self.text))?;
        let snapshot = self.snapshot()?;
        let name = &*self.declarations(&snapshot, &mention)?[0].function.name;
        let lower_name = name.to_ascii_lowercase();
        let by_file = parallel::map(snapshot.files(), self.task, |file| {
            let text = file.text();
            if !text.to_ascii_lowercase().contains(&lower_name) {
                return Vec::new();
            }
            let (code, mut locator) = (Code::new(&text), Locator::of(file, self.is_current(file), &text));
            let uses = code.mentions().filter(|it| it.role != Role::Declaration && it.name.eq_ignore_ascii_case(name));
            uses.map(|it| Place {
                doubt: (it.role == Role::Quoted).then_some("in a string"),
                ..locator.place(it.bytes)
            })
            .collect()
        })?;
        Ok(Places { name: name.into(), all: by_file.into_iter().flatten().collect(), caveat: snapshot.warning() })
    }

    fn symbols(&self) -> Result<Places, Error> {
        let snapshot = self.snapshot()?;
        let files: Vec<_> = snapshot.files().iter().filter(|file| !file.facts.functions.is_empty()).collect();
        let by_file = parallel::map(&files, self.task, |file| {
            let text = file.text();
            let mut locator = Locator::of(file, self.is_current(file), &text);
            let symbol =
                |function: &Function| locator.place(function.name_bytes()).of_symbol(&*function.name, Kind::Function);
            file.facts.functions.iter().map(symbol).collect::<Vec<_>>()
        })?;
        Ok(Places { all: by_file.into_iter().flatten().collect(), caveat: snapshot.warning(), ..Places::default() })
    }
}

impl Function {
    fn name_bytes(&self) -> std::ops::Range<usize> {
        self.at as usize..self.at as usize + self.name.len()
    }

    fn comment(&self, text: &str) -> Comment {
        Comment::read(text.get(self.docblock.start as usize..self.docblock.end as usize).unwrap_or_default())
    }
}

/// `$name` in `?Type &$name = 1`.
fn variable_of(parameter: &str) -> &str {
    parameter[parameter.find('$').unwrap_or(0)..].split([' ', '=']).next().unwrap_or_default()
}
