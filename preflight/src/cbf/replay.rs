//! Goes through a log in order of receipt, with a book of events, positions and instructions.

use std::collections::{HashMap, hash_map};

use isotailor_runtime::Decimal;

use super::{
    FRANKFURT, Facts, Log,
    account::Account,
    answers::{self, Reply},
    booking::Booking,
    event::{Announcement, Event},
    judge::{Case, Judgement},
    log::{Content, Entry},
    request::Request,
};
use crate::{Answer, Kind, Problem, Reason, Status, Verdict};

/// A log that has been processed.
pub struct Replay<'a> {
    log: &'a Log,
    /// In order of receipt, each with its place in the log.
    replies: Vec<(usize, Reply<'a>)>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(log: &'a Log, facts: &Facts) -> Self {
        let mut entries = Vec::from_iter(log.entries.iter().enumerate());
        entries.sort_by_key(|(_, entry)| entry.received);
        let mut book = Book {
            facts,
            events: HashMap::new(),
            balances: HashMap::new(),
            booked: HashMap::new(),
            sent: HashMap::new(),
        };
        // Whoever instructs on an event has had its MT564, whatever the two clocks say.
        for (_, entry) in &entries {
            if let Content::Announcement(first) = &entry.content
                && !book.events.contains_key(&first.event.reference)
            {
                book.announce(first);
            }
        }
        let mut replies = Vec::new();
        for (index, entry) in entries {
            match &entry.content {
                Content::Announcement(announcement) => book.announce(announcement),
                Content::Request(request) => replies.push((index, book.answer(entry, request))),
            }
        }
        Self { log, replies }
    }

    /// A verdict on each instruction and cancellation, in the order of the input.
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> + use<'_> {
        let mut replies = Vec::from_iter(&self.replies);
        replies.sort_unstable_by_key(|(index, _)| *index);
        replies.into_iter().map(|(_, reply)| reply.verdict.clone())
    }

    /// Each MT567 in the order in which Clearstream sends them, followed by its MT566 if there is a
    /// direct booking. A message that breaks ISO 15022 itself has none.
    pub fn answers(&self) -> impl Iterator<Item = Result<Answer, Problem>> {
        let replies = self.replies.iter().filter(|(_, reply)| reply.request.faults.is_empty());
        replies.zip(1..).flat_map(|((_, reply), number)| answers::to(reply, number))
    }

    /// What the log held that was left out, or that is faulty but was used.
    pub fn warnings(&self) -> Vec<Problem> {
        self.log.warnings.clone()
    }
}

/// An account and an ISIN.
type Holding = (Account, String);

struct Book<'a, 'f> {
    facts: &'f Facts,
    events: HashMap<String, Event>,
    balances: HashMap<Holding, Decimal>,
    booked: HashMap<Holding, Decimal>,
    /// Every request, by its sender and reference.
    sent: HashMap<(Option<&'a str>, &'a str), Sent<'a>>,
}

struct Sent<'a> {
    request: &'a Request,
    state: State,
}

enum State {
    /// It is rejected, or is itself a cancellation.
    Void,
    Cancelled,
    /// Nothing has been booked for it.
    Open,
    /// What it took from a position, if anything.
    Booked(Option<(Holding, Decimal)>),
}

impl<'a> Book<'a, '_> {
    fn announce(
        &mut self,
        Announcement { event, is_withdrawal, is_continuation, balances }: &Announcement,
    ) {
        if *is_withdrawal {
            return drop(self.events.remove(&event.reference));
        }
        if let Some(isin) = &event.isin {
            let holdings =
                balances.iter().map(|(account, it)| ((account.clone(), isin.clone()), it.clone()));
            self.balances.extend(holdings);
        }
        let mut event = event.clone();
        if let Some(earlier) = self.events.remove(&event.reference) {
            if *is_continuation || event.options.is_empty() {
                event.options.splice(..0, earlier.options);
            }
            event.unit = event.unit.or(earlier.unit);
            event.linked = if event.linked.is_empty() { earlier.linked } else { event.linked };
        }
        self.events.insert(event.reference.clone(), event);
    }

    fn available(&self, holding: &Holding) -> Option<Decimal> {
        let position = self.facts.positions.get(holding).or_else(|| self.balances.get(holding))?;
        Some(position - self.booked.get(holding).unwrap_or(&Decimal::ZERO))
    }

    fn answer(&mut self, entry: &Entry, request: &'a Request) -> Reply<'a> {
        let (event, key) =
            (self.events.get(&request.event), (request.sender.as_deref(), &*request.id));
        let holding = Account::parse(&request.account).zip(event.and_then(|it| it.isin.clone()));
        let case = Case {
            request,
            received: entry.received,
            facts: self.facts,
            event,
            is_duplicate: self.sent.contains_key(&key),
            available: holding.as_ref().and_then(|holding| self.available(holding)),
        };
        let (option, mut found) = (case.option().cloned(), case.judge());
        let first = self.facts.events.get(&request.event).and_then(|it| it.first_event);
        let booking =
            event.zip(option.as_ref()).and_then(|(event, it)| Booking::of(event, it, first));
        let mut notes = Vec::new();
        let (status, code, state) = match request.kind {
            _ if !found.rejections.is_empty() => (Status::Rejected, "REJT", State::Void),
            Kind::Cancellation => self.cancel(request, &mut found, &mut notes),
            _ if !found.pending.is_empty() => (Status::Pending, "PEND", State::Open),
            _ => {
                (Status::Accepted, "PACK", self.book(request, booking, holding.clone(), &mut notes))
            }
        };
        let is_booked = matches!(state, State::Booked(_));
        if let (hash_map::Entry::Vacant(vacant), true) =
            (self.sent.entry(key), request.faults.is_empty())
        {
            vacant.insert(Sent { request, state });
        }
        let (time, qualifier) = (
            FRANKFURT.local(entry.received),
            if request.kind == Kind::Instruction { "IPRC" } else { "CPRC" },
        );
        let verdict = Verdict {
            file: entry.file.clone(),
            message: "MT565".into(),
            id: request.id.clone(),
            status,
            reasons: match status {
                Status::Rejected => found.rejections,
                Status::Pending => found.pending,
                _ => Vec::new(),
            },
            instructed: holding
                .as_ref()
                .map(|it| self.booked.get(it).cloned().unwrap_or(Decimal::ZERO)),
            uninstructed: holding.as_ref().and_then(|holding| self.available(holding)),
            kind: request.kind,
            status_code: request.faults.is_empty().then(|| format!("{qualifier}//{code}")),
            received: time.clone(),
            answered: time,
            cut_off: option
                .as_ref()
                .and_then(|it| it.response_deadline.or(it.market_deadline))
                .map(|it| FRANKFURT.local(it)),
            confirmed: false,
            difference: None,
            not_checked: found.not_checked,
            notes,
        };
        Reply::new(request, verdict, option, booking.filter(|_| is_booked))
    }

    fn book(
        &mut self,
        request: &Request,
        booking: Option<Booking>,
        holding: Option<Holding>,
        notes: &mut Vec<String>,
    ) -> State {
        match booking {
            Some(Booking::Nothing) => return State::Open,
            Some(_) => {}
            None => notes.push("Clearstream's table has no direct booking for this option".into()),
        }
        let taken = holding.zip(request.held_quantity().map(|quantity| quantity.number.clone()));
        if let Some((holding, quantity)) = &taken {
            let total = self.booked.entry(holding.clone()).or_insert(Decimal::ZERO);
            *total = &*total + quantity;
        }
        State::Booked(taken)
    }

    /// Clearstream lists no reasons for these answers, so the codes are ISO 15022's.
    fn cancel(
        &mut self,
        request: &'a Request,
        found: &mut Judgement,
        notes: &mut Vec<String>,
    ) -> (Status, &'static str, State) {
        notes.push("Clearstream's staff handle each cancellation, and may decide otherwise".into());
        let previous = request.previous.as_deref().unwrap_or_default();
        let sent = self.sent.get_mut(&(request.sender.as_deref(), previous)).filter(|sent| {
            let account = |request: &Request| Account::parse(&request.account);
            sent.request.event == request.event && account(sent.request) == account(request)
        });
        let (code, text) = match sent {
            None if previous.is_empty() => ("ULNK", "20C::PREV names no instruction".into()),
            None => {
                ("ULNK", format!("there is no instruction {previous} for this event and account"))
            }
            Some(Sent { state: State::Void, .. }) => {
                ("ULNK", format!("{previous} is no instruction that stands"))
            }
            Some(Sent { state: State::Cancelled, .. }) => {
                ("DCAN", format!("{previous} is cancelled already"))
            }
            Some(Sent { state, .. }) => {
                let State::Booked(taken) = std::mem::replace(state, State::Cancelled) else {
                    return (Status::Accepted, "CAND", State::Void);
                };
                if let Some((holding, quantity)) = taken {
                    self.booked.entry(holding).and_modify(|total| *total = &*total - &quantity);
                }
                return (Status::Accepted, "PACK", State::Void);
            }
        };
        found.rejections.push(Reason::new(code, text));
        (Status::Rejected, "REJT", State::Void)
    }
}
