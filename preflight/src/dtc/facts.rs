//! What no message carries, read from a small TOML file.

use std::{collections::HashSet, ops::Range};

use isotailor_runtime::Decimal;
use jiff::{Timestamp, civil::Time};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::calendar::{self, Calendar};
use crate::Problem;

/// Holidays, the sender's accounts, Canadian link members and manual elections.
///
/// The default knows none of them, so the checks that need them are reported as not made.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub(super) file: String,
    pub(super) calendar: Calendar,
    pub(super) accounts: Option<HashSet<String>>,
    pub(super) canadian_link: Option<HashSet<String>>,
    pub(super) manual_elections: Option<Vec<ManualElection>>,
}

/// An election that was entered in DTC's browser.
#[derive(Clone, Debug)]
pub(super) struct ManualElection {
    pub line: u64,
    pub event: String,
    pub account: String,
    pub entered: Timestamp,
    pub status: ManualStatus,
    pub elected: Option<(String, Decimal)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum ManualStatus {
    Pending,
    #[default]
    Final,
}

/// Values stay loose here, so that a date or a number may come with quotes or without.
type Loose = Spanned<Value>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    holidays: Option<Vec<Loose>>,
    accounts: Option<Vec<Loose>>,
    canadian_link: Option<Vec<Loose>>,
    manual_elections: Option<Vec<WrittenElection>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenElection {
    event: Loose,
    account: Loose,
    at: Option<Loose>,
    #[serde(default)]
    status: ManualStatus,
    option: Option<Loose>,
    quantity: Option<Loose>,
}

impl Facts {
    /// Reads the text of a facts file. `file` is its name, for problems.
    pub fn parse(file: &str, text: &str) -> Result<Self, Problem> {
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let source = Source { file, line_ends };
        let written: Written =
            toml::from_str(text).map_err(|error| source.problem(error.span(), error.message()))?;
        let holiday = |day: &Loose| {
            source.read(day, "a date such as 2026-12-25", |text| {
                text.parse().ok().filter(|_| text.len() == 10)
            })
        };
        Ok(Self {
            file: file.into(),
            calendar: Calendar { holidays: each(written.holidays, holiday)? },
            accounts: each(written.accounts, |account| source.account(account))?,
            canadian_link: each(written.canadian_link, |account| source.account(account))?,
            manual_elections: each(written.manual_elections, |one| source.election(one))?,
        })
    }
}

fn each<W, T, C: FromIterator<T>>(
    list: Option<Vec<W>>,
    read: impl Fn(&W) -> Result<T, Problem>,
) -> Result<Option<C>, Problem> {
    list.map(|list| list.iter().map(read).collect()).transpose()
}

struct Source<'a> {
    file: &'a str,
    line_ends: Vec<usize>,
}

impl Source<'_> {
    fn line(&self, span: Range<usize>) -> u64 {
        1 + self.line_ends.partition_point(|end| *end < span.start) as u64
    }

    fn problem(&self, span: Option<Range<usize>>, message: &str) -> Problem {
        Problem::new(self.file, span.map(|span| self.line(span)), message)
    }

    fn read<T>(
        &self,
        value: &Loose,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        let text = match value.get_ref() {
            Value::String(text) => Some(text.clone()),
            Value::Integer(number) => Some(number.to_string()),
            Value::Datetime(moment) => Some(moment.to_string()),
            _ => None,
        };
        let found = value.get_ref();
        text.and_then(|text| parse(&text)).ok_or_else(|| {
            self.problem(Some(value.span()), &format!("expected {expected}, found {found}"))
        })
    }

    fn account(&self, value: &Loose) -> Result<String, Problem> {
        self.read(value, "an account of up to eight digits", |text| digits(text, 8))
    }

    fn election(&self, written: &WrittenElection) -> Result<ManualElection, Problem> {
        let elected = match (&written.option, &written.quantity) {
            (None, None) => None,
            (Some(option), Some(quantity)) => Some((
                self.read(option, "an option number such as \"001\"", |text| digits(text, 3))?,
                self.read(quantity, "a quantity above zero, in quotes if not whole", |text| {
                    text.parse().ok().filter(|quantity| *quantity > Decimal::ZERO)
                })?,
            )),
            (Some(alone), None) | (None, Some(alone)) => {
                return Err(self.problem(Some(alone.span()), "give both option and quantity"));
            }
        };
        let entered = written.at.as_ref().map(|at| {
            self.read(at, "a time such as 2026-03-10T09:30:00", |text| {
                calendar::moment(text, Time::midnight())
            })
        });
        Ok(ManualElection {
            line: self.line(written.event.span()),
            event: self.read(&written.event, "an event's id", |text| Some(text.into()))?,
            account: self.account(&written.account)?,
            entered: entered.transpose()?.unwrap_or(Timestamp::MIN),
            status: written.status,
            elected,
        })
    }
}

fn digits(text: &str, width: usize) -> Option<String> {
    let fits = (1..=width).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    fits.then(|| format!("{text:0>width$}"))
}
