use std::collections::HashMap;

use ferrite_workspace::Platform;

use crate::pattern;

/// The user's surroundings, as values, so that any platform's can be tested.
#[derive(Clone, Debug)]
pub struct System {
    /// Whose rules apply.
    pub platform: Platform,
    /// What `~` stands for.
    pub home: String,
    /// The environment.
    pub variables: HashMap<String, String>,
}

impl System {
    /// This process's.
    pub fn host() -> Self {
        let variables =
            std::env::vars_os().filter_map(|(key, value)| key.into_string().ok().zip(value.into_string().ok()));
        let home = std::env::home_dir().unwrap_or_default().to_string_lossy().into_owned();
        Self { platform: Platform::HOST, home, variables: variables.collect() }
    }

    /// Expands a `~` that is the whole first name.
    pub fn expand_home(&self, path: &str) -> String {
        match path.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(['/', '\\'])) {
            Some(rest) => format!("{}{rest}", self.home),
            None => path.to_owned(),
        }
    }

    /// Expands `$NAME`, `${NAME}` and, on Windows, `%NAME%`. One that is not set stays as it is.
    pub fn expand_variables(&self, path: &str) -> String {
        let is_windows = self.platform == Platform::Windows;
        let value = |name: &str| {
            let other_case = || self.variables.iter().find(|(key, _)| is_windows && key.eq_ignore_ascii_case(name));
            self.variables.get(name).or_else(|| other_case().map(|(_, value)| value))
        };
        let path = shellexpand::env_with_context_no_errors(path, value);
        if !is_windows {
            return path.into_owned();
        }
        let replace = |found: &regex::Captures| value(&found[1]).map_or(&found[0], |it| it).to_owned();
        pattern!(r"%([A-Za-z0-9_()]+)%").replace_all(&path, replace).into_owned()
    }

    /// Both of the above.
    pub fn expand(&self, path: &str) -> String {
        self.expand_home(&self.expand_variables(path))
    }

    /// With `~` for the home folder, and `/` as the separator.
    pub fn abbreviate(&self, path: &str) -> String {
        match self.platform.inside(&self.home, path).filter(|_| self.home.len() > 1) {
            Some(rest) if rest.is_empty() => "~".to_owned(),
            Some(rest) => format!("~/{rest}"),
            None => self.platform.with_slashes(path).into_owned(),
        }
    }
}
