//! DTC's clock: New York time, business days, the daily window and an option's cut-off.

use std::{collections::BTreeSet, fmt::Display, sync::LazyLock};

use isotailor_runtime::{self as runtime, ValueError};
use jiff::{
    SignedDuration, Timestamp, ZonedDateTime,
    civil::{Date, Time, Weekday, time},
    tz::{TimeZone, TimeZoneDatabase},
};

/// The bundled rules, so that an answer does not depend on the machine.
static NEW_YORK: LazyLock<TimeZone> = LazyLock::new(|| {
    TimeZoneDatabase::bundled().get("America/New_York").expect("the bundled zones have New York")
});

/// How long before a deadline a message must arrive.
const LEAD: SignedDuration = SignedDuration::from_hours(2);
/// The last moment of a business day at which a message is processed.
const WINDOW_CLOSES: Time = time(18, 0, 0, 0);
/// The time of a deadline that has none.
pub(super) const USUAL_DEADLINE: Time = time(20, 0, 0, 0);
pub(super) const STATEMENT_TIME: Time = time(23, 0, 0, 0);

/// Reads a time such as `2026-03-10T17:59:00`. Without a zone it is New York time.
pub fn parse_time(text: &str) -> Result<Timestamp, ValueError> {
    Ok(text.parse::<runtime::DateTime>()?.to_zoned(&NEW_YORK)?.timestamp())
}

/// A message's date or date-time. A date alone is that day in New York, at `usual`.
pub(super) fn moment(text: &str, usual: Time) -> Option<Timestamp> {
    if text.contains('T') {
        parse_time(text).ok()
    } else {
        at(text.get(..10)?.parse().ok()?, usual)
    }
}

pub(super) fn at(day: Date, time: Time) -> Option<Timestamp> {
    NEW_YORK.to_timestamp(day.to_datetime(time)).ok()
}

pub(super) fn local(moment: Timestamp) -> ZonedDateTime {
    moment.to_zoned_datetime(NEW_YORK.clone())
}

pub(super) fn shown(moment: Timestamp) -> impl Display {
    local(moment).strftime("%a %Y-%m-%d %H:%M:%S %Z").to_string()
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

#[derive(Clone, Debug, Default)]
pub(super) struct Calendar {
    /// `None` if the user has not said.
    pub holidays: Option<BTreeSet<Date>>,
}

impl Calendar {
    pub(super) fn is_business_day(&self, day: Date) -> bool {
        !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
            && !self.holidays.as_ref().is_some_and(|holidays| holidays.contains(&day))
    }

    /// When the window next opens, if it is closed at `moment`.
    pub(super) fn reopening(&self, moment: Timestamp) -> Option<Timestamp> {
        let now = NEW_YORK.to_datetime(moment);
        if self.is_business_day(now.date()) && now.time() <= WINDOW_CLOSES {
            return None;
        }
        let mut days = std::iter::successors(now.date().tomorrow().ok(), |day| day.tomorrow().ok());
        at(days.find(|day| self.is_business_day(*day))?, Time::midnight())
    }
}
