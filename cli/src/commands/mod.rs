//! One module for each command.

mod convert;
mod diff;
mod explain;
mod export;
mod generate;
mod import;
mod list;
mod migrate;
mod preflight;
mod sample;
mod validate;

use isotailor_codegen::Library;
use isotailor_runtime::Limits;

use crate::exit::{Failure, Status};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check messages against their schema, guideline and rules
    Validate(validate::Validate),
    /// List the built-in guidelines
    List,
    /// Generate a crate from your own guidelines
    Generate(generate::Generate),
    /// Show what a message may now hold, and whom that breaks
    Diff(diff::Diff),
    /// Carry a guideline to another version of its message
    Migrate(migrate::Migrate),
    /// Make a guideline from a MyStandards PDF, Excel or restricted XSD
    Import(import::Import),
    /// Write a guideline as XSD, JSON Schema or an HTML reference
    Export(export::Export),
    /// Print a valid message
    Sample(sample::Sample),
    /// Convert messages between XML and JSON, with nothing lost
    Convert(convert::Convert),
    /// Show one element's type, restrictions, source and Rust name
    Explain(explain::Explain),
    /// Predict a market's answer to instructions and cancellations
    Preflight(preflight::Preflight),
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
    pub(crate) fn run(self, library: &Library, limits: Limits) -> Result<Status, Failure> {
        match self {
            Self::Validate(validate) => validate.run(library, limits),
            Self::Preflight(preflight) => preflight.run(limits),
            Self::List => list::run(library),
            Self::Generate(generate) => generate.run(library),
            Self::Diff(diff) => diff.run(library),
            Self::Migrate(migrate) => migrate.run(library),
            Self::Import(import) => import.run(library),
            Self::Explain(explain) => explain.run(library),
            Self::Export(export) => export.run(library),
            Self::Sample(sample) => sample.run(library),
            Self::Convert(convert) => convert.run(library, limits),
        }
    }
}
