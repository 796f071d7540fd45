//! Reads one message with its header, against the validator that fits it.

use super::{
    Catalog,
    element::Elements,
    predict::Prediction,
    wrapper::{is_document, is_field},
};
use crate::{
    Finding, Kind, Limits, RawXml, Validator,
    check::{self, Faults},
    finding::{alternatives, quoted},
    tables::{is_mt_id, message_id},
    tape::{Node, Tape, View},
    xml::{Fault, Lexer, Scope, Start, Token},
};

/// One try at the message that `text` starts with. It changes nothing that a later try needs.
pub(super) struct Attempt<'a, 'c> {
    pub text: &'a str,
    /// No more text can come.
    pub is_complete: bool,
    pub catalog: &'c dyn Catalog,
    pub limits: &'a Limits,
    pub tape: &'a mut Tape,
    /// It starts as the wrapper's scope, and ends as the scope after the message.
    pub scope: &'a mut Scope,
    pub progress: Progress<'c>,
}

/// How far an attempt got.
#[derive(Default)]
pub(super) struct Progress<'c> {
    /// Where the `Document` starts, and how deep.
    pub document: Option<(usize, usize)>,
    pub message: Option<compact_str::CompactString>,
    pub validator: Option<&'c Validator>,
    /// Why a well-formed message was not checked.
    pub refusal: Option<Fault>,
    /// The wrapper has fields between the header and the `Document`.
    pub has_fields: bool,
}

impl<'c> Attempt<'_, 'c> {
    /// Gives the offset after the message, and its faults.
    pub(super) fn read(&mut self, is_fast: bool) -> Result<(usize, Faults), Fault> {
        match if is_fast { self.predict() } else { Prediction::DontKnow } {
            Prediction::Read(end, faults) => Ok((end, faults)),
            Prediction::CutShort => Err(Fault { at_end: true, ..Fault::malformed(0, "") }),
            Prediction::DontKnow => self.diagnose(),
        }
    }

    fn diagnose(&mut self) -> Result<(usize, Faults), Fault> {
        let outer = self.scope.clone();
        let offset = self.find_document(&outer)?;
        let header = (offset > 0).then_some(&outer);
        let depth = self.scope.depth();
        self.progress.document = Some((offset, depth));
        let mut lexer = Lexer::new(self.text, offset, self.scope, self.limits);
        let start = opening(&mut lexer)?;
        let namespace = lexer.namespace(start).to_owned();
        let id = message_id(&namespace).unwrap_or(&namespace);
        self.progress.message = Some(id.into());

        let catalog = self.catalog;
        let candidates: Vec<_> = (0..).map_while(|nth| catalog.candidate(id, nth)).collect();
        let Some(default) = default_of(&candidates) else {
            lexer.skip_element()?;
            return Ok((lexer.position(), self.unknown(offset, id)));
        };
        self.scope.close_to(depth);
        let read = self.read_with(default, header, offset)?;
        if candidates.len() == 1 {
            return Ok(read);
        }
        let extensions = self.extensions(default);
        let lists = |validator: &&Validator| {
            validator.extensions().any(|listed| extensions.iter().any(|seen| listed.is_in(seen)))
        };
        let listing: Vec<_> = candidates.iter().copied().filter(lists).collect();
        let fitting = if listing.is_empty() { candidates } else { listing };
        let selective = fitting.iter().filter(|v| fitting.len() > 1 && v.tables().select.is_some());
        for &validator in selective {
            let read = self.read_with(validator, header, offset)?;
            if validator.rules.selects(View { validator, tape: self.tape, text: self.text }) {
                return Ok(read);
            }
        }
        match (default_of(&fitting), self.progress.validator) {
            (Some(chosen), Some(last))
                if !std::ptr::eq(chosen, last) || !std::ptr::eq(chosen, default) =>
            {
                self.read_with(chosen, header, offset)
            }
            _ => Ok(read),
        }
    }

    /// Skips the header, if the text starts with one, and leaves the scope at the `Document`.
    fn find_document(&mut self, outer: &Scope) -> Result<usize, Fault> {
        let mut lexer = Lexer::new(self.text, 0, self.scope, self.limits);
        let first = opening(&mut lexer)?;
        let stands_alone = is_document(&lexer, first, self.catalog);
        if first.tag() != "AppHdr" {
            self.scope.close_to(outer.depth());
            return Ok(0);
        }
        lexer.skip_element()?;
        let at_end = loop {
            match lexer.next()? {
                Token::Start(start) if start.tag() == "AppHdr" => break false,
                Token::Start(start) if is_document(&lexer, start, self.catalog) => {
                    self.scope.close_to(self.scope.depth() - 1);
                    return Ok(start.offset);
                }
                Token::Text(_) if lexer.scope.depth() == 0 && lexer.first_unspaced().is_some() => {
                    return Err(Fault::malformed(
                        lexer.first_unspaced().unwrap_or_default(),
                        "this text is outside any XML element",
                    ));
                }
                Token::Eof => break true,
                token => self.progress.has_fields |= is_field(&lexer, &token),
            }
        };
        if stands_alone && (self.is_complete || !at_end) {
            self.scope.clone_from(outer);
            return Ok(0);
        }
        let message = "no Document in one of ISO's namespaces follows this header";
        Err(Fault { at_end, ..Fault::new(Kind::Syntax, "no-message", 0, message) })
    }

    fn read_with(
        &mut self,
        validator: &'c Validator,
        header: Option<&Scope>,
        offset: usize,
    ) -> Result<(usize, Faults), Fault> {
        self.progress.validator = Some(validator);
        self.tape.clear();
        let (mut faults, limits) = (Faults::new(self.limits.findings), self.limits);
        if let Some(scope) = header {
            read_header(validator, self.text, scope, limits, self.tape, &mut faults)?;
        }
        self.tape.document = self.tape.nodes.len() as u32;
        let mut lexer = Lexer::new(self.text, offset, self.scope, limits);
        let start = opening(&mut lexer)?;
        let root = &validator.tables().document.tag;
        if start.tag() != root {
            let message = format!("this message's outermost element is {root}");
            return Err(Fault::new(Kind::Schema, "unknown-element", offset, message));
        }
        Elements {
            validator,
            lexer: &mut lexer,
            tape: self.tape,
            faults: &mut faults,
            limits,
            stray: None,
        }
        .outermost(start, validator.document)?;
        check::check(validator, self.tape, self.text, &mut faults);
        Ok((lexer.position(), faults))
    }

    /// The namespaces of the extensions on the tape, listed or not.
    fn extensions(&self, validator: &Validator) -> Vec<String> {
        let view = View { validator, tape: self.tape, text: self.text };
        let namespace = |(id, node): (u32, &Node)| match view.slot(id)? {
            slot if slot.is_extension => validator.member(slot).namespace.clone(),
            _ => node.is(Node::RAW).then(|| RawXml(view.value(id).into()).namespace()),
        };
        (0..).zip(&self.tape.nodes).filter_map(namespace).collect()
    }

    fn unknown(&mut self, offset: usize, id: &str) -> Faults {
        let mut known = self.catalog.messages();
        known.retain(|id| !is_mt_id(id));
        let definition = |id: &'_ str| id.get(..8).map(str::to_owned);
        let versions: Vec<_> =
            known.iter().copied().filter(|k| definition(k) == definition(id)).collect();
        let known = alternatives(if versions.is_empty() { known } else { versions });
        let message =
            format!("there is no guideline or schema for {} here, only for {known}", quoted(id));
        self.progress.refusal = Some(Fault::new(Kind::Schema, "unknown-message", offset, message));
        Faults::new(0)
    }
}

/// Reads the header that `text` starts with, and gives the offset after it.
pub(super) fn read_header(
    validator: &Validator,
    text: &str,
    outer: &Scope,
    limits: &Limits,
    tape: &mut Tape,
    faults: &mut Faults,
) -> Result<usize, Fault> {
    let mut scope = outer.clone();
    let mut lexer = Lexer::new(text, 0, &mut scope, limits);
    let start = opening(&mut lexer)?;
    let namespace = lexer.namespace(start);
    let version = validator.tables().headers.iter().position(|header| header.is_in(namespace));
    if version.is_none() {
        let version = quoted(message_id(namespace).unwrap_or(namespace));
        let message =
            format!("the header's structure was not checked, for want of the schema {version}");
        faults.at(0, Finding::not_checked(Kind::Schema, message));
    }
    let mut elements = Elements { validator, lexer: &mut lexer, tape, faults, limits, stray: None };
    match version {
        Some(index) => elements.outermost(start, validator.headers[index])?,
        None => elements.unchecked(start)?,
    }
    let end = lexer.position();
    let mut lexer = Lexer::new(text, 0, &mut scope, limits);
    let (start, mut xml) = (opening(&mut lexer)?, String::new());
    RawXml::capture(&mut lexer, start, &mut xml)?;
    tape.header_xml = Some(RawXml(xml));
    Ok(end)
}

fn default_of<'c>(candidates: &[&'c Validator]) -> Option<&'c Validator> {
    candidates.iter().find(|v| v.tables().select.is_none()).or(candidates.first()).copied()
}

/// The start tag that the caller knows to be next.
fn opening<'t>(lexer: &mut Lexer<'t, '_>) -> Result<Start<'t>, Fault> {
    match lexer.next()? {
        Token::Start(start) => Ok(start),
        _ => Err(lexer.unclosed()),
    }
}
