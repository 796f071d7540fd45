//! The target message as it grows. It takes only what the target has a place for, and any run of
//! changes can be taken back.

use std::{collections::HashMap, sync::LazyLock};

use isotailor_runtime::{
    Tree, ValueCheck,
    tables::{Content, Member, Tables, Term, Type, Types},
};

use super::mapping::steps;
use crate::layout;

static HEADERS: LazyLock<Tables> = LazyLock::new(|| {
    include_str!("headers.tables").parse().expect("the headers' tables are sound")
});

/// The checks of values by the address of their type, since compiling a pattern is slow.
pub(super) type Checks = HashMap<usize, ValueCheck>;

pub(super) type Id = usize;
pub(super) const ROOT: Id = 0;

pub(super) struct Draft<'a> {
    nodes: Vec<Node<'a>>,
    /// The nodes that were given a value, in order.
    valued: Vec<Id>,
    checks: &'a mut Checks,
}

struct Node<'a> {
    types: &'a Types,
    member: &'a Member,
    parent: Id,
    /// Its member's index among its parent's.
    rank: usize,
    children: Vec<Id>,
    value: Option<String>,
    /// The line and column in the source.
    place: (u64, u64),
}

/// A state of a draft, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    nodes: usize,
    values: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new(target: &'a Tables, source: &Tree, checks: &'a mut Checks) -> Self {
        let (types, place) = (&target.types, (source.line, source.column));
        let member = types.stand_in(&target.document).unwrap_or(&target.document);
        let root =
            Node { types, member, parent: ROOT, rank: 0, children: Vec::new(), value: None, place };
        Self { nodes: vec![root], valued: Vec::new(), checks }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), values: self.valued.len() }
    }

    pub(super) fn has_values_since(&self, mark: Mark) -> bool {
        self.valued.len() > mark.values
    }

    pub(super) fn go_back(&mut self, mark: Mark) {
        self.valued.drain(mark.values..).for_each(|id| self.nodes[id].value = None);
        for id in (mark.nodes..self.nodes.len()).rev() {
            let parent = self.nodes[id].parent;
            self.nodes[parent].children.pop();
        }
        self.nodes.truncate(mark.nodes);
    }

    /// The node at `path`, which is added where it is missing or, in the last step, may repeat.
    pub(super) fn reach(&mut self, from: Id, path: &str, source: &Tree) -> Option<Id> {
        let (mut at, last) = (from, steps(path).count());
        for (number, (step, is_optional)) in (1..).zip(steps(path)) {
            let Some((types, rank, member)) = self.member(at, step) else {
                if is_optional { continue } else { return None }
            };
            let is_same = |id: &Id| std::ptr::eq(self.nodes[*id].member, member);
            let namesakes = self.nodes[at].children.iter().rev().copied().filter(is_same);
            let has_room =
                member.allowed().max.is_none_or(|max| namesakes.clone().count() < max as usize);
            let is_new = number == last && has_room;
            match if is_new { None } else { namesakes.clone().next() } {
                Some(id) => at = id,
                None if !has_room || self.is_shut_out(at, member) => return None,
                None => {
                    let (id, place) = (self.nodes.len(), (source.line, source.column));
                    self.nodes.push(Node {
                        types,
                        member,
                        parent: at,
                        rank,
                        children: Vec::new(),
                        value: None,
                        place,
                    });
                    self.nodes[at].children.push(id);
                    at = id;
                }
            }
        }
        Some(at)
    }

    fn member(&self, parent: Id, step: &str) -> Option<(&'a Types, usize, &'a Member)> {
        let within = |types, parent| {
            layout::find(&layout::members(types, parent), step).map(|(rank, it)| (types, rank, it))
        };
        let header = || within(&HEADERS.types, &HEADERS.document).filter(|_| parent == ROOT);
        within(self.nodes[parent].types, self.nodes[parent].member).or_else(header)
    }

    /// Whether `parent` already holds another branch of a choice that `member` is in.
    fn is_shut_out(&self, parent: Id, member: &Member) -> bool {
        let Node { types, member: holder, children, .. } = &self.nodes[parent];
        let Some((choice, branch)) = choice_of(types, holder, member) else { return false };
        let mut others = choice.members.iter().filter(|other| !std::ptr::eq(*other, branch));
        others.any(|other| children.iter().any(|id| holds(types, other, self.nodes[*id].member)))
    }

    /// Gives `None` if the schema refuses the value, or the node has another.
    pub(super) fn set(&mut self, id: Id, value: String) -> Option<()> {
        let Node { types, member, value: old, .. } = &mut self.nodes[id];
        if let Some(old) = old {
            return (*old == value).then_some(());
        }
        let own = types.of(member)?.value()?;
        let check = self.checks.entry(std::ptr::from_ref(own).addr());
        check.or_insert_with(|| ValueCheck::new(own.clone())).check(&value).ok()?;
        *old = Some(value);
        self.valued.push(id);
        Some(())
    }

    /// Whether a node that was added since `mark`, at `id` or above it, lacks something that it
    /// must hold, and could itself be left out.
    pub(super) fn is_better_left_out(&self, id: Id, mark: Mark) -> bool {
        let added = std::iter::successors(Some(id), |id| Some(self.nodes[*id].parent));
        let may_go = |id: &Id| {
            let (member, parent) = (self.nodes[*id].member, &self.nodes[self.nodes[*id].parent]);
            member.allowed().min == 0
                || member.allowed().repeats()
                || choice_of(parent.types, parent.member, member).is_some()
        };
        added.take_while(|id| *id >= mark.nodes).filter(may_go).any(|id| !self.is_complete(id))
    }

    fn is_complete(&self, id: Id) -> bool {
        let Node { member, children, .. } = &self.nodes[id];
        self.has_members(id, member) && children.iter().all(|child| self.is_complete(*child))
    }

    fn has_members(&self, id: Id, group: &Member) -> bool {
        let Node { types, children, value, .. } = &self.nodes[id];
        let Some(Type { content, members, .. }) = types.of(group) else { return true };
        let mut met = members.iter().filter(|member| types.is_live(member)).map(|member| {
            member.allowed().min == 0
                || matches!(member.term, Term::Group(_)) && self.has_members(id, member)
                || children.iter().any(|child| std::ptr::eq(self.nodes[*child].member, member))
        });
        match content {
            Content::Choice => met.any(|is_met| is_met),
            Content::Sequence => met.all(|is_met| is_met),
            Content::Value(_) => value.is_some() && met.all(|is_met| is_met),
        }
    }

    /// In the target's order. Repetitions keep the order of the source.
    pub(super) fn to_tree(&self, id: Id) -> Tree {
        let Node { member, children, value, place: (line, column), .. } = &self.nodes[id];
        let tag = [if member.is_attribute() { "@" } else { "" }, &member.tag].concat();
        let own = Tree::new(tag).with_value(value.clone().unwrap_or_default()).at(*line, *column);
        let mut children = children.clone();
        children.sort_by_key(|child| (self.nodes[*child].rank, self.nodes[*child].place));
        children.into_iter().map(|child| self.to_tree(child)).fold(own, Tree::with_child)
    }
}

/// Whether `branch` is `member`, or a group with it inside.
fn holds(types: &Types, branch: &Member, member: &Member) -> bool {
    match branch.term {
        Term::Group(group) => types[group].members.iter().any(|it| holds(types, it, member)),
        _ => std::ptr::eq(branch, member),
    }
}

/// The outermost choice in `holder` that `member` is within, and its branch there.
fn choice_of<'t>(
    types: &'t Types,
    holder: &Member,
    member: &Member,
) -> Option<(&'t Type, &'t Member)> {
    let declared = types.of(holder)?;
    let branch = declared.members.iter().find(|branch| holds(types, branch, member))?;
    match (&declared.content, &branch.term) {
        (Content::Choice, _) => Some((declared, branch)),
        (_, Term::Group(_)) => choice_of(types, branch, member),
        _ => None,
    }
}
