//! SR2022, in which an instruction's status is its reasons alone.

use dtcc_ca_sr2022 as generated;
use generated::cais::instruction_processing_status::{
    AcceptedForFurtherProcessing as Accepted, Rejected, accepted_for_further_processing, rejected,
};
use isotailor_runtime::List;
use rejected::{Reason as RejectionReason, reason as rejection_reason};

#[path = "mapping/mod.rs"]
pub(super) mod mapping;

fn accepted() -> Accepted {
    Accepted::NoSpecifiedReason(accepted_for_further_processing::NoSpecifiedReason::NoReason)
}

fn rejected(reasons: Option<List<RejectionReason, 1>>) -> Rejected {
    let no_reason = Rejected::NoSpecifiedReason(rejected::NoSpecifiedReason::NoReason);
    reasons.map_or(no_reason, Rejected::Reason)
}

fn rejection_reasons(status: &Rejected) -> Option<&List<RejectionReason, 1>> {
    status.as_reason()
}
