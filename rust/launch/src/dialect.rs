//! How each family of shells quotes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Posix,
    Csh,
    Fish,
    PowerShell,
    Cmd,
}

/// What surrounds a place in a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    Bare,
    Single,
    Double,
    /// A here-document, `${…}`, an escape: nothing is known to be safe.
    Other,
}

impl Dialect {
    pub fn escape(self) -> char {
        match self {
            Self::Posix | Self::Csh | Self::Fish => '\\',
            Self::PowerShell => '`',
            Self::Cmd => '^',
        }
    }

    /// What expands to a variable's value, in one piece.
    pub fn reference(self, variable: &str, quoting: Quoting) -> Option<String> {
        let bare = match self {
            // It fails if a wrapper such as `sudo` has dropped the variable.
            Self::Posix => format!("\"${{{variable}?}}\""),
            Self::Csh => format!("${{{variable}:q}}"),
            Self::Fish => format!("\"${variable}\""),
            Self::Cmd => format!("\"%{variable}%\""),
            Self::PowerShell => format!("${{env:{variable}}}"),
        };
        match (self, quoting) {
            (Self::Posix | Self::Cmd | Self::PowerShell, Quoting::Double) => Some(bare.trim_matches('"').to_owned()),
            (Self::PowerShell, Quoting::Single) => None,
            _ => outside(&bare, quoting),
        }
    }

    /// What gives an inner shell's reference to that shell unchanged.
    pub fn literal(self, reference: &str, quoting: Quoting) -> Option<String> {
        match self {
            Self::Posix | Self::Csh | Self::Fish => {
                let pieces: Vec<_> = reference.split('\'').map(|piece| format!("'{piece}'")).collect();
                let is_portable = self == Self::Posix || !reference.contains('\\');
                outside(&pieces.join("\"'\""), quoting).filter(|_| is_portable)
            }
            Self::Cmd => (quoting != Quoting::Other).then(|| reference.replace('"', "\\\"")),
            // How it passes quotes on depends on its version.
            Self::PowerShell => None,
        }
    }
}

/// Closes the open quotes before a piece, and opens them again after it.
fn outside(piece: &str, quoting: Quoting) -> Option<String> {
    match quoting {
        Quoting::Bare => Some(piece.to_owned()),
        Quoting::Single => Some(format!("'{piece}'")),
        Quoting::Double => Some(format!("\"{piece}\"")),
        Quoting::Other => None,
    }
}
