//! Makes messages from a profile, the same ones for the same seed.
//!
//! A [`Sampler`] gives a [`Sample`]: a tree of [`Element`]s that can be edited, and written as XML.

mod address;
mod content;
mod editor;
mod element;
mod grow;
mod numbers;
mod pattern;
mod plausible;
mod references;
mod repair;
mod solve;
mod steer;
mod values;
mod write;

use std::collections::BTreeSet;

pub use element::{Attribute, Element, Sample};
use grow::{Extent, Grower};
use isotailor_codegen::Profile;
use repair::Repair;
pub use values::Values;
pub use write::Style;

/// Makes messages that meet a profile's schemas, guidelines and rules, with header and extensions.
///
/// A guideline can ask for the impossible, such as two patterns that exclude each other, and rules
/// are met by a bounded search. A sample can thus fall short, and then a validator says how.
pub struct Sampler<'p> {
    profile: &'p Profile,
    grower: Grower<'p>,
    repair: Option<Repair<'p>>,
}

impl<'p> Sampler<'p> {
    /// A sampler with plausible values. The same seed and the same calls give the same messages.
    pub fn new(profile: &'p Profile, seed: u64) -> Self {
        Self { profile, grower: Grower::new(profile, seed), repair: Some(Repair::new(profile)) }
    }

    /// Draws values of another kind.
    pub fn with_values(mut self, values: Values) -> Self {
        self.grower.kind = values;
        self
    }

    /// Leaves the profile's rules unmet, which is quicker.
    pub fn ignoring_rules(mut self) -> Self {
        self.repair = None;
        self
    }

    /// A message with only what it must have, and no empty element where that can be helped.
    pub fn minimal(&mut self) -> Sample {
        self.recognisable(Extent::Minimal)
    }

    /// A message with each optional element once, as far as choices and rules allow.
    pub fn full(&mut self) -> Sample {
        self.recognisable(Extent::Full)
    }

    /// A message that has each optional element with a chance from 0 to 1, and repeats some.
    pub fn random(&mut self, chance: f64) -> Sample {
        self.recognisable(Extent::Random(chance))
    }

    /// A minimal message that also has `path`, even if a guideline removes it. The path is as a
    /// guideline writes it, and one that the schemas lack gives `None`.
    pub fn reaching(&mut self, path: &str) -> Option<Sample> {
        let mut sample = self.grower.message(&mut Extent::Minimal);
        self.add(&mut sample, path)?;
        Some(self.finish(sample, Some(path)))
    }

    /// Messages that together have every path that is not removed.
    pub fn covering(&mut self) -> Vec<Sample> {
        let places = self.profile.places();
        let mut missing: BTreeSet<_> = places.iter().map(|place| place.path().to_owned()).collect();
        let mut samples = Vec::new();
        while let Some(first) = missing.first().cloned() {
            let sample = self.grower.message(&mut Extent::Towards(missing.clone()));
            let mut sample = self.finish(sample, None);
            if !sample.paths().iter().any(|path| missing.contains(path)) {
                missing.remove(&first);
                sample = self.reaching(&first).unwrap_or(sample);
            }
            missing = &missing - &sample.paths();
            samples.push(sample);
        }
        samples
    }

    /// Makes sure that `sample` has `path`, in the schema's order and in place of any rival branch.
    /// It gives the first element there, or the element that holds the attribute there.
    pub fn add<'s>(&mut self, sample: &'s mut Sample, path: &str) -> Option<&'s mut Element> {
        self.grower.add(sample, path)
    }

    /// A message that the guideline's `select` picks out from others of its schema.
    fn recognisable(&mut self, mut extent: Extent) -> Sample {
        let sample = self.grower.message(&mut extent);
        let sample = repair::select(self.profile, &mut self.grower, sample);
        self.finish(sample, None)
    }

    fn finish(&mut self, mut sample: Sample, kept: Option<&str>) -> Sample {
        references::link(self.profile, &mut self.grower, &mut sample);
        match &self.repair {
            Some(repair) => repair.run(&mut self.grower, sample, kept),
            None => sample,
        }
    }
}
