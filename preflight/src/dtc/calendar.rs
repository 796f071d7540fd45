//! DTC's clock: New York time, the daily window and an option's cut-off.

use isotailor_runtime::ValueError;
use jiff::{
    SignedDuration, Timestamp,
    civil::{Time, time},
};

use crate::clock::{Calendar, Clock};

pub(super) static NEW_YORK: Clock = Clock::new("America/New_York");

/// How long before a deadline a message must arrive.
const LEAD: SignedDuration = SignedDuration::from_hours(2);
/// The last moment of a business day at which a message is processed.
const WINDOW_CLOSES: Time = time(18, 0, 0, 0);
/// The time of a deadline that has none.
pub(super) const USUAL_DEADLINE: Time = time(20, 0, 0, 0);
pub(super) const STATEMENT_TIME: Time = time(23, 0, 0, 0);

/// Reads a time such as `2026-03-10T17:59:00`. Without a zone it is New York time.
pub fn parse_time(text: &str) -> Result<Timestamp, ValueError> {
    NEW_YORK.parse(text)
}

/// When an option takes instructions, as far as its announcement says.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Period {
    pub start: Option<Timestamp>,
    pub deadline: Option<Timestamp>,
}

impl Period {
    /// The last moment for a message.
    pub(super) fn cut_off(&self) -> Option<Timestamp> {
        self.deadline?.checked_sub(LEAD).ok()
    }

    pub(super) fn admits(&self, moment: Timestamp) -> bool {
        self.start.is_none_or(|start| start <= moment)
            && self.cut_off().is_none_or(|cut_off| moment <= cut_off)
    }

    /// From the earliest start to the latest deadline.
    pub(super) fn spanning(periods: impl Iterator<Item = Self> + Clone) -> Self {
        Self {
            start: periods.clone().filter_map(|period| period.start).min(),
            deadline: periods.filter_map(|period| period.deadline).max(),
        }
    }
}

/// When the window next opens, if it is closed at `moment`.
pub(super) fn reopening(calendar: &Calendar, moment: Timestamp) -> Option<Timestamp> {
    let now = NEW_YORK.local(moment);
    if calendar.is_business_day(now.date()) && now.time() <= WINDOW_CLOSES {
        return None;
    }
    NEW_YORK.at(calendar.business_days_after(now.date()).next()?, Time::midnight())
}
