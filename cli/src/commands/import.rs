//! `isotailor import`.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use isotailor_codegen::{Library, Output, Problem};
use isotailor_workbench::import;

use crate::exit::{Failure, Status};

#[derive(clap::Args)]
pub(crate) struct Import {
    /// The text of a MyStandards PDF
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The guideline to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl Import {
    pub(super) fn run(self, library: &Library) -> Result<Status, Failure> {
        let bytes = fs::read(&self.file).map_err(|error| Problem::of_file(&self.file, error))?;
        let import = import::Import::from_text(library, &self.file.display().to_string(), &bytes)?;
        let mut output = Output::default();
        output.add(&self.out, &import.text);
        output.write("")?;
        import.notes.iter().try_for_each(|note| writeln!(io::stdout(), "{note}"))?;
        Ok(if import.is_complete() { Status::Done } else { Status::Findings })
    }
}
