//! Counts what a check saw, and tells of each failure at once.

use std::{collections::BTreeMap, fmt};

#[derive(Default)]
pub struct Tally {
    counts: BTreeMap<String, usize>,
    failures: usize,
}

impl Tally {
    pub fn count(&mut self, what: impl Into<String>) {
        *self.counts.entry(what.into()).or_default() += 1;
    }

    pub fn fail(&mut self, cause: impl fmt::Display) {
        self.failures += 1;
        println!("FAILED {cause}");
    }

    pub fn failures(&self) -> usize {
        self.failures
    }

    /// A check that saw nothing has shown nothing.
    pub fn has_failures(&self) -> bool {
        self.failures > 0 || self.counts.is_empty()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.counts.iter().try_for_each(|(what, count)| writeln!(f, "{count:>8}  {what}"))?;
        writeln!(f, "{:>8}  failures", self.failures)
    }
}
