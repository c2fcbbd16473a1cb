//! Records the states of an NFA at which named groups start and end, while Thompson's construction builds it.
//!
//! Only the groups that an action asks for are recorded.

use std::collections::HashMap;

use super::NfaState;

/// A position that a run over a match records: one end of a group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroupTag(pub u32);

/// The innermost tagged group around a part of a pattern.
#[derive(Clone, Copy, Default)]
pub struct Scope(Option<u32>);

#[derive(Default)]
pub struct Tagging {
    /// The groups that are wanted, with a tag for each end that needs one.
    pub groups: Vec<(String, [Option<GroupTag>; 2])>,
    /// The tag that a thread sets in passing a state.
    pub tags: HashMap<NfaState, GroupTag>,
    /// For each scope, its group and the scope around it.
    scopes: Vec<(usize, Scope)>,
}

impl Tagging {
    /// The scope inside a group, or `None` if the group is not tagged. A group inside another of the same name
    /// is not tagged, because the outer one ends last and so gives the value.
    pub fn enter(&mut self, name: &str, outer: Scope) -> Option<Scope> {
        let group = self.groups.iter().position(|(wanted, _)| wanted == name)?;
        let entry = |scope: Scope| Some(self.scopes[scope.0? as usize]);
        if std::iter::successors(entry(outer), |&(_, outer)| entry(outer)).any(|(open, _)| open == group) {
            return None;
        }
        self.scopes.push((group, outer));
        Some(Scope(Some(self.scopes.len() as u32 - 1)))
    }

    /// Says where the group of a scope starts and ends.
    pub fn mark(&mut self, scope: Scope, ends: [NfaState; 2]) {
        let tags = scope.0.iter().flat_map(|&scope| self.groups[self.scopes[scope as usize].0].1);
        self.tags.extend(ends.into_iter().zip(tags).filter_map(|(state, tag)| Some((state, tag?))));
    }
}
