//! `regex/format/flags`, as in the editor's snippets.

use ferrite_text::UserRegex;

pub fn substitute(value: &str, rule: &str) -> Result<String, String> {
    let mut is_escaped = false;
    let mut parts = rule.splitn(3, |c| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = c == '\\' && !was_escaped;
        c == '/' && !was_escaped
    });
    let [pattern, format, flags] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let regex = UserRegex::new(&format!("{}{pattern}", if flags.contains('i') { "(?i)" } else { "" }))
        .map_err(|it| it.to_string())?;
    let (mut out, mut end) = (Writer::default(), 0);
    for groups in regex.all_groups(value).into_iter().take(if flags.contains('g') { usize::MAX } else { 1 }) {
        let Some(whole) = groups[0].clone() else { continue };
        out.text += &value[end..whole.start];
        out.format(format, &|number| Some(&value[groups.get(number)?.clone()?]));
        (end, out.all, out.next) = (whole.end, None, None);
    }
    Ok(out.text + &value[end..])
}

/// The flags say whether to raise or lower the case of all that follows, and of the next letter.
#[derive(Default)]
struct Writer {
    text: String,
    all: Option<bool>,
    next: Option<bool>,
}

impl Writer {
    fn push(&mut self, text: &str) {
        for c in text.chars() {
            match self.next.take().or(self.all) {
                Some(true) => self.text.extend(c.to_uppercase()),
                Some(false) => self.text.extend(c.to_lowercase()),
                None => self.text.push(c),
            }
        }
    }

    fn format<'v>(&mut self, mut format: &str, group: &dyn Fn(usize) -> Option<&'v str>) {
        let token = ferrite_text::pattern!(
            r"(?s)^(?:[$\\]([0-9]+)|\$\{([0-9]+)\}|\$(&)|\\(.)|\(\?([0-9]+):?([^:()]*)(?::([^()]*))?\)|.)"
        );
        while let Some(found) = token.captures(format) {
            format = &format[found[0].len()..];
            let number = |at: usize| found.get(at).map(|it| it.as_str().parse().unwrap_or(0));
            match (number(1).or(number(2)).or(number(3)), found.get(4).map(|it| it.as_str()), number(5)) {
                (Some(number), ..) => self.push(group(number).unwrap_or_default()),
                (_, Some(case @ ("u" | "l")), _) => self.next = Some(case == "u"),
                (_, Some(case @ ("U" | "L" | "E")), _) => self.all = (case != "E").then_some(case == "U"),
                (_, Some(other), _) => self.push(other),
                (_, _, Some(number)) => self
                    .format(found.get(if group(number).is_some() { 6 } else { 7 }).map_or("", |it| it.as_str()), group),
                _ => self.push(&found[0]),
            }
        }
    }
}
