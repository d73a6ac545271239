//! Goto Usage's own question, and those that every language answers.

use std::ops::Range;
use std::sync::Arc;

use ferrite_language::{Description, Error, Language, Locator, Place, Places, Reach};
use ferrite_lexer::{Dialect, Token, Tokens};
use ferrite_text::Points;
use ferrite_workspace::index::{Buffer, Workspace};
use ferrite_workspace::{FolderPatterns, Task, parallel};

use crate::graph::Graph;
use crate::index::{self, Settings, Snapshot};
use crate::language::is_component;
use crate::module::{Detail, Import, Module, Origin, Owner, Role, is_nameless};
use crate::search::{self, Found, Sought};
use crate::subject::{Page, Subject};
use crate::{Request, declaration, parse, rows};

/// A longer line was written by a bundler.
const MOST_MEAN_LINE_BYTES: usize = 1000;

/// Answers questions about the current buffer.
pub struct Session<'a> {
    workspace: &'a Workspace,
    folders: &'a [FolderPatterns],
    task: &'a Task,
    settings: Settings,
    snapshot: Arc<Snapshot>,
    current: usize,
    text: &'a str,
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
    pub fn new(workspace: &'a Workspace, request: &'a Request, task: &'a Task) -> Result<Self, Error> {
        let Buffer { path, text, .. } = request.buffers.iter().find(|it| it.is_current).ok_or_else(Error::too_large)?;
        let (folders, name) = (&request.project.folders, path.file_name().unwrap_or_default().to_string_lossy());
        let settings = request.project.settings.within(folders).with_family_of(&name);
        let snapshot = workspace.snapshot(folders, &settings, &request.buffers, task)?;
        let current = snapshot.find(path).ok_or_else(Error::too_large)?;
        let mut points = Points::new(text);
        let selection = points.offset_of(request.selection.0)..points.offset_of(request.selection.1);
        Ok(Self { workspace, folders, task, settings, snapshot, current, text, selection })
    }

    /// Of the selected name, else of the one at the caret, else of what is defined around it.
    pub fn usages(&self) -> Result<Places, Error> {
        let (code, module) = (parse::code(self.name(), self.text), self.module());
        let page = Page { code: &code, module: &module, is_component: is_component(self.name()) };
        let advice = || Error::nothing("this file defines no class, function or variable; select a name");
        let subject = page.subject(self.text, self.selection.clone()).ok_or_else(advice)?;
        let graph = self.graph();
        self.usages_of(&graph, &Sought::new(&graph, self.current, self.text, subject))
    }

    fn usages_of(&self, graph: &Graph, sought: &Sought) -> Result<Places, Error> {
        let mut found = search::run(graph, sought, self.task)?;
        let all = rows::of(&self.snapshot, std::mem::take(&mut found.usages), self.current, self.task)?;
        let mut caveats = self.caveats(sought, &found);
        if all.is_empty() {
            caveats.extend(search::explain_nothing(graph, self.workspace, self.folders, sought, &found, self.task)?);
        }
        Ok(Places { name: sought.name().into(), all, caveat: (!caveats.is_empty()).then(|| caveats.join("; ")) })
    }

    /// What any list may lack.
    fn caveats(&self, sought: &Sought, found: &Found) -> Vec<String> {
        if sought.is_local() {
            return Vec::new();
        }
        let files = self.snapshot.files();
        let is_inside = self.folders.iter().any(|it| files[self.current].folder().starts_with(&it.root));
        let outside =
            (!is_inside).then(|| "this file is in no open folder, so those beside it were not searched".into());
        let unresolved =
            found.unresolved.first().zip(search::some_of(found.unresolved.iter().map(|it| files[it.0].label())));
        let unresolved = unresolved.map(|((_, path), files)| format!("\"{path}\" leads to no file from {files}"));
        [outside, unresolved, self.snapshot.warning()].into_iter().flatten().collect()
    }

    fn name(&self) -> &str {
        self.snapshot.files()[self.current].name()
    }

    fn module(&self) -> Arc<Module> {
        index::module(&self.snapshot.files()[self.current], Detail::Full)
    }

    /// The bytes of the name at the caret, or of the text inside quotes.
    fn mention(&self) -> Result<Range<usize>, Error> {
        let code = parse::code(self.name(), self.text);
        let (tokens, caret) = (Tokens::new(&code, Dialect::of(self.name())), self.selection.start);
        let touching = tokens.all().iter().filter(|token| token.start <= caret && caret <= token.end());
        let bytes = |token: &Token| match token.quoted() {
            Some(inside) => Some(token.start + 1..token.start + 1 + inside.len()),
            None => token.name().map(|_| token.start..token.end()),
        };
        touching.filter_map(bytes).next_back().ok_or_else(|| Error::nothing("no name is here"))
    }

    fn define(&self, mention: Range<usize>) -> Result<Definition, Error> {
        let (module, graph) = (self.module(), self.graph());
        let name = &self.text[mention.clone()];
        let is_quoted = self.text[..mention.start].ends_with(['"', '\'', '`']);
        let import = |import: u32| &module.imports[import as usize];
        let at = |file: usize, at: u32| Definition { file, name: Some(at as usize..at as usize + name.len()) };
        let subject = Subject { name: name.into(), at: mention.start };
        match module.role_at(mention.start) {
            _ if is_quoted && module.sources.iter().any(|source| *source.path == *name) => self.whole_module(name),
            Some(Role::Local(own) | Role::Echo(own) | Role::Declares(own)) => Ok(at(self.current, own)),
            Some(Role::Import(it) | Role::Names(it)) => self.follow(&module, import(it)),
            Some(Role::Key | Role::Exports | Role::Loads(_)) | None => {
                Err(Error::nothing(format!("{name} is no variable")))
            }
            Some(role) => match Sought::new(&graph, self.current, self.text, subject) {
                Sought { variable: Some(it), .. } if role.is_member() => Ok(self.declared(it.origin())),
                Sought { variable: Some(it), .. } if let Some(own) = it.declaration => Ok(at(it.home, own)),
                Sought { member: Some(ref it), .. } if let Some(site) = it.sites.first() => Ok(at(site.file, site.at)),
                _ if role.is_member() => Err(Error::unsure(format!("the owner of {name} is not known"))),
                _ => Err(Error::unsure(format!("{name} is neither declared nor imported in this file"))),
            },
        }
    }

    fn follow(&self, module: &Module, import: &Import) -> Result<Definition, Error> {
        let origin = self.graph().origin(self.current, module, import, None);
        origin.map_or_else(|| self.whole_module(module.path_of(import)), |origin| Ok(self.declared(origin)))
    }

    fn declared(&self, origin: Origin) -> Definition {
        let by_keyword = || {
            let file = &self.snapshot.files()[origin.file];
            let (text, dialect) = (file.text(), Dialect::of(file.name()));
            let code = parse::code(file.name(), &text);
            let declared = declaration::all(&Tokens::new(&code, dialect), dialect);
            declared.iter().find(|it| *it.name == *origin.name).map(|it| it.at)
        };
        let has_name = origin.owner == Owner::Variable || !is_nameless(&origin.name);
        let at = has_name.then(|| origin.declaration.map(|at| at as usize).or_else(by_keyword)).flatten();
        Definition { file: origin.file, name: at.map(|at| at..at + origin.name.len()) }
    }

    fn whole_module(&self, path: &str) -> Result<Definition, Error> {
        let file = self.graph().resolve(self.current, path).exact;
        let file = file.ok_or_else(|| Error::unsure(format!("{path} is not among the files that are searched")))?;
        Ok(Definition { file, name: None })
    }

    fn graph(&self) -> Graph<'_> {
        Graph::new(&self.snapshot, &self.settings, self.folders)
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
        let code = parse::code(file.name(), &text);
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
        let (code, module, graph) = (parse::code(self.name(), self.text), self.module(), self.graph());
        let page = Page { code: &code, module: &module, is_component: is_component(self.name()) };
        let mention = page.name_at(self.selection.start).map_or_else(|| self.mention(), Ok)?;
        let name = code.get(mention.clone()).unwrap_or_default();
        let is_defined = module.definitions.iter().any(|it| it.name == mention);
        if module.role_at(mention.start).is_none() && !is_defined {
            return Err(Error::nothing(format!("{name} is no variable")));
        }
        let sought = Sought::new(&graph, self.current, self.text, Subject { name: name.into(), at: mention.start });
        if !sought.is_declared() && !is_defined {
            return Err(Error::unsure(match sought.member {
                Some(_) => format!("the owner of {name} is not known"),
                None => format!("the declaration of {name} was not found"),
            }));
        }
        self.usages_of(&graph, &sought)
    }

    fn symbols(&self) -> Result<Places, Error> {
        let files = self.snapshot.files();
        let listed: Vec<_> = (0..files.len()).filter(|&file| self.settings.lists(files[file].name())).collect();
        let by_file = parallel::map(&listed, self.task, |&number| {
            let (text, dialect) = (files[number].text(), Dialect::of(files[number].name()));
            if text.len() > MOST_MEAN_LINE_BYTES * text.lines().count() {
                return Vec::new();
            }
            let code = parse::code(files[number].name(), &text);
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
