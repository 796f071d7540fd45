//! What an MT564 announces.

use isotailor_mt::{Field, Sequence};
use isotailor_runtime::Decimal;
use jiff::{Timestamp, civil::Time};

use super::{FRANKFURT, account::Account};

#[derive(Clone, Debug)]
pub(super) struct Announcement {
    pub event: Event,
    pub is_withdrawal: bool,
    /// It is a later page of the announcement before it.
    pub is_continuation: bool,
    pub balances: Vec<(Account, Decimal)>,
}

#[derive(Clone, Debug)]
pub(super) struct Event {
    pub reference: String,
    pub event_type: String,
    pub isin: Option<String>,
    /// `UNIT` or `FAMT`.
    pub unit: Option<String>,
    /// The references of the events that it is linked to.
    pub linked: Vec<String>,
    pub options: Vec<EventOption>,
}

#[derive(Clone, Debug)]
pub(super) struct EventOption {
    pub number: String,
    pub code: String,
    pub has_no_service: bool,
    pub start: Option<Timestamp>,
    pub response_deadline: Option<Timestamp>,
    pub market_deadline: Option<Timestamp>,
    pub credit: Option<Credit>,
    /// The currency and the price of one new share.
    pub price: Option<(String, Decimal)>,
    pub payment_date: Option<String>,
}

/// The security that an option gives.
#[derive(Clone, Debug)]
pub(super) struct Credit {
    pub isin: String,
    pub unit: Option<String>,
    /// So many new for so many old.
    pub ratio: Option<(Decimal, Decimal)>,
    pub is_interim: bool,
}

pub(super) fn isin(sequence: Sequence<'_>) -> Option<String> {
    sequence.field("35B")?.subfield("ISIN")
}

pub(super) fn number(field: &Field) -> Option<Decimal> {
    field.value()?.parse().ok()
}

impl Announcement {
    /// It needs only the event's reference.
    pub(super) fn read(text: Sequence<'_>) -> Option<Self> {
        let (general, underlying) = (text.sequence("GENL")?, text.sequence("USECU"));
        let accounts = underlying.into_iter().flat_map(|it| it.sequences("ACCTINFO"));
        let balances = accounts.filter_map(|account| {
            let balance = ["93B::ELIG", "93B::SETT"].iter().find_map(|name| account.field(name))?;
            Some((account.value("97A::SAFE"), balance))
        });
        let balances = Vec::from_iter(balances);
        let options = Vec::from_iter(text.sequences("CAOPTN"));
        let debits = options.iter().flat_map(|option| movements(*option, "SECMOVE", "DEBT"));
        let mut quantities =
            balances.iter().map(|(_, it)| *it).chain(debits.filter_map(|it| it.field("36B")));
        let unit = quantities.find_map(|quantity| quantity.subfield("Type"));
        let event = Event {
            reference: general.value("20C::CORP")?,
            event_type: general.value("22F::CAEV").unwrap_or_default(),
            isin: underlying.and_then(isin),
            unit,
            linked: general.sequences("LINK").filter_map(|link| link.value("20C::CORP")).collect(),
            options: options.iter().filter_map(|option| EventOption::read(*option, text)).collect(),
        };
        let balance = |(account, it): &(Option<String>, &Field)| {
            Account::parse(account.as_ref()?).zip(number(it))
        };
        Some(Self {
            event,
            is_withdrawal: matches!(general.value("23G").as_deref(), Some("CANC" | "WITH")),
            is_continuation: general
                .field("28E")
                .and_then(number)
                .is_some_and(|page| page > 1.into()),
            balances: balances.iter().filter_map(balance).collect(),
        })
    }
}

fn movements<'a>(
    option: Sequence<'a>,
    name: &'static str,
    direction: &'static str,
) -> impl Iterator<Item = Sequence<'a>> {
    option.sequences(name).filter(move |it| it.value("22H::CRDB").as_deref() == Some(direction))
}

impl EventOption {
    /// In a cash option, any security that is credited stands in for the cash.
    pub(super) fn credits_interim(&self) -> bool {
        self.credit.as_ref().is_some_and(|credit| credit.is_interim || self.code == "CASH")
    }

    fn read(option: Sequence<'_>, text: Sequence<'_>) -> Option<Self> {
        let details = text.sequence("CADETL");
        let time = |name, usual| {
            let value = option.value(name).or_else(|| details?.value(name))?;
            FRANKFURT.moment(&value, usual)
        };
        let credited = movements(option, "SECMOVE", "CRED").next();
        let paying =
            movements(option, "CASHMOVE", "DEBT").chain([option]).chain(credited).chain(details);
        let paying = Vec::from_iter(paying);
        let price = paying.iter().find_map(|it| it.field("90B::PRPP"));
        let mut dates = paying.iter().filter_map(|it| it.value("98a::PAYD"));
        Some(Self {
            number: option.value("13A::CAON")?,
            code: option.value("22a::CAOP")?,
            has_no_service: option
                .fields("22F::OPTF")
                .any(|it| it.value().as_deref() == Some("NOSE")),
            start: time("69a::PWAL", Time::midnight()),
            response_deadline: time("98a::RDDT", Time::MAX),
            market_deadline: time("98a::MKDT", Time::MAX),
            credit: credited.and_then(|movement| Credit::read(movement, text)),
            price: price.and_then(|price| price.subfield("Currency").zip(number(price))),
            payment_date: dates.find_map(|date| Some(date.get(..10)?.to_owned())),
        })
    }
}

impl Credit {
    fn read(movement: Sequence<'_>, text: Sequence<'_>) -> Option<Self> {
        let own = isin(movement)?;
        let ratio = movement.field("92D::NEWO").or_else(|| movement.field("92D::ADEX"));
        let ratio =
            ratio.and_then(|it| number(it).zip(it.subfield("Per")?.parse::<Decimal>().ok()));
        Some(Self {
            unit: movement.field("36B").and_then(|quantity| quantity.subfield("Type")),
            ratio: ratio.filter(|(_, old)| !old.is_zero()),
            is_interim: movement.field("22a::TEMP").is_some()
                || text.sequence("INTSEC").and_then(isin).as_ref() == Some(&own),
            isin: own,
        })
    }

    /// What `quantity` gives. The inner `None` is a number with no end of decimals.
    pub(super) fn allocation(&self, quantity: &Decimal) -> Option<Option<Decimal>> {
        let (new, old) = self.ratio.as_ref()?;
        Some((quantity * new).checked_div(old).map(|allocated| allocated.normalized()))
    }
}
