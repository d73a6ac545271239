//! A run as JUnit's XML: one suite, with a case for each test, and for each request that has none or got no response.

use std::io;
use std::time::Duration;

use ferrite_rester::Outcome;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

struct Case {
    request: String,
    name: String,
    time: Duration,
    fault: Option<Fault>,
    log: String,
}

struct Fault {
    /// A `failure` is a test's, and an `error` a request's.
    element: &'static str,
    message: String,
    place: String,
}

pub fn report(file: &str, outcomes: &[Outcome]) -> io::Result<Vec<u8>> {
    let cases: Vec<_> = outcomes.iter().flat_map(cases_of).collect();
    let count =
        |element| cases.iter().filter(|case| case.fault.as_ref().is_some_and(|it| it.element == element)).count();
    let totals = [
        ("name", spellable(file)),
        ("tests", cases.len().to_string()),
        ("failures", count("failure").to_string()),
        ("errors", count("error").to_string()),
        ("time", seconds(cases.iter().map(|case| case.time).sum())),
    ];
    let totals = || totals.iter().map(|(name, value)| (*name, value.as_str()));
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer.create_element("testsuites").with_attributes(totals()).write_inner_content(|writer| {
        let suite = writer.create_element("testsuite").with_attributes(totals());
        suite.write_inner_content(|writer| cases.iter().try_for_each(|case| write(case, writer))).map(drop)
    })?;
    Ok([writer.into_inner(), b"\n".into()].concat())
}

fn cases_of(outcome: &Outcome) -> Vec<Case> {
    let written = Some(outcome.request.clone()).filter(|request| !request.is_empty());
    let request = outcome.name.clone().or(written).unwrap_or_else(|| format!("line {}", outcome.place.line));
    let case = |name: &str, fault| Case {
        request: request.clone(),
        name: name.into(),
        time: Duration::ZERO,
        fault,
        log: String::new(),
    };
    let mut cases = Vec::new();
    if outcome.error.is_some() || outcome.tests.is_empty() {
        let fault =
            outcome.error.clone().map(|message| Fault { element: "error", message, place: outcome.place.to_string() });
        cases.push(case(&request, fault));
    }
    for test in &outcome.tests {
        let fault =
            test.failure.clone().map(|message| Fault { element: "failure", message, place: test.place.to_string() });
        cases.push(case(&test.name, fault));
    }
    cases[0].time = outcome.elapsed;
    cases[0].log = outcome.log.join("\n");
    cases
}

fn write(case: &Case, writer: &mut Writer<Vec<u8>>) -> io::Result<()> {
    let (request, name, time) = (spellable(&case.request), spellable(&case.name), seconds(case.time));
    let element =
        writer.create_element("testcase").with_attributes([("classname", &*request), ("name", &name), ("time", &time)]);
    if case.fault.is_none() && case.log.is_empty() {
        return element.write_empty().map(drop);
    }
    let inside = |writer: &mut Writer<Vec<u8>>| {
        if let Some(fault) = &case.fault {
            let element = writer.create_element(fault.element).with_attribute(("message", &*spellable(&fault.message)));
            element.write_text_content(BytesText::new(&spellable(&format!("{}: {}", fault.place, fault.message))))?;
        }
        if !case.log.is_empty() {
            writer.create_element("system-out").write_text_content(BytesText::new(&spellable(&case.log)))?;
        }
        Ok(())
    };
    element.write_inner_content(inside).map(drop)
}

fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

/// XML has no way to write these characters.
fn spellable(text: &str) -> String {
    text.replace(|c: char| (c < ' ' && !"\t\n\r".contains(c)) || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
