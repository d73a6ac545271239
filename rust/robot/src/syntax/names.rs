//! How names compare.

/// Without case, spaces or underscores.
pub fn letters(name: &str) -> impl Iterator<Item = char> + Clone {
    name.chars().filter(|&c| c != '_' && !c.is_whitespace()).flat_map(char::to_lowercase)
}

pub fn are_same(left: &str, right: &str) -> bool {
    left == right || letters(left).eq(letters(right))
}

/// A hash of a name's letters, to look it up by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

impl Key {
    pub fn of(name: &str) -> Self {
        // FNV-1a.
        let mix = |hash: u64, letter: u32| (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01b3);
        let start = 0xcbf2_9ce4_8422_2325;
        if name.is_ascii() {
            let kept = name.bytes().filter(|&byte| byte != b'_' && !char::from(byte).is_whitespace());
            Self(kept.map(|byte| byte.to_ascii_lowercase().into()).fold(start, mix))
        } else {
            Self(letters(name).map(u32::from).fold(start, mix))
        }
    }
}

/// Whether a name has the typed letters, in order.
pub fn has_in_order(name: &str, typed: &str) -> bool {
    let mut rest = letters(name);
    letters(typed).all(|wanted| rest.any(|c| c == wanted))
}

/// Whether one letter was left out, added, changed or swapped with the next.
///
/// What tells real names apart does not count: the first letter, a digit, a plural, or any slip in a short name.
pub fn is_slip_of(typed: &str, name: &str) -> bool {
    const SHORTEST: usize = 7;
    if letters(typed).next() != letters(name).next() || typed.len().abs_diff(name.len()) > 4 {
        return false;
    }
    let shared = letters(typed).zip(letters(name)).take_while(|(a, b)| a == b).count();
    let rest = |text, skipped| letters(text).skip(shared + skipped);
    let (ours, theirs) = (rest(typed, 0).next(), rest(name, 0).next());
    let is_swap =
        || ours == rest(name, 1).next() && theirs == rest(typed, 1).next() && rest(typed, 2).eq(rest(name, 2));
    match (ours, theirs) {
        (None, None) | (None, Some('s')) | (Some('s'), None) => false,
        _ if ours.into_iter().chain(theirs).any(char::is_numeric) || letters(name).count() < SHORTEST => false,
        _ => [(1, 0), (0, 1), (1, 1)].iter().any(|&(a, b)| rest(typed, a).eq(rest(name, b))) || is_swap(),
    }
}

/// The names that are most like one that is not known, the best first.
pub fn most_alike<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let names: Vec<_> = names.into_iter().collect();
    let plain: Vec<String> = names.iter().map(|name| letters(name).collect()).collect();
    let mut choices: Vec<_> = plain.iter().map(String::as_str).collect();
    choices.sort_unstable();
    choices.dedup();
    let typed: String = letters(typed).collect();
    let best = similar::get_close_matches(&*typed, &choices, 3, 0.75);
    best.into_iter().filter_map(|choice| plain.iter().position(|it| it == choice)).map(|place| names[place]).collect()
}
