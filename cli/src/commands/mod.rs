//! One module for each command.

mod generate;
mod list;
mod validate;

use isotailor_codegen::Library;

use crate::exit::{Failure, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check messages against their schema, guideline and rules
    Validate(validate::Validate),
    /// List the built-in guidelines
    List,
    /// Generate a crate from your own guidelines
    Generate(generate::Generate),
}

/// How findings and answers are printed.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For people
    #[default]
    Text,
    /// One line for each message
    Json,
}

impl Command {
    pub(crate) fn run(self, library: &Library) -> Result<Status, Failure> {
        match self {
            Self::Validate(validate) => validate.run(library),
            Self::List => list::run(library),
            Self::Generate(generate) => generate.run(library),
        }
    }
}
