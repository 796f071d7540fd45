//! What a market answers, in terms that fit any market.

use std::fmt;

use isotailor_runtime::Decimal;
use jiff::ZonedDateTime;
use serde::{Serialize, Serializer};

/// The answer to one instruction or cancellation. It serialises as the command's JSON line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The name of the input that held the message.
    pub file: String,
    /// The message's type, such as `seev.033.002.12` or `MT565`.
    pub message: String,
    /// The sender's reference.
    pub id: String,
    /// The market's last word on it.
    pub status: Status,
    /// Every reason for a rejection, or for being pending.
    pub reasons: Vec<Reason>,
    /// The account's total on all options of the event, once the message has been processed.
    #[serde(serialize_with = "quantity")]
    pub instructed: Option<Decimal>,
    /// The eligible balance less `instructed`, if that balance is known.
    #[serde(serialize_with = "quantity")]
    pub uninstructed: Option<Decimal>,
    /// What the message asks for.
    pub kind: Kind,
    /// The market's own code for the status, where it has several for one: `CPRC//CAND`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status_code: Option<String>,
    /// When it counts as received, in the market's time zone.
    #[serde(serialize_with = "time")]
    pub received: ZonedDateTime,
    /// When the market gives this answer.
    #[serde(serialize_with = "time")]
    pub answered: ZonedDateTime,
    /// The last moment at which the market takes a message for this option.
    #[serde(serialize_with = "optional_time")]
    pub cut_off: Option<ZonedDateTime>,
    /// Whether this is the market's own answer, from the log, and no prediction.
    pub confirmed: bool,
    /// What was predicted, if the market answered otherwise.
    pub difference: Option<Difference>,
    /// The checks that were not made, each with what it lacked.
    pub not_checked: Vec<String>,
    /// Anything else worth knowing, for people.
    pub notes: Vec<String>,
}

/// What a participant's message asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// An election on one option.
    Instruction,
    /// The withdrawal of an instruction.
    Cancellation,
}

/// Where a message stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It passes every check that could be made.
    Accepted,
    /// It has at least one fault.
    Rejected,
    /// It will be accepted, but not before the next business day.
    Queued,
    /// The market has not decided, or its rules for this event are not known.
    Pending,
}

/// One reason for a rejection, or for being pending.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The market's code, such as `LACK`.
    pub code: String,
    /// The code that the market adds to it.
    pub supplemental: Option<String>,
    /// The fault. Where the market has a fixed wording, this is it.
    pub text: String,
    /// What to change, for people.
    pub advice: Option<String>,
}

/// A prediction that the market did not bear out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The predicted status.
    pub status: Status,
    /// The predicted reasons.
    pub reasons: Vec<Reason>,
}

/// A message as the market would send it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// A file name that no other answer of the replay has.
    pub name: String,
    /// The message, with its header and envelope or its FIN blocks.
    pub text: String,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Reason {
    pub(crate) fn new(code: &str, text: impl Into<String>) -> Self {
        Self { code: code.into(), supplemental: None, text: text.into(), advice: None }
    }

    pub(crate) fn supplemented(self, code: &str) -> Self {
        Self { supplemental: Some(code.into()), ..self }
    }

    pub(crate) fn advising(self, advice: impl Into<String>) -> Self {
        Self { advice: Some(advice.into()), ..self }
    }
}

/// The codes and the fault, as in `BSTR/SUBE: the period has not started`.
impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.code)?;
        self.supplemental.iter().try_for_each(|code| write!(f, "/{code}"))?;
        if self.text.is_empty() { Ok(()) } else { write!(f, ": {}", self.text) }
    }
}

fn quantity<S: Serializer>(value: &Option<Decimal>, serializer: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(Decimal::as_str).serialize(serializer)
}

/// RFC 3339, which has the offset and not the zone's name.
fn time<S: Serializer>(value: &ZonedDateTime, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&value.timestamp().display_with_offset(value.offset()))
}

fn optional_time<S: Serializer>(
    value: &Option<ZonedDateTime>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match value {
        Some(value) => time(value, serializer),
        None => serializer.serialize_none(),
    }
}
