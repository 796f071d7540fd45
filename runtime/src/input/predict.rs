//! Tries the fast path on a message and the wrapper around it.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::{
    encoding::{Charset, UTF_8_DECLARATIONS},
    message::{Attempt, read_header},
    wrapper::{Scan, Stop, Wrapper},
};
use crate::{
    Validator,
    check::{self, Faults},
    fast::{Bindings, Cursor, Tag, skip_plain_text, skip_space},
    tables::message_id,
    tape::{Node, View},
    xml,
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
        let (text, bytes) = (self.text, self.text.as_bytes());
        let name = DOCUMENT.find(&bytes[..bytes.len().min(1 << 14)]);
        *reached = name.unwrap_or(bytes.len().min(1 << 14));
        let offset = bytes[..name?].iter().rposition(|byte| *byte == b'<')?;
        let id = message_id(Tag::read(text, offset, self.scope, &mut Bindings::new())?.namespace)?;
        let (catalog, id) = (self.catalog, compact_str::CompactString::from(id));
        let candidates = (0..).map_while(|nth| catalog.candidate(&id, nth));
        for validator in candidates.clone() {
            let Some((end, mut faults)) = self.with_candidate(validator, offset, reached) else {
                continue;
            };
            let view = View { validator, tape: self.tape, text: &text[..end] };
            let rivals = candidates.clone().filter(|rival| !std::ptr::eq(*rival, validator));
            if rivals.clone().next().is_none() || is_surely_picked(view, rivals) {
                check::check_across(view, &mut faults);
                self.progress.document = Some((offset, self.scope.depth()));
                (self.progress.message, self.progress.validator) =
                    (Some(id.clone()), Some(validator));
                return Some((end, faults));
            }
        }
        None
    }

    fn with_candidate(
        &mut self,
        validator: &'c Validator,
        offset: usize,
        reached: &mut usize,
    ) -> Option<(usize, Faults)> {
        let (text, scope) = (self.text, &*self.scope);
        let mut faults = Faults::new(self.limits.findings);
        self.tape.clear();
        let mut part = |attempt_tape: &mut _, start: usize, slots: &[u32]| {
            let mut cursor = Cursor::new(validator, text, scope, self.limits, attempt_tape)?;
            let tag = Tag::read(text, start, scope, &mut cursor.bindings)?;
            let is_named = |id: &&u32| {
                let member = validator.member(validator.slot(**id));
                member.tag == tag.local && member.is_in(tag.namespace)
            };
            let end = cursor.outermost(*slots.iter().find(is_named)?, start, tag);
            *reached = cursor.reached.max(*reached);
            end
        };
        if offset > 0 {
            // Only the first version's header has a Rust type, and any other is kept as it was written.
            let end = match part(self.tape, 0, validator.headers.get(..1).unwrap_or_default()) {
                Some(end) => end,
                None if xml::local_name(xml::name_at(text, 0)) != "AppHdr" => return None,
                None => {
                    self.tape.clear();
                    read_header(validator, text, scope, self.limits, self.tape, &mut faults).ok()?
                }
            };
            (skip_space(text.as_bytes(), end) == offset).then_some(())?;
            if self.tape.header_xml.is_some() {
                check::check_header(validator, self.tape, text, &mut faults);
            }
        }
        self.tape.document = self.tape.nodes.len() as u32;
        Some((part(self.tape, offset, &[validator.document])?, faults))
    }
}

/// Whether the diagnosing path would pick the validator that has read the message, over `rivals`.
fn is_surely_picked<'a>(view: View<'_>, mut rivals: impl Iterator<Item = &'a Validator>) -> bool {
    let validator = view.validator;
    let mut extensions = view.tape.nodes.iter().filter(|node| node.is(Node::EXTENSION)).peekable();
    if extensions.peek().is_some() {
        let namespaces = extensions
            .filter_map(|node| validator.member(validator.slot(node.slot)).namespace.as_deref());
        return rivals.all(|rival| {
            namespaces.clone().all(|seen| rival.extensions().all(|listed| !listed.is_in(seen)))
        });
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
        let (text, bytes) = (scan.text, scan.text.as_bytes());
        while self.foreign.is_none() {
            let depth = self.scope.depth();
            let start = skip_space(bytes, *position);
            let start = if depth > 0 { skip_plain_text(bytes, start) } else { start };
            let rest = text.get(start..)?;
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
                        && scan.charset.is_none_or(|c| c == Charset::UTF_8);
                    UTF_8_DECLARATIONS
                        .iter()
                        .find(|known| (is_first || may_follow) && rest.starts_with(**known))?
                        .len()
                }
                [b'<', first, ..] if depth < scan.floor && first.is_ascii_alphabetic() => {
                    return Some(Stop::NextWrapper);
                }
                _ => match self.skim_start_tag(scan, start)? {
                    Some(end) => end - start,
                    None => return Some(Stop::Message),
                },
            };
        }
        None
    }

    /// Gives the offset after the tag, or none within if it starts a header or a message.
    fn skim_start_tag(&mut self, scan: &Scan<'_>, start: usize) -> Option<Option<usize>> {
        let (text, bytes, mut bindings) = (scan.text, scan.text.as_bytes(), Bindings::new());
        let is_roomy = self.scope.depth() < scan.limits.depth
            && self.scope.bindings().len() + Bindings::MOST < scan.limits.attributes;
        let tag = Tag::read(text, start, &self.scope, &mut bindings).filter(|_| is_roomy)?;
        let id = message_id(tag.namespace);
        if tag.local == "AppHdr" || (tag.local == "Document" && id.is_some()) {
            return Some(None);
        }
        let may_be_message = !tag.namespace.is_empty()
            && scan.catalog.candidate(id.unwrap_or(tag.namespace), 0).is_some();
        if may_be_message || tag.local == "Document" {
            return None;
        }
        self.has_content = true;
        let (name, end) = (&text[start + 1..start + 1 + tag.name.len()], tag.end);
        let after_value = skip_plain_text(bytes, end);
        let closing = bytes
            .get(after_value..)?
            .strip_prefix(b"</")
            .and_then(|rest| rest.strip_prefix(name.as_bytes()));
        if closing.is_some_and(|rest| rest.starts_with(b">")) {
            return Some(Some(after_value + name.len() + 3));
        }
        self.scope.open(name);
        bindings.all().iter().for_each(|(prefix, namespace)| self.scope.bind(prefix, namespace));
        Some(Some(end))
    }
}
