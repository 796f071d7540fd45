//! The same program twice. An application would rename the crate in its `Cargo.toml` instead.

#![allow(clippy::duplicate_mod)]

#[path = "."]
pub(crate) mod sr2022 {
    use dtcc_ca_sr2022 as dtcc;
    pub(crate) mod program;
}

#[path = "."]
pub(crate) mod sr2025 {
    use dtcc_ca_sr2025 as dtcc;
    pub(crate) mod program;
}
