//! Makes a guideline from what a publisher ships. Each reader fills a draft with statements, and
//! the draft keeps as a comment whatever the generator would refuse, so the result always loads.

mod draft;
mod names;
mod text;
mod toml;

use std::fmt;

use isotailor_codegen::{Error, Library, Problem};

use self::draft::Draft;

/// A guideline that was imported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The guideline's TOML.
    pub text: String,
    /// What a reviewer should know, in the order of the source.
    pub notes: Vec<Note>,
}

/// One thing that a reviewer should know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What happened.
    pub kind: NoteKind,
    /// Where in the source, such as `guide.txt:12`.
    pub location: String,
    /// The cause.
    pub message: String,
}

/// The kinds of [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// A statement could not become a restriction or a rule, and is kept as a comment.
    Unplaced,
    /// A textual rule or a comment. It is kept as a comment, and may hide a rule.
    Prose,
    /// The source holds less, or more, than its own summary lists.
    Incomplete,
    /// A name was matched though it is spelt differently.
    Inexact,
}

impl Import {
    /// Imports the text of a MyStandards PDF. `file` is its name in notes and errors.
    pub fn from_text(library: &Library, file: &str, bytes: &[u8]) -> Result<Self, Error> {
        let text =
            isotailor_runtime::decode(bytes).map_err(|error| Problem::of_file(file, error))?;
        let mut draft = Draft::default();
        text::read(library, file, &text, &mut draft)?;
        draft.settle(library)
    }

    /// Whether all that the source says has become a restriction, a synonym or a rule.
    pub fn is_complete(&self) -> bool {
        self.notes.iter().all(|note| note.kind == NoteKind::Inexact)
    }
}

impl NoteKind {
    /// Its name in a report.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Unplaced => "unplaced",
            Self::Prose => "prose",
            Self::Incomplete => "incomplete",
            Self::Inexact => "inexact",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.location, self.kind.as_str(), self.message)
    }
}
