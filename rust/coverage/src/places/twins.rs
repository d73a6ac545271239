//! Tells apart the files that one name could mean, by where their code is.

use crate::fit::Fit;
use crate::measured::Measured;

/// For each entry, the text that it must be of.
pub fn pair(entries: &[Measured], texts: &[String]) -> Vec<Option<usize>> {
    let are_alike = |alike: fn(&Measured, &Measured) -> bool| entries.windows(2).all(|pair| alike(&pair[0], &pair[1]));
    if entries.len() == texts.len() && are_alike(|a, b| a == b) {
        return (0..entries.len()).map(Some).collect();
    }
    // One file that is listed twice, as when two assemblies share it.
    if texts.len() == 1 && are_alike(|a, b| a.lines.iter().map(|it| it.number).eq(b.lines.iter().map(|it| it.number))) {
        return vec![Some(0); entries.len()];
    }

    let fitting = |entry| (0..texts.len()).filter(|index| Fit::of(entry, &texts[*index]).is_flawless()).collect();
    let mut options: Vec<Vec<usize>> = entries.iter().map(fitting).collect();
    let mut paired = vec![None; entries.len()];
    loop {
        let is_alone = |entry: &usize| {
            options[*entry].len() == 1 && options.iter().filter(|others| **others == options[*entry]).count() == 1
        };
        let Some(entry) = (0..entries.len()).find(is_alone) else { return paired };
        let text = options[entry][0];
        paired[entry] = Some(text);
        options.iter_mut().for_each(|others| others.retain(|other| *other != text));
    }
}
