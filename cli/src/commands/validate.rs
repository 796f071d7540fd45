//! `isotailor validate`.

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

use annotate_snippets::Renderer;
use isotailor_codegen::Library;
use isotailor_runtime::{Limits, Reader, Reading, Report};

use super::Format;
use crate::{
    catalog::Validators,
    exit::{Failure, Status},
    findings,
    inputs::{self, Input},
};

#[derive(clap::Args)]
pub(crate) struct Validate {
    /// A built-in name or a file [default: picked from each message; with --xsd, the schema alone]
    #[arg(long)]
    guideline: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Files of one or many messages, folders of those, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(serde::Serialize)]
struct Line<'a> {
    file: &'a str,
    #[serde(flatten)]
    report: &'a Report,
}

impl Validate {
    pub(super) fn run(self, library: &Library, limits: Limits) -> Result<Status, Failure> {
        let validators = Validators::new(library, self.guideline.as_deref())?;
        let (mut out, renderer) =
            (BufWriter::new(io::stdout().lock()), findings::renderer(&io::stdout()));
        let mut status = Status::Done;
        for input in inputs::expand(&self.files) {
            let checked = input
                .map_err(Failure::from)
                .and_then(|input| self.file(&input, &validators, limits, &renderer, &mut out));
            status = status.max(match checked {
                Ok(status) => status,
                Err(failure @ Failure::Output(_)) => return Err(failure),
                // One unreadable file does not keep the others from being checked.
                Err(failure) => {
                    out.flush()?;
                    validators.check()?;
                    failure.report()
                }
            });
        }
        out.flush()?;
        Ok(status)
    }

    fn file(
        &self,
        input: &Input,
        validators: &Validators<'_>,
        limits: Limits,
        renderer: &Renderer,
        out: &mut dyn Write,
    ) -> Result<Status, Failure> {
        let mut reader = Reader::new(validators, input.open()?).with_limits(limits);
        let (name, mut status) = (input.to_string(), Status::Done);
        while let Some(reading) = reader.next_message() {
            let reading = reading.map_err(|error| input.unreadable(&error))?;
            validators.check()?;
            self.print(&name, &reading, renderer, out)?;
            if !reading.report().is_valid() {
                status = Status::Findings;
            }
        }
        Ok(status)
    }

    fn print(
        &self,
        file: &str,
        reading: &Reading<'_>,
        renderer: &Renderer,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let report = reading.report();
        if self.format == Format::Json {
            serde_json::to_writer(&mut *out, &Line { file, report })?;
            return writeln!(out);
        }
        findings::write(out, renderer, file, report, |finding| reading.excerpt(finding))?;
        writeln!(out, "{file}: {}", findings::verdict(report))
    }
}
