//! Which element of a new version is which of the old. Equal paths always pair. A move or a new
//! name is followed only where one candidate fits and no other does.

use std::collections::HashMap;

use super::{Id, Node, Outline};

/// How many levels an element is followed into a new wrapper, or out of an old one.
const DEEPEST_WRAPPER: usize = 2;

pub(crate) struct Alignment<'a> {
    pub old: &'a Outline<'a>,
    pub new: &'a Outline<'a>,
    forward: Vec<Option<Id>>,
    backward: Vec<Option<Id>>,
    /// Where an old node's value went, if not to its own partner: `Dt/Dt` to `Dt`, `Tp` to `Tp/Cd`.
    values: HashMap<Id, Id>,
}

impl<'a> Alignment<'a> {
    pub(crate) fn new(old: &'a Outline<'a>, new: &'a Outline<'a>) -> Self {
        let (forward, backward) = (vec![None; old.ids().len()], vec![None; new.ids().len()]);
        let mut alignment = Self { old, new, forward, backward, values: HashMap::new() };
        if let Some((old, new)) = old.header.zip(new.header) {
            alignment.pair(old, new);
        }
        alignment.pair(old.root, new.root);
        alignment.follow_unique_tags();
        alignment
    }

    /// The new node that an old one became.
    pub(crate) fn successor(&self, old: Id) -> Option<Id> {
        self.forward[old]
    }

    /// The old node that a new one was.
    pub(crate) fn predecessor(&self, new: Id) -> Option<Id> {
        self.backward[new]
    }

    /// Where an old node's value went, if a level was added or taken away around it.
    pub(crate) fn shifted_value(&self, old: Id) -> Option<Id> {
        self.values.get(&old).copied()
    }

    /// Whether a new node has nothing of an old one.
    pub(crate) fn is_fresh(&self, new: Id) -> bool {
        let holder = self.new[new].parent.and_then(|parent| self.backward[parent]);
        self.backward[new].is_none() && holder.and_then(|old| self.shifted_value(old)) != Some(new)
    }

    /// The paths where an old node with no successor may have gone, the likeliest first.
    pub(crate) fn candidates(&self, gone: Id) -> Vec<&'a str> {
        const MOST: usize = 3;
        let (old, new) = (self.old, self.new);
        let scope = old.and_above(gone).find_map(|above| self.forward[above]);
        let is_near = |id: Id| scope.is_some_and(|scope| new.below(scope).contains(&id));
        let is_top = |id: Id| new[id].parent.is_some_and(|above| self.backward[above].is_some());
        let fits = |id: &Id| match (new[*id].step() == old[gone].step(), is_near(*id)) {
            (true, is_near) => is_near || is_top(*id),
            (false, true) => new[*id].parent == scope && is_same_kind(&old[gone], &new[*id]),
            (false, false) => false,
        };
        let fresh = new.ids().filter(|id| self.backward[*id].is_none());
        let mut scored: Vec<_> = fresh
            .filter(fits)
            .map(|id| (strsim::sorensen_dice(&old[gone].path, &new[id].path), &*new[id].path))
            .collect();
        scored.sort_by(|left, right| right.0.total_cmp(&left.0));
        scored.into_iter().take(MOST).map(|(_, path)| path).collect()
    }

    fn pair(&mut self, from: Id, to: Id) {
        let (old, new) = (self.old, self.new);
        (self.forward[from], self.backward[to]) = (Some(to), Some(from));
        let steps: HashMap<_, _> = new[to].children.iter().map(|c| (new[*c].step(), *c)).collect();
        for &child in &old[from].children {
            if let Some(&same) = steps.get(old[child].step()) {
                self.pair(child, same);
            }
        }
        match (old[from].schema_value().is_some(), new[to].schema_value().is_some()) {
            (true, false) => {
                value_within(new, to, &old[from]).into_iter().for_each(|to| self.shift(from, to));
            }
            (false, true) => {
                value_within(old, from, &new[to]).into_iter().for_each(|from| self.shift(from, to));
            }
            (false, false) => {
                self.follow_wrappers(from, to);
                self.follow_names(from, to);
            }
            (true, true) => {}
        }
    }

    /// A value takes its attributes along.
    fn shift(&mut self, from: Id, to: Id) {
        self.values.insert(from, to);
        for attribute in unpaired(self.old, &self.forward, from) {
            let same = self.new.child(to, self.old[attribute].step());
            if let Some(same) = same.filter(|same| self.backward[*same].is_none()) {
                self.pair(attribute, same);
            }
        }
    }

    /// `A/X` that became `A/New/X`, and `A/Old/X` that became `A/X`.
    fn follow_wrappers(&mut self, from: Id, to: Id) {
        let (old, new) = (self.old, self.new);
        let (gone, fresh) = (unpaired(old, &self.forward, from), unpaired(new, &self.backward, to));
        for &child in &gone {
            let inner = only_within(new, &self.backward, &fresh, |id| self.is_twin(child, id));
            inner.into_iter().for_each(|inner| self.pair(child, inner));
        }
        for child in unpaired(new, &self.backward, to) {
            let inner = only_within(old, &self.forward, &gone, |id| self.is_twin(id, child));
            inner.into_iter().for_each(|inner| self.pair(inner, child));
        }
    }

    /// An element with a like tag and a like content, between the same neighbours.
    fn follow_names(&mut self, from: Id, to: Id) {
        let (old, new) = (self.old, self.new);
        let mut gaps = HashMap::<Option<Id>, [Vec<Id>; 2]>::new();
        let sides = [(&old[from], &self.forward), (&new[to], &self.backward)];
        for (side, (parent, partners)) in sides.into_iter().enumerate() {
            let mut before = None;
            for &child in &parent.children {
                match partners[child] {
                    Some(partner) => before = Some(if side == 0 { child } else { partner }),
                    None => gaps.entry(before).or_default()[side].push(child),
                }
            }
        }
        let fits = |gone: Id, fresh: Id| {
            is_like_tag(&old[gone].member.tag, &new[fresh].member.tag)
                && is_like_content(old, gone, new, fresh)
        };
        for [gone, fresh] in gaps.into_values() {
            for &child in &gone {
                if let Some(renamed) = only(fresh.iter().copied().filter(|id| fits(child, *id)))
                    && only(gone.iter().filter(|id| fits(**id, renamed))).is_some()
                    && old.below(child).all(|id| self.forward[id].is_none())
                    && new.below(renamed).all(|id| self.backward[id].is_none())
                {
                    self.pair(child, renamed);
                }
            }
        }
    }

    /// A tag that each version has in just one place is the same element, wherever that is.
    fn follow_unique_tags(&mut self) {
        let (old, new) = (self.old, self.new);
        if self.forward.iter().all(Option::is_some) {
            return;
        }
        let mut places = HashMap::<&str, [Vec<Id>; 2]>::new();
        for (side, outline) in [old, new].into_iter().enumerate() {
            for id in outline.below(outline.root) {
                places.entry(outline[id].step()).or_default()[side].push(id);
            }
        }
        for gone in old.below(old.root) {
            if let [[_], &[fresh]] = places[old[gone].step()].each_ref().map(Vec::as_slice)
                && (gone..old[gone].end).all(|id| self.forward[id].is_none())
                && (fresh..new[fresh].end).all(|id| self.backward[id].is_none())
                && !self.values.contains_key(&gone)
                && self.is_fresh(fresh)
                && self.is_twin(gone, fresh)
            {
                self.pair(gone, fresh);
            }
        }
    }

    fn is_twin(&self, old: Id, new: Id) -> bool {
        self.old[old].step() == self.new[new].step()
            && is_like_content(self.old, old, self.new, new)
            && self.old.below(old).all(|id| self.forward[id].is_none())
            && self.new.below(new).all(|id| self.backward[id].is_none())
    }
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

fn unpaired(outline: &Outline<'_>, partners: &[Option<Id>], parent: Id) -> Vec<Id> {
    outline[parent].children.iter().copied().filter(|child| partners[*child].is_none()).collect()
}

/// The one node that fits at the first level below `wrappers` where any does.
fn only_within(
    outline: &Outline<'_>,
    partners: &[Option<Id>],
    wrappers: &[Id],
    fits: impl Fn(Id) -> bool,
) -> Option<Id> {
    let mut level: Vec<_> = wrappers.iter().copied().filter(|id| partners[*id].is_none()).collect();
    for _ in 0..DEEPEST_WRAPPER {
        level = level.iter().flat_map(|id| unpaired(outline, partners, *id)).collect();
        let mut found = level.iter().copied().filter(|id| fits(*id)).peekable();
        if found.peek().is_some() {
            return only(found);
        }
    }
    None
}

/// The one child of `holder` that has the value that `plain` has by itself.
fn value_within(outline: &Outline<'_>, holder: Id, plain: &Node<'_>) -> Option<Id> {
    let children = || outline[holder].children.iter().copied();
    only(children().filter(|id| outline[*id].schema_value() == plain.schema_value()))
        .or_else(|| only(children().filter(|id| is_same_kind(&outline[*id], plain))))
}

/// Whether both hold elements, or both hold a code, or another value of one built-in type.
fn is_same_kind(left: &Node<'_>, right: &Node<'_>) -> bool {
    let kind = |node: &Node<'_>| {
        let value = node.schema_value().map(|v| (v.primitive, v.facets.codes.is_some()));
        (node.member.is_attribute(), value)
    };
    kind(left) == kind(right)
}

/// Whether they are of one kind, and at least half of the children of each are the other's too.
fn is_like_content(old: &Outline<'_>, from: Id, new: &Outline<'_>, to: Id) -> bool {
    let (before, after) = (&old[from].children, &new[to].children);
    let shared = || before.iter().filter(|id| new.child(to, old[**id].step()).is_some()).count();
    is_same_kind(&old[from], &new[to]) && shared() * 2 >= before.len().max(after.len())
}

/// Whether one tag holds the other, or most of their abbreviations are the same. `PmtDt` and
/// `RcrdDt` share only half.
fn is_like_tag(left: &str, right: &str) -> bool {
    fn abbreviations(tag: &str) -> Vec<&str> {
        let mut starts: Vec<_> = tag.match_indices(char::is_uppercase).map(|(at, _)| at).collect();
        starts.push(tag.len());
        starts.windows(2).map(|pair| &tag[pair[0]..pair[1]]).collect()
    }
    let (ours, theirs) = (abbreviations(left), abbreviations(right));
    let shared = ours.iter().filter(|word| theirs.contains(word)).count();
    shared * 4 > ours.len() + theirs.len() || left.contains(right) || right.contains(left)
}
