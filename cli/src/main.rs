//! The `isotailor` command: arguments and printing, and nothing that a library could do.

mod catalog;
mod commands;
mod exit;
mod findings;
mod inputs;

use std::{path::PathBuf, process::ExitCode};

use clap::Parser;
use isotailor_codegen::Error;

use crate::{
    commands::Command,
    exit::{Failure, Status},
};

/// Validates ISO 20022 messages against usage guidelines, and generates restricted Rust types.
///
/// Exit status: 0 if all is valid or done, 1 for findings, 2 for a wrong call, an unreadable file
/// or a faulty guideline.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Add schemas, in place of any built-in ones with the same ids
    #[arg(long, global = true, value_name = "FILE|DIR|ZIP")]
    xsd: Vec<PathBuf>,
}

fn run(arguments: Arguments) -> Result<Status, Failure> {
    let mut library = isotailor_guidelines::library();
    Error::collect(arguments.xsd.iter().map(|path| library.add_xsds(path)))?;
    arguments.command.run(&library)
}

fn main() -> ExitCode {
    run(Arguments::parse()).unwrap_or_else(Failure::report).into()
}
