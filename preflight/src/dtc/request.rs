//! Reads a CAIN or a CAIC, and turns its guideline's findings into DTC's reasons.
//!
//! The generated types cannot hold a request that lacks a mandatory part, and DTC answers those
//! too. So requests are read by tag from what the generated validator saw.

use isotailor_runtime::{Element, Finding, Report};

use super::{
    model::{Action, Election, EventName, Instruction, Measure, Quantity, Request},
    release::Release,
    rules::wording,
};
use crate::{Kind, Reason};

/// `root` is the element below `Document`.
pub(super) fn read(
    release: Release,
    kind: Kind,
    id: &str,
    root: Element<'_>,
    report: &Report,
) -> Request {
    let (security, quantity, action) = match kind {
        Kind::Instruction => (
            "CorpActnGnlInf/UndrlygScty/FinInstrmId/OthrId/Id",
            "CorpActnInstr/SctiesQtyOrInstdAmt/SctiesQty/InstdQty/Qty",
            Action::Instruct(instruction(root)),
        ),
        Kind::Cancellation => (
            "CorpActnGnlInf/FinInstrmId/OthrId/Id",
            "CorpActnInstr/InstdQty/Qty",
            Action::Cancel { instruction: text(root, "InstrId/Id") },
        ),
    };
    let code = |choice: &str| {
        root.at(choice).and_then(|choice| text(choice, "Cd").or_else(|| text(choice, "Prtry/Id")))
    };
    let election = Election {
        event: EventName {
            id: text(root, "CorpActnGnlInf/CorpActnEvtId"),
            official_id: text(root, "CorpActnGnlInf/OffclCorpActnEvtId"),
            event_type: code("CorpActnGnlInf/EvtTp"),
            cusip: text(root, security),
        },
        account: text(root, "AcctDtls/SfkpgAcct"),
        option: text(root, "CorpActnInstr/OptnNb/Nb"),
        option_type: code("CorpActnInstr/OptnTp"),
        quantity: root.at(quantity).and_then(|choice| self::quantity(choice.children().next()?)),
    };
    let (mut faults, mut doubts, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for finding in report.findings() {
        match (finding.is_error(), has_reject_code(finding)) {
            (true, true) => faults.push(cited(finding)),
            (true, false) => faults.push(by_place(kind, finding)),
            (false, true) => doubts.push(cited(finding)),
            (false, false) => warnings.push(located(finding)),
        }
    }
    Request { release, id: id.into(), election, action, faults, doubts, warnings }
}

fn text(parent: Element<'_>, path: &str) -> Option<String> {
    parent.at(path).map(|element| element.text().into())
}

fn quantity(branch: Element<'_>) -> Option<Quantity> {
    let measure = match branch.tag() {
        "Unit" => Measure::Units,
        "FaceAmt" => Measure::FaceAmount,
        _ => return None,
    };
    Some(Quantity { measure, value: branch.text().parse().ok()? })
}

fn instruction(root: Element<'_>) -> Instruction {
    let is_changed =
        root.at("ChngInstrInd").is_some_and(|flag| matches!(flag.text(), "true" | "1"));
    let reference = |path| if is_changed { text(root, path) } else { None };
    let rates = root.at("CorpActnInstr/RateAndAmtDtls").into_iter().flat_map(Element::children);
    let rate = |choice: Element<'_>| {
        choice.at("Rate").or_else(|| choice.at("RateTpAndRate/Rate"))?.text().parse().ok()
    };
    let extensions = root.children().filter_map(|data| data.at("Envlp/Document/DTCCCAINSD1"));
    let blocks: Vec<_> = extensions.flat_map(Element::children).collect();
    let has = |tag| blocks.iter().any(|block| block.tag() == tag);
    let wires = blocks.iter().filter(|block| block.tag() == "WireInstr");
    let is_blank = |item: Element<'_>| {
        !matches!(item.tag(), "PlcAndNm" | "WireQty") && item.text().trim().is_empty()
    };
    Instruction {
        cancelled_instruction: reference("CancInstrId/Id"),
        cancellation: reference("InstrCxlReqId/Id"),
        currency: text(root, "CorpActnInstr/CcyOptn"),
        tax_rates: rates.filter(|rate| rate.tag() == "ReqdWhldgTaxRate").map(rate).collect(),
        has_wires: has("WireInstr"),
        has_blank_wire_item: wires.flat_map(|wire| wire.children()).any(is_blank),
        has_tax_exemptions: has("TaxXmpt"),
        has_beneficial_owners: has("OptnlDvdd"),
    }
}

/// DTC's codes are four capitals, unlike ISO's rule numbers and the validator's own codes.
fn has_reject_code(finding: &Finding) -> bool {
    finding.code().len() == 4 && finding.code().bytes().all(|byte| byte.is_ascii_uppercase())
}

fn located(finding: &Finding) -> String {
    format!("{} (line {}, {})", finding.message(), finding.line(), finding.path())
}

fn cited(finding: &Finding) -> Reason {
    let reason = explained(finding.code(), finding.reason(), finding);
    Reason { supplemental: finding.supplemental().map(Into::into), ..reason }
}

fn explained(code: &str, wording: Option<&str>, finding: &Finding) -> Reason {
    match wording {
        Some(wording) => Reason::new(code, wording).advising(located(finding)),
        None => Reason::new(code, finding.message()).advising(format!(
            "correct {} on line {}",
            finding.path(),
            finding.line()
        )),
    }
}

/// A finding of the schema has no code of DTC's, so it takes the guide's code for its element.
fn by_place(kind: Kind, finding: &Finding) -> Reason {
    let coded = |code| explained(code, None, finding);
    let other = |wording| explained("OTHR", Some(wording), finding);
    let (is_missing, is_instruction) = (finding.code() == "missing", kind == Kind::Instruction);
    let tags = finding.path().rsplit('/').map(|step| step.split('[').next().unwrap_or(step));
    let mut reasons = tags.filter_map(|tag| {
        Some(match tag {
            "BizMsgIdr" if finding.code() == "too-long" => other(wording::ID_TOO_LONG),
            "CorpActnEvtId" | "OffclCorpActnEvtId" => coded("EVNM").supplemented("CAID"),
            "EvtTp" if is_missing => other(wording::EVENT_TYPE_MISSING),
            "EvtTp" if is_instruction => coded("EVNM").supplemented("EVNT"),
            "EvtTp" => other(wording::EVENT_TYPE_INCORRECT),
            "FinInstrmId" => coded("DSEC"),
            "AcctDtls" => coded("SAFE"),
            "OptnNb" => coded(if is_instruction { "OPNM" } else { "NMTY" }),
            "OptnTp" => coded("OPTY"),
            "CcyOptn" => coded("DQCC"),
            "CancInstrId" | "InstrCxlReqId" | "InstrId" => coded("ULNK"),
            "SctiesQtyOrInstdAmt" | "InstdQty" | "WireQty" | "BnfclOwnrQty" | "Qty" => {
                coded("DQUA")
            }
            "ReqdWhldgTaxRate" => other(wording::TAX_RATE_MISMATCH),
            "CtrlId" => coded("CERT"),
            "NbOfAccts" => other(wording::INVALID_ACCOUNT),
            "BkCtry" if !is_missing => other(wording::INVALID_BANK_COUNTRY),
            "WireInstr" if is_missing => other(wording::WIRES_MISSING),
            _ => return None,
        })
    });
    reasons.next().unwrap_or_else(|| coded("OTHR"))
}
