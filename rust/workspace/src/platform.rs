use std::borrow::Cow;

/// The rules that differ between systems. They take the system as a value, so all three are tested on any one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Platform {
    Linux,
    MacOs,
    Windows,
}

impl Platform {
    /// The system that this code runs on.
    pub const HOST: Self = if cfg!(windows) {
        Self::Windows
    } else if cfg!(target_os = "macos") {
        Self::MacOs
    } else {
        Self::Linux
    };

    /// Whether names that differ only in letter case are one file, on the system's usual file system.
    pub fn ignores_case(self) -> bool {
        self != Self::Linux
    }

    /// A form of `path` that is equal for all spellings of its letter case that name one file.
    pub fn fold_case(self, path: &str) -> Cow<'_, str> {
        if self.ignores_case() && path.chars().any(char::is_uppercase) {
            path.to_lowercase().into()
        } else {
            path.into()
        }
    }

    /// `path` with `/` as its only separator.
    pub fn with_slashes(self, path: &str) -> Cow<'_, str> {
        if self == Self::Windows { path.replace('\\', "/").into() } else { path.into() }
    }

    /// Whether a path written with `/` starts at a root or a drive.
    pub fn is_absolute(self, path: &str) -> bool {
        let has_drive = matches!(path.as_bytes(), [drive, b':', b'/', ..] if drive.is_ascii_alphabetic());
        path.starts_with('/') || (self == Self::Windows && has_drive)
    }

    /// Splits a command line into unquoted words as the system's shell would. `None` if a quote is left open.
    pub fn split_words(self, line: &str) -> Option<Vec<String>> {
        if self == Self::Windows { split_windows_words(line) } else { shlex::split(line) }
    }
}

/// The C runtime's rules: only double quotes group, and backslashes are plain unless a quote follows them.
fn split_windows_words(line: &str) -> Option<Vec<String>> {
    let (mut words, mut word) = (Vec::new(), None::<String>);
    let (mut quoted, mut backslashes) = (false, 0);
    for c in line.chars() {
        if c.is_whitespace() && !quoted {
            words.extend(word.take());
        } else if c == '"' {
            let word = word.get_or_insert_default();
            word.truncate(word.len() - usize::div_ceil(backslashes, 2));
            if backslashes % 2 == 1 {
                word.push('"');
            } else {
                quoted = !quoted;
            }
        } else {
            word.get_or_insert_default().push(c);
        }
        backslashes = if c == '\\' { backslashes + 1 } else { 0 };
    }
    words.extend(word);
    (!quoted).then_some(words)
}
