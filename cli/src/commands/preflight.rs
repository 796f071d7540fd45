//! `isotailor preflight`.

use std::{
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use isotailor_codegen::{Error, Output, Problem};
use isotailor_preflight::{
    self as preflight, Verdict,
    dtc::{self, Facts, Log, Replay},
    jiff::{SignedDuration, Timestamp, ZonedDateTime, civil::Date},
};
use isotailor_runtime::{Limits, decode};

use super::Format;
use crate::{
    exit::{Failure, Status},
    inputs::{self, Input},
};

#[derive(clap::Args)]
pub(crate) struct Preflight {
    #[arg(long, value_enum)]
    market: Market,
    /// When the last FILE's messages arrive: `now`, or such as 2026-03-10T17:30:00, which without a
    /// zone is the market's time [default: each header's CreDt]
    #[arg(long, value_name = "TIME", value_parser = time)]
    at: Option<Timestamp>,
    /// A TOML file of what no message carries: holidays, accounts, canadian_link, manual_elections
    #[arg(long, value_name = "FILE")]
    facts: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Write the answers and a day's statements to this folder, as the market would send them
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The day of the statements [default: that of the latest message]
    #[arg(long, value_name = "DATE", requires = "out")]
    statement: Option<Date>,
    /// The market's messages and yours: files, folders of those, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Market {
    /// The Depository Trust Company, for distributions
    Dtc,
}

fn time(text: &str) -> Result<Timestamp, String> {
    if text == "now" {
        Ok(Timestamp::now())
    } else {
        dtc::parse_time(text).map_err(|e| e.to_string())
    }
}

impl Preflight {
    pub(super) fn run(self, limits: Limits) -> Result<Status, Failure> {
        let Market::Dtc = self.market;
        let facts = self.facts.as_deref().map(facts).transpose()?.unwrap_or_default();
        let log = self.log(limits)?;
        let replay = log.replay(&facts);
        let mut err = BufWriter::new(io::stderr().lock());
        for warning in replay.warnings() {
            writeln!(err, "warning: {}", printable(&warning.to_string()))?;
        }
        let (mut out, mut status) = (BufWriter::new(io::stdout().lock()), Status::Done);
        if replay.verdicts().next().is_none() {
            writeln!(err, "warning: there is no instruction or cancellation to answer")?;
        }
        err.flush()?;
        if let Some(folder) = &self.out {
            self.answers(&log, &facts, &replay).map_err(problem)?.write(folder)?;
        }
        for verdict in replay.verdicts() {
            if verdict.status == preflight::Status::Rejected || verdict.difference.is_some() {
                status = Status::Findings;
            }
            match self.format {
                Format::Json => {
                    serde_json::to_writer(&mut out, &verdict).map_err(io::Error::from)?
                }
                Format::Text => write!(out, "{}", lines(&verdict).join("\n  "))?,
            }
            writeln!(out)?;
        }
        out.flush()?;
        Ok(status)
    }

    /// Any message may bear on any answer, so one that cannot be read stops them all.
    fn log(&self, limits: Limits) -> Result<Log, Error> {
        let (mut log, mut problems) = (Log::new().with_limits(limits), Vec::new());
        let (earlier, last) = self.files.split_at(self.files.len().saturating_sub(1));
        for (paths, time) in [(earlier, None), (last, self.at)] {
            for input in inputs::expand(paths) {
                let read = input.and_then(|input| {
                    let (name, bytes) = (input.to_string(), input.open()?);
                    match time {
                        Some(time) => log.read_at(&name, bytes, time),
                        None => log.read(&name, bytes),
                    }
                    .map_err(problem)
                });
                problems.extend(read.err());
            }
        }
        Error::unless(problems, log)
    }

    fn answers(
        &self,
        log: &Log,
        facts: &Facts,
        replay: &Replay<'_>,
    ) -> Result<Output, preflight::Problem> {
        let statements = self.statement.or(log.last_day()).map(|day| log.statements(facts, day));
        let mut output = Output::default();
        for answer in replay.answers().chain(statements.transpose()?.into_iter().flatten().map(Ok))
        {
            let answer = answer?;
            output.add(answer.name, answer.xml);
        }
        Ok(output)
    }
}

fn facts(path: &Path) -> Result<Facts, Problem> {
    let input = Input::new(path);
    let bytes = fs::read(path).map_err(|error| input.unreadable(&error))?;
    let text = decode(&bytes).map_err(|error| input.unreadable(&error))?;
    Facts::parse(&input.to_string(), &text).map_err(problem)
}

fn problem(problem: preflight::Problem) -> Problem {
    let line = problem.line.and_then(|line| line.try_into().ok());
    Problem::new(problem.message).in_file(&problem.file, line)
}

/// The verdict, then what to change, the balances and the time that is left.
fn lines(verdict: &Verdict) -> Vec<String> {
    let Verdict { file, kind, id, status, .. } = verdict;
    let source = if verdict.confirmed { "the market's own answer" } else { "predicted" };
    let mut lines = vec![format!("{file}: {kind} {id}: {status} ({source})")];
    for reason in &verdict.reasons {
        lines.push(reason.to_string());
        lines.extend(reason.advice.iter().map(|advice| format!("  fix: {advice}")));
    }
    if let Some(predicted) = &verdict.difference {
        lines.push(format!("differs from the prediction, which was: {}", predicted.status));
        lines.extend(predicted.reasons.iter().map(|reason| format!("  {reason}")));
    }
    if *status == preflight::Status::Queued {
        lines.push(format!("to be processed on {}", shown(&verdict.answered)));
    }
    if let Some(instructed) = &verdict.instructed {
        let left = verdict.uninstructed.as_ref().map_or("an unknown balance", |left| left.as_str());
        lines.push(format!("{instructed} instructed, {left} uninstructed"));
    }
    if let Some(cut_off) = &verdict.cut_off {
        let left = cut_off.timestamp().duration_since(verdict.received.timestamp());
        let relation = if left.is_negative() { "past" } else { "left until" };
        lines.push(format!("{} {relation} the cut-off, {}", spoken(left.abs()), shown(cut_off)));
    }
    lines.extend(verdict.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(verdict.not_checked.iter().map(|check| format!("not checked: {check}")));
    lines.iter().map(|line| printable(line)).collect()
}

fn shown(time: &ZonedDateTime) -> String {
    time.strftime("%a %Y-%m-%d %H:%M %Z").to_string()
}

/// Its two largest units, as in `2d 7h` or `45m 10s`.
fn spoken(duration: SignedDuration) -> String {
    let (hours, minutes) = (duration.as_hours(), duration.as_mins() % 60);
    match hours {
        24.. => format!("{}d {}h", hours / 24, hours % 24),
        1.. => format!("{hours}h {minutes}m"),
        _ => format!("{minutes}m {}s", duration.as_secs() % 60),
    }
}

/// A message's own text must not start a line or steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
