const MOST_CHARS: usize = 200;

/// A line of source as a panel shows it: trimmed, and cut if it is long.
pub fn excerpt(line: &str) -> String {
    line.trim().chars().take(MOST_CHARS).collect()
}
