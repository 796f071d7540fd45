//! Applies one guideline's `[elements]`. A guideline can only tighten, and must leave a message
//! that can be written.

use isotailor_runtime::tables::{Content, Occurs, Restriction};

use super::{Place, Profile, build::Builder, values};
use crate::{Entry, Guideline};

/// Finding the nearest names costs a walk of the schema, so a wholly wrong file stops early.
const MOST_PROBLEMS: usize = 1000;

/// What is wrong with an entry, by the key that it is wrong at.
pub(super) struct Refusal {
    pub key: &'static str,
    pub message: String,
    pub help: Option<String>,
}

impl Refusal {
    pub(super) fn new(key: &'static str, message: impl Into<String>) -> Self {
        Self { key, message: message.into(), help: None }
    }

    pub(super) fn loosening(key: &'static str, message: String) -> Self {
        Self { key, message, help: Some("a guideline can only tighten".into()) }
    }
}

impl Builder<'_> {
    pub(super) fn restrict(&mut self, layer: &Guideline) {
        for (entry, spans) in layer.elements.iter().zip(&layer.spans.elements) {
            if self.problems.len() >= MOST_PROBLEMS {
                return;
            }
            let places = match self.profile.resolve(&entry.path) {
                Ok(places) => places,
                Err(miss) => {
                    let span = layer.within(spans.own.clone(), &entry.path, miss.step);
                    self.problems.push(layer.problem(span, miss.message).with_help(miss.help));
                    continue;
                }
            };
            let unremoves = spans.get("removed").is_some() && !entry.restriction.removed;
            let refusals: Vec<_> =
                places.iter().flat_map(|place| refusals(place, entry, unremoves)).collect();
            if refusals.is_empty() {
                let targets: Vec<_> =
                    places.iter().map(|place| (place.route(), place.is_branch())).collect();
                self.add(entry, targets);
            }
            for Refusal { key, message, help } in refusals {
                self.problems.push(layer.problem(spans.of(key), message).with_help(help));
            }
        }
        // A later line may remove the choice itself, or an element above a restriction.
        let mut emptied = Vec::new();
        for (entry, spans) in layer.elements.iter().zip(&layer.spans.elements).rev() {
            let Some(place) = self.profile.place(&entry.path) else { continue };
            let Some(parent) = place.parent() else { continue };
            if let Some(removed) = parent.removed_at() {
                if !entry.restriction.removed && !entry.restriction.is_empty() {
                    let message =
                        format!("this restricts nothing, since {} is removed", removed.path());
                    self.problems.push(layer.problem(spans.own.clone(), message));
                }
            } else if entry.restriction.removed
                && self.profile.empties_choice(&place)
                && !emptied.contains(&parent.path().to_owned())
            {
                emptied.push(parent.path().to_owned());
                let message = format!("this leaves the choice in {} with no branch", parent.tag());
                let help = format!("keep a branch, or remove {} itself", parent.tag());
                self.problems.push(layer.problem(spans.own.clone(), message).with_help(help));
            }
        }
    }

    fn add(&mut self, entry: &Entry, targets: Vec<(Vec<usize>, bool)>) {
        if !entry.synonyms.is_empty() {
            let known = self.profile.synonyms.entry(entry.path.clone()).or_default();
            known.retain(|synonym| !entry.synonyms.contains(synonym));
            known.extend(entry.synonyms.iter().cloned());
        }
        let in_header = entry.path.strip_prefix("/AppHdr/");
        for (route, is_branch) in targets.into_iter().filter(|_| !entry.restriction.is_empty()) {
            let mut restriction = entry.restriction.clone();
            if let Some(member) = self.member_mut(in_header.is_some(), &route) {
                member.restrictions.push(restriction.clone());
            }
            if let Some(path) = in_header {
                // By tag alone, a branch's `min` would demand that branch.
                restriction.min = restriction.min.filter(|_| !is_branch);
                self.profile.tables.header_restrictions.push((path.into(), restriction));
            }
        }
    }
}

impl Profile {
    fn empties_choice(&self, branch: &Place<'_>) -> bool {
        let types = self.types();
        branch.holder().is_some_and(|choice| {
            let is_needed = !choice.tag.is_empty() || choice.occurs.min > 0;
            is_needed
                && types.of(choice).is_some_and(|declared| declared.content == Content::Choice)
                && types.live_members(choice).next().is_none()
        })
    }
}

fn refusals(place: &Place<'_>, entry: &Entry, unremoves: bool) -> Vec<Refusal> {
    let (restriction, step) = (&entry.restriction, place.step());
    if place.parent().is_none() && !restriction.is_empty() {
        return vec![Refusal::new(
            "",
            format!("{} itself cannot be restricted, only what it holds", place.tag()),
        )];
    }
    if place.member().is_removed()
        && (unremoves || (!restriction.removed && !restriction.is_empty()))
    {
        let message = format!("{step} is removed by an inherited guideline, and cannot come back");
        return vec![Refusal::loosening("", message)];
    }
    let mut refusals = Vec::from_iter(multiplicity(place, restriction));
    if !restriction.facets.is_empty() {
        refusals.extend(values::refusals(place, &restriction.facets));
    }
    refusals
}

fn multiplicity(place: &Place<'_>, restriction: &Restriction) -> Option<Refusal> {
    let (step, schema, inherited) = (place.step(), place.member().occurs, place.occurs());
    let by = |is_schema| if is_schema { "the schema" } else { "an inherited guideline" };
    if restriction.removed {
        if restriction.min.is_some_and(|min| min > 0)
            || restriction.max.is_some()
            || !restriction.facets.is_empty()
        {
            return Some(Refusal::new(
                "removed",
                format!("{step} cannot be both removed and restricted"),
            ));
        }
        let message =
            format!("{step} cannot be removed, since {} makes it mandatory", by(schema.min > 0));
        return (inherited.min > 0 && !place.is_branch()).then(|| Refusal::new("removed", message));
    }
    let Occurs { min, max } = inherited;
    if let Some(lower) = restriction.min.filter(|lower| *lower < min) {
        let message = format!(
            "`min = {lower}` loosens {step}, which {} makes {inherited}",
            by(lower < schema.min)
        );
        return Some(Refusal::loosening("min", message));
    }
    if let Some(higher) = restriction.max.filter(|higher| max.is_some_and(|max| *higher > max)) {
        let is_schema = schema.max.is_some_and(|max| higher > max);
        let message =
            format!("`max = {higher}` loosens {step}, which {} makes {inherited}", by(is_schema));
        return Some(Refusal::loosening("max", message));
    }
    let (min, max) = (restriction.min.unwrap_or(min), restriction.max.or(max)?);
    let key = if restriction.min.is_some() { "min" } else { "max" };
    (min > max).then(|| {
        Refusal::new(key, format!("{step} cannot occur at least {min} and at most {max} times"))
    })
}
