use std::collections::BTreeMap;
use std::path::PathBuf;

use ferrite_http::{AddressDefaults, Identity, Options};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// These choose a program, or whom to trust.
const USERS_OWN: [&str; 6] =
    ["ca_file", "client_certificates", "curl_command", "curl_options", "insecure_hosts", "proxy"];
/// What only the editor reads.
const EDITORS_OWN: [&str; 9] = [
    "output_request",
    "output_response_body",
    "output_response_headers",
    "request_focus",
    "response_buffer",
    "response_commands",
    "response_group",
    "response_group_clean",
    "response_scratch",
];

/// The keys of `RESTer.sublime-settings` that the core needs. Those that are left out are as that file ships them.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(default)]
#[allow(missing_docs)]
pub struct Settings {
    pub body_only: bool,
    pub ca_file: String,
    /// By `host` or `host:port`.
    pub client_certificates: BTreeMap<String, ClientCertificate>,
    pub curl_command: String,
    pub curl_options: Vec<String>,
    pub(crate) default_headers: DefaultHeaders,
    pub default_response_encodings: Vec<String>,
    pub follow_redirect_status_codes: Vec<i64>,
    pub follow_redirects: bool,
    pub form_field_end: String,
    pub form_field_start: String,
    pub format_response: bool,
    pub host: Option<String>,
    pub(crate) http_client: Program,
    pub insecure_hosts: Vec<String>,
    pub(crate) port: Option<Scalar>,
    pub protocol: String,
    pub proxy: String,
    pub remember_cookies: bool,
    pub request_commands: Vec<Value>,
    /// In seconds; 0 for none.
    pub timeout: f64,
}

/// PEM files.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[allow(missing_docs)]
pub struct ClientCertificate {
    pub cert: PathBuf,
    /// `None` if it is in the certificate's file.
    pub key: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
pub enum DefaultHeaders {
    Pairs(Vec<(String, Scalar)>),
    Object(BTreeMap<String, Scalar>),
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged)]
pub enum Scalar {
    Text(String),
    Number(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub enum Program {
    #[serde(rename = "python")]
    BuiltIn,
    #[serde(rename = "curl")]
    Curl,
}

/// What stands around a form's field of several lines.
#[derive(Clone, Debug, Deserialize)]
#[allow(missing_docs)]
pub struct FormMarks {
    pub start: String,
    pub end: String,
}

impl Default for Settings {
    fn default() -> Self {
        let headers = [("Accept-Encoding", "gzip, deflate"), ("Cache-control", "no-cache")];
        Self {
            body_only: false,
            ca_file: String::new(),
            client_certificates: BTreeMap::new(),
            curl_command: "curl".into(),
            curl_options: Vec::new(),
            default_headers: DefaultHeaders::Object(
                headers.map(|(name, it)| (name.into(), Scalar::Text(it.into()))).into(),
            ),
            default_response_encodings: ["utf-8", "ISO-8859-1", "ascii"].map(String::from).into(),
            follow_redirect_status_codes: vec![300, 301, 302, 303, 307, 308],
            follow_redirects: true,
            form_field_end: r#"""""#.into(),
            form_field_start: r#"""""#.into(),
            format_response: true,
            host: None,
            http_client: Program::BuiltIn,
            insecure_hosts: Vec::new(),
            port: None,
            protocol: "http".into(),
            proxy: String::new(),
            remember_cookies: true,
            request_commands: vec!["auto_form_encode".into(), "merge_variables".into()],
            timeout: 15.0,
        }
    }
}

impl Scalar {
    fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
        }
    }
}

impl Settings {
    /// Under a request's `@name: value` lines. Each that has no effect gets a note.
    pub(crate) fn overridden(mut self, overrides: Map<String, Value>, notes: &mut Vec<String>) -> Self {
        for (key, value) in overrides {
            let Ok(Value::Object(mut all)) = serde_json::to_value(&self) else { break };
            let problem = if USERS_OWN.contains(&&*key) {
                "which only a settings file may set"
            } else if EDITORS_OWN.contains(&&*key) || value.is_null() {
                continue;
            } else if all.insert(key.clone(), value).is_none() {
                "which is no setting"
            } else if let Ok(changed) = serde_json::from_value(all.into()) {
                self = changed;
                continue;
            } else {
                "whose value is of the wrong type"
            };
            notes.push(format!("ignored @{key}, {problem}"));
        }
        self
    }

    pub(crate) fn default_headers(&self) -> ferrite_http::Headers {
        ferrite_http::Headers(match &self.default_headers {
            DefaultHeaders::Pairs(pairs) => pairs.iter().map(|(name, it)| (name.clone(), it.text())).collect(),
            DefaultHeaders::Object(map) => map.iter().map(|(name, it)| (name.clone(), it.text())).collect(),
        })
    }

    /// Only if forms are to be encoded.
    pub(crate) fn form_marks(&self) -> Option<FormMarks> {
        let encodes = self.request_commands.iter().any(|it| it.get("name").unwrap_or(it) == "auto_form_encode");
        encodes.then(|| FormMarks { start: self.form_field_start.clone(), end: self.form_field_end.clone() })
    }

    pub(crate) fn options(&self) -> Options {
        let identity = |(host, files): (&String, &ClientCertificate)| Identity {
            host: host.clone(),
            certificate: files.cert.clone(),
            key: files.key.clone(),
        };
        let codes = self.follow_redirect_status_codes.iter().filter_map(|&code| code.try_into().ok());
        let curl = || [&self.curl_command].into_iter().chain(&self.curl_options).cloned().collect();
        Options {
            ca_file: self.ca_file.clone(),
            curl: (self.http_client == Program::Curl).then(curl),
            encodings: self.default_response_encodings.clone(),
            identities: self.client_certificates.iter().map(identity).collect(),
            insecure_hosts: self.insecure_hosts.clone(),
            proxy: self.proxy.clone(),
            redirect_codes: codes.filter(|_| self.follow_redirects).collect(),
            remember_cookies: self.remember_cookies,
            timeout: self.timeout,
        }
    }

    pub(crate) fn address_defaults(&self) -> Result<AddressDefaults<'_>, crate::Error> {
        let parse = |text: String| text.parse().map_err(|_| crate::Error::Malformed(format!("{text:?} is no port")));
        let port = self.port.as_ref().map(Scalar::text).filter(|it| !it.is_empty()).map(parse).transpose()?;
        Ok(AddressDefaults { host: self.host.as_deref(), port, protocol: Some(&self.protocol) })
    }
}
