//! TestBox's JSON as text, with `path:line` on a line of its own for each frame.

use serde_json::Value;

use crate::cfdocs::plain;

struct Report<'a> {
    out: String,
    is_compact: bool,
    /// The project's folder on the server, and here.
    roots: &'a [String; 2],
}

/// `None` if it is something else.
pub fn write(json: &str, is_compact: bool, roots: &[String; 2]) -> Option<String> {
    // Some servers put `//` before all JSON.
    let data: Value = serde_json::from_str(json.trim_start().trim_start_matches("//")).ok()?;
    let (bundles, mut report) =
        (get(&data, "bundleStats").as_array()?, Report { out: String::new(), is_compact, roots });
    for bundle in bundles {
        let exception =
            Some(get(bundle, "globalException")).filter(|it| it.as_object().is_some_and(|it| !it.is_empty()));
        if !is_compact || exception.is_some() || list(bundle, "suiteStats").any(has_trouble) {
            report.line(0, &format!("{}: {}", text(bundle, "path"), totals(bundle)));
            exception.inspect(|it| {
                report.problem(
                    1,
                    &["type", "message", "detail", "stacktrace"].map(|key| text(it, key)).join("\n"),
                    list(it, "tagContext"),
                )
            });
            list(bundle, "suiteStats").for_each(|suite| report.entry(1, suite));
            report.out.push('\n');
        }
    }
    let [bundles, suites, specs] = ["totalBundles", "totalSuites", "totalSpecs"].map(|key| count(&data, key));
    Some(format!("{}{}; {bundles} bundles, {suites} suites, {specs} specs\n", report.out, totals(&data)))
}

impl Report<'_> {
    /// A suite or a spec. The JSON's own limit on nesting bounds the recursion.
    fn entry(&mut self, depth: usize, entry: &Value) {
        if self.is_compact && !has_trouble(entry) {
            return;
        }
        let mark = match &*text(entry, "status").to_lowercase() {
            "passed" => "P",
            "failed" => "!",
            "error" => "X",
            _ => "-",
        };
        self.line(depth, &format!("({mark}) {} ({} ms)", text(entry, "name"), count(entry, "totalDuration")));
        let error = get(entry, "error");
        match mark {
            "!" => self.problem(depth + 1, &text(entry, "failMessage"), list(entry, "failOrigin")),
            "X" => self.problem(depth + 1, &text(error, "message"), list(error, "tagContext")),
            _ => {}
        }
        list(entry, "specStats").chain(list(entry, "suiteStats")).for_each(|inner| self.entry(depth + 1, inner));
    }

    fn problem<'v>(&mut self, depth: usize, message: &str, frames: impl Iterator<Item = &'v Value>) {
        message
            .lines()
            .filter(|it| !it.trim().is_empty())
            .for_each(|line| self.line(depth, &format!("-> {}", line.trim())));
        let [server, here] = self.roots.clone().map(|root| root.replace('\\', "/").trim_end_matches('/').to_owned());
        for frame in frames {
            let path = text(frame, "template").replace('\\', "/");
            let rest = path.strip_prefix(&server).filter(|rest| rest.starts_with('/') && !here.is_empty());
            self.line(
                depth,
                &format!("{}:{}", rest.map_or(path.clone(), |rest| here.clone() + rest), count(frame, "line")),
            );
        }
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.out.extend([&"  ".repeat(depth), text, "\n"]);
    }
}

fn has_trouble(entry: &Value) -> bool {
    ["failed", "error"].contains(&&*text(entry, "status").to_lowercase())
        || list(entry, "specStats").chain(list(entry, "suiteStats")).any(has_trouble)
}

fn totals(data: &Value) -> String {
    let [passed, failed, errors, skipped, time] =
        ["totalPass", "totalFail", "totalError", "totalSkipped", "totalDuration"].map(|key| count(data, key));
    format!("{passed} passed, {failed} failed, {errors} errors, {skipped} skipped in {time} ms")
}

/// Engines differ in the case of their keys.
fn get<'v>(data: &'v Value, key: &str) -> &'v Value {
    data.as_object()
        .into_iter()
        .flatten()
        .find(|(it, _)| it.eq_ignore_ascii_case(key))
        .map_or(&Value::Null, |(_, it)| it)
}

fn list<'v>(data: &'v Value, key: &str) -> impl Iterator<Item = &'v Value> + use<'v> {
    get(data, key).as_array().into_iter().flatten()
}

fn text(data: &Value, key: &str) -> String {
    plain(get(data, key))
}

fn count(data: &Value, key: &str) -> i64 {
    text(data, key).parse::<f64>().unwrap_or_default() as i64
}
