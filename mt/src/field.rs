//! One field of a text block, as it was written.

use std::fmt;

use isotailor_runtime::Tree;

use crate::format;

/// A tag and its content, as in `:36B::QINS//UNIT/600,`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub(crate) tag: String,
    pub(crate) content: String,
    pub(crate) line: u64,
}

impl Field {
    /// Reads the line that starts a field.
    pub(crate) fn starting(text: &str, line: u64) -> Option<Self> {
        let (tag, content) = text.strip_prefix(':')?.split_once(':')?;
        let is_tag = matches!(
            tag.as_bytes(),
            [b'0'..=b'9', b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9', b'A'..=b'Z']
        );
        is_tag.then(|| Self { tag: tag.into(), content: content.into(), line })
    }

    /// Its number and option letter, such as `36B`.
    pub fn tag(&self) -> &str {
        &self.tag
    }

    /// Its qualifier, such as `QINS`, if it has one.
    pub fn qualifier(&self) -> Option<&str> {
        self.content.strip_prefix(':')?.get(..4)
    }

    /// All that follows the tag. Its lines are joined by `\n`.
    pub fn content(&self) -> &str {
        &self.content
    }

    /// The line of the input where it starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Its main subfield, unless the field breaks its format. A number has a decimal point, and a
    /// date or time is spelled as in XML: `600.5`, `2026-03-06T10:00:00`.
    pub fn value(&self) -> Option<String> {
        Some(self.subfields()?.value)
    }

    /// Another subfield, by its name in the layout: `Type`, `Currency`, `Scheme`, or 35B's `ISIN`.
    pub fn subfield(&self, name: &str) -> Option<String> {
        let mut subfields = self.subfields()?.children.into_iter();
        Some(subfields.find(|subfield| subfield.tag.trim_start_matches('@') == name)?.value)
    }

    fn subfields(&self) -> Option<Tree> {
        format::read(self)?.ok()
    }

    /// Whether it is `36B::QINS`. The letter `a` stands for any, and no qualifier for any.
    pub(crate) fn is(&self, name: &str) -> bool {
        let (tag, qualifier) = name.split_once("::").map_or((name, None), |(t, q)| (t, Some(q)));
        tag.strip_suffix('a').map_or(tag == self.tag, |number| self.tag.starts_with(number))
            && (qualifier.is_none() || qualifier == self.qualifier())
    }

    /// The line and column of a byte of its content.
    pub(crate) fn place(&self, offset: usize) -> (u64, u64) {
        let before = &self.content[..offset];
        let (indent, last) =
            before.rsplit_once('\n').map_or((self.tag.len() + 2, before), |(_, l)| (0, l));
        let lines = before.matches('\n').count();
        (self.line + lines as u64, (1 + indent + last.chars().count()) as u64)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, ":{}:{}", self.tag, self.content)
    }
}
