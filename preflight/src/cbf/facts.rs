//! What no message carries, read from a small TOML file.

use std::collections::{BTreeMap, HashMap, HashSet};

use isotailor_runtime::Decimal;
use serde::Deserialize;
use toml::Spanned;

use super::{account::Account, booking::FirstEvent};
use crate::{
    Problem,
    clock::Calendar,
    facts_file::{Loose, Source},
};

/// Holidays, authorisations, positions, and what an MT564 says of an event only in words.
///
/// The default knows none of them, so the checks that need them are reported as not made.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub(super) calendar: Calendar,
    /// The accounts that each BIC of 11 characters may instruct on.
    authorisations: Option<HashMap<String, HashSet<Account>>>,
    /// By account and ISIN.
    pub(super) positions: HashMap<(Account, String), Decimal>,
    pub(super) events: HashMap<String, EventFacts>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EventFacts {
    #[serde(default)]
    pub ignores_text: bool,
    pub first_event: Option<FirstEvent>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    holidays: Option<Vec<Loose>>,
    authorisations: Option<BTreeMap<Spanned<String>, Vec<Loose>>>,
    #[serde(default)]
    positions: Vec<WrittenPosition>,
    #[serde(default)]
    events: HashMap<String, EventFacts>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPosition {
    account: Loose,
    isin: Loose,
    quantity: Loose,
}

impl Facts {
    /// Reads the text of a facts file. `file` is its name, for problems.
    pub fn parse(file: &str, text: &str) -> Result<Self, Problem> {
        let (source, written) = Source::parse::<Written>(file, text)?;
        let account = |value: &Loose| {
            source.read(value, "an account such as \"7001\" or \"70010100\"", Account::parse)
        };
        let mut authorisations =
            written.authorisations.as_ref().map(|_| HashMap::<_, HashSet<_>>::new());
        for (bic, accounts) in written.authorisations.into_iter().flatten() {
            let is_bic = matches!(bic.get_ref().len(), 8 | 11)
                && bic.get_ref().bytes().all(|it| it.is_ascii_uppercase() || it.is_ascii_digit());
            if !is_bic {
                return Err(
                    source.problem(Some(bic.span()), "expected a BIC of 8 or 11 characters")
                );
            }
            let accounts: Vec<_> = accounts.iter().map(account).collect::<Result<_, _>>()?;
            let own =
                authorisations.get_or_insert_default().entry(format!("{:X<11}", bic.get_ref()));
            own.or_default().extend(accounts);
        }
        let mut positions = HashMap::new();
        for position in &written.positions {
            let isin =
                source.read(&position.isin, "an ISIN", |it| (it.len() == 12).then(|| it.into()))?;
            let quantity =
                source.read(&position.quantity, "a quantity, in quotes if not whole", |text| {
                    text.parse().ok().filter(|quantity| *quantity >= Decimal::ZERO)
                })?;
            if positions.insert((account(&position.account)?, isin), quantity).is_some() {
                return Err(
                    source.problem(Some(position.account.span()), "this position is given twice")
                );
            }
        }
        let calendar = source.calendar(written.holidays)?;
        Ok(Self { calendar, authorisations, positions, events: written.events })
    }

    /// An authorisation for a primary account holds for its sub-accounts. With no sender, anyone's
    /// will do.
    pub(super) fn authorises(&self, sender: Option<&str>, account: &Account) -> Option<bool> {
        let (all, primary) = (self.authorisations.as_ref()?, account.primary());
        let covers = |own: &HashSet<_>| own.contains(account) || own.contains(&primary);
        Some(match sender {
            Some(sender) => all.get(sender).is_some_and(covers),
            None => all.values().any(covers),
        })
    }
}
