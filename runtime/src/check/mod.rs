//! Checks a tape against the schema and the guideline. It goes on after a fault, and reports each
//! fault once: what only follows from another finding is left out.

mod content;
mod faults;
mod header;
mod paths;

use std::collections::HashSet;

pub(crate) use faults::Faults;
pub(crate) use header::HeaderRestriction;
pub(crate) use paths::Paths;

use crate::{
    Finding, Kind, Validator, ValueError,
    finding::quoted,
    tables::{Primitive, Restriction},
    tape::{Node, NodeId, Tape, View},
    validator::{Holds, Slot},
};

/// Makes every check, and marks the nodes that fail.
pub(crate) fn check(validator: &Validator, tape: &mut Tape, text: &str, faults: &mut Faults) {
    let mut checker = Checker { validator, tape, text, faults, tallies: Vec::new() };
    if let Some(header) = checker.tape.header() {
        checker.element(header, true);
    }
    checker.element(checker.tape.document, true);
    check_across(View { validator, tape, text }, faults);
}

/// Checks a tape that has no header against the schema alone.
pub(crate) fn check_schema(
    validator: &Validator,
    tape: &mut Tape,
    text: &str,
    faults: &mut Faults,
) {
    Checker { validator, tape, text, faults, tallies: Vec::new() }.element(0, false);
}

/// Checks a header that is all the tape holds so far.
pub(crate) fn check_header(
    validator: &Validator,
    tape: &mut Tape,
    text: &str,
    faults: &mut Faults,
) {
    Checker { validator, tape, text, faults, tallies: Vec::new() }.element(0, true);
}

/// The checks that look at more than one element and its children.
pub(crate) fn check_across(view: View<'_>, faults: &mut Faults) {
    if view.validator.has_ids {
        check_ids(view, faults);
    }
    header::check(view, faults);
    view.validator.rules.check(view, faults);
}

struct Checker<'a> {
    validator: &'a Validator,
    tape: &'a mut Tape,
    text: &'a str,
    faults: &'a mut Faults,
    /// For each member of the element in hand.
    tallies: Vec<content::Tally>,
}

impl Checker<'_> {
    fn view(&self) -> View<'_> {
        View { validator: self.validator, tape: self.tape, text: self.text }
    }

    fn mark(&mut self, id: NodeId, flags: u16) {
        self.tape.nodes[id as usize].flags |= flags;
    }

    /// Below a removed element `restricted` is false, since the guideline has nothing to add there.
    fn element(&mut self, id: NodeId, restricted: bool) {
        let node = self.tape.nodes[id as usize];
        let Some(slot) = self.validator.slots.get(node.slot as usize) else { return };
        if matches!(slot.holds, Holds::Anything) || self.faults.is_full() {
            return;
        }
        let restricted = restricted && !slot.is_removed();
        if !restricted {
            self.mark(id, Node::REMOVED);
        }
        if !node.is(Node::BAD_VALUE) {
            self.value(id, slot, restricted);
        }
        if !slot.members.is_empty() {
            self.content(id, slot, restricted);
        }
        let mut child = id + 1;
        while child < node.end {
            self.element(child, restricted);
            child = self.tape.nodes[child as usize].end;
        }
    }

    fn value(&mut self, id: NodeId, slot: &Slot, restricted: bool) {
        let Some(check) = slot.value() else { return };
        let value = self.view().value(id);
        if let Err(error) = check.check_normalized(value) {
            self.mark(id, Node::BAD_VALUE);
            return self.faults.at(id, Finding::new(Kind::Schema, error.code, error.message));
        }
        if !restricted {
            return;
        }
        let restrictions = &self.validator.member(slot).restrictions;
        let broken = slot.restricted_values.iter().filter_map(|(index, check)| {
            Some((&restrictions[*index], check.check_normalized(value).err()?))
        });
        if let Some((restriction, error)) = most_telling(broken) {
            self.faults.at(id, bad_value(restriction, error));
        }
    }
}

/// Of the layers that forbid the same thing, the first that knows the receiver's answer.
fn most_telling<'a, T>(
    broken: impl Iterator<Item = (&'a Restriction, T)>,
) -> Option<(&'a Restriction, T)> {
    broken.min_by_key(|(restriction, _)| restriction.answer.code.is_none())
}

fn forbidden(restriction: &Restriction, code: &'static str, message: String) -> Finding {
    Finding::new(Kind::Guideline, code, message).citing(
        &restriction.answer,
        &restriction.source,
        None,
    )
}

fn bad_value(restriction: &Restriction, error: ValueError) -> Finding {
    forbidden(restriction, error.code, error.message.into_owned())
}

fn removed(restriction: &Restriction, step: &str) -> Finding {
    forbidden(restriction, "removed", format!("the guideline removes {step}"))
}

/// `by` is who requires it.
fn too_few(step: &str, count: u32, min: u32, by: &str) -> String {
    match min {
        1 => format!("{step} is missing, and the {by} requires it"),
        _ => format!("the {by} requires {min} of {step}, and there are {count}"),
    }
}

fn too_many(step: &str, count: u32, max: u32, by: &str) -> String {
    format!("{step} occurs {count} times, and the {by} allows at most {max}")
}

fn check_ids(view: View<'_>, faults: &mut Faults) {
    let of_type = |primitive| {
        (0..view.tape.nodes.len() as NodeId).filter(move |id| {
            view.slot(*id).and_then(Slot::primitive) == Some(primitive)
                && !view.node(*id).is(Node::BAD_VALUE)
        })
    };
    let mut declared = HashSet::new();
    for id in of_type(Primitive::Id).filter(|id| !declared.insert(view.value(*id))) {
        let message = format!("the id {} is used twice", quoted(view.value(id)));
        faults.at(id, Finding::new(Kind::Schema, "duplicate-id", message));
    }
    for id in of_type(Primitive::IdRef).filter(|id| !declared.contains(view.value(*id))) {
        let message = format!("no element has the id {}", quoted(view.value(id)));
        faults.at(id, Finding::new(Kind::Schema, "unknown-id", message));
    }
}
