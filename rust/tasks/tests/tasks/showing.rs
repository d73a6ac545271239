use ferrite_tasks::{Filter, Label, Palette, Style, calendar};

use crate::{Editor, clock};

#[test]
fn statistics_count_tasks() {
    let stats = |format: &str, stats_ignore_archive, text: &str| {
        Editor::new(text, Style { stats_format: format.into(), stats_ignore_archive, ..Style::default() })
            .list()
            .stats()
    };
    let list = "☐ @a @a\n✔ @b @done (24-01-02 10:00)\nnote @a\nArchive:\n✘ @a\n✔ @done (2024-02-01)";
    assert_eq!(
        stats("$o $d $c $n $a $percent {{@a|@b}} {{a{1}}} $last $x", false, list),
        "1 2 1 3 4 75 1/1/1 1/0/1 (2024-02-01) $x"
    );
    assert_eq!(stats("$n/$a {{@a}}", true, list), "1/2 1/0/0");
    let bar = |done: usize| stats("$percent $progress", false, &("✔ a\n".repeat(done) + &"☐ a\n".repeat(300 - done)));
    assert_eq!([20, 299, 300].map(bar), ["6 ", "99 ■■■■■■■■■□", "100 ■■■■■■■■■■"]);
    assert!(stats("{{(}}", false, "").contains("stats_format"));
}

#[test]
fn the_display_has_due_states_time_left_and_counts() {
    let text = "P:\n ☐ @due(24-03-10 10:30) @est(1h30m)\n Q:\n  ☐ @due(+23:) @high @est(45m)\n  ✔ @due(x) @est(9h)\n☐ @due(soon) @due(+2) @due()";
    let editor = Editor::new(text, Style { due_remain_format: "<{time}>".into(), ..Style::default() });
    let (display, chars) = (editor.list().display(0), text.chars().collect::<Vec<_>>());
    let marked = display.regions.iter().flat_map(|(key, spans)| {
        spans.iter().map(|&(a, b)| format!("{key} {}", String::from_iter(&chars[a..b]))).collect::<Vec<_>>()
    });
    assert_eq!(
        marked.collect::<Vec<_>>(),
        ["due_soon @due(+23:)", "high @high", "misformatted @due(soon)", "past_due @due(24-03-10 10:30)"]
    );
    let labels = |labels: Vec<Label>| labels.into_iter().map(|label| label.text).collect::<Vec<_>>();
    assert_eq!(labels(display.remaining), ["1:30 overdue", "&lt;23:00&gt;", "&lt;2 days&gt;"]);
    assert_eq!(labels(display.counts), ["2 open, 1 done, 2h15m left", "1 open, 1 done, 45m left"]);
}

#[test]
fn filters_keep_whole_tags_with_their_projects_and_notes() {
    let editor = Editor::new(
        "A:\n about\n ☐ a @wo‸rk\n  note\n ☐ b @workshop\nB:\n ✔ c @work\n ☐ d @due(+1:)",
        Style::default(),
    );
    let hidden = |filter: Filter| {
        filter
            .hidden
            .iter()
            .map(|&(a, b)| editor.text.chars().take(b).skip(a).collect::<String>())
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(
        hidden(editor.list().filter_by_tags(&editor.selection, false).unwrap()),
        " ☐ b @workshop\nB:\n ✔ c @work\n ☐ d @due(+1:)"
    );
    assert_eq!(hidden(editor.list().filter_by_tags(&editor.selection, true).unwrap()), " ☐ b @workshop| ☐ d @due(+1:)");
    assert!(hidden(editor.list().filter_by_due().unwrap()).ends_with("@workshop| ✔ c @work"));
    assert!(editor.list().filter_by_tags(&[(0, 0)], false).is_err());
}

#[test]
fn estimates_are_read_in_todo_plus_forms_too() {
    let left = |tags: &str| {
        let label = Editor::new(&format!("P:\n ☐ a {tags}"), Style::default()).list().display(0).counts.remove(0).text;
        label.replace("1 open, 0 done", "")
    };
    for tags in ["@2h30m", "@2.5h", "@2h30", "@150min", "@est(2 hours and 30 minutes)", "@2024 @est(2:30)"] {
        assert_eq!(left(tags), ", 2h30m left", "{tags}");
    }
    for tags in ["@2024", "@5pm", "@1st", "@2fa", "@est(and)"] {
        assert_eq!(left(tags), "", "{tags}");
    }
}

#[test]
fn the_timer_shows_the_task_that_was_started_last_less_its_pauses() {
    let timer = |text: &str| Editor::new(text, Style::default()).list().display(0).timer;
    let resumed = "☐ write @1h @started(24-03-10 10:00) @toggle(24-03-10 10:20) @toggle(24-03-10 11:55)";
    assert_eq!(timer(resumed).unwrap(), "⏱ 0:25 of 1h write");
    assert_eq!(
        timer(&format!("☐ old @started(24-03-10 11:00)\n{resumed}")).unwrap(),
        "⏱ 0:25 of 1h write (+1 running)"
    );
    for still in [
        "☐ a @started(24-03-10 10:00) @toggle(24-03-10 10:20)",
        "✔ a @started(24-03-10 10:00)",
        "☐ a @started",
        "☐ a @started(25-01-01 10:00)",
    ] {
        assert_eq!(timer(still), None, "{still}");
    }
}

#[test]
fn a_page_escapes_everything() {
    let editor = Editor::new("☐ <b> & **<i>** <javascript:x> https://a.org/\"x @t(<s>)", Style::default());
    let palette = Palette::from([("page".into(), [("color".into(), "red}</style>".into())].into())]);
    let page = editor.list().html("</title>", &palette);
    for part in [
        "&lt;b&gt; &amp; <b>&lt;i&gt;</b> &lt;javascript:x&gt;",
        "href=\"https://a.org/&quot;x\"",
        "@t(&lt;s&gt;)",
        "&lt;/title&gt;",
    ] {
        assert!(page.contains(part), "{part} in {page}");
    }
    assert_eq!(page.matches("</style>").count(), 1);
}

#[test]
fn the_picker_moves_between_months_without_overflowing_them() {
    let page = |link| calendar(link, &Style::default().dates(clock()));
    assert_eq!(page("").matches("\"pick:2024-03-").count(), 31);
    assert!(page("days:2024-01-31-09-05").contains("\"days:2024-02-29-09-05\""));
    assert_eq!(page("time:2024-01-31-09-05").matches("\"time:").count(), 84);
}
