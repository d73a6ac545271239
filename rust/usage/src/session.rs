//! Goto Usage's own question, and those that every language answers.

use std::ops::Range;
use std::sync::Arc;

use ferrite_language::{Description, Error, Language, Locator, Place, Places, Reach};
use ferrite_lexer::{Dialect, Token, Tokens};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{Task, parallel};

use crate::graph::Graph;
use crate::index::{self, Settings, Snapshot};
use crate::module::{Detail, Import, Module, Role};
use crate::search::Search;
use crate::subject::Subject;
use crate::{Request, declaration, rows};

/// A longer line was written by a bundler.
const MOST_MEAN_LINE_BYTES: usize = 1000;

/// Answers questions about the current buffer.
pub struct Session<'a> {
    task: &'a Task,
    settings: Settings,
    snapshot: Arc<Snapshot>,
    current: usize,
    text: &'a str,
    dialect: Dialect,
    /// In bytes.
    selection: Range<usize>,
}

/// Where the name at the caret is declared.
struct Definition {
    file: usize,
    /// Of its name. Without one, it is the whole module.
    name: Option<Range<usize>>,
}

impl<'a> Session<'a> {
    /// Brings the index up to date.
    pub fn new(workspace: &Workspace, request: &'a Request, task: &'a Task) -> Result<Self, Error> {
        let Buffer { path, text, .. } = request.buffers.iter().find(|it| it.is_current).ok_or_else(Error::too_large)?;
        let settings = request.project.settings.within(&request.project.folders);
        let snapshot = workspace.snapshot(&request.project.folders, &settings, &request.buffers, task)?;
        let current = snapshot.find(path).ok_or_else(Error::too_large)?;
        let mut points = Points::new(text);
        let selection = points.offset_of(request.selection.0)..points.offset_of(request.selection.1);
        Ok(Self { task, settings, snapshot, current, text, dialect: Dialect::of(&path.to_string_lossy()), selection })
    }

    /// Of the selected name, or else of what is defined nearest to the caret.
    pub fn usages(&self) -> Result<Places, Error> {
        let subject = Subject::find(self.text, self.dialect, self.selection.clone());
        let advice = || Error::nothing("this file defines no class, function or variable; select a name");
        self.usages_of(subject.ok_or_else(advice)?, self.current)
    }

    /// `file` is the one that the subject's offset is in.
    fn usages_of(&self, subject: Subject, file: usize) -> Result<Places, Error> {
        let name = subject.name.clone();
        let usages = Search::run(&self.snapshot, &self.settings, file, subject, self.task)?;
        let all = rows::of(&self.snapshot, usages, self.current, self.task)?;
        Ok(Places { name, all, caveat: self.snapshot.warning() })
    }

    /// The bytes of the name at the caret, or of the text inside quotes.
    fn mention(&self) -> Result<Range<usize>, Error> {
        let code = self.dialect.code(self.text);
        let (tokens, caret) = (Tokens::new(&code, self.dialect), self.selection.start);
        let touching = tokens.all().iter().filter(|token| token.start <= caret && caret <= token.end());
        let bytes = |token: &Token| match token.quoted() {
            Some(inside) => Some(token.start + 1..token.start + 1 + inside.len()),
            None => token.name().map(|_| token.start..token.end()),
        };
        touching.filter_map(bytes).next_back().ok_or_else(|| Error::nothing("no name is here"))
    }

    fn define(&self, mention: Range<usize>) -> Result<Definition, Error> {
        let module = index::module(&self.snapshot.files()[self.current], Detail::Full);
        let name = &self.text[mention.clone()];
        let role = module.uses.iter().find(|it| it.at as usize == mention.start).map(|it| it.role);
        let is_quoted = self.text[..mention.start].ends_with(['"', '\'', '`']);
        match role {
            Some(Role::Local(at) | Role::Declares(at)) => {
                Ok(Definition { file: self.current, name: Some(at as usize..at as usize + name.len()) })
            }
            Some(Role::Import(import)) => self.follow(&module, &module.imports[import as usize], None),
            Some(Role::MemberOfImport(import)) => self.follow(&module, &module.imports[import as usize], Some(name)),
            Some(Role::Free) => Err(Error::unsure(format!("{name} is neither declared nor imported in this file"))),
            Some(Role::Member | Role::MemberOfGlobal) => {
                Err(Error::unsure(format!("the owner of {name} is not known")))
            }
            None if is_quoted && module.sources.iter().any(|source| *source.path == *name) => self.whole_module(name),
            None => {
                let is_named = |import: &&Import| !is_quoted && (*import.local == *name || *import.name == *name);
                let import = module.imports.iter().find(is_named).filter(|_| self.is_in_import(mention.start));
                self.follow(&module, import.ok_or_else(|| Error::nothing(format!("{name} is no variable")))?, None)
            }
        }
    }

    /// A key or a method that has an import's name has no role either, so the statement decides.
    fn is_in_import(&self, offset: usize) -> bool {
        let statement_end = self.text[offset..].find(['"', '\'', ';']).map_or(self.text.len(), |at| offset + at);
        let rest = self.text[offset..statement_end].trim_end_matches([' ', '(']);
        rest.ends_with("from") || rest.ends_with("require")
    }

    fn follow(&self, module: &Module, import: &Import, member: Option<&str>) -> Result<Definition, Error> {
        let Some(origin) = self.graph().origin(self.current, module, import, member, Detail::Foreign) else {
            let path = &module.sources[import.source as usize].path;
            return match member {
                Some(name) => Err(Error::unsure(format!("{name} is no plain export of {path}"))),
                None => self.whole_module(path),
            };
        };
        let by_keyword = || {
            let file = &self.snapshot.files()[origin.file];
            let (text, dialect) = (file.text(), Dialect::of(file.name()));
            let code = dialect.code(&text);
            let declared = declaration::all(&Tokens::new(&code, dialect), dialect);
            declared.iter().find(|it| *it.name == *origin.name).map(|it| it.at)
        };
        let at = origin.declaration.map(|at| at as usize).or_else(by_keyword);
        Ok(Definition { file: origin.file, name: at.map(|at| at..at + origin.name.len()) })
    }

    fn whole_module(&self, path: &str) -> Result<Definition, Error> {
        let file = self.graph().resolve(self.current, path).exact;
        let file = file.ok_or_else(|| Error::unsure(format!("{path} is not among the files that are searched")))?;
        Ok(Definition { file, name: None })
    }

    fn graph(&self) -> Graph<'_> {
        Graph { snapshot: &self.snapshot, settings: &self.settings }
    }

    fn place(&self, definition: &Definition, text: &str) -> Place {
        let file = &self.snapshot.files()[definition.file];
        Locator::of(file, definition.file == self.current, text).place(definition.name.clone().unwrap_or_default())
    }
}

impl Language for Session<'_> {
    fn definition(&self) -> Result<Places, Error> {
        let mention = self.mention()?;
        let (name, definition) = (&self.text[mention.clone()], self.define(mention)?);
        let place = self.place(&definition, &self.snapshot.files()[definition.file].text());
        let caveat = definition.name.is_none().then(|| "only its file is known".into());
        Ok(Places { name: name.into(), all: vec![place], caveat })
    }

    fn describe(&self, _: Reach) -> Result<Description, Error> {
        let mention = self.mention()?;
        let definition = self.define(mention.clone())?;
        let file = &self.snapshot.files()[definition.file];
        let (text, dialect) = (file.text(), Dialect::of(file.name()));
        let code = dialect.code(&text);
        let (signature, comment) = match &definition.name {
            Some(name) => declaration::heading(&code, &Tokens::new(&code, dialect), name.start),
            None => (self.text[mention.clone()].into(), Default::default()),
        };
        let mut points = Points::new(self.text);
        Ok(Description {
            signature,
            text: comment.text,
            parameters: comment.parameters,
            place: Some(self.place(&definition, &text)),
            span: (points.at(mention.start), points.at(mention.end)),
            ..Description::default()
        })
    }

    fn references(&self) -> Result<Places, Error> {
        let mention = self.mention()?;
        let name = &self.text[mention.clone()];
        let Definition { file, name: declared } = self.define(mention.clone())?;
        let declared = declared.ok_or_else(|| Error::unsure(format!("the declaration of {name} was not found")))?;
        let (home, text) = (&self.snapshot.files()[file], self.snapshot.files()[file].text());
        let module = index::module(home, Detail::Foreign);
        let is_script = module.sources.is_empty() && module.exports.is_empty();
        if is_script && declaration::is_outermost(&Tokens::new(&text, Dialect::of(home.name())), declared.start) {
            return Err(Error::unsure(format!("{name} is a script's global, which any file may use")));
        }
        let name = text.get(declared.clone()).unwrap_or(name).into();
        self.usages_of(Subject { name, at: declared.start, is_selected: true }, file)
    }

    fn symbols(&self) -> Result<Places, Error> {
        let files = self.snapshot.files();
        let listed: Vec<_> = (0..files.len()).filter(|&file| self.settings.lists(files[file].name())).collect();
        let by_file = parallel::map(&listed, self.task, |&number| {
            let (text, dialect) = (files[number].text(), Dialect::of(files[number].name()));
            if text.len() > MOST_MEAN_LINE_BYTES * text.lines().count() {
                return Vec::new();
            }
            let code = dialect.code(&text);
            let mut locator = Locator::of(&files[number], number == self.current, &text);
            let declared = declaration::all(&Tokens::new(&code, dialect), dialect);
            declared.iter().map(|it| locator.place(it.at..it.at + it.name.len()).of_symbol(it.name, it.kind)).collect()
        })?;
        Ok(Places {
            all: by_file.into_iter().flatten().collect(),
            caveat: self.snapshot.warning(),
            ..Places::default()
        })
    }
}
