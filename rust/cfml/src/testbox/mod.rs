//! Runs TestBox through its runner's address, and lists a spec's titles.

mod report;

use std::path::{Path, PathBuf};

use ferrite_workspace::{Task, join, read_text};
use serde_json::Value;
use url::Url;

use ferrite_language::Place;

use crate::cfdocs::plain;
use crate::{Error, Session};

/// A whole suite runs before the first byte comes.
const PATIENCE_SECONDS: f64 = 3600.0;
const BLOCKS: [&str; 8] = ["describe", "it", "feature", "scenario", "story", "given", "when", "then"];

/// The `testbox` objects, of which the first that has a key counts.
pub struct Config {
    /// Each with the folder at which its paths start.
    layers: Vec<(Value, PathBuf)>,
}

impl Config {
    /// The project's, each folder's `box.json`, and the package's.
    pub fn new(project: Value, package: Value, base: &Path, folders: &[PathBuf]) -> Self {
        let of_box = |folder: &PathBuf| {
            let data: Value = serde_json::from_str(&read_text(&folder.join("box.json"))?).ok()?;
            Some((data["testbox"].clone(), folder.clone()))
        };
        let layers = [(project, base.into())]
            .into_iter()
            .chain(folders.iter().filter_map(of_box))
            .chain([(package, base.into())]);
        Self { layers: layers.collect() }
    }

    /// Each one's label and address.
    pub fn runners(&self) -> Vec<(String, String)> {
        match self.get("/runner").0 {
            Value::String(url) => vec![(String::new(), url.clone())],
            Value::Array(all) => all
                .iter()
                .filter_map(Value::as_object)
                .flatten()
                .map(|(label, url)| (label.clone(), plain(url)))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// `kind` is `project`, or `directory` or `cfc` for the tests of `file`. Whatever goes wrong names the address.
    pub fn run(&self, runner: &str, kind: &str, file: Option<&Path>, task: &Task) -> Result<String, Error> {
        let url = self.address(runner, kind, file)?;
        let mut shown = url.clone();
        let _ = shown.set_password(None);
        let reply =
            ferrite_http::get(url.as_str(), PATIENCE_SECONDS, task).map_err(|error| format!("{shown}: {error}"))?;
        let (written, base) = self.get("/results/sublime_root");
        let here = plain(written).replace('\\', "/");
        let is_relative = !here.is_empty() && !here.starts_with('/') && here.get(1..2) != Some(":");
        let here = if is_relative { join(base, here).to_string_lossy().into_owned() } else { here };
        let roots = [plain(self.get("/results/server_root").0), here];
        let report = report::write(&reply.text(), self.get("/reporter").0 != "text", &roots);
        report
            .map(|text| format!("{shown}\n\n{text}"))
            .ok_or_else(|| format!("{shown} did not answer with TestBox's JSON, but with {}", reply.title()).into())
    }

    fn address(&self, runner: &str, kind: &str, file: Option<&Path>) -> Result<Url, Error> {
        let mut url =
            Url::parse(runner).map_err(|error| format!("the runner {runner:?} is not an address: {error}"))?;
        let mut added = vec![("reporter", "json".to_owned())];
        if kind != "project" {
            let (written, base) = self.get("/tests_root");
            let (root, file) =
                (join(base, plain(written).replace('\\', "/")), file.ok_or("save the file first")?.with_extension(""));
            let inside = file
                .strip_prefix(&root)
                .map_err(|_| format!("this file is not under the tests_root, {}", root.display()))?;
            let names: Vec<_> = inside.iter().map(|it| it.to_string_lossy()).collect();
            added.push(("directory", names[..names.len().saturating_sub(1)].join(".")));
            added.extend((kind == "cfc").then(|| ("testBundles", names.join("."))));
        }
        let is_replaced = |key: &str| {
            ["reporter", "directory", "testBundles"]
                .iter()
                .take(if kind == "project" { 1 } else { 3 })
                .any(|it| it.eq_ignore_ascii_case(key))
        };
        let kept = url
            .query()
            .unwrap_or_default()
            .split('&')
            .filter(|pair| !pair.is_empty() && !pair.split('=').next().is_some_and(is_replaced));
        url.set_query(Some(&kept.collect::<Vec<_>>().join("&")));
        url.query_pairs_mut().extend_pairs(added);
        Ok(url)
    }

    fn get(&self, pointer: &str) -> (&Value, &Path) {
        let mut found = self.layers.iter().filter_map(|(layer, base)| Some((layer.pointer(pointer)?, &**base)));
        found.find(|(value, _)| !value.is_null() && *value != "").unwrap_or((&Value::Null, &self.layers[0].1))
    }
}

impl Session<'_> {
    /// The titles of `describe`, `it` and their kin, indented by their depth.
    pub fn spec_outline(&self) -> Vec<Place> {
        let (tokens, mut ends) = (&self.tokens, Vec::new());
        let mut locator = self.request.locator(self.path, self.text);
        let calls = (0..tokens.all.len())
            .filter(|&it| tokens[it].is_any(&BLOCKS) && tokens[it + 1].is("(") && !tokens.before(it).is_dot());
        let place = |index: usize| {
            let items = tokens.items(index + 1, tokens.partner(index + 1).unwrap_or(index + 5));
            let named = items.iter().find(|it| tokens[it.start].is_any(&["title", tokens[index].text]) && it.len() > 2);
            let title = &tokens[named.map_or(index + 2, |it| it.start + 2)];
            while ends.pop_if(|end| *end <= index).is_some() {}
            let label = format!("{}{}: {}", "    ".repeat(ends.len().min(20)), tokens[index].text, title.string()?);
            ends.push(tokens.after(index + 1));
            Some(Place { title: Some(label), ..locator.place(title.span()) })
        };
        calls.filter_map(place).collect()
    }
}
