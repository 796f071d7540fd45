//! One element or attribute as a row of the reference.

use heck::ToTitleCase;
use isotailor_codegen::{Place, Profile};
use isotailor_runtime::tables::{Answer, Content, Facets, Restriction};

use crate::{
    export::prose,
    html::{Entry, Html, Row},
};

pub(super) fn row(profile: &Profile, place: &Place<'_>, depth: usize) -> Row {
    let (treatment, colour) = treatment(place);
    let presence = match place.occurs().min {
        _ if place.is_removed() => None,
        _ if place.is_branch() => Some("branch"),
        0 => Some("optional"),
        _ => Some("mandatory"),
    };
    let step = if depth == 0 { place.tag() } else { place.step() };
    let struck = if place.is_removed() { "struck" } else { "" };
    let is_choice = place.declared_type().is_some_and(|own| own.content == Content::Choice);
    let heading = [
        Some(Html::text(step).within("span", &format!("tag {struck}"))),
        Some(Html::text(place.name().to_title_case()).within("span", struck)),
        presence.map(|_| Html::text(place.occurs().to_string()).within("code", "faint")),
        presence.filter(|_| is_choice).map(|_| Html::badge("choice", "grey")),
        place.extension().map(|id| Html::badge(id, "blue")),
        colour.map(|colour| Html::badge(treatment, colour)),
    ];

    let mut lines = Vec::new();
    if !place.synonyms().is_empty() {
        lines.push(Html::text(format!("Also called {}", place.synonyms().join("; "))));
    }
    lines.extend(value(profile, place).filter(|_| !place.is_removed()));
    lines.extend(place.restrictions().iter().map(|own| restriction(place, own)));
    let body = lines.into_iter().map(|line| line.within("div", "")).collect();
    Row {
        depth,
        heading: heading.into_iter().flatten().collect(),
        keywords: format!("{} {}", place.path(), place.name()),
        entries: vec![Entry { marks: [treatment].into_iter().chain(presence).collect(), body }],
        is_open: depth == 0 && place.path().is_empty(),
    }
}

/// What guidelines do to it, and the colour of that.
fn treatment(place: &Place<'_>) -> (&'static str, Option<&'static str>) {
    match place.restrictions() {
        [] => ("unchanged", None),
        _ if place.is_removed() => ("removed", Some("red")),
        all if all.iter().any(|one| one.facets.fixed.is_some()) => ("fixed", Some("violet")),
        _ => ("restricted", Some("amber")),
    }
}

/// The type of its value once restricted, with the name of each code.
fn value(profile: &Profile, place: &Place<'_>) -> Option<Html> {
    let (mut value, type_name) = (place.value()?, place.declared_type()?.schema_name());
    let codes = value.facets.codes.take();
    let codes = value.facets.fixed.take().map(|fixed| vec![fixed]).or(codes).unwrap_or_default();
    let mut parts = vec![Html::text(format!("{type_name}: {}", value.primitive.as_str()))];
    parts.extend(facets(&value.facets).map(|facet| Html::text(facet).within("code", "")));
    let mut parts = vec![Html::from_iter(parts).within("span", "small faint")];
    parts.extend(codes.iter().map(|code| {
        let name = profile.dictionary().code(type_name, code).unwrap_or_default().to_title_case();
        let pair = [Html::badge(code, "grey"), Html::text(name)];
        Html::from_iter(pair).within("span", "small")
    }));
    Some(Html::from_iter(parts))
}

/// Each facet as a guideline writes it.
fn facets(facets: &Facets) -> impl Iterator<Item = String> + use<> {
    facets.entries().flat_map(|(key, values)| match key {
        "codes" => vec![format!("codes = {}", values.join(", "))],
        _ => values.iter().map(|value| format!("{key} = {value}")).collect(),
    })
}

fn restriction(place: &Place<'_>, restriction: &Restriction) -> Html {
    let bounds = [("min", restriction.min), ("max", restriction.max)];
    let bounds = bounds.into_iter().filter_map(|(key, bound)| Some(format!("{key} = {}", bound?)));
    let said: Vec<_> = bounds.chain(facets(&restriction.facets)).collect();
    let was = (!place.is_removed() && place.occurs() != place.member().occurs)
        .then(|| format!("(the schema has {})", place.member().occurs));
    Html::from_iter([
        Html::text(said.join("; ")).within("code", ""),
        Html::text(was.unwrap_or_default()).within("span", "small faint"),
        authority(&restriction.answer, restriction.source.as_deref()),
    ])
}

/// What the receiver answers, and where that is published.
pub(super) fn authority(answer: &Answer, source: Option<&str>) -> Html {
    let notes = [("Answer", prose::answer(answer)), ("Source", source.map(Into::into))];
    let notes = notes.into_iter().filter_map(|(what, note)| Some(format!("{what}: {}", note?)));
    Html::text(notes.collect::<Vec<_>>().join(" · ")).within("span", "small faint")
}
