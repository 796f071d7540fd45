//! Something wrong with the input itself, as opposed to a reason for a rejection.

use std::fmt;

/// Input that cannot be used, or that was left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The name that the input was given.
    pub file: String,
    /// The line, from 1, where it is known.
    pub line: Option<u64>,
    /// The cause, for people.
    pub message: String,
}

impl Problem {
    pub(crate) fn new(file: &str, line: Option<u64>, message: impl Into<String>) -> Self {
        Self { file: file.into(), line, message: message.into() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

impl std::error::Error for Problem {}
