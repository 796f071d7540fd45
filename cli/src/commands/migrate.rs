//! `isotailor migrate`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use isotailor_codegen::{Library, Output};
use isotailor_workbench::migrate::{Target, migrate};

use crate::exit::{Failure, Status};

#[derive(clap::Args)]
pub(crate) struct Migrate {
    /// A built-in name or a file
    guideline: String,
    /// The new message id, such as seev.033.002.13
    #[arg(long, value_name = "MESSAGE")]
    to: String,
    /// The new guideline's file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// What the new guideline extends [default: the counterpart of what the old one extends]
    #[arg(long, value_name = "GUIDELINE")]
    extends: Option<String>,
    /// A header version. Repeat it for several [default: as the built-in guidelines have it]
    #[arg(long, value_name = "ID")]
    header: Vec<String>,
    /// An extension. Repeat it for several [default: as the built-in guidelines have it, or else
    /// the newest at hand]
    #[arg(long, value_name = "ID")]
    extension: Vec<String>,
}

impl Migrate {
    pub(super) fn run(self, library: &Library) -> Result<Status, Failure> {
        let mut target = Target::new(self.to, self.out.display().to_string());
        (target.extends, target.header, target.extensions) =
            (self.extends, self.header, self.extension);
        let migration = migrate(library, &library.profile(&self.guideline)?, &target)?;
        let mut output = Output::default();
        output.add(&self.out, &migration.text);
        output.write("")?;

        let mut out = io::stdout().lock();
        migration.notes.iter().try_for_each(|note| writeln!(out, "{note}"))?;
        let left = match migration.decisions() {
            0 => "nothing needs a decision".into(),
            1 => "1 thing needs a decision".into(),
            count => format!("{count} things need a decision"),
        };
        writeln!(out, "wrote {} for {}; {left}", target.file, target.message)?;
        Ok(if migration.decisions() == 0 { Status::Done } else { Status::Findings })
    }
}
