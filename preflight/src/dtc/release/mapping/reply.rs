//! Writes a CAIS or a CACS. It repeats what the request said, as far as its own schema can hold that.

use std::str::FromStr;

use isotailor_runtime::List;

use super::{
    super::{RejectionReason, accepted, rejected, rejection_reason},
    addressed,
    generated::{cacs, cais},
    measured,
};
use crate::{
    Decimal, Kind, Reason, Status,
    dtc::{
        model::{EventName, Measure},
        release::{
            Reply, Written,
            values::{plain, signed},
        },
    },
};

/// The event, in either message's types.
macro_rules! general_information {
    ($module:ident, $reply:expr) => {{
        use $module::corporate_action_general_information::EventType;
        let given = &$reply.request.election.event;
        let id = echoed($reply, |name| &name.id).map_or_else(|| "NONREF".parse(), Ok)?;
        let event_type =
            echoed($reply, |name| &name.event_type).map_or_else(|| "OTHR".parse(), Ok)?;
        let mut general =
            $module::CorporateActionGeneralInformation::new(id, EventType::Code(event_type));
        general.official_corporate_action_event_identification = parsed(&given.official_id);
        general
    }};
}

/// The option, the account and the balances. There are none without a usable option.
macro_rules! election {
    ($module:ident, $reply:expr) => {{
        use $module::corporate_action_instruction::{
            InstructedBalance, OptionNumber, OptionType, StatusQuantity, instructed_balance,
            status_quantity,
        };
        let (given, balances) = (&$reply.request.election, $reply.outcome.balances.as_ref());
        let measure =
            balances.and_then(|it| it.measure).or(given.quantity.as_ref().map(|it| it.measure));
        let balance = |value: Option<Decimal>| {
            let (side, size) = signed(&value?);
            let size =
                measured!(instructed_balance::quantity_choice::Quantity, measure?, size.as_str());
            let size = instructed_balance::QuantityChoice::Quantity(size.ok()?);
            Some(InstructedBalance::new(side.parse().ok()?, size))
        };
        parsed(&given.option).zip(parsed(&given.option_type)).map(|(number, code)| {
            let mut echo = $module::CorporateActionInstruction::new(
                OptionNumber::Number(number),
                OptionType::Code(code),
            );
            echo.safekeeping_account = parsed(&given.account);
            echo.total_eligible_balance = balance(balances.and_then(|it| it.eligible.clone()));
            echo.instructed_balance = balance(balances.map(|it| it.instructed.clone()));
            echo.uninstructed_balance = balance(balances.and_then(|it| it.uninstructed()));
            echo.status_quantity = given.quantity.as_ref().and_then(|it| {
                let size = measured!(
                    status_quantity::Quantity,
                    it.measure,
                    it.value.normalized().as_str()
                );
                size.ok().map(StatusQuantity::Quantity)
            });
            echo
        })
    }};
}

/// A rejection's reasons, if it has any. A code that the message lacks becomes OTHR.
macro_rules! reasons {
    ($reason:ty, $code:ty, $reply:expr) => {{
        let mut reasons = Vec::new();
        for reason in &$reply.outcome.reasons {
            let (code, text) = match reason.code.parse() {
                Ok(code) => (code, reason.text.clone()),
                Err(_) => ("OTHR".parse()?, format!("{} {}", reason.code, reason.text)),
            };
            let mut written = <$reason>::new(<$code>::Code(code));
            written.additional_reason_information = plain(text.trim_end(), 210).parse().ok();
            reasons.push(written);
        }
        List::<$reason, 1>::try_from(reasons).ok()
    }};
}

pub(in crate::dtc::release) fn write(reply: &Reply<'_>) -> Written {
    let id = format!("PREFLT{:010}", reply.number);
    let account = reply.request.election.account.as_deref();
    let account = account.filter(|it| !it.is_empty()).map(|it| plain(it, 35));
    match reply.request.kind() {
        Kind::Instruction => {
            addressed(on_instruction(reply)?, &id, account.as_deref(), reply.outcome.time)
        }
        Kind::Cancellation => {
            addressed(on_cancellation(reply)?, &id, account.as_deref(), reply.outcome.time)
        }
    }
}

fn on_instruction(reply: &Reply<'_>) -> Written<cais::Message> {
    use cais::{
        InstructionProcessingStatus as Answer,
        supplementary_data::{Envelope, envelope},
    };
    let status = match reply.outcome.status {
        Status::Rejected => Answer::Rejected(rejected(reasons!(
            RejectionReason,
            rejection_reason::ReasonCode,
            reply
        ))),
        _ => Answer::AcceptedForFurtherProcessing(accepted()),
    };
    let id = cais::InstructionIdentification::new(reference(reply)?);
    let mut message = cais::Message::new(id, general_information!(cais, reply), [status].into());
    message.corporate_action_instruction = election!(cais, reply);
    let mut details = envelope::dtcc_cais_sd1::ReorganisationInstructionDetails::new();
    details.reason = supplemental(&reply.outcome.reasons).try_into()?;
    if !details.reason.is_empty() {
        let extension =
            envelope::DtccCaisSd1::new().with_reorganisation_instruction_details(details);
        message
            .supplementary_data
            .push(cais::SupplementaryData::new(Envelope::DtccCaisSd1(extension)));
    }
    Ok(message)
}

fn on_cancellation(reply: &Reply<'_>) -> Written<cacs::Message> {
    use cacs::{
        InstructionCancellationRequestStatus as Answer,
        instruction_cancellation_request_status::{Accepted, Rejected, rejected},
        supplementary_data::{Envelope, envelope},
    };
    let status = match reply.outcome.status {
        Status::Rejected => {
            let reasons = reasons!(rejected::Reason, rejected::reason::ReasonCode, reply);
            Answer::Rejected(
                reasons.map_or(Rejected::NoSpecifiedReason("NORE".parse()?), Rejected::Reason),
            )
        }
        _ => Answer::Accepted(Accepted::new("NORE".parse()?)),
    };
    let id = cacs::InstructionCancellationRequestIdentification::new(reference(reply)?);
    let mut message = cacs::Message::new(id, general_information!(cacs, reply), [status].into());
    message.corporate_action_instruction = election!(cacs, reply);
    let mut details = envelope::dtcc_cacs_sd1::ReorganisationInstructionCancellationDetails::new();
    details.rejection_reason = supplemental(&reply.outcome.reasons).try_into()?;
    if !details.rejection_reason.is_empty() {
        let extension = envelope::DtccCacsSd1::new()
            .with_reorganisation_instruction_cancellation_details(details);
        message
            .supplementary_data
            .push(cacs::SupplementaryData::new(Envelope::DtccCacsSd1(extension)));
    }
    Ok(message)
}

fn parsed<T: FromStr>(text: &Option<String>) -> Option<T> {
    text.as_ref()?.parse().ok()
}

/// A part of the event's name as the request gave it, or else as it was announced.
fn echoed<T: FromStr>(reply: &Reply<'_>, part: fn(&EventName) -> &Option<String>) -> Option<T> {
    parsed(part(&reply.request.election.event)).or_else(|| parsed(part(reply.announced?)))
}

/// The request's id. A header allows more characters than an answer does.
fn reference<T: FromStr>(reply: &Reply<'_>) -> Result<T, T::Err> {
    reply.request.id.parse().or_else(|_| plain(&reply.request.id, 16).parse())
}

/// Each supplemental code once, up to the six that every extension can hold.
fn supplemental<T: FromStr + PartialEq>(reasons: &[Reason]) -> Vec<T> {
    let mut codes = Vec::new();
    for code in reasons.iter().filter_map(|reason| parsed(&reason.supplemental)) {
        if codes.len() < 6 && !codes.contains(&code) {
            codes.push(code);
        }
    }
    codes
}
