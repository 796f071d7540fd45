//! Reads DTC's messages from one release's types, and writes its answers with them.

mod advice;
mod announcement;
pub(in crate::dtc::release) mod reply;
pub(in crate::dtc::release) mod statement;

use isotailor_runtime::{DateTime, Error, Message as Typed, Reading, Report, typed::Release as _};
use jiff::Timestamp;

use super::generated::{
    self, AnyMessage,
    header::{self, BusinessApplicationHeader},
};
use crate::dtc::{
    model::{EventName, Message},
    release::{Warn, Written, values::owned},
};

/// The ids and type in any message's general information.
macro_rules! event_name {
    ($general:expr) => {
        EventName {
            id: owned(&$general.corporate_action_event_identification),
            official_id: owned(&$general.official_corporate_action_event_identification),
            event_type: owned(&$general.event_type),
            cusip: None,
        }
    };
}
use event_name;

/// The branch of a choice of quantities, from its text.
macro_rules! measured {
    ($choice:ty, $measure:expr, $text:expr) => {
        match $measure {
            Measure::Units => $text.parse().map(<$choice>::Unit),
            Measure::FaceAmount => $text.parse().map(<$choice>::FaceAmount),
        }
    };
}
use measured;

pub(in crate::dtc::release) fn read(
    reading: Reading<'_>,
    warn: Warn<'_>,
) -> Result<Option<Message>, Report> {
    let read = AnyMessage::from_reading(reading).map_err(|error| match error {
        Error::Invalid(report) => report,
        _ => Report::default(),
    })?;
    if let Some(first) = read.report.errors().next() {
        let (count, fault) = (read.report.errors().count(), first.message());
        warn(
            Some(first.line()),
            format!("DTC's message is used despite {count} error(s), the first: {fault}"),
        );
    }
    Ok(match &read.message {
        AnyMessage::Cano(cano) => announcement::general(cano, &read),
        AnyMessage::CanoE(cano) => announcement::entitlement(cano, &read, warn),
        AnyMessage::Cacn(cacn) => {
            Some(Message::Withdrawal(event_name!(cacn.corporate_action_general_information)))
        }
        AnyMessage::Cais(cais) => advice::on_instruction(cais, warn),
        AnyMessage::Cacs(cacs) => advice::on_cancellation(cacs, warn),
        _ => None,
    })
}

/// A message from DTC to an account, with its header and in DTC's envelope.
fn addressed<M>(mut message: M, id: &str, account: Option<&str>, time: Timestamp) -> Written
where
    M: Typed<Header = BusinessApplicationHeader>,
{
    let party = |name: &str| -> Written<_> {
        let named = header::from::OrganisationIdentification::new().with_name(name.parse()?);
        Ok(header::From::OrganisationIdentification(named))
    };
    let definition = M::validator().tables().message().parse()?;
    let (from, to) = (party("DTC (predicted)")?, party(account.unwrap_or("Participant"))?);
    let created = DateTime::try_from(time)?;
    *message.header_mut() =
        Some(BusinessApplicationHeader::new(from, to, id.parse()?, definition, created).into());
    Ok(message.to_xml_with((&generated::envelope()).into())?)
}
