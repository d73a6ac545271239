//! Hashes and HMACs for scripts that sign their requests.

use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD, BASE64_URL_SAFE_NO_PAD, Engine};
use md5::{Digest, Md5};
use ring::digest;
use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Algorithm {
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    Text,
    Hex,
    Base64,
    Base64Url,
}

#[derive(Deserialize)]
pub struct Bytes {
    form: Form,
    text: String,
}

#[derive(Deserialize)]
pub struct Order {
    algorithm: Algorithm,
    key: Option<Bytes>,
    parts: Vec<Bytes>,
    form: Form,
}

impl Order {
    pub fn result(&self) -> Result<String, String> {
        let message = self.parts.iter().map(Bytes::decoded).collect::<Result<Vec<_>, _>>()?.concat();
        let digest = match &self.key {
            Some(key) => self.algorithm.hmac(key.decoded()?, &message),
            None => self.algorithm.hash(&message),
        };
        Ok(match self.form {
            Form::Text | Form::Hex => digest.iter().map(|byte| format!("{byte:02x}")).collect(),
            Form::Base64 => BASE64_STANDARD.encode(digest),
            Form::Base64Url => BASE64_URL_SAFE_NO_PAD.encode(digest),
        })
    }
}

impl Bytes {
    fn decoded(&self) -> Result<Vec<u8>, String> {
        let text = &self.text;
        let decoded = match self.form {
            Form::Text => Some(text.as_bytes().to_vec()),
            Form::Hex => {
                (0..text.len()).step_by(2).map(|at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok()).collect()
            }
            Form::Base64 | Form::Base64Url => {
                BASE64_STANDARD_NO_PAD.decode(text.trim_end_matches('=').replace('-', "+").replace('_', "/")).ok()
            }
        };
        decoded.ok_or_else(|| "the text is not the hexadecimal or Base64 that it is given as".into())
    }
}

impl Algorithm {
    fn hash(self, bytes: &[u8]) -> Vec<u8> {
        let algorithm = match self {
            Self::Md5 => return Md5::digest(bytes).to_vec(),
            Self::Sha1 => &digest::SHA1_FOR_LEGACY_USE_ONLY,
            Self::Sha256 => &digest::SHA256,
            Self::Sha384 => &digest::SHA384,
            Self::Sha512 => &digest::SHA512,
        };
        digest::digest(algorithm, bytes).as_ref().to_vec()
    }

    /// RFC 2104. ring's own has no MD5.
    fn hmac(self, mut key: Vec<u8>, message: &[u8]) -> Vec<u8> {
        let block_bytes = if matches!(self, Self::Sha384 | Self::Sha512) { 128 } else { 64 };
        if key.len() > block_bytes {
            key = self.hash(&key);
        }
        key.resize(block_bytes, 0);
        let keyed =
            |pad: u8, rest: &[u8]| self.hash(&[&key.iter().map(|byte| byte ^ pad).collect::<Vec<_>>(), rest].concat());
        keyed(0x5c, &keyed(0x36, message))
    }
}
