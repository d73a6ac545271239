use ferrite_dates::{Clock, DateFormat, Locale};
use serde::Deserialize;

use crate::line::Line;

/// The settings that the core reads, under their own names and with their defaults.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
#[allow(missing_docs)]
pub struct Style {
    pub open_tasks_bullet: String,
    pub done_tasks_bullet: String,
    pub cancelled_tasks_bullet: String,
    pub tasks_bullet_space: Option<String>,
    pub before_tasks_bullet_margin: u8,
    pub translate_tabs_to_spaces: bool,
    pub tab_size: u8,
    pub taskpaper_compatible: bool,
    pub header_to_task: bool,
    pub date_format: String,
    pub before_date_space: String,
    pub done_tag: bool,
    pub done_date: bool,
    pub decimal_minutes: bool,
    pub project_tag: bool,
    pub archive_name: String,
    pub archive_org_filemask: String,
    pub new_on_top: bool,
    pub archive_as_tree: bool,
    pub highlight_due_soon: f64,
    pub due_remain_format: String,
    pub due_overdue_format: String,
    pub stats_format: String,
    pub stats_ignore_archive: bool,
    pub bar_full: String,
    pub bar_empty: String,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            open_tasks_bullet: "☐".into(),
            done_tasks_bullet: "✔".into(),
            cancelled_tasks_bullet: "✘".into(),
            tasks_bullet_space: None,
            before_tasks_bullet_margin: 1,
            translate_tabs_to_spaces: true,
            tab_size: 2,
            taskpaper_compatible: false,
            header_to_task: false,
            date_format: "(%y-%m-%d %H:%M)".into(),
            before_date_space: " ".into(),
            done_tag: true,
            done_date: true,
            decimal_minutes: false,
            project_tag: true,
            archive_name: "Archive:".into(),
            archive_org_filemask: "{dir}{sep}{base}_archive{ext}".into(),
            new_on_top: true,
            archive_as_tree: false,
            highlight_due_soon: 24.0,
            due_remain_format: "{time} remaining".into(),
            due_overdue_format: "{time} overdue".into(),
            stats_format: "$n/$a done ($percent%) $progress Last task @done $last".into(),
            stats_ignore_archive: false,
            bar_full: "■".into(),
            bar_empty: "□".into(),
        }
    }
}

/// Where a task stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum State {
    Open,
    Done,
    Cancelled,
}

impl State {
    pub(crate) const ALL: [Self; 3] = [Self::Open, Self::Done, Self::Cancelled];
}

impl Style {
    /// Reads and writes dates by `date_format`, in the system's language.
    pub fn dates(&self, clock: Clock) -> DateFormat {
        DateFormat::new(&self.date_format, Locale::system(), clock)
    }

    pub(crate) fn bullet(&self, state: State) -> &str {
        match state {
            _ if self.taskpaper_compatible => "-",
            State::Open => &self.open_tasks_bullet,
            State::Done => &self.done_tasks_bullet,
            State::Cancelled => &self.cancelled_tasks_bullet,
        }
    }

    /// The bullet that a task gets in a state. A Markdown box stays one.
    pub(crate) fn bullet_for(&self, line: &Line, state: State) -> String {
        let Some(marker) = line.marker() else { return self.bullet(state).to_owned() };
        match state {
            State::Open => format!("{marker}[ ]"),
            State::Done => format!("{marker}[x]"),
            State::Cancelled => format!("{marker}[-]"),
        }
    }

    /// What goes before a bullet, for each level.
    pub(crate) fn margin(&self) -> String {
        let uses_spaces = self.translate_tabs_to_spaces && !self.taskpaper_compatible;
        if uses_spaces { " ".repeat(self.before_tasks_bullet_margin.into()) } else { "\t".to_owned() }
    }

    /// What goes after a bullet.
    pub(crate) fn gap(&self) -> &str {
        let usual = if self.translate_tabs_to_spaces || self.taskpaper_compatible { " " } else { "\t" };
        self.tasks_bullet_space.as_deref().unwrap_or(usual)
    }
}
