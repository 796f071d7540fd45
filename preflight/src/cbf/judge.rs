//! Clearstream's reasons to reject one MT565 or to hold it, in the order of its tables.

use isotailor_runtime::Decimal;
use jiff::Timestamp;

use super::{
    FRANKFURT, Facts,
    account::Account,
    event::{Event, EventOption},
    request::Request,
};
use crate::{Kind, Reason};

/// An instruction may come this many business days before the period.
const EARLIEST: usize = 5;
const MOST_DECIMALS: usize = 3;

/// A request, with all that is known when it arrives.
pub(super) struct Case<'a> {
    pub request: &'a Request,
    pub received: Timestamp,
    pub facts: &'a Facts,
    pub event: Option<&'a Event>,
    pub is_duplicate: bool,
    /// What is left of the position.
    pub available: Option<Decimal>,
}

#[derive(Default)]
pub(super) struct Judgement {
    pub rejections: Vec<Reason>,
    pub pending: Vec<Reason>,
    pub not_checked: Vec<String>,
}

fn narrative(text: &str, advice: impl Into<String>) -> Reason {
    Reason::new("NARR", text).advising(advice)
}

impl<'a> Case<'a> {
    /// The option that has the request's number and code.
    pub(super) fn option(&self) -> Option<&'a EventOption> {
        let wanted = (&self.request.option_number, &self.request.option_code);
        self.event?.options.iter().find(|option| (&option.number, &option.code) == wanted)
    }

    pub(super) fn judge(&self) -> Judgement {
        if !self.request.faults.is_empty() {
            return Judgement { rejections: self.request.faults.clone(), ..Judgement::default() };
        }
        let mut found =
            Judgement { rejections: self.request.rejections.clone(), ..Judgement::default() };
        self.sender(&mut found);
        let Some(event) = self.event else {
            let text = format!("no MT564 announces the event {}", self.request.event);
            let advice =
                "give 20C::CORP of the TA280 event, and not of the event that it follows from";
            found.rejections.push(Reason::new("EVNM", text).advising(advice));
            return found;
        };
        self.time(&mut found);
        if self.request.kind == Kind::Instruction {
            self.security(event, &mut found);
            self.election(event, &mut found);
            self.quantity(event, &mut found);
            self.straight_through(&mut found);
        }
        found
    }

    fn sender(&self, found: &mut Judgement) {
        let Request { sender, account, id, .. } = self.request;
        match Account::parse(account)
            .map(|account| self.facts.authorises(sender.as_deref(), &account))
        {
            Some(Some(false)) => {
                let text = format!(
                    "{} may not instruct on account {account}",
                    sender.as_deref().unwrap_or("the sender")
                );
                found.rejections.push(Reason::new("SAFE", text));
            }
            Some(Some(true)) if sender.is_none() => {
                found.not_checked.push(
                    "the sender's authorisation, as a bare text block names no sender".into(),
                );
            }
            Some(None) => {
                found.not_checked.push("the sender's authorisation, as the facts list none".into())
            }
            _ => {}
        }
        if self.is_duplicate {
            let advice = format!("{id} has been sent before, so give a new 20C::SEME");
            found.rejections.push(narrative("MSG REJECTED. BIC AND SEME NOT UNIQUE", advice));
        }
    }

    fn time(&self, found: &mut Judgement) {
        let Some(option) = self.option() else { return };
        let passed = |deadline: Option<Timestamp>| {
            deadline.filter(|it| self.received > *it).map(|it| FRANKFURT.shown(it))
        };
        if let Some(deadline) = passed(option.market_deadline) {
            found
                .rejections
                .push(Reason::new("LATE", format!("the market deadline was {deadline}")));
        } else if let Some(deadline) = passed(option.response_deadline) {
            found
                .pending
                .push(Reason::new("ADEA", format!("Clearstream's deadline was {deadline}")));
        }
        let times = [
            (option.start, "the start of the period, as the option has no 69a::PWAL"),
            (option.response_deadline, "Clearstream's deadline, as the option has no 98a::RDDT"),
            (option.market_deadline, "the market deadline, as the option has no 98a::MKDT"),
        ];
        found
            .not_checked
            .extend(times.iter().filter(|(time, _)| time.is_none()).map(|it| it.1.into()));

        let is_early =
            |start: &Timestamp| self.received < *start && self.request.kind == Kind::Instruction;
        let Some(start) = option.start.filter(is_early) else { return };
        let calendar = &self.facts.calendar;
        let days = calendar.business_days_after(FRANKFURT.local(self.received).date());
        let advice = format!("the period begins on {}", FRANKFURT.shown(start));
        if days.take(EARLIEST).any(|day| day >= FRANKFURT.local(start).date()) {
            found.pending.push(narrative("UPCOMING EXERCISE PERIOD", advice));
        } else {
            found.rejections.push(narrative("INSTRUCTING OUTSIDE EXERCISE PERIOD", advice));
            let lack = "holidays before the period, as the facts list none";
            found.not_checked.extend(calendar.holidays.is_none().then(|| lack.into()));
        }
    }

    /// An oversubscription names the new shares, and any other option the event's own security.
    fn instructed_security(&self, event: &'a Event) -> (Option<&'a str>, Option<&'a str>) {
        let over = || event.options.iter().find(|option| option.code == "OVER");
        match self.option().or_else(over).filter(|_| self.request.option_code == "OVER") {
            Some(EventOption { credit, .. }) => (
                credit.as_ref().map(|it| it.isin.as_str()),
                credit.as_ref().and_then(|it| it.unit.as_deref()).or(event.unit.as_deref()),
            ),
            None => (event.isin.as_deref(), event.unit.as_deref()),
        }
    }

    fn security(&self, event: &'a Event, found: &mut Judgement) {
        match (&self.request.isin, self.instructed_security(event).0) {
            (Some(given), Some(expected)) if given != expected => {
                let reason =
                    Reason::new("DSEC", format!("{given} is not the ISIN for this option"));
                found.rejections.push(reason.advising(format!("give {expected} in 35B of CAINST")));
            }
            (Some(_), None) => found.not_checked.push("the ISIN, as the MT564 gives none".into()),
            _ => {}
        }
    }

    fn election(&self, event: &Event, found: &mut Judgement) {
        let (options, Request { option_number: number, option_code: code, .. }) =
            (&event.options, self.request);
        if !options.is_empty() && options.iter().all(|option| option.has_no_service) {
            let advice = "instruct the lead manager or the exchange agent";
            found.rejections.push(narrative("NO SERVICE OFFERED BY THE ACCOUNT SERVICER", advice));
        }
        let has_number = options.iter().any(|option| option.number == *number);
        let has_code = options.iter().any(|option| option.code == *code);
        let faults = [
            (!has_number, "OPNM", format!("the event has no option {number}")),
            (!has_code, "OPTY", format!("the event has no {code} option")),
            (
                has_number && has_code && self.option().is_none(),
                "NMTY",
                format!("option {number} is not {code}"),
            ),
        ];
        for (_, code, text) in faults.into_iter().filter(|(is_fault, ..)| *is_fault) {
            let offered =
                Vec::from_iter(options.iter().map(|it| format!("{} {}", it.number, it.code)));
            found.rejections.push(
                Reason::new(code, text).advising(format!("choose from: {}", offered.join(", "))),
            );
        }
    }

    fn quantity(&self, event: &'a Event, found: &mut Judgement) {
        let Some(quantity) = &self.request.quantity else { return };
        match self.instructed_security(event).1 {
            Some(unit) if unit != quantity.unit => {
                let text = format!("the security is held in {unit}, and not in {}", quantity.unit);
                found.rejections.push(Reason::new("DQUA", text));
            }
            Some(_) => {}
            None => {
                found.not_checked.push("the quantity's type, as the MT564 has no quantity".into())
            }
        }
        let Some(held) = self.request.held_quantity().map(|quantity| &quantity.number) else {
            return;
        };
        let credit = self.option().filter(|it| it.code != "SLLE").and_then(|it| it.credit.as_ref());
        if let Some(allocated) = credit.and_then(|credit| credit.allocation(held))
            && allocated.is_none_or(|allocated| allocated.fraction_digits() > MOST_DECIMALS)
            && held.fraction_digits() <= MOST_DECIMALS
        {
            let advice = format!("at the option's ratio, {held} gives more than three decimals");
            found.rejections.push(narrative("WRONG DECIMALS OCCURRED. PLEASE CHECK", advice));
        }
        match &self.available {
            Some(available) if available < held => {
                let text = format!("{held} is instructed, and the account has {available} left");
                found.pending.push(Reason::new("LACK", text));
            }
            Some(_) => {}
            None => found
                .not_checked
                .push("the position, as neither the facts nor an MT564 give it".into()),
        }
    }

    fn straight_through(&self, found: &mut Judgement) {
        let is_ignored =
            self.facts.events.get(&self.request.event).is_some_and(|it| it.ignores_text);
        let text = (self.request.has_text && !is_ignored).then_some("it has optional text");
        let causes = Vec::from_iter(self.request.manual.iter().map(String::as_str).chain(text));
        if !causes.is_empty() {
            let advice = format!("it is checked by hand, since {}", causes.join("; "));
            found.pending.insert(0, narrative("YOUR INSTRUCTION IS UNDER VALIDATION", advice));
        }
    }
}
