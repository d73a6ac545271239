//! The habits of the tools that write reports.

use ferrite_coverage::Mark::{self, Covered, Partial, Uncovered};
use ferrite_coverage::{Method, Report};

fn read(text: &str) -> Report {
    Report::read(text.as_bytes(), None).unwrap()
}

fn marks(report: &Report) -> Vec<(u64, Mark)> {
    report.files[0].marks().collect()
}

fn totals(report: &Report) -> Vec<String> {
    report.files.iter().map(|file| format!("{}: {}", file.name, file.totals)).collect()
}

/// A line for each character: `0` and `1` are hits, and a space is no line.
fn lines(hits: &str) -> String {
    let line = |(hits, number)| format!("<line number='{number}' hits='{hits}'/>");
    format!("<lines>{}</lines>", hits.chars().zip(1..).filter(|(hits, _)| *hits != ' ').map(line).collect::<String>())
}

#[test]
fn grcov_lists_a_functions_lines_under_its_method_alone() {
    let methods = format!("<methods><method>{}</method><method>{}</method></methods>", lines("11"), lines("  0"));
    let report =
        |own| read(&format!("<coverage><packages><class filename='a'>{methods}{own}</class></packages></coverage>"));
    assert_eq!(marks(&report(lines(""))), [(1, Covered), (2, Covered), (3, Uncovered)]);
    assert_eq!(marks(&report(lines("1  0"))), [(1, Covered), (2, Covered), (3, Uncovered), (4, Uncovered)]);
}

fn phpunit(root: &str, files: &[(&str, &str, &str)]) -> Report {
    let package = |(name, share, hits): &(&str, &str, &str)| {
        let class = format!("<class name='{name}' filename='{name}'>{}</class>", lines(hits));
        format!("<package name='{name}' line-rate='{share}'>{}</package>", class.repeat(2 * hits.len().min(1)))
    };
    let packages: String = files.iter().map(package).collect();
    read(&format!("<coverage {root} version='0.4'><packages>{packages}</packages></coverage>"))
}

#[test]
fn phpunits_unlisted_lines_are_counted_where_only_one_count_fits() {
    let files = [("a.php", "0.6", "1"), ("b.php", "0.5", "10"), ("c.php", "0.33333333333333", "")];
    let report = phpunit("lines-covered='5' lines-valid='10'", &files);
    assert_eq!(
        totals(&report),
        ["a.php: 3/5 lines (60.00%)", "b.php: 1/2 lines (50.00%)", "c.php: 1/3 lines (33.33%)"]
    );
    assert_eq!(report.files[0].measured().lines[0].hits, 1);
}

#[test]
fn phpunits_own_share_stands_where_the_count_is_open() {
    let report = phpunit("lines-covered='7' lines-valid='12'", &[("a.php", "0.6", "1"), ("b.php", "0.5", "10")]);
    assert_eq!(totals(&report), ["a.php: 60.00% (the report lists only 1 of the lines)", "b.php: 1/2 lines (50.00%)"]);
    assert_eq!(report.unlisted.to_string(), "5/9 lines (55.56%)");
}

#[test]
fn a_php_method_on_one_line_is_marked() {
    let report = |lines: &[(&str, u8)], statements: usize| {
        let line = |(&(kind, count), number)| format!("<line num='{number}' type='{kind}' count='{count}'/>");
        let lines: String = lines.iter().zip(1..).map(line).collect();
        let metrics = format!("<metrics statements='{statements}' coveredstatements='0'/>");
        marks(&read(&format!("<coverage><project><file name='a'>{lines}{metrics}</file></project></coverage>")))
    };
    let methods = [("method", 0), ("method", 2), ("stmt", 2), ("method", 1)];
    assert_eq!(report(&methods, 3), [(1, Uncovered), (3, Covered), (4, Covered)]);
    // Abstract methods, which older versions list.
    assert_eq!(report(&methods, 1), [(3, Covered)]);
    let then_a_function = [("method", 1), ("stmt", 1), ("method", 0), ("stmt", 0)];
    assert_eq!(report(&then_a_function, 3), [(2, Covered), (3, Uncovered), (4, Uncovered)]);
}

#[test]
fn complexity_and_crap_come_from_each_format_that_has_them() {
    let clover = "<coverage><project><file name='a'><line num='1' type='method' name='f&lt;' complexity='4' crap='6'/>
        </file></project></coverage>";
    let cobertura = format!(
        "<coverage><packages><class filename='a'><methods><method name='f&lt;' complexity='4'>{0}</method></methods>{0}\
         </class></packages></coverage>",
        lines("10")
    );
    let jacoco = "<report><package name='p'><class sourcefilename='A.java'><method name='f&lt;' line='1'>
        <counter type='LINE' missed='1' covered='1'/><counter type='COMPLEXITY' missed='3' covered='1'/></method></class>
        <sourcefile name='A.java'/></package></report>";
    for text in [clover, &cobertura, jacoco] {
        let expected = Method { name: "f<".into(), line: 1, complexity: 4, crap: 6.0 };
        assert_eq!(read(text).files[0].measured().methods, [expected]);
    }
}

#[test]
fn jacoco_keeps_modules_apart_and_marks_lines_that_ran_in_part() {
    let module = |name, lines| {
        format!(
            "<group name='{name}'><package name='com/x'><sourcefile name='A.java'>{lines}</sourcefile></package></group>"
        )
    };
    let first =
        module("a", "<line nr='1' mi='2' ci='1'/><line nr='2' mi='0' ci='4' mb='0' cb='2'/><line nr='3' mi='1'/>");
    let second = module("b", "<line nr='1'/><counter type='LINE' missed='1' covered='0'/>");
    let report =
        read(&format!("<report><sessioninfo/>{first}{second}<counter type='LINE' missed='2' covered='2'/></report>"));
    assert_eq!(marks(&report), [(1, Partial), (2, Covered), (3, Uncovered)]);
    assert_eq!(totals(&report), ["com/x/A.java: 2/3 lines (66.67%)", "com/x/A.java: 0/1 lines (0.00%)"]);
    assert_eq!((report.files[1].marks().count(), report.has_counts), (0, false));
}

#[test]
fn go_counts_statements_and_marks_only_the_lines_that_hold_them() {
    let text =
        "func f(a int) int {\n\t// why\n\tif a > 0 {\n\t\treturn 1\n\t}\n\n\tif a < 0 { return 2 }\n\treturn 0\n}\n";
    let blocks = ["1.19,3.11 1 2", "3.11,5.3 1 0", "7.2,7.11 1 2", "7.11,7.23 1 0", "8.2,8.10 1 2"];
    let report = read(&format!("mode: count\n{}", blocks.map(|block| format!("C:/a.go:{block}\n")).concat()));
    let lines = report.files[0].measured().lines_in(text);
    let marks: Vec<_> = lines.iter().map(|line| (line.number, line.mark())).collect();
    assert_eq!(marks, [(3, Covered), (4, Uncovered), (7, Partial), (8, Covered)]);
    assert_eq!(totals(&report), ["C:/a.go: 3/5 statements (60.00%)"]);
}
