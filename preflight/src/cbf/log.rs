//! The messages that a user has, read into the model in the order of the input.

use std::io::Read;

use isotailor_mt::{Layouts, Message, Reader, Reading};
use isotailor_runtime::{Catalog, Limits, Validator};
use jiff::{Timestamp, civil::Time};

use super::{FRANKFURT, Facts, Replay, event::Announcement, request::Request};
use crate::Problem;

/// Announcements (MT564), and instructions and cancellations (MT565).
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub(super) entries: Vec<Entry>,
    pub(super) warnings: Vec<Problem>,
    limits: Limits,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub file: String,
    pub received: Timestamp,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Announcement(Announcement),
    Request(Box<Request>),
}

/// Clearstream's MT565, and the other messages unrestricted.
struct Guidelines;

impl Catalog for Guidelines {
    fn candidate(&self, message: &str, nth: usize) -> Option<&Validator> {
        let own = clearstream_ca_mt::mt565::validator().candidate(message, nth);
        own.or_else(|| Layouts.candidate(message, nth))
    }

    fn messages(&self) -> Vec<&str> {
        Layouts.messages()
    }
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

    /// Adds the messages of a file or stream. Each counts as received at its `98a::PREP`.
    ///
    /// It stops at the first message that it cannot use, such as one that is cut short.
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

    /// Processes the messages in order of receipt.
    pub fn replay(&self, facts: &Facts) -> Replay<'_> {
        Replay::new(self, facts)
    }

    fn add(
        &mut self,
        file: &str,
        input: impl Read,
        time: Option<Timestamp>,
    ) -> Result<(), Problem> {
        for reading in Reader::new(&Guidelines, input).with_limits(self.limits) {
            let reading = reading.map_err(|error| Problem::new(file, None, error.to_string()))?;
            self.add_message(file, &reading, time)?;
        }
        Ok(())
    }

    fn add_message(
        &mut self,
        file: &str,
        reading: &Reading,
        time: Option<Timestamp>,
    ) -> Result<(), Problem> {
        let report = reading.report();
        let problem = |message: &str| Problem::new(file, Some(reading.line()), message);
        let fault = || Problem::of_report(file, Some(reading.line()), report);
        let message = reading.message().ok_or_else(fault)?;
        let time = time.or_else(|| prepared(message));
        let (received, content) = match report.message().ok_or_else(fault)? {
            "MT564" => {
                let announcement = Announcement::read(message.text()).ok_or_else(fault)?;
                self.warnings.extend((!report.is_valid()).then(fault));
                // An announcement with no time comes right after the message before it.
                let before = self.entries.last().map_or(Timestamp::MIN, |entry| entry.received);
                (time.unwrap_or(before), Content::Announcement(announcement))
            }
            "MT565" => {
                let request = Request::read(message, report).ok_or_else(fault)?;
                let lack = "the MT565 has no usable 98a::PREP, so give its time of receipt";
                (time.ok_or_else(|| problem(lack))?, Content::Request(request.into()))
            }
            other => {
                self.warnings.push(problem(&format!("{other} plays no part, and is left out")));
                return Ok(());
            }
        };
        self.entries.push(Entry { file: file.into(), received, content });
        Ok(())
    }
}

fn prepared(message: &Message) -> Option<Timestamp> {
    FRANKFURT.moment(&message.text().sequence("GENL")?.value("98a::PREP")?, Time::midnight())
}
