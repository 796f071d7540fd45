//! `isotailor convert`. Standard output gets whole messages and nothing else.

use std::{
    io::{self, BufWriter, Read, Write},
    path::PathBuf,
};

use isotailor_codegen::Library;
use isotailor_runtime::{
    Excerpt, Finding, Kind, Limits, Reader, Report, Validator, decode, json, tables::Direction,
};

use crate::{
    catalog::Validators,
    exit::{Failure, Status},
    findings,
    inputs::{self, Input},
};

/// XML is streamed, but a JSON file is held in memory.
const MOST_JSON_BYTES: u64 = 1 << 30;

#[derive(clap::Args)]
pub(crate) struct Convert {
    #[arg(long, value_enum)]
    to: Target,
    /// A built-in name or a file [default: picked from each message; with --xsd, the schema alone]
    #[arg(long)]
    guideline: Option<String>,
    /// A file of one or many messages, a folder of those, or - for standard input
    file: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// From XML, one line for each message
    Json,
    /// From that JSON
    Xml,
}

impl Convert {
    pub(super) fn run(self, library: &Library, limits: Limits) -> Result<Status, Failure> {
        let mut conversion = Conversion {
            validators: &Validators::new(library, self.guideline.as_deref())?,
            limits,
            out: BufWriter::new(io::stdout().lock()),
            status: Status::Done,
        };
        for input in inputs::expand(&[self.file]) {
            match self.to {
                Target::Json => conversion.xml_file(&input?)?,
                Target::Xml => conversion.json_file(&input?)?,
            }
        }
        conversion.out.flush()?;
        Ok(conversion.status)
    }
}

struct Conversion<'a> {
    validators: &'a Validators<'a>,
    limits: Limits,
    out: BufWriter<io::StdoutLock<'static>>,
    status: Status,
}

impl Conversion<'_> {
    fn xml_file(&mut self, input: &Input) -> Result<(), Failure> {
        let mut reader = Reader::new(self.validators, input.open()?).with_limits(self.limits);
        while let Some(reading) = reader.next_message() {
            let reading = reading.map_err(|error| input.unreadable(&error))?;
            self.validators.check()?;
            let report = reading.report();
            let is_taken = reading.validator().is_some_and(|used| is_taken(used, report));
            let json = reading.to_json().filter(|_| is_taken);
            if let Some(json) = &json {
                serde_json::to_writer(&mut self.out, json).map_err(io::Error::from)?;
                writeln!(self.out)?;
            }
            self.tell(input, report, json.is_some(), |finding| reading.excerpt(finding))?;
        }
        if reader.has_skipped_fields() {
            let note = "the wrapper's own fields are not carried, only headers and messages";
            writeln!(io::stderr(), "note: {input}: {note}")?;
        }
        Ok(())
    }

    fn json_file(&mut self, input: &Input) -> Result<(), Failure> {
        let mut bytes = Vec::new();
        let read = input.open()?.take(MOST_JSON_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|error| input.unreadable(&error))? as u64 > MOST_JSON_BYTES {
            return Err(input.unreadable(&"a JSON file may have at most 1 GiB; split it").into());
        }
        let text = decode(&bytes).map_err(|error| input.unreadable(&error))?;
        let validators = self.validators;
        for converted in json::to_xml(&text, self.limits, |name| validators.named(name)) {
            validators.check()?;
            let xml = converted.xml.filter(|(_, used)| is_taken(used, &converted.report));
            if let Some((xml, _)) = &xml {
                self.out.write_all(xml.as_bytes())?;
            }
            self.tell(input, &converted.report, xml.is_some(), |_| None)?;
        }
        Ok(())
    }

    fn tell<'t>(
        &mut self,
        input: &Input,
        report: &Report,
        is_converted: bool,
        excerpt: impl Fn(&Finding) -> Option<Excerpt<'t>>,
    ) -> io::Result<()> {
        if report.findings().is_empty() && is_converted {
            return Ok(());
        }
        if !report.is_valid() || !is_converted {
            self.status = Status::Findings;
        }
        self.out.flush()?;
        let (mut text, renderer) = (Vec::new(), findings::renderer(&io::stderr()));
        findings::write(&mut text, &renderer, &input.to_string(), report, excerpt)?;
        let outcome = if is_converted { "converted whole" } else { "not converted" };
        writeln!(text, "{input}: {}: {outcome}", findings::verdict(report))?;
        io::stderr().write_all(&text)
    }
}

/// A receiver cannot refuse a message for breaking its guideline. A sender must not send one.
fn is_taken(validator: &Validator, report: &Report) -> bool {
    let is_received = validator.tables().direction == Some(Direction::Receive);
    report.errors().all(|error| is_received && matches!(error.kind(), Kind::Guideline | Kind::Rule))
}
