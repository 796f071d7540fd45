//! Writes the MT567 that answers a request, and the MT566 that confirms its direct booking.

use isotailor_mt::{Message, narrative};
use isotailor_runtime::{Decimal, Tree};

use super::{
    account::Account,
    booking::Booking,
    event::EventOption,
    request::{Quantity, Request},
};
use crate::{Answer, Kind, Problem, Reason, Status, Verdict};

const CLEARSTREAM: &str = "DAKVDEFFXXX";

/// A request, and all that came of it.
pub(super) struct Reply<'a> {
    pub request: &'a Request,
    pub verdict: Verdict,
    option: Option<EventOption>,
    booking: Option<Booking>,
}

pub(super) fn to(
    reply: &Reply<'_>,
    number: u64,
) -> impl Iterator<Item = Result<Answer, Problem>> + use<> {
    let written = |tree: Tree| {
        let message = Message::from_tree(&tree).map_err(|finding| {
            let message =
                format!("cannot write the answer to {}: {}", reply.request.id, finding.message());
            Problem::new(&reply.verdict.file, None, message)
        })?;
        let addressed =
            reply.request.sender.as_ref().and_then(|to| message.addressed(CLEARSTREAM, to));
        let name =
            format!("{number:07}-{}.txt", if tree.tag == "MT567" { "1-mt567" } else { "2-mt566" });
        Ok(Answer { name, text: format!("{}\r\n", addressed.unwrap_or(message)) })
    };
    let trees = [reply.status(number)].into_iter().chain(reply.confirmation(number));
    Vec::from_iter(trees.map(written)).into_iter()
}

impl<'a> Reply<'a> {
    /// Adds to the verdict what the answers will say, or cannot.
    pub(super) fn new(
        request: &'a Request,
        verdict: Verdict,
        option: Option<EventOption>,
        booking: Option<Booking>,
    ) -> Self {
        let mut reply = Self { request, verdict, option, booking };
        if let Some((currency, amount)) = reply.cash() {
            reply.verdict.notes.push(format!("{currency} {amount} is debited on the payment date"));
        }
        let lack = match booking {
            Some(Booking::Payment) if reply.cash().is_none() => {
                "the cash amount, as the option has no 90B::PRPP"
            }
            Some(Booking::Exchange) if reply.credit().is_none() => {
                "the credit, as the option has no security with a 92D ratio"
            }
            _ => return reply,
        };
        reply.verdict.not_checked.push(lack.into());
        reply
    }

    /// For an oversubscription: the new shares times the issue price.
    fn cash(&self) -> Option<(&str, Decimal)> {
        let is_due =
            self.request.kind == Kind::Instruction && self.verdict.status != Status::Rejected;
        let (currency, price) =
            self.option.as_ref().filter(|it| is_due && it.code == "OVER")?.price.as_ref()?;
        Some((currency, (&self.request.quantity.as_ref()?.number * price).normalized()))
    }

    /// The ISIN and quantity that an exchange credits. An interim security replaces one for one.
    fn credit(&self) -> Option<(&str, Quantity)> {
        let (option, quantity) = self.option.as_ref().zip(self.request.quantity.as_ref())?;
        let credit = option.credit.as_ref()?;
        let number = credit
            .allocation(&quantity.number)
            .unwrap_or_else(|| option.credits_interim().then(|| quantity.number.clone()))?;
        let unit = credit.unit.clone().unwrap_or_else(|| quantity.unit.clone());
        Some((&credit.isin, Quantity { number, unit, ..*quantity }))
    }

    fn general(&self, reference: String, function: &str) -> Tree {
        let link = [field("13A::LINK", "565"), field("20C::RELA", &self.request.id)];
        sequence(
            "GENL",
            [
                field("20C::CORP", &self.request.event),
                field("20C::SEME", reference),
                field("23G", function),
                field("22F::CAEV", &self.request.event_type),
                field("98C::PREP", self.verdict.answered.strftime("%Y-%m-%dT%H:%M:%S")),
                sequence("LINK", link),
            ],
        )
    }

    fn elected(&self) -> [Tree; 2] {
        [
            field("13A::CAON", &self.request.option_number),
            field("22F::CAOP", &self.request.option_code),
        ]
    }

    fn status(&self, number: u64) -> Tree {
        let request = self.request;
        let (qualifier, code) = self
            .verdict
            .status_code
            .as_deref()
            .and_then(|it| it.split_once("//"))
            .unwrap_or_default();
        let reason = |reason: &Reason| {
            let text =
                (reason.code == "NARR").then(|| field("70D::REAS", narrative::wrap(&reason.text)));
            sequence("REAS", [field(&format!("24B::{code}"), &reason.code)].into_iter().chain(text))
        };
        let status = [field(&format!("25D::{qualifier}"), code)]
            .into_iter()
            .chain(self.verdict.reasons.iter().map(reason));
        let function = if request.kind == Kind::Instruction { "INST" } else { "CAST" };
        let general = self
            .general(format!("STAT{number:012}"), function)
            .with_child(sequence("STAT", status));

        let mut details = Vec::from(self.elected());
        details.extend((!request.account.is_empty()).then(|| field("97A::SAFE", &request.account)));
        details.extend(request.isin.as_deref().map(security));
        details.extend(
            request
                .quantity
                .as_ref()
                .map(|it| quantity(if it.is_to_receive { "36B::QREC" } else { "36B::STAQ" }, it)),
        );
        details.extend(
            self.cash()
                .iter()
                .flat_map(|cash| ["19B::GRSS", "19B::NETT"].map(|tag| amount(tag, cash))),
        );
        sequence("MT567", [general, sequence("CADETL", details)])
    }

    fn confirmation(&self, number: u64) -> Option<Tree> {
        let (isin, instructed) =
            self.request.isin.as_deref().zip(self.request.quantity.as_ref())?;
        let today = self.verdict.answered.date();
        let movement = |direction, isin, moved: &Quantity| {
            sequence(
                "SECMOVE",
                [
                    field("22H::CRDB", direction),
                    security(isin),
                    quantity("36B::PSTA", moved),
                    field("98A::POST", today),
                ],
            )
        };
        let debit = movement("DEBT", isin, instructed);
        let to_clearstream = sequence("RECDEL", [field("95P::REAG", CLEARSTREAM)]);
        let movements = match self.booking? {
            Booking::Nothing => return None,
            Booking::Debit => vec![debit],
            Booking::BlockOnInternalAccount => vec![debit.with_child(to_clearstream)],
            Booking::BlockOnSubAccount850 => {
                let blocked = Account::parse(&self.request.account)?.sub_account("850");
                vec![debit.with_child(to_clearstream.with_child(field("97A::SAFE", blocked)))]
            }
            Booking::Exchange => {
                let credit =
                    self.credit().map(|(isin, credited)| movement("CRED", isin, &credited));
                [debit].into_iter().chain(credit).collect()
            }
            Booking::Payment => {
                let due = self
                    .option
                    .as_ref()?
                    .payment_date
                    .as_ref()
                    .map(|date| field("98A::VALU", date));
                let fields = [
                    field("22H::CRDB", "DEBT"),
                    amount("19B::PSTA", &self.cash()?),
                    field("98A::POST", today),
                ];
                vec![sequence("CASHMOVE", fields.into_iter().chain(due))]
            }
        };
        let underlying = [
            field("97A::SAFE", &self.request.account),
            security(isin),
            quantity("93B::CONB", instructed),
        ];
        Some(sequence(
            "MT566",
            [
                self.general(format!("CONF{number:012}"), "NEWM"),
                sequence("USECU", underlying),
                sequence("CACONF", self.elected().into_iter().chain(movements)),
            ],
        ))
    }
}

fn sequence(name: &str, children: impl IntoIterator<Item = Tree>) -> Tree {
    children.into_iter().fold(Tree::new(name), Tree::with_child)
}

fn field(tag: &str, value: impl ToString) -> Tree {
    Tree::new(tag).with_value(value.to_string())
}

fn security(isin: &str) -> Tree {
    Tree::new("35B").with_child(field("ISIN", isin))
}

fn quantity(tag: &str, quantity: &Quantity) -> Tree {
    field(tag, &quantity.number).with_child(field("@Type", &quantity.unit))
}

fn amount(tag: &str, (currency, amount): &(&str, Decimal)) -> Tree {
    field(tag, amount).with_child(field("@Currency", currency))
}
