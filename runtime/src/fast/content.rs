//! Reads elements whose every tag is one that the tables allow at that point.

use std::borrow::Cow;

use super::{
    Bindings, Tag,
    bytes::{Literal, Window, skip_plain_attribute, skip_plain_text, skip_space},
    steps::{Children, Kind, Step, Steps},
    values::Quick,
};
use crate::{
    Limits, Validator,
    tape::{Node, NodeId, Tape},
    validator::SlotId,
    xml::{self, Scope},
};

/// Reads one header or message. Each method gives the offset after what it read, or `None` for
/// "don't know".
pub(crate) struct Cursor<'a> {
    validator: &'a Validator,
    steps: &'a Steps,
    text: &'a str,
    bytes: &'a [u8],
    tape: &'a mut Tape,
    scope: &'a Scope,
    pub bindings: Bindings<'a>,
    /// `<` and `</`, each with the prefix that all tags of the part in hand have.
    opening: Literal,
    closing: Literal,
    most_nodes: usize,
    /// The start of the last tag that was reached.
    pub reached: usize,
}

impl<'a> Cursor<'a> {
    /// There is none if the limits are so tight that they would have to be watched.
    pub(crate) fn new(
        validator: &'a Validator,
        text: &'a str,
        scope: &'a Scope,
        limits: &Limits,
        tape: &'a mut Tape,
    ) -> Option<Self> {
        let is_roomy = scope.depth() + validator.height < limits.depth
            && scope.bindings().len() + Bindings::MOST < limits.attributes;
        is_roomy.then(|| Self {
            validator,
            steps: &validator.steps,
            text,
            bytes: text.as_bytes(),
            tape,
            scope,
            bindings: Bindings::new(),
            opening: Literal::never(),
            closing: Literal::never(),
            most_nodes: limits.elements,
            reached: 0,
        })
    }

    /// Reads the rest of the header, message or extension that `tag` opens at `start`.
    pub(crate) fn outermost(&mut self, id: SlotId, start: usize, tag: Tag<'_>) -> Option<usize> {
        let (step, outer) = (&self.steps.all[id as usize], (self.opening, self.closing));
        let Kind::Elements(children) = &step.kind else { return None };
        self.opening = Literal::new(&["<", tag.qualifier()])?;
        self.closing = Literal::new(&["</", tag.qualifier()])?;
        let node = self.push(id, step, start, 0..0);
        let end = self.children(children, node, tag.end)? + self.closing.length as usize;
        let rest = self.bytes.get(end..)?.strip_prefix(tag.local.as_bytes())?;
        (self.opening, self.closing) = outer;
        (rest.first() == Some(&b'>') && self.tape.nodes.len() <= self.most_nodes)
            .then_some(end + tag.local.len() + 1)
    }

    #[inline(always)]
    fn push(
        &mut self,
        slot: SlotId,
        step: &Step,
        offset: usize,
        value: std::ops::Range<usize>,
    ) -> NodeId {
        let id = self.tape.nodes.len() as NodeId;
        self.tape.nodes.push(Node {
            slot,
            end: id + 1,
            offset: offset as u32,
            value_start: value.start as u32,
            value_length: value.len() as u32,
            symbol: step.symbol,
            flags: step.flags,
        });
        id
    }

    #[inline(always)]
    fn end_node(&mut self, id: NodeId) {
        self.tape.nodes[id as usize].end = self.tape.nodes.len() as NodeId;
    }

    /// Reads up to the parent's end tag.
    fn children(
        &mut self,
        children: &Children,
        parent: NodeId,
        mut position: usize,
    ) -> Option<usize> {
        let (bytes, steps) = (self.bytes, self.steps);
        let (mut next, mut last, mut count, mut min) = (&children.start, SlotId::MAX, 0, 0);
        loop {
            let start = skip_space(bytes, position);
            self.reached = start;
            let window = Window::at(bytes, start);
            if self.closing.starts(window) {
                self.end_node(parent);
                return (next.may_end && count >= min).then_some(start);
            }
            let name = start + self.opening.length as usize;
            let (is_opening, window) = (self.opening.starts(window), Window::at(bytes, name));
            let (mut id, mut step) = (next.predicted, &steps.all[next.predicted as usize]);
            if !(is_opening & step.tag.starts(window)) {
                let length = window.name_length();
                let is_named = |step: &Step| {
                    step.tag.length as usize == length + 1 && step.tag.nearly_starts(window)
                };
                match steps.find(children, (bytes, name, length), is_named).filter(|_| is_opening) {
                    Some(found) => (id, step) = found,
                    None => {
                        position = self.skip_comment(start)?;
                        continue;
                    }
                }
            }
            if id == last {
                count += 1;
                (count <= step.max && self.tape.nodes.len() < self.most_nodes).then_some(())?;
            } else {
                (id.wrapping_sub(next.first) < next.count && count >= min).then_some(())?;
                (next, last, count, min) = (&step.next, id, 1, step.min);
            }
            let after_name = name + step.tag.length as usize - 1;
            position = match (&step.kind, bytes.get(after_name)?) {
                (Kind::Value(quick), b'>') => self.value(id, step, quick, start, after_name + 1)?,
                (Kind::Elements(inner), b'>') => {
                    let node = self.push(id, step, start, 0..0);
                    self.children(inner, node, after_name + 1)?
                }
                (Kind::Amount(amount), _) => self.amount(id, step, amount, start, after_name)?,
                (Kind::Envelope, b'>') => self.envelope(id, step, start, after_name + 1)?,
                _ => return None,
            };
            let name = position + self.closing.length as usize;
            (self.closing.starts(Window::at(bytes, position))
                & step.tag.starts(Window::at(bytes, name)))
            .then_some(())?;
            position = name + step.tag.length as usize;
        }
    }

    /// Reads up to the end tag.
    #[inline(always)]
    fn value(
        &mut self,
        id: SlotId,
        step: &Step,
        quick: &Quick,
        offset: usize,
        start: usize,
    ) -> Option<usize> {
        let end = skip_plain_text(self.bytes, start);
        let node = self.push(id, step, offset, start..end);
        if self.bytes.get(end) == Some(&b'<') && quick.passes(self.bytes, start, end) {
            return Some(end);
        }
        self.unusual_value(node, start)
    }

    /// A value with references, line ends or letters outside ASCII, or one that no quick check knows.
    #[inline(never)]
    fn unusual_value(&mut self, node: NodeId, start: usize) -> Option<usize> {
        let length = memchr::memchr(b'<', self.bytes.get(start..)?);
        self.reached = length.map_or(self.bytes.len(), |length| start + length);
        let value = xml::character_data(self.text.get(start..start + length?)?)?;
        self.checked_in_full(node, &value).then_some(self.reached)
    }

    fn checked_in_full(&mut self, node: NodeId, value: &str) -> bool {
        let slot = self.validator.slot(self.tape.nodes[node as usize].slot);
        let Some(check) = slot.value() else { return false };
        let normalized: Cow<'_, str> = check.value.white_space().apply(value);
        self.tape.set_value(node, &normalized, self.text);
        let mut checks =
            [check].into_iter().chain(slot.restricted_values.iter().map(|(_, check)| check));
        // An empty element takes the schema's fixed value, which the diagnosing path sees to.
        !(value.is_empty() && check.value.facets.fixed.is_some())
            && checks.all(|check| check.check_normalized(&normalized).is_ok())
    }

    #[inline(never)]
    fn amount(
        &mut self,
        id: SlotId,
        step: &Step,
        (quick, attribute_id, name): &(Quick, SlotId, Literal),
        offset: usize,
        after_name: usize,
    ) -> Option<usize> {
        let (bytes, attribute) = (self.bytes, &self.steps.all[*attribute_id as usize]);
        let start = after_name + name.length as usize;
        let end = skip_plain_attribute(bytes, start, b'"');
        let Kind::Value(own) = &attribute.kind else { return None };
        (name.starts(Window::at(bytes, after_name)) && bytes.get(end..end + 2)? == b"\">")
            .then_some(())?;
        let node = self.tape.nodes.len() as NodeId;
        let after = self.value(id, step, quick, offset, end + 2)?;
        let own_node = self.push(*attribute_id, attribute, after_name + 1, start..end);
        self.end_node(node);
        (own.passes(bytes, start, end)
            || self.checked_in_full(own_node, self.text.get(start..end)?))
        .then_some(after)
    }

    #[inline(never)]
    fn envelope(
        &mut self,
        id: SlotId,
        step: &Step,
        offset: usize,
        position: usize,
    ) -> Option<usize> {
        let (validator, start, outer) =
            (self.validator, skip_space(self.bytes, position), self.bindings.count);
        let node = self.push(id, step, offset, 0..0);
        let tag = Tag::read(self.text, start, self.scope, &mut self.bindings)?;
        let extension = validator.slot(id).members.clone().find(|id| {
            let slot = validator.slot(*id);
            slot.is_extension
                && !slot.is_removed()
                && slot.tag == tag.local
                && validator.member(slot).is_in(tag.namespace)
        })?;
        let end = self.outermost(extension, start, tag)?;
        self.bindings.count = outer;
        self.end_node(node);
        (validator.slot(extension).allowed.min <= 1).then(|| skip_space(self.bytes, end))
    }

    #[cold]
    fn skip_comment(&mut self, start: usize) -> Option<usize> {
        let inside = self.text.get(start..)?.strip_prefix("<!--")?;
        let (comment, rest) = inside.split_once("--")?;
        (rest.starts_with('>') && xml::first_illegal(comment).is_none())
            .then_some(self.text.len() - rest.len() + 1)
    }
}
