//! The day's statements (CAST): each position's balances by option.

use isotailor_runtime::Decimal;
use jiff::Timestamp;

use super::{
    book::{Book, Event, Position},
    model::{EventOption, Group, Measure},
};
use crate::{Answer, Problem};

/// The most options that a statement reports.
const MOST_OPTIONS: usize = 300;

pub(super) struct Statement<'a> {
    pub number: usize,
    pub time: Timestamp,
    pub event: &'a Event,
    pub account: &'a str,
    pub measure: Measure,
    pub eligible: Decimal,
    pub instructed: Decimal,
    pub options: Vec<(&'a str, &'a EventOption, Decimal)>,
}

/// `book` is as it stands at `time`.
pub(super) fn all(book: &Book, time: Timestamp) -> Result<Vec<Answer>, Problem> {
    let is_reported = |event: &&Event| {
        !event.is_cancelled
            && event.terms.group.is_none_or(|group| group == Group::Distribution)
            && event.whole_period().start.is_none_or(|start| start <= time)
    };
    let mut answers = Vec::new();
    for event in book.events.iter().filter(is_reported) {
        for (account, position) in &event.positions {
            let number = answers.len() + 1;
            let Some(statement) = of(number, time, event, account, position) else { continue };
            let name = format!("cast-{number:07}.xml");
            let xml = event.release.statement(&statement).map_err(|cause| {
                let message = format!("cannot write event {}: {cause}", event.official_id());
                Problem::new(&name, None, message)
            })?;
            answers.push(Answer { name, text: xml });
        }
    }
    Ok(answers)
}

fn of<'a>(
    number: usize,
    time: Timestamp,
    event: &'a Event,
    account: &'a str,
    position: &Position,
) -> Option<Statement<'a>> {
    let balances = event.balances(account);
    let on = |option: &String| position.by_option.get(option).cloned().unwrap_or_default();
    let mut options: Vec<_> =
        event.live_options().map(|(number, option)| (&**number, option, on(number))).collect();
    let (mut instructed, left) = (balances.instructed.clone(), balances.uninstructed()?);
    let is_over = event.whole_period().deadline.is_some_and(|deadline| deadline < time);
    if is_over
        && !left.is_negative()
        && let Some((.., default)) = options.iter_mut().find(|(_, option, _)| option.is_default)
    {
        *default = (&*default + &left).normalized();
        instructed = (instructed + left).normalized();
    }
    options.truncate(MOST_OPTIONS);
    let (measure, eligible) = (balances.measure?, balances.eligible?);
    Some(Statement { number, time, event, account, measure, eligible, instructed, options })
}
