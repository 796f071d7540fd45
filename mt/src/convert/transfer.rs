//! Applies the rows of the mapping to one message, and knows which of its values were carried.

use std::collections::HashSet;

use isotailor_runtime::Tree;

use super::{
    draft::{Draft, Id, ROOT},
    mapping::{Direction, Row, Side, Term, steps},
};
use crate::narrative;

/// The target's tree, and each value of the source that is not in it, with its path.
pub(super) fn run<'s>(
    rows: &[Row],
    direction: Direction,
    source: &'s Tree,
    draft: Draft<'_>,
) -> (Tree, Vec<(String, &'s Tree)>) {
    let mut transfer = Transfer { direction, draft, carried: HashSet::new(), history: Vec::new() };
    transfer.apply(rows, source, ROOT);
    let mut left = Vec::new();
    transfer.left_behind(source, "", &mut left);
    (transfer.draft.to_tree(ROOT), left)
}

struct Transfer<'a> {
    direction: Direction,
    draft: Draft<'a>,
    carried: HashSet<*const Tree>,
    /// `carried`, in order.
    history: Vec<*const Tree>,
}

/// The open part of a value, by its name, with the node that it came from.
type Bound<'r, 's> = Vec<(&'r str, &'s str, &'s Tree)>;

impl Transfer<'_> {
    fn apply(&mut self, rows: &[Row], source: &Tree, target: Id) {
        for row in rows {
            for anchor in all(source, &row.from.anchor) {
                let (mark, carried) = (self.draft.mark(), self.history.len());
                let is_done = self.carry(row, anchor, target).is_some_and(|place| {
                    (self.history.len() > carried || self.draft.has_values_since(mark))
                        && !self.draft.is_better_left_out(place, mark)
                });
                if !is_done {
                    self.draft.go_back(mark);
                    self.history.drain(carried..).for_each(|node| _ = self.carried.remove(&node));
                }
            }
        }
    }

    /// Gives the target's anchor.
    fn carry(&mut self, row: &Row, anchor: &Tree, target: Id) -> Option<Id> {
        let bound = self.take(&row.from, anchor)?;
        let place = self.draft.reach(target, &row.to.anchor, anchor)?;
        for Term { path, before, open } in &row.to.values {
            let (value, source) = match open {
                None => (before.clone(), anchor),
                Some((name, after)) => {
                    let (_, value, source) = bound.iter().find(|(known, ..)| known == name)?;
                    let value = match (name.as_str(), self.direction) {
                        ("text", Direction::ToXml) => narrative::join(value),
                        ("text", Direction::ToMt) => narrative::wrap(value),
                        _ => (*value).into(),
                    };
                    (format!("{before}{value}{after}"), *source)
                }
            };
            let id = self.draft.reach(place, path, source)?;
            self.draft.set(id, value)?;
        }
        self.apply(&row.rows, anchor, place);
        Some(place)
    }

    /// Marks the values of `side` as carried.
    fn take<'r, 's>(&mut self, side: &'r Side, anchor: &'s Tree) -> Option<Bound<'r, 's>> {
        for Term { path, before, .. } in &side.conditions {
            all(anchor, path).iter().find(|node| node.value == *before)?;
        }
        let (mut bound, mut taken) = (Bound::new(), Vec::new());
        for term in &side.values {
            let mut free =
                all(anchor, &term.path).into_iter().filter(|node| !self.is_carried(node));
            let (node, value) = free.find_map(|node| Some((node, open_part(term, node)?)))?;
            if let Some((name, _)) = &term.open {
                if bound.iter().any(|(known, other, _)| known == name && *other != value) {
                    return None;
                }
                bound.push((name, value, node));
            }
            self.carried.insert(node);
            self.history.push(node);
            taken.push(node);
        }
        // A code without its scheme, or an amount without its currency, would mean something else.
        let mut attributes = taken.iter().flat_map(|node| &node.children);
        attributes.all(|attribute| self.is_carried(attribute)).then_some(bound)
    }

    fn is_carried(&self, node: &Tree) -> bool {
        self.carried.contains(&std::ptr::from_ref(node))
    }

    fn left_behind<'s>(&self, parent: &'s Tree, path: &str, left: &mut Vec<(String, &'s Tree)>) {
        for node in &parent.children {
            let path = format!("{path}/{}", node.tag);
            if node.value.trim().is_empty() && !node.children.is_empty() {
                self.left_behind(node, &path, left);
            } else if !node.value.is_empty() && !self.is_carried(node) {
                left.push((path, node));
            }
        }
    }
}

fn open_part<'s>(term: &Term, node: &'s Tree) -> Option<&'s str> {
    let rest = node.value.strip_prefix(&term.before)?;
    match &term.open {
        Some((_, after)) => rest.strip_suffix(after),
        None => rest.is_empty().then_some(rest),
    }
}

fn all<'s>(from: &'s Tree, path: &str) -> Vec<&'s Tree> {
    steps(path).fold(vec![from], |parents, (step, is_optional)| {
        let children = parents.iter().flat_map(|parent| &parent.children);
        let found: Vec<_> = children.filter(|child| child.tag == step).collect();
        if found.is_empty() && is_optional { parents } else { found }
    })
}
