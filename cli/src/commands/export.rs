//! `isotailor export`.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use isotailor_codegen::{Library, Output, Problem};
use isotailor_workbench::export;

use crate::exit::{Failure, Status};

#[derive(clap::Args)]
pub(crate) struct Export {
    /// A built-in name or a file
    guideline: String,
    #[arg(long, value_enum)]
    to: Target,
    /// The file to write. The XSDs of header and extensions go beside it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// Restricted XSDs, for other validators
    Xsd,
}

impl Export {
    pub(super) fn run(self, library: &Library) -> Result<Status, Failure> {
        let profile = library.profile(&self.guideline)?;
        let out = self.out.as_deref().filter(|out| *out != Path::new("-"));
        let name = out.map(file_name).transpose()?.unwrap_or_default();
        let (files, ids): (Vec<_>, Vec<_>) = match self.to {
            Target::Xsd => {
                let files = export::xsd(&profile, name).into_iter();
                files.map(|file| ((file.name, file.text), file.id)).unzip()
            }
        };
        let Some(out) = out else {
            io::stdout().write_all(files[0].1.as_bytes())?;
            for id in ids.iter().skip(1).flatten() {
                writeln!(io::stderr(), "note: {id} has an XSD of its own, which --out writes too")?;
            }
            return Ok(Status::Done);
        };
        let mut output = Output::default();
        files.iter().for_each(|(name, text)| output.add(out.with_file_name(name), text));
        output.write("")?;
        for ((name, _), id) in files.iter().zip(&ids) {
            let what = id.as_deref().unwrap_or("imports the others, so give it to a validator");
            writeln!(io::stdout(), "{}: {what}", out.with_file_name(name).display())?;
        }
        Ok(Status::Done)
    }
}

fn file_name(out: &Path) -> Result<&str, Problem> {
    let name = out.file_name().and_then(|name| name.to_str()).filter(|_| !out.is_dir());
    name.ok_or_else(|| Problem::of_file(out, "`--out` takes the name of a file"))
}
