//! Whom to trust, and who to be.

use std::io;
use std::path::Path;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, CryptoProvider};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::{AlertDescription, CertificateError, ClientConfig, ClientConnection, DigitallySignedStruct};

use crate::{Address, Error, Options};

const COMMON_NAME: &[u8] = b"\x06\x03\x55\x04\x03";
const ALTERNATIVE_NAMES: &[u8] = b"\x06\x03\x55\x1d\x11";

pub fn connection(address: &Address, options: &Options) -> Result<ClientConnection, Error> {
    let failed = |error: &dyn ToString| Error::Failed(address.authority(), error.to_string());
    #[allow(deprecated, reason = "the other provider adds post-quantum keys, but is a long C build for each platform")]
    let provider = Arc::new(crypto::ring::default_provider());
    let mut verifier = Verifier { authorities: None, named: Vec::new(), provider: provider.clone() };
    if options.is_insecure(address) {
        // Only the handshake's own signature is checked.
    } else if options.ca_file.is_empty() {
        let system = rustls_platform_verifier::Verifier::new(provider.clone()).map_err(|error| failed(&error))?;
        verifier.authorities = Some(Arc::new(system));
    } else {
        verifier.named = certificates(Path::new(&options.ca_file))?;
        let mut roots = rustls::RootCertStore::empty();
        roots.add_parsable_certificates(verifier.named.iter().cloned());
        let own = WebPkiServerVerifier::builder_with_provider(roots.into(), provider.clone()).build();
        verifier.authorities = Some(own.map_err(|error| Error::Pem(options.ca_file.clone(), error.to_string()))?);
    }
    let builder = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| failed(&error))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let config = match options.identity(address) {
        None => builder.with_no_client_auth(),
        Some(identity) => {
            let path = identity.key.as_ref().unwrap_or(&identity.certificate);
            let unusable = |why: String| Error::Pem(path.display().to_string(), why);
            let key = PrivateKeyDer::from_pem_slice(&read(path)?)
                .map_err(|_| unusable("it holds no PEM private key without a passphrase".into()))?;
            let chain = certificates(&identity.certificate)?;
            builder.with_client_auth_cert(chain, key).map_err(|error| unusable(error.to_string()))?
        }
    };
    let name = ServerName::try_from(address.bare_host().to_owned()).map_err(|error| failed(&error))?;
    ClientConnection::new(config.into(), name).map_err(|error| failed(&error))
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let bytes = std::fs::read(path).map_err(|error| Error::Pem(path.display().to_string(), error.to_string()))?;
    Ok(ferrite_text::decode(&bytes).as_bytes().to_vec())
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>, Error> {
    let found: Vec<_> = CertificateDer::pem_slice_iter(&read(path)?).flatten().collect();
    match found.is_empty() {
        true => Err(Error::Pem(path.display().to_string(), "it holds no PEM certificate".into())),
        false => Ok(found),
    }
}

#[derive(Debug)]
struct Verifier {
    /// `None` for a host that the user has exempted.
    authorities: Option<Arc<dyn ServerCertVerifier>>,
    /// Those in `ca_file`.
    named: Vec<CertificateDer<'static>>,
    provider: Arc<CryptoProvider>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let Some(authorities) = &self.authorities else { return Ok(ServerCertVerified::assertion()) };
        match authorities.verify_server_cert(own, chain, name, ocsp, now) {
            // `openssl req -x509` marks its certificate as an authority. Its dates are checked before that is noticed.
            Err(rustls::Error::InvalidCertificate(fault)) if is_authority(&fault) && self.named.contains(own) => {
                check_name(own, name).map(|()| ServerCertVerified::assertion())
            }
            other => other,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, certificate, signed, &self.provider.signature_verification_algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls13_signature(message, certificate, signed, &self.provider.signature_verification_algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<rustls::SignatureScheme> {
        self.provider.signature_verification_algorithms.supported_schemes()
    }
}

fn is_authority(fault: &CertificateError) -> bool {
    let CertificateError::Other(other) = fault else { return false };
    matches!(other.0.downcast_ref(), Some(webpki::Error::CaUsedAsEndEntity))
}

/// Of a certificate that the user has named. Where it has no alternative names its common name counts, as in curl.
fn check_name(certificate: &CertificateDer, name: &ServerName) -> Result<(), rustls::Error> {
    let is_common_name = || {
        let parsed = webpki::EndEntityCert::try_from(certificate).ok()?;
        let subject = parsed.subject();
        let [_tag, length, rest @ ..] = &subject[memchr::memmem::rfind(subject, COMMON_NAME)? + COMMON_NAME.len()..]
        else {
            return None;
        };
        Some(rest.get(..usize::from(*length))?.eq_ignore_ascii_case(name.to_str().as_bytes()))
    };
    if memchr::memmem::find(certificate, ALTERNATIVE_NAMES).is_none() && is_common_name() == Some(true) {
        return Ok(());
    }
    rustls::client::verify_server_name(&certificate.try_into()?, name)
}

/// `None` if TLS is not the cause.
pub fn explain(error: &io::Error, host: &str) -> Option<Error> {
    use CertificateError::*;
    const REMEDY: &str = "name it in \"ca_file\", or the host in \"insecure_hosts\"";
    let failed = |why: &str| Some(Error::Failed(host.into(), why.into()));
    let what = match error.get_ref()?.downcast_ref()? {
        rustls::Error::InvalidCertificate(fault) => match fault {
            Expired | ExpiredContext { .. } => "has expired".into(),
            NotValidYet | NotValidYetContext { .. } => "is not valid yet".into(),
            NotValidForName | NotValidForNameContext { .. } => "does not match that name".into(),
            UnknownIssuer => format!("is not trusted: its issuer is unknown; {REMEDY}"),
            other if is_authority(other) => format!("is not trusted: it is self-signed; {REMEDY}"),
            other => format!("is not trusted: {other}"),
        },
        rustls::Error::AlertReceived(AlertDescription::CertificateRequired) => {
            return failed("it wants a client certificate; name one in \"client_certificates\"");
        }
        rustls::Error::InvalidMessage(_) => return failed("the answer is not TLS; the port may be for plain http"),
        _ => return None,
    };
    Some(Error::Certificate(host.into(), what))
}
