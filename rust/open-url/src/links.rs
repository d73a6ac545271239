//! Writing deep links, and shortening pasted paths.

use ferrite_paths::spot::unquoted;
use ferrite_paths::{Spot, System, url};

const WORDS: usize = 5;

/// What follows the path in a link to a selection, or else to the line with this number and text.
pub fn deep_link(number: usize, line: &str, selected: &str, lines_only: bool) -> String {
    let selected_lines = selected.trim_end_matches('\n').matches('\n').count();
    if lines_only || (selected.trim().is_empty() && line.trim().is_empty()) {
        return format!(":{number}");
    } else if selected_lines > 0 {
        // A link must fit on one line.
        return format!(":{number}-{}", number + selected_lines);
    } else if !selected.trim().is_empty() && !selected.contains('"') {
        return format!(":{number}:\"{}\"", selected.trim_end_matches('\n'));
    }
    let escaped = |text: &str| {
        text.chars()
            .flat_map(|c| r".^$*+?{}[]\|()/".contains(c).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    if selected.contains('"') {
        // Its quotes would end the other form early.
        return format!(":{number}:/{}/", escaped(selected.trim_end_matches('\n')));
    }
    let (mut pattern, mut rest) = (String::from("^"), line.trim_end());
    for (count, word) in line.split_whitespace().take(WORDS).enumerate() {
        let gap = &rest[..rest.len() - rest.trim_start().len()];
        pattern += if count == 0 && !gap.is_empty() {
            r"\s*"
        } else if gap.len() > 1 || gap == "\t" {
            r"\s+"
        } else {
            gap
        };
        pattern += &escaped(word);
        rest = &rest[gap.len() + word.len()..];
    }
    format!(":{number}:/{pattern}/")
}

/// The shortest way to write the clipboard's path in a file of `folder`, wrapped so that it can be opened again.
pub fn paste(clipboard: &str, folder: Option<&str>, in_backticks: bool, lines_only: bool, system: &System) -> String {
    let (platform, text) = (system.platform, clipboard.trim());
    let text = url::to_path(text, platform).unwrap_or_else(|| text.to_owned());
    if url::scheme(&text).is_some() || text.contains('\n') || text.is_empty() {
        return text;
    }
    let text = unquoted(&text);
    // A folder of `C:/a/b/` is no regular expression.
    let split = Spot::split(text, lines_only).map(|(path, _)| path).filter(|path| path.len() > 1);
    let path = split.unwrap_or(text);
    let suffix = &text[(path.as_ptr().addr() - text.as_ptr().addr()) * 2 + path.len()..];
    let full = system.expand(path);
    let mut forms = vec![path.to_owned()];
    if platform.is_absolute(&platform.with_slashes(&full)) {
        let relative = folder
            .and_then(|folder| platform.relative(folder, &full))
            .map(|it| if it.is_empty() { ".".into() } else { it });
        forms = relative.into_iter().chain([system.abbreviate(&full), platform.normalize(&full)]).collect();
    }
    let best =
        forms.into_iter().min_by_key(|it| (it.split('/').filter(|name| !name.is_empty()).count(), it.chars().count()));
    let link = best.unwrap_or_default() + suffix;
    let needs_quotes = link.contains(|c| " \t<>,[]()\"'`".contains(c));
    let quotes = if in_backticks {
        "`\"'"
    } else if needs_quotes {
        "\"'`"
    } else {
        ""
    };
    quotes
        .chars()
        .find(|&quote| !link.contains(quote))
        .map_or_else(|| link.clone(), |quote| format!("{quote}{link}{quote}"))
}
