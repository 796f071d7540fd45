//! Makes a guideline from what a publisher ships. Each reader fills a draft with statements, and
//! the draft keeps as a comment whatever the generator would refuse, so the result always loads.

mod draft;
mod excel;
mod names;
mod narrowing;
mod text;
mod toml;
mod xsd;

use std::fmt;

use isotailor_codegen::{Error, Library, Problem};

use self::draft::Draft;

/// One file to import.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// Its name in notes and errors. What it is shows from its content alone.
    pub name: &'a str,
    /// Its content.
    pub bytes: &'a [u8],
}

/// A guideline that was imported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The guideline's TOML.
    pub text: String,
    /// What a reviewer should know.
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
    /// The source seems not to be whole: it disagrees with its own summary, or restricts nothing.
    Incomplete,
    /// A name was matched though it is spelt differently, or a header though its version differs.
    Inexact,
}

impl Import {
    /// The most bytes of one source.
    pub const LARGEST_SOURCE: usize = 64 << 20;

    /// Imports a MyStandards workbook, the text of a MyStandards PDF, or the restricted XSDs of a
    /// message, its header and its extensions. The base schemas come from `library`.
    pub fn read(library: &Library, sources: &[Source<'_>]) -> Result<Self, Error> {
        let contents = Error::collect(sources.iter().map(|source| Ok(source.content()?)))?;
        let mut draft = Draft::default();
        match (sources, &contents[..]) {
            ([], _) => return Err(Problem::new("there is no file to import").into()),
            ([source], [Content::Workbook]) => excel::read(library, source, &mut draft)?,
            ([source], [Content::Text(text)]) => {
                text::read(library, source.name, text, &mut draft)?
            }
            _ => {
                let xsds = sources.iter().zip(&contents).map(|(source, content)| match content {
                    Content::Xml(text) => Ok((source, text.as_str())),
                    _ => {
                        Err(Problem::of_file(source.name, "only XSDs can be imported together")
                            .into())
                    }
                });
                xsd::read(library, &Error::collect(xsds)?, &mut draft)?;
            }
        }
        draft.settle(library)
    }

    /// Whether all that the source says has become a restriction, a synonym or a rule.
    pub fn is_complete(&self) -> bool {
        self.notes.iter().all(|note| note.kind == NoteKind::Inexact)
    }
}

enum Content {
    Workbook,
    Xml(String),
    Text(String),
}

impl Source<'_> {
    /// Whether it is a PDF, whose text must be extracted before it is imported.
    pub fn is_pdf(&self) -> bool {
        self.bytes.starts_with(b"%PDF-")
    }

    fn content(&self) -> Result<Content, Problem> {
        let refuse = |cause: &str| Err(Problem::of_file(self.name, cause));
        match self.bytes {
            bytes if bytes.len() > Import::LARGEST_SOURCE => refuse(&format!(
                "a file to import may have at most {} bytes",
                Import::LARGEST_SOURCE
            )),
            _ if self.is_pdf() => refuse("import the text of a PDF, from `pdftotext -layout`"),
            [b'P', b'K', 3, 4, ..] => Ok(Content::Workbook),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => {
                refuse("this is an old or encrypted Office file; save it as a plain .xlsx")
            }
            bytes => match isotailor_runtime::decode(bytes).map(with_line_feeds) {
                Ok(text) if text.trim_start().starts_with('<') => Ok(Content::Xml(text)),
                Ok(text) => Ok(Content::Text(text)),
                Err(error) => refuse(&error.to_string()),
            },
        }
    }
}

fn with_line_feeds(text: String) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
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
