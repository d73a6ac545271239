//! What curl makes of a URL, and of a file of cookies.

use ferrite_text::pattern;

use crate::Error;

/// Without `--globoff`, brackets and braces stand for several URLs, unless a backslash comes first.
pub fn unglobbed(url: &str) -> Result<String, Error> {
    let mut has_several = false;
    let plain = |found: &regex::Captures| match (found.name("escaped"), found.name("set")) {
        (Some(character), _) => character.as_str().to_owned(),
        (None, Some(set)) if !set.as_str().contains(',') => set.as_str().to_owned(),
        _ => {
            has_several = true;
            String::new()
        }
    };
    let glob = pattern!(r"\\(?<escaped>[\[\]{}])|\{(?<set>[^{}\\]*)\}|\[(?:\d+-\d+|[a-zA-Z]-[a-zA-Z])(?::\d+)?\]");
    let url = glob.replace_all(url, plain).into_owned();
    match has_several {
        true => {
            Err(Error::malformed("to curl this URL's brackets stand for several; with --globoff they go out as typed"))
        }
        false => Ok(url),
    }
}

/// A URL in the parts that options change.
pub struct Target {
    /// The scheme and the authority.
    origin: String,
    pub path: String,
    query: Option<String>,
}

impl Target {
    pub fn of(url: &str) -> Self {
        let url = url.split('#').next().unwrap_or(url);
        let (url, query) = url.split_once('?').map_or((url, None), |(url, query)| (url, Some(query.to_owned())));
        let authority = pattern!(r"\A\w+://").find(url).map_or(0, |scheme| scheme.end());
        let (origin, path) = url.split_at(url[authority..].find('/').map_or(url.len(), |at| authority + at));
        // With a scheme, no `Host` header or setting is taken for the address.
        let scheme = if authority == 0 && !origin.is_empty() { "http://" } else { "" };
        Self { origin: format!("{scheme}{origin}"), path: if path.is_empty() { "/" } else { path }.into(), query }
    }

    pub fn add_query(&mut self, more: &str) {
        let query = self.query.get_or_insert_default();
        if !query.is_empty() && !query.ends_with('&') {
            query.push('&');
        }
        query.push_str(more);
    }

    pub fn remove_dot_segments(&mut self) {
        let mut kept = Vec::new();
        for segment in self.path.split('/').skip(1) {
            match segment {
                "." => {}
                ".." => _ = kept.pop(),
                name => kept.push(name),
            }
        }
        kept.extend((self.path.ends_with("/.") || self.path.ends_with("/..")).then_some(""));
        self.path = format!("/{}", kept.join("/"));
    }

    pub fn url(&self) -> String {
        format!("{}{}{}", self.origin, self.path, self.query.as_ref().map(|it| format!("?{it}")).unwrap_or_default())
    }

    /// The `name=value` of each that is for this URL, from a file in Netscape's format.
    pub fn cookies_in(&self, jar: &str) -> Vec<String> {
        let host = pattern!(r"\A\w+://(?:.*@)?|:\d*\z").replace_all(&self.origin, "").to_lowercase();
        let fitting = |line: &str| {
            let fields: Vec<_> = line.trim_start_matches("#HttpOnly_").split('\t').collect();
            let [domain, covers_subdomains, path, is_secure, expiry, name, value] = fields[..] else { return None };
            let domain = domain.trim_start_matches('.').to_lowercase();
            let is_its_host = host == domain || (covers_subdomains == "TRUE" && host.ends_with(&format!(".{domain}")));
            let below = self.path.strip_prefix(path.trim_end_matches('/'))?;
            let is_alive = expiry.parse().is_ok_and(|time: i64| time == 0 || time > chrono::Utc::now().timestamp());
            let is_safe = is_secure != "TRUE" || self.origin.starts_with("https:");
            (is_its_host && (below.is_empty() || below.starts_with('/')) && is_alive && is_safe)
                .then(|| format!("{name}={value}"))
        };
        jar.lines().filter_map(fitting).collect()
    }
}
