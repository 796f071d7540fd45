//! SR2025, in which an instruction's status may have a quantity beside its reasons.

use dtcc_ca_sr2025 as generated;
use generated::cais::instruction_processing_status::{
    AcceptedForFurtherProcessing as Accepted, Rejected,
    accepted_for_further_processing::{AcceptedReason, accepted_reason},
    rejected::{RejectedReason, rejected_reason},
};
use isotailor_runtime::List;
use rejected_reason::{Reason as RejectionReason, reason as rejection_reason};

#[expect(clippy::duplicate_mod, reason = "one source serves the types of every release")]
#[path = "mapping/mod.rs"]
pub(super) mod mapping;

fn accepted() -> Accepted {
    Accepted::new(AcceptedReason::NoSpecifiedReason(accepted_reason::NoSpecifiedReason::NoReason))
}

fn rejected(reasons: Option<List<RejectionReason, 1>>) -> Rejected {
    let no_reason = RejectedReason::NoSpecifiedReason(rejected_reason::NoSpecifiedReason::NoReason);
    Rejected::new(reasons.map_or(no_reason, RejectedReason::Reason))
}

fn rejection_reasons(status: &Rejected) -> Option<&List<RejectionReason, 1>> {
    status.rejected_reason.as_reason()
}
