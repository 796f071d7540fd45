//! Tries the fast path on a message and the wrapper around it.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::{
    encoding::{Charset, UTF_8_DECLARATIONS},
    message::{Attempt, read_header},
    wrapper::{Scan, Stop, Wrapper},
};
use crate::{
    Limits, Validator,
    check::{self, Faults},
    fast::{Bindings, Cursor, Padded, Tag},
    tables::message_id,
    tape::{Node, View},
};

/// What the fast path made of a message.
pub(super) enum Prediction {
    /// It is valid up to its rules, whose faults these are. It ends at this offset.
    Read(usize, Faults),
    /// It was valid as far as the text in memory goes.
    CutShort,
    DontKnow,
}

/// Within this many bytes of the text's end, giving up may only mean that a tag is not whole yet.
const NEAR_END: usize = 256;
/// A `Document` is looked for this far ahead.
const LONGEST_HEADER: usize = 16 << 10;

static DOCUMENT: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("Document"));

impl<'c> Attempt<'_, 'c> {
    pub(super) fn predict(&mut self) -> Prediction {
        let mut reached = 0;
        match self.with_each_candidate(&mut reached) {
            Some((end, faults)) => Prediction::Read(end, faults),
            None if self.may_go_on(reached) => Prediction::CutShort,
            None => Prediction::DontKnow,
        }
    }

    fn may_go_on(&self, reached: usize) -> bool {
        let has_room = !self.is_complete && self.text.len() + NEAR_END < self.limits.message_bytes;
        let rest = self.text.as_bytes().get(reached..).unwrap_or_default();
        has_room && rest.len() < NEAR_END && DOCUMENT.find(rest).is_none()
    }

    /// The message's id is needed before its header is read, so its tag is looked for first.
    fn with_each_candidate(&mut self, reached: &mut usize) -> Option<(usize, Faults)> {
        let Self { text, catalog, limits, .. } = *self;
        let (padded, scope) = (&Padded::new(text), &*self.scope);
        let near = &text.as_bytes()[..text.len().min(LONGEST_HEADER)];
        let name = DOCUMENT.find(near);
        *reached = name.unwrap_or(near.len());
        let (offset, mut bindings) =
            (near[..name?].iter().rposition(|byte| *byte == b'<')?, Bindings::new());
        let tag = Tag::read(text, padded, offset, scope, &mut bindings)?;
        let id = message_id(tag.namespace).filter(|_| tag.local == "Document")?;
        let candidates = (0..).map_while(|nth| catalog.candidate(id, nth));
        for validator in candidates.clone() {
            (Cursor::is_within(validator, scope, limits)
                && validator.slot(validator.document).tag == tag.local)
                .then_some(())?;
            self.tape.clear();
            let mut faults = Faults::new(limits.findings);
            let mut cursor = Cursor {
                validator,
                text,
                padded,
                scope,
                tape: self.tape,
                most_nodes: limits.elements,
                reached: 0,
            };
            if offset > 0 {
                (padded.skip_space(header(&mut cursor, limits, &mut faults)?) == offset)
                    .then_some(())?;
            }
            cursor.tape.document = cursor.tape.nodes.len() as u32;
            let end = cursor.outermost(validator.document, offset, tag, &bindings);
            *reached = cursor.reached.max(*reached);
            let Some(end) = end else { continue };
            let view = View { validator, tape: self.tape, text: &text[..end] };
            let mut rivals =
                candidates.clone().filter(|rival| !std::ptr::eq(*rival, validator)).peekable();
            if rivals.peek().is_none() || is_surely_picked(view, rivals) {
                check::check_across(view, &mut faults);
                self.progress.document = Some((offset, scope.depth()));
                (self.progress.message, self.progress.validator) =
                    (Some(id.into()), Some(validator));
                return Some((end, faults));
            }
        }
        None
    }
}

/// Reads the header that the text starts with. One that is unusual, or of another version than
/// the first, takes the diagnosing path by itself.
fn header(cursor: &mut Cursor<'_>, limits: &Limits, faults: &mut Faults) -> Option<usize> {
    let (Cursor { validator, text, padded, scope, .. }, mut bindings) = (&*cursor, Bindings::new());
    let (validator, text, scope) = (*validator, *text, *scope);
    let tag =
        Tag::read(text, padded, 0, scope, &mut bindings).filter(|tag| tag.local == "AppHdr")?;
    let typed = validator.tables().headers.first().filter(|header| header.is_in(tag.namespace));
    typed.and_then(|_| cursor.outermost(validator.headers[0], 0, tag, &bindings)).or_else(|| {
        cursor.tape.clear();
        let end = read_header(validator, text, scope, limits, cursor.tape, faults).ok()?;
        check::check_header(validator, cursor.tape, text, faults);
        Some(end)
    })
}

/// Whether the diagnosing path would pick the validator that has read the message, over `rivals`.
fn is_surely_picked<'a>(view: View<'_>, mut rivals: impl Iterator<Item = &'a Validator>) -> bool {
    let validator = view.validator;
    // Extensions come last, so the search starts there.
    if view.tape.nodes.iter().rev().any(|node| node.is(Node::EXTENSION)) {
        let mut listed =
            rivals.flat_map(Validator::extensions).filter_map(|rival| rival.namespace.as_deref());
        return !listed.any(|namespace| validator.extensions().any(|own| own.is_in(namespace)));
    }
    match validator.tables().select {
        Some(_) => {
            validator.rules.selects(view) && rivals.all(|rival| rival.tables().select.is_none())
        }
        None => rivals.all(|rival| rival.rules.cannot_select(view.text)),
    }
}

impl Wrapper {
    /// Reads on while the wrapper is plain. Without a stop, `position` is at the first token that is not.
    pub(super) fn skim(&mut self, scan: &Scan<'_>, position: &mut usize) -> Option<Stop> {
        let (text, padded) = (scan.text, &Padded::new(scan.text));
        while self.foreign.is_none() {
            let depth = self.scope.depth();
            let spaced = padded.skip_space(*position);
            let start = if depth > 0 { padded.skip_plain_text(spaced) } else { spaced };
            self.has_fields |= start > spaced;
            let rest = text.get(start..)?;
            if rest.is_empty() && text.ends_with(']') {
                // It may be the start of a `]]>`.
                return None;
            }
            if rest.is_empty() || rest.starts_with('<') {
                *position = start;
            }
            *position += match rest.as_bytes() {
                [] => return Some(Stop::End),
                [b'<', b'/', name @ ..] => {
                    let open = self.scope.names().next_back()?;
                    let length = name
                        .strip_prefix(open.as_bytes())?
                        .starts_with(b">")
                        .then_some(open.len())?;
                    self.scope.close_to(depth - 1);
                    length + 3
                }
                [b'<', b'?', ..] => {
                    let is_first = scan.is_start_of_input && start == 0;
                    let may_follow = depth == 0
                        && self.has_content
                        && rest[1..].contains('<')
                        && scan.charset.is_none_or(|c| c == Charset::UTF_8);
                    UTF_8_DECLARATIONS
                        .iter()
                        .find(|known| (is_first || may_follow) && rest.starts_with(**known))?
                        .len()
                }
                [b'<', first, ..] if depth < scan.floor && first.is_ascii_alphabetic() => {
                    return Some(Stop::NextWrapper);
                }
                _ => match self.skim_start_tag(scan, padded, start)? {
                    Some(end) => end - start,
                    None => return Some(Stop::Message),
                },
            };
        }
        None
    }

    /// Gives the offset after the tag, or none within if it starts a header or a message.
    fn skim_start_tag(
        &mut self,
        scan: &Scan<'_>,
        padded: &Padded<'_>,
        start: usize,
    ) -> Option<Option<usize>> {
        let (text, bytes, mut bindings) = (scan.text, scan.text.as_bytes(), Bindings::new());
        let is_roomy = self.scope.depth() < scan.limits.depth
            && self.scope.bindings().len() + Bindings::MOST < scan.limits.attributes
            && Tag::LONGEST <= scan.limits.name_bytes;
        let tag =
            Tag::read(text, padded, start, &self.scope, &mut bindings).filter(|_| is_roomy)?;
        let id = message_id(tag.namespace);
        if tag.local == "AppHdr" || (tag.local == "Document" && id.is_some()) {
            return Some(None);
        }
        let may_be_message = !tag.namespace.is_empty()
            && scan.catalog.candidate(id.unwrap_or(tag.namespace), 0).is_some();
        let has_attribute =
            tag.end - start > tag.name.len() + 2 && text[start..tag.end].contains("Location");
        if may_be_message || has_attribute || tag.local == "Document" {
            return None;
        }
        self.has_content = true;
        let (name, end) = (&text[start + 1..start + 1 + tag.name.len()], tag.end);
        let after_value = padded.skip_plain_text(end);
        let closing = bytes
            .get(after_value..)?
            .strip_prefix(b"</")
            .and_then(|rest| rest.strip_prefix(name.as_bytes()));
        if closing.is_some_and(|rest| rest.starts_with(b">")) {
            self.has_fields = self.has_fields || padded.skip_space(end) < after_value;
            return Some(Some(after_value + name.len() + 3));
        }
        self.scope.open(name);
        bindings.all().iter().for_each(|(prefix, namespace)| self.scope.bind(prefix, namespace));
        Some(Some(end))
    }
}

#[cfg(test)]
mod tests;
