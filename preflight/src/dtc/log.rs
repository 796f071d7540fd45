//! The messages that a user has, read into the model in the order of the input.

use std::{collections::BTreeMap, io::Read};

use isotailor_runtime::{Finding, Limits, Reader, Reading, Report};
use jiff::{Timestamp, civil::Date};

use super::{
    Facts, Replay, calendar,
    model::{Entry, Message},
    release::{Release, Releases, Role},
    request, statement, timeline,
};
use crate::{Answer, Problem};

/// Announcements, instructions, cancellations and DTC's answers, of SR2022 and SR2025 in any mix.
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub(super) files: Vec<String>,
    pub(super) entries: Vec<Entry>,
    pub(super) warnings: Vec<Problem>,
    /// Messages that play no part: by type, their first file and their number.
    pub(super) unused: BTreeMap<String, (usize, usize)>,
    limits: Limits,
}

impl Log {
    /// An empty log.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same log, with other limits on the messages that it reads from now on.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds the messages of a file or stream. Each counts as received at its header's `CreDt`.
    ///
    /// It stops at the first message that it cannot use, such as an instruction with no header.
    pub fn read(&mut self, file: &str, input: impl Read) -> Result<(), Problem> {
        self.add(file, input, None)
    }

    /// As [`read`](Self::read), but the messages count as received at `time`.
    pub fn read_at(
        &mut self,
        file: &str,
        input: impl Read,
        time: Timestamp,
    ) -> Result<(), Problem> {
        self.add(file, input, Some(time))
    }

    /// Processes the messages in order of receipt, and then those that are still queued.
    pub fn replay<'a>(&'a self, facts: &'a Facts) -> Replay<'a> {
        Replay::new(self, timeline::run(self, facts, Timestamp::MAX))
    }

    /// The day in New York of the latest message.
    pub fn last_day(&self) -> Option<Date> {
        let last = self.entries.iter().map(|entry| entry.received).max()?;
        (last > Timestamp::MIN).then(|| calendar::NEW_YORK.local(last).date())
    }

    /// The statements (CAST) of 23:00 on `day`: one for each event and account with a balance.
    pub fn statements(&self, facts: &Facts, day: Date) -> Result<Vec<Answer>, Problem> {
        let time = calendar::NEW_YORK
            .at(day, calendar::STATEMENT_TIME)
            .ok_or_else(|| Problem::new("statement", None, format!("{day} is out of range")))?;
        statement::all(&timeline::run(self, facts, time).book, time)
    }

    fn add(
        &mut self,
        name: &str,
        input: impl Read,
        time: Option<Timestamp>,
    ) -> Result<(), Problem> {
        self.files.push(name.into());
        let mut reader = Reader::new(&Releases, input).with_limits(self.limits);
        while let Some(reading) = reader.next_message() {
            let reading = reading.map_err(|error| Problem::new(name, None, error.to_string()))?;
            self.add_message(name, reading, time)?;
        }
        Ok(())
    }

    fn add_message(
        &mut self,
        name: &str,
        reading: Reading<'_>,
        time: Option<Timestamp>,
    ) -> Result<(), Problem> {
        let (file, report) = (self.files.len() - 1, reading.report());
        let unusable = |report: &Report| Problem::of_report(name, None, report);
        let id = report.message().ok_or_else(|| unusable(report))?;
        let Some(role) = Role::of(id) else {
            self.unused.entry(id.into()).or_insert((file, 0)).1 += 1;
            return Ok(());
        };
        let root = reading.document().and_then(|document| document.children().next());
        let (release, root) = Release::of(id).zip(root).ok_or_else(|| unusable(report))?;
        let header = |tag| Some(reading.header()?.at(tag)?.text());
        let time = time.or_else(|| calendar::parse_time(header("CreDt")?).ok());
        let (received, message) = if let Role::Request(kind) = role {
            let refuse = |lack: &str| {
                let finding = report.findings().iter().find(|f| f.path().starts_with("/AppHdr"));
                Problem::new(name, finding.map(Finding::line), format!("the {kind} has no {lack}"))
            };
            reading
                .header()
                .ok_or_else(|| refuse("header (AppHdr), which holds its identifier"))?;
            let id = header("BizMsgIdr").filter(|id| !id.is_empty());
            let id = id.ok_or_else(|| refuse("identifier (AppHdr/BizMsgIdr)"))?;
            let time = time.ok_or_else(|| refuse("usable time (AppHdr/CreDt)"))?;
            (time, Message::Request(request::read(release, kind, id, root, report)))
        } else {
            let mut warn = |line, message| self.warnings.push(Problem::new(name, line, message));
            let read = release.read(reading, &mut warn).map_err(|report| unusable(&report))?;
            let Some(message) = read else { return Ok(()) };
            // DTC's message with no time comes right after the one before it.
            let before = self.entries.last().map_or(Timestamp::MIN, |entry| entry.received);
            (time.unwrap_or(before), message)
        };
        self.entries.push(Entry { file, received, message });
        Ok(())
    }
}
