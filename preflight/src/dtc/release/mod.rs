//! Between the model and the generated types. `mapping/` is written once and compiled for each
//! release, and a release's own file holds the little in which it differs.

mod sr2022;
mod sr2025;
mod values;

use isotailor_runtime::{Catalog, Reading, Report, Validator, typed::Release as _};

use super::{
    ledger::Outcome,
    model::{EventName, Message, Request},
    statement::Statement,
};
use crate::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Release {
    Sr2022,
    Sr2025,
}

/// The part that a type of message plays, in any version.
pub(super) enum Role {
    Request(Kind),
    FromDtc,
}

/// All that goes into one CAIS or CACS.
pub(super) struct Reply<'a> {
    pub number: usize,
    pub request: &'a Request,
    pub outcome: &'a Outcome,
    /// It stands in for what a faulty request lacks and the answer must have.
    pub announced: Option<&'a EventName>,
}

/// Takes a line, where one is known, and a warning.
pub(super) type Warn<'a> = &'a mut dyn FnMut(Option<u64>, String);

pub(super) type Written<T = String> = Result<T, Box<dyn std::error::Error>>;

impl Role {
    pub(super) fn of(message: &str) -> Option<Self> {
        match message.get(..8)? {
            "seev.033" => Some(Self::Request(Kind::Instruction)),
            "seev.040" => Some(Self::Request(Kind::Cancellation)),
            "seev.031" | "seev.039" | "seev.034" | "seev.041" => Some(Self::FromDtc),
            _ => None,
        }
    }
}

impl Release {
    const ALL: [Self; 2] = [Self::Sr2022, Self::Sr2025];

    pub(super) fn of(message: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|release| release.ids().any(|id| id == message))
    }

    pub(super) fn message_id(self, kind: Kind) -> &'static str {
        let is_it = |id: &&str| matches!(Role::of(id), Some(Role::Request(it)) if it == kind);
        self.ids().find(is_it).unwrap_or_default()
    }

    /// One of DTC's messages. There is none, but a warning, if it says nothing that we can use.
    pub(super) fn read(
        self,
        reading: Reading<'_>,
        warn: Warn<'_>,
    ) -> Result<Option<Message>, Report> {
        match self {
            Self::Sr2022 => sr2022::mapping::read(reading, warn),
            Self::Sr2025 => sr2025::mapping::read(reading, warn),
        }
    }

    pub(super) fn reply(self, reply: &Reply<'_>) -> Written {
        match self {
            Self::Sr2022 => sr2022::mapping::reply::write(reply),
            Self::Sr2025 => sr2025::mapping::reply::write(reply),
        }
    }

    pub(super) fn statement(self, statement: &Statement<'_>) -> Written {
        match self {
            Self::Sr2022 => sr2022::mapping::statement::write(statement),
            Self::Sr2025 => sr2025::mapping::statement::write(statement),
        }
    }

    fn ids(self) -> impl Iterator<Item = &'static str> {
        let messages = match self {
            Self::Sr2022 => dtcc_ca_sr2022::AnyMessage::MESSAGES,
            Self::Sr2025 => dtcc_ca_sr2025::AnyMessage::MESSAGES,
        };
        messages.iter().map(|(id, _)| *id)
    }

    fn catalog(self) -> &'static dyn Catalog {
        match self {
            Self::Sr2022 => dtcc_ca_sr2022::AnyMessage::catalog(),
            Self::Sr2025 => dtcc_ca_sr2025::AnyMessage::catalog(),
        }
    }
}

/// The validators of both releases.
pub(super) struct Releases;

impl Catalog for Releases {
    fn candidate(&self, message: &str, nth: usize) -> Option<&Validator> {
        Release::of(message)?.catalog().candidate(message, nth)
    }

    fn messages(&self) -> Vec<&str> {
        let all = Release::ALL.into_iter().flat_map(|release| release.catalog().messages());
        all.filter(|id| Role::of(id).is_some()).collect()
    }
}
