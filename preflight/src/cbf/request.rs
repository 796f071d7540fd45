//! What an MT565 asks for, and what Clearstream's guideline says of it alone.

use isotailor_mt::{Message, Sequence};
use isotailor_runtime::{self as runtime, Decimal, Finding, Report};

use super::event::{isin, number};
use crate::{Kind, Reason};

#[derive(Clone, Debug)]
pub(super) struct Request {
    pub kind: Kind,
    pub id: String,
    pub sender: Option<String>,
    pub event: String,
    pub event_type: String,
    /// The reference of the instruction to cancel.
    pub previous: Option<String>,
    /// As it was written.
    pub account: String,
    pub isin: Option<String>,
    pub option_number: String,
    pub option_code: String,
    pub quantity: Option<Quantity>,
    pub has_text: bool,
    /// Breaches of ISO 15022 itself. The network does not deliver such a message.
    pub faults: Vec<Reason>,
    pub rejections: Vec<Reason>,
    /// Why it cannot go straight through, apart from its text.
    pub manual: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Quantity {
    pub is_to_receive: bool,
    pub unit: String,
    pub number: Decimal,
}

impl Request {
    /// It needs only the sender's reference.
    pub(super) fn read(message: &Message, report: &Report) -> Option<Self> {
        let text = message.text();
        let (general, instruction) = (text.sequence("GENL")?, text.sequence("CAINST"));
        let (underlying, more) = (text.sequence("USECU"), text.sequence("ADDINFO"));
        let value = |sequence: Option<Sequence<'_>>, name| {
            sequence.and_then(|it| it.value(name)).unwrap_or_default()
        };
        let has = |sequence: Option<Sequence<'_>>, name| {
            sequence.is_some_and(|it| it.field(name).is_some())
        };
        let mut request = Self {
            kind: match general.value("23G").as_deref() {
                Some("CANC") => Kind::Cancellation,
                _ => Kind::Instruction,
            },
            id: general.value("20C::SEME")?,
            sender: message.sender(),
            event: value(Some(general), "20C::CORP"),
            event_type: value(Some(general), "22F::CAEV"),
            previous: general.sequences("LINK").find_map(|link| link.value("20C::PREV")),
            account: value(underlying.and_then(|it| it.sequence("ACCTINFO")), "97A::SAFE"),
            isin: instruction.and_then(isin).or_else(|| isin(underlying?)),
            option_number: value(instruction, "13A::CAON"),
            option_code: value(instruction, "22a::CAOP"),
            quantity: instruction.and_then(Quantity::read),
            has_text: has(instruction, "70E") || has(more, "70E") || has(more, "95a"),
            faults: Vec::new(),
            rejections: Vec::new(),
            manual: Vec::from_iter(
                text.sequence("BENODET").map(|_| "it names beneficial owners".into()),
            ),
        };
        report.findings().iter().for_each(|finding| request.note(finding));
        Some(request)
    }

    fn note(&mut self, finding: &Finding) {
        let (code, cause) =
            (finding.code(), format!("line {}: {}", finding.line(), finding.message()));
        let is_guideline = matches!(finding.kind(), runtime::Kind::Guideline | runtime::Kind::Rule);
        match (code, finding.reason()) {
            _ if !is_guideline && finding.is_error() => self.faults.push(Reason::new(code, cause)),
            ("NARR", Some(narrative)) => {
                self.rejections.push(Reason::new(code, narrative).advising(cause))
            }
            ("SAFE" | "DSEC", _) => self.rejections.push(Reason::new(code, cause)),
            _ if finding.is_error() || code == "expected-quantity" => self.manual.push(cause),
            _ => {}
        }
    }

    /// What it takes from the position. Buying and oversubscribing take nothing.
    pub(super) fn held_quantity(&self) -> Option<&Quantity> {
        let is_held = !matches!(self.option_code.as_str(), "BUYA" | "OVER");
        self.quantity.as_ref().filter(|quantity| is_held && !quantity.is_to_receive)
    }
}

impl Quantity {
    fn read(instruction: Sequence<'_>) -> Option<Self> {
        let field = instruction.field("36B::QINS").or_else(|| instruction.field("36B::QREC"))?;
        let is_to_receive = field.qualifier() == Some("QREC");
        Some(Self { is_to_receive, unit: field.subfield("Type")?, number: number(field)? })
    }
}
