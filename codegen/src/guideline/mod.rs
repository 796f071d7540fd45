//! A guideline file as it was written. Nothing here knows the schema: a profile checks that.

mod read;
mod table;

use std::ops::Range;

use isotailor_runtime::{
    Severity,
    tables::{Direction, Restriction, Rule},
};

use crate::{Error, Problem};

/// One guideline file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Guideline {
    /// Its built-in name, or its file's name without `.toml`.
    pub name: String,
    /// Its file, as errors show it.
    pub file: String,
    /// The file's text.
    pub text: String,
    /// What it is, in a line.
    pub title: Option<String>,
    /// The publication that it is taken from.
    pub source: Option<String>,
    /// What that source covers, and what it does not.
    pub coverage: Option<String>,
    /// The message id. It may be left to the guideline that this one extends.
    pub message: Option<String>,
    /// A built-in name, or a file relative to this one.
    pub extends: Option<String>,
    /// Which way the message travels.
    pub direction: Option<Direction>,
    /// The header versions that are checked. The first is the one written.
    pub header: Vec<String>,
    /// The extensions that `SplmtryData/Envlp` may hold.
    pub extensions: Vec<String>,
    /// An expression that tells this guideline from others for the same message.
    pub select: Option<String>,
    /// Whether to check currencies, countries and check digits wherever ISO's types have them.
    pub data_types: bool,
    /// The `[elements]` table.
    pub elements: Vec<Entry>,
    /// The `[[rule]]` tables.
    pub rules: Vec<Rule>,
    /// The `[severity]` table, by the id of an inherited rule or the name of an inherited guideline.
    pub severity: Vec<(String, Severity)>,
    pub(crate) is_built_in: bool,
    pub(crate) spans: Spans,
}

/// One line of `[elements]`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Tags below the message's root element, or from `/AppHdr`.
    pub path: String,
    /// What it forbids.
    pub restriction: Restriction,
    /// Other names for the element.
    pub synonyms: Vec<String>,
}

impl Entry {
    /// An entry that says nothing yet.
    pub fn new(path: impl Into<String>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }
}

/// Where each thing stands in the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spans {
    pub top: Keys,
    pub elements: Vec<Keys>,
    pub rules: Vec<Keys>,
    pub severity: Keys,
}

/// Where a table's own name stands, and the value of each of its keys.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    pub own: Range<usize>,
    pub values: Vec<(String, Range<usize>)>,
}

impl Keys {
    pub(crate) fn get(&self, key: &str) -> Option<Range<usize>> {
        self.values.iter().find(|(known, _)| known == key).map(|(_, span)| span.clone())
    }

    pub(crate) fn of(&self, key: &str) -> Range<usize> {
        self.get(key).unwrap_or(self.own.clone())
    }
}

impl Guideline {
    /// Reads a guideline's text. `file` is its name in errors, and where `extends` starts from.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        let (guideline, problems) = read::read(file, text)?;
        Error::unless(problems, guideline)
    }

    /// As much as can be read, so that faults against the schema are found in the same run.
    pub(crate) fn parse_partly(file: &str, text: &str) -> Result<(Self, Vec<Problem>), Error> {
        read::read(file, text)
    }

    pub(crate) fn problem(&self, span: Range<usize>, message: impl std::fmt::Display) -> Problem {
        Problem::new(message).at(&self.file, &self.text, span)
    }

    /// Where `part` of a string value stands, if the string is written without escapes.
    pub(crate) fn within(
        &self,
        string: Range<usize>,
        value: &str,
        part: Range<usize>,
    ) -> Range<usize> {
        match self.text.get(string.clone()).and_then(|written| written.find(value)) {
            Some(start) => string.start + start + part.start..string.start + start + part.end,
            None => string,
        }
    }
}
