//! DTC's own CAIS and CACS.

use super::{
    super::rejection_reasons,
    event_name,
    generated::{cacs, cais},
};
use crate::{
    Kind, Reason, Status,
    dtc::{
        model::{Advice, Election, EventName, Message, padded},
        release::{
            Warn,
            values::{self, all, first, owned},
        },
    },
};

/// An advice with what both messages repeat of the request.
macro_rules! advice {
    ($message:expr, $kind:expr, $id:expr, $status:expr) => {{
        let echo = $message.corporate_action_instruction.as_ref();
        let quantity = echo.and_then(|echo| echo.status_quantity.as_ref()?.as_quantity());
        let uninstructed = echo.and_then(|echo| {
            let balance = echo.uninstructed_balance.as_ref()?;
            let size = balance.quantity_choice.as_quantity()?;
            values::quantity(&balance.short_long_position, size.as_unit(), size.as_face_amount())
        });
        Advice {
            kind: $kind,
            answers: owned($id)?,
            status: $status,
            is_cancelled: false,
            reasons: Vec::new(),
            election: Election {
                event: event_name!($message.corporate_action_general_information),
                account: echo.and_then(|echo| first(&echo.safekeeping_account)).map(padded),
                option: echo.and_then(|echo| owned(&echo.option_number)),
                option_type: echo.and_then(|echo| owned(&echo.option_type)),
                quantity: quantity
                    .and_then(|it| values::quantity(&(), it.as_unit(), it.as_face_amount())),
            },
            uninstructed: uninstructed.map(|quantity| quantity.value),
        }
    }};
}

/// The model's reasons, from a status's and the extension's codes.
macro_rules! reasons {
    ($reasons:expr, $supplemental:expr) => {{
        let given = $reasons.flatten().filter_map(|reason| {
            let text = first(&reason.additional_reason_information).unwrap_or_default();
            Some(Reason::new(first(&reason.reason_code)?, text))
        });
        supplemented(given.collect(), $supplemental)
    }};
}

pub(super) fn on_instruction(message: &cais::Message, warn: Warn<'_>) -> Option<Message> {
    use cais::InstructionProcessingStatus as Given;
    let statuses = &message.instruction_processing_status;
    let status = gravest(statuses, warn, |status| match status {
        Given::Rejected(_) => Some(Status::Rejected),
        Given::Pending(_) => Some(Status::Pending),
        Given::AcceptedForFurtherProcessing(_) | Given::Cancelled(_) => Some(Status::Accepted),
        _ => None,
    })?;
    let extensions =
        message.supplementary_data.iter().filter_map(|it| it.envelope.as_dtcc_cais_sd1());
    let details = extensions.flat_map(|it| &it.reorganisation_instruction_details);
    let rejections = statuses.iter().filter_map(|status| rejection_reasons(status.as_rejected()?));
    Some(Message::Advice(Advice {
        is_cancelled: statuses.iter().any(|status| status.as_cancelled().is_some()),
        reasons: reasons!(rejections, details.flat_map(|it| all(&it.reason))),
        ..advice!(message, Kind::Instruction, &message.instruction_identification, status)
    }))
}

pub(super) fn on_cancellation(message: &cacs::Message, warn: Warn<'_>) -> Option<Message> {
    use cacs::InstructionCancellationRequestStatus as Given;
    let statuses = &message.instruction_cancellation_request_status;
    let status = gravest(statuses, warn, |status| match status {
        Given::Rejected(_) => Some(Status::Rejected),
        Given::PendingCancellation(_) => Some(Status::Pending),
        Given::Accepted(_) | Given::CancellationCompleted(_) => Some(Status::Accepted),
        _ => None,
    })?;
    let extensions =
        message.supplementary_data.iter().filter_map(|it| it.envelope.as_dtcc_cacs_sd1());
    let details = extensions.flat_map(|it| &it.reorganisation_instruction_cancellation_details);
    let rejections = statuses.iter().filter_map(|status| status.as_rejected()?.as_reason());
    let id = &message.instruction_cancellation_request_identification;
    Some(Message::Advice(Advice {
        reasons: reasons!(rejections, details.flat_map(|it| all(&it.rejection_reason))),
        ..advice!(message, Kind::Cancellation, id, status)
    }))
}

fn gravest<T>(given: &[T], warn: Warn<'_>, read: fn(&T) -> Option<Status>) -> Option<Status> {
    let by_gravity = [Status::Rejected, Status::Pending, Status::Accepted];
    let status =
        by_gravity.into_iter().find(|status| given.iter().any(|it| read(it) == Some(*status)));
    if status.is_none() {
        warn(
            None,
            "DTC's answer is left out: its status is not accepted, rejected or pending".into(),
        );
    }
    status
}

/// The extension lists its codes apart, so each goes to the code that the guide pairs it with.
fn supplemented<'a>(mut reasons: Vec<Reason>, codes: impl Iterator<Item = &'a str>) -> Vec<Reason> {
    for code in codes {
        let main = match code {
            "SUBE" => Some("BSTR"),
            "CAID" | "EVNT" => Some("EVNM"),
            "PARX" => Some("SAFE"),
            _ => None,
        };
        let is_free = |reason: &Reason| reason.supplemental.is_none();
        let paired = reasons.iter().position(|it| is_free(it) && Some(&*it.code) == main);
        match paired.or_else(|| reasons.iter().position(is_free)) {
            Some(index) => reasons[index].supplemental = Some(code.into()),
            None => reasons.extend(reasons.last().map(|last| last.clone().supplemented(code))),
        }
    }
    reasons
}
