//! The formats, whoever writes them.

use std::collections::BTreeMap;

use ferrite_coverage::Mark::{self, Covered, Partial, Uncovered};
use ferrite_coverage::{Format, Report};
use proptest::prelude::*;

type Files = BTreeMap<String, BTreeMap<u64, Mark>>;

fn read(text: impl AsRef<[u8]>) -> Result<Report, String> {
    Report::read(text.as_ref(), None).map_err(|error| error.to_string())
}

fn files_of(report: &Report) -> Files {
    report.files.iter().map(|file| (file.name.clone(), file.marks().collect())).collect()
}

fn only_file(text: &str) -> (Vec<(u64, Mark)>, String) {
    let report = read(text).unwrap();
    assert_eq!(report.files.len(), 1);
    (report.files[0].marks().collect(), report.files[0].totals.to_string())
}

fn write(files: &Files, format: Format) -> String {
    let file = |(name, lines): (&String, &BTreeMap<u64, Mark>)| {
        let line = |(line, mark): (&u64, &Mark)| {
            let (hits, missed) = (u8::from(*mark != Uncovered), u8::from(*mark == Partial));
            match format {
                Format::Clover => {
                    let quote = if line % 5 == 0 { "'" } else { "\"" };
                    let note = if line % 7 == 0 { "note = '/>' " } else { "" };
                    format!("\n<line {note}count='{hits}' type='cond' falsecount='{missed}' num='{line}'/>")
                        .replace('\'', quote)
                }
                Format::Cobertura => {
                    format!("<line number='{line}' hits='{hits}' condition-coverage='{}%'/>", 100 - 50 * missed)
                }
                Format::Jacoco => format!(r#"<line nr="{line}" mi="{}" ci="{hits}" mb="{missed}" cb="0"/>"#, 1 - hits),
                Format::Go => unreachable!(),
                Format::Lcov => format!("DA:{line},{hits}\r\nBRDA:{line},0,a,b,{}\r\n", 1 - missed),
            }
        };
        let (lines, escaped) = (lines.iter().map(line).collect::<String>(), quick_xml::escape::escape(name));
        match format {
            Format::Clover => format!("<package><file name='x' path='{escaped}'>{lines}</file></package>"),
            Format::Cobertura => format!("<class filename='{escaped}'><lines>{lines}</lines></class>"),
            Format::Jacoco => format!("<package name=''><sourcefile name='{escaped}'>{lines}</sourcefile></package>"),
            Format::Go => unreachable!(),
            Format::Lcov => format!("TN:\r\nSF:{name}\r\n{lines}end_of_record\r\n"),
        }
    };
    let body: String = files.iter().map(file).collect();
    match format {
        Format::Clover => format!("<?xml version='1.0'?>\n<coverage><project>{body}</project></coverage>"),
        Format::Cobertura => {
            format!("<!DOCTYPE coverage SYSTEM 'a.dtd'><coverage><packages>{body}</packages></coverage>")
        }
        Format::Jacoco => format!("<report name='r'>{body}</report>"),
        Format::Lcov | Format::Go => body,
    }
}

fn files() -> impl Strategy<Value = Files> {
    let lines = prop::collection::btree_map(1..500u64, prop::sample::select(vec![Uncovered, Partial, Covered]), 0..8);
    prop::collection::btree_map("[a-c/\\\\&<>'\":,é😀 ]{0,8}x", lines, 1..5)
        // The number keeps two spellings from naming one file.
        .prop_map(|files| {
            files.into_iter().zip(0..).map(|((name, lines), index)| (format!("{name}{index}"), lines)).collect()
        })
}

fn formats() -> impl Strategy<Value = Format> {
    prop::sample::select(vec![Format::Clover, Format::Cobertura, Format::Jacoco, Format::Lcov])
}

proptest! {
    #[test]
    fn each_format_reads_back_in_each_unicode_encoding(files in files(), format in formats()) {
        let text = write(&files, format);
        let marked = format!("\u{feff}{text}");
        let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for bytes in [text.into_bytes(), marked.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            let report = read(bytes).unwrap();
            prop_assert_eq!((report.format, files_of(&report)), (format, files.clone()));
        }
    }

    #[test]
    fn usual_and_unusual_spellings_read_alike(lines in prop::collection::vec((0..300u64, any::<u64>(), 0..64u32), 0..40)) {
        let frames = [
            ("<coverage><project><file name='a'>", r#"<line num="§" type="stmt" count="¶"/>"#, "</file></project></coverage>"),
            ("<coverage><project><file name='a'>", r#"<line num="§" count="¶" type="stmt" />"#, "</file></project></coverage>"),
            ("<coverage><packages><class filename='a'><lines>", r#"<line number="§" hits="¶" branch="false"/>"#, "</lines></class></packages></coverage>"),
            ("<report><package><sourcefile name='a'>", r#"<line nr="§" mi="1" ci="¶" mb="2" cb="¶"/>"#, "</sourcefile></package></report>"),
            ("<coverage><packages><class filename='a'><lines>", r#"<line number="§" hits="¶" branch="true" condition-coverage="5% (¶/§)" missing-branches="1,exit"/>"#, "</lines></class></packages></coverage>"),
            ("<report><package><sourcefile name='a'>", r#"<counter type="LINE" missed="§" covered="¶"/>"#, "</sourcefile></package></report>"),
            ("<report><package><class sourcefilename='a'>", r#"<method name="&lt;f" desc="()V" line="§"><counter type="LINE" missed="§" covered="¶"/><counter type="COMPLEXITY" missed="1" covered="§"/></method>"#, "</class><sourcefile name='a'/></package></report>"),
            ("SF:a\n", "DA:§,¶\n", "end_of_record"),
        ];
        for (start, usual, end) in frames {
            let report = |line: &str| {
                let fill = |&(number, hits, shift): &(u64, u64, u32)| line.replace('§', &number.to_string()).replace('¶', &(hits >> shift).to_string());
                read(format!("{start}{}{end}", lines.iter().map(fill).collect::<String>())).unwrap()
            };
            prop_assert_eq!(report(usual), report(&usual.replace('"', "'").replace('\n', ",checksum\n")));
        }
    }

    #[test]
    fn runs_add_up_in_any_order_and_spelling(runs in prop::collection::vec(prop::collection::btree_map(1..20u32, 0..1u64 << 40, 0..9), 1..12)) {
        let mut expected = BTreeMap::<u32, u64>::new();
        let (mut lcov, mut go) = (String::new(), String::new());
        for (run, name) in runs.iter().zip(["src/a", "./src/a", "src//a", r"src\a", "lib/../src/a"].iter().cycle()) {
            lcov += &format!("SF:{name}\n");
            go += "mode: count\n";
            for (line, hits) in run {
                *expected.entry(*line).or_default() += hits;
                lcov += &format!("DA:{line},{hits}\n");
                go += &format!("{name}:{line}.1,{line}.4 1 {hits}\n");
            }
            lcov += "end_of_record\n";
        }
        for report in [Some(lcov), (!expected.is_empty()).then_some(go)].into_iter().flatten() {
            let files = read(report).unwrap().files;
            prop_assert_eq!(files.len(), 1);
            let lines = files[0].measured().lines_in(&"f()\n".repeat(20));
            prop_assert_eq!(&lines.iter().map(|line| (line.number, line.hits)).collect::<BTreeMap<_, _>>(), &expected);
        }
    }

    #[test]
    fn a_report_cut_anywhere_is_refused(files in files(), format in formats(), cut: prop::sample::Index) {
        let text = write(&files, format);
        let start = &text.as_bytes()[..cut.index(text.len())];
        // LCOV has no ending of its own.
        prop_assert_eq!(read(start).is_ok(), start.trim_ascii_end().ends_with(b"end_of_record"));
    }

    #[test]
    fn damage_never_gives_lines_out_of_order(files in files(), format in formats(), at: prop::sample::Index, junk: Vec<u8>) {
        let mut bytes = write(&files, format).into_bytes();
        let at = at.index(bytes.len());
        bytes.splice(at..=at, junk.into_iter().take(6));
        for file in read(bytes).iter().flat_map(|report| &report.files) {
            prop_assert!(file.marks().map(|(line, _)| line).is_sorted_by(|a, b| 0 < *a && a < b));
        }
    }
}

#[test]
fn clover_marks_only_statements_within_the_file_and_takes_the_files_own_totals() {
    let lines = "<line num='0' type='stmt' count='1'/><line num='2' type='method' count='1e25'/>
        <line num='3' type='stmt' count='1e25'/><line num='4' type='stmt' count='0'/><line num='x' type='stmt'/>
        <line num='5' type='stmt' count='2'/><line num='5' type='cond' truecount='2' falsecount='0'/>
        <line num='6' type='cond' count='1'/><line num='10' type='stmt' count='1'/>";
    let report = |metrics: &str| {
        let file = format!(
            "<file name='a'><class><metrics statements='50' coveredstatements='5'/></class>{lines}{metrics}</file>"
        );
        only_file(&format!("<coverage><project>{file}</project><testproject><file name='t'/></testproject></coverage>"))
    };
    let expected = vec![(3, Covered), (4, Uncovered), (5, Partial)];
    assert_eq!(
        report("<metrics loc='9' statements='7' coveredstatements='5'/>"),
        (expected, "5/7 lines (71.43%)".into())
    );
    assert_eq!(report("").1, "3/4 lines (75.00%)");
}

#[test]
fn the_parts_of_one_file_add_up() {
    let tests = "SF:a\nDA:1,1\nDA:2,0\nDA:3,1\nBRDA:1,0,0,1\nBRDA:1,0,1,-\nBRDA:3,0,0,0\nend_of_record\n\
                 SF:a\nDA:1,1\nDA:2,5\nBRDA:1,0,0,0\nBRDA:1,0,1,4\nend_of_record";
    assert_eq!(only_file(tests), (vec![(1, Covered), (2, Covered), (3, Partial)], "3/3 lines (100.00%)".into()));
    let class = |line| {
        format!(
            "<class filename='a'><methods><method hits='0'><lines><line number='9' hits='0'/></lines></method></methods><lines><line number='{line}' hits='1'/></lines></class>"
        )
    };
    let classes = format!("<coverage><packages>{}{}</packages></coverage>", class(1), class(2));
    assert_eq!(only_file(&classes).0, [(1, Covered), (2, Covered)]);
}

#[test]
fn a_declared_encoding_counts_and_entities_from_outside_do_not() {
    let latin = b"<?xml version='1.0' encoding = \"ISO-8859-1\"?><coverage><project><file name='caf\xe9&#x26;'/></project></coverage>";
    assert_eq!(read(latin).unwrap().files[0].name, "café&");
    let outside = "<!DOCTYPE coverage [<!ENTITY e SYSTEM 'Cargo.toml'>]><coverage><sources><source>/a&amp;&e;</source></sources></coverage>";
    assert_eq!(read(outside).unwrap().sources, ["/a&&e;"]);
}

#[test]
fn what_is_wrong_is_named() {
    let deep = format!("<coverage>{}", "<a>".repeat(20_000));
    let faults = [
        (" \n", "empty"),
        ("<testsuites/>", "not a Clover"),
        ("{\"a\": 1}", "not a Clover"),
        ("<coverage><project></coverage>", "XML is broken"),
        ("<report><title/></report>", "not a Clover"),
        ("mode: set\n", "cut short"),
        ("mode: set\na.go:1.1,2.2 1 1\na.go:3.1,", "cut short"),
        ("mode: set\nFAIL\n", "line 2 is not a block"),
        ("<coverage><project><fi", "cut short"),
        (&deep, "10,000 levels"),
    ];
    for (text, reason) in faults {
        assert!(read(text).unwrap_err().contains(reason), "{reason}");
    }
}
