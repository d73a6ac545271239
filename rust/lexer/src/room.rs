//! Keeps a recursive parser of JavaScript from overflowing the stack.

use std::thread;

/// Anything larger is a bundle, whose scopes are not worth the memory.
const MOST_TREE_BYTES: usize = 1 << 20;
/// oxc may read what is inside `(` or `<` twice, so each level can cost another pass. Real code stays far below this.
const MOST_MEAN_DEPTH: usize = 16;
const SPARE_DEPTH: usize = 1 << 20;
const MOST_NESTING: usize = 10_000;
/// oxc recurses without a limit, and each token can be a level. This is twice the most that one was measured to need.
const STACK_PER_TOKEN: usize = if cfg!(debug_assertions) { 32 << 10 } else { 4 << 10 };

/// Runs oxc on a thread whose stack suffices for a text. `None` if the text is too large or nests too deeply, if the
/// stack, which is only reserved, is refused, or if the work panics.
pub fn with_room_for_tree<T: Send>(text: &str, work: impl FnOnce() -> Option<T> + Send) -> Option<T> {
    let tokens = (text.len() <= MOST_TREE_BYTES).then(|| most_tokens(text))??;
    let thread = thread::Builder::new().stack_size((1 << 20) + tokens * STACK_PER_TOKEN);
    thread::scope(|scope| thread.spawn_scoped(scope, work).ok()?.join().ok()?)
}

/// A bound that holds however the text is read. `None` if it nests too deeply.
fn most_tokens(text: &str) -> Option<usize> {
    let (mut tokens, mut in_word, mut rereading) = (0, false, 0);
    let (mut round, mut angled, mut other) = (0_usize, 0_usize, 0_usize);
    for byte in text.bytes() {
        let was_in_word = std::mem::replace(&mut in_word, byte.is_ascii_alphabetic());
        if byte.is_ascii_whitespace() || (in_word && was_in_word) {
            continue;
        }
        match byte {
            b'(' => round += 1,
            b')' => round = round.saturating_sub(1),
            b'<' => angled += 1,
            b'>' => angled = angled.saturating_sub(1),
            b';' => angled = 0,
            b'[' | b'{' => other += 1,
            b']' | b'}' => other = other.saturating_sub(1),
            _ => {}
        }
        (tokens, rereading) = (tokens + 1, rereading + round + angled);
        if round + other > MOST_NESTING || rereading > SPARE_DEPTH + tokens * MOST_MEAN_DEPTH {
            return None;
        }
    }
    Some(tokens)
}
