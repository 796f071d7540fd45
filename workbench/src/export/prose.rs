//! What every export says in words: where the guideline comes from, its restrictions and rules.

use isotailor_codegen::Profile;
use isotailor_runtime::{
    ValueCheck,
    tables::{Answer, Facets, Restriction, Rule, Value},
};

/// The sources and coverage of each layer, and whether a schema is not the published one.
pub(super) fn provenance(profile: &Profile) -> Vec<String> {
    let mut lines = Vec::new();
    for layer in profile.layers().iter().rev() {
        let stated = [("Source", &layer.source), ("Coverage", &layer.coverage)];
        lines.extend(stated.into_iter().filter_map(|(what, text)| {
            Some(format!("{what} of {}: {}", layer.name, text.as_ref()?))
        }));
    }
    let rebuilt = profile.schemas().iter().filter(|schema| schema.is_reconstructed());
    lines.extend(rebuilt.map(|schema| {
        format!(
            "The facts of {} were reconstructed from public models, not read from the published \
             XSD. If you have that, add it and export again.",
            schema.id()
        )
    }));
    lines
}

/// `for each A, when B, require C`.
pub(crate) fn condition(rule: &Rule) -> String {
    let types = (!rule.types.is_empty()).then(|| rule.types.join(", "));
    let clauses = [
        ("for each", rule.each.as_ref().or(types.as_ref())),
        ("when", rule.when.as_ref()),
        ("require", Some(&rule.require)),
    ];
    let clauses = clauses.into_iter().filter_map(|(word, text)| Some(format!("{word} {}", text?)));
    clauses.collect::<Vec<_>>().join(", ")
}

/// The receiver's code, supplemental code and reason, as far as they are known.
pub(crate) fn answer(answer: &Answer) -> Option<String> {
    let parts = [&answer.code, &answer.supplemental, &answer.reason];
    let parts: Vec<_> = parts.into_iter().filter_map(Option::as_deref).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// A whole rule in one paragraph.
pub(super) fn rule(rule: &Rule) -> String {
    let mut text = format!("{} ({}): {}.", rule.id, rule.severity.as_str(), condition(rule));
    let notes = [
        ("Meaning", rule.message.clone()),
        ("Answer", answer(&rule.answer)),
        ("Source", rule.source.clone()),
    ];
    text.extend(notes.into_iter().filter_map(|(what, note)| Some(format!(" {what}: {}.", note?))));
    text
}

/// Each facet as a guideline writes it.
pub(crate) fn facets(facets: &Facets) -> impl Iterator<Item = String> + use<> {
    facets.entries().flat_map(|(key, values)| match key {
        "codes" => vec![format!("codes = {}", values.join(", "))],
        _ => values.iter().map(|value| format!("{key} = {value}")).collect(),
    })
}

/// What a restriction says of multiplicity and value.
pub(crate) fn limits(restriction: &Restriction) -> String {
    let bounds = [("min", restriction.min), ("max", restriction.max)];
    let bounds = bounds.into_iter().filter_map(|(key, bound)| Some(format!("{key} = {}", bound?)));
    bounds.chain(facets(&restriction.facets)).collect::<Vec<_>>().join("; ")
}

/// The fixed value or the codes, without any that another facet forbids.
pub(super) fn listed_values(value: &Value) -> Option<Vec<String>> {
    let fixed = value.facets.fixed.clone().map(|fixed| vec![fixed]);
    let (mut listed, check) =
        (fixed.or(value.facets.codes.clone())?, ValueCheck::new(value.clone()));
    listed.retain(|text| check.check(text).is_ok());
    Some(listed)
}
