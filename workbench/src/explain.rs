//! All that a profile knows of one element: its type, restrictions, sources and Rust names.

use std::fmt;

use isotailor_codegen::{Place, Problem, Profile, rust_names};
use isotailor_runtime::{
    nearest,
    tables::{Content, Rule},
};

use crate::export::prose;

/// What a query found. Its `Display` is a labelled line for each fact.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The element's facts, each with a label. There are none if the query fits several places.
    pub facts: Vec<(&'static str, String)>,
    /// The paths of the other places that the query fits.
    pub others: Vec<String>,
}

/// Finds an element by its path, as a guideline or a finding writes it, or else by its tag,
/// business name or synonym. Case, spaces and underscores do not matter in a name.
pub fn explain(profile: &Profile, query: &str) -> Result<Explanation, Problem> {
    let tops = profile.header().into_iter().chain([profile.root()]);
    let parents = tops.flat_map(|top| top.and_below());
    let places: Vec<_> = parents.flat_map(|parent| parent.children()).collect();
    let wanted = folded(query);
    let mut named: Vec<_> = places
        .iter()
        .filter(|place| !wanted.is_empty() && names(place).any(|name| folded(&name) == wanted))
        .collect();
    let only = || if let [only] = named[..] { Some(only.clone()) } else { None };
    let place = profile.place(&guideline_path(profile, query)).or_else(only);
    named.retain(|other| place.as_ref().is_none_or(|place| place.path() != other.path()));
    if place.is_none() && named.is_empty() {
        let known = places.iter().map(|p| if query.contains('/') { p.path() } else { p.tag() });
        let help = nearest(query, known).map(|meant| format!("did you mean `{meant}`?"));
        let message = format!("{} has no element `{}`", profile.message(), query.escape_debug());
        return Err(Problem::new(message).with_help(help));
    }
    Ok(Explanation {
        facts: place.map(|place| facts(profile, &place)).unwrap_or_default(),
        others: named.iter().map(|place| place.path().into()).collect(),
    })
}

fn names(place: &Place<'_>) -> impl Iterator<Item = String> {
    [place.tag().into(), place.name().into()].into_iter().chain(place.synonyms().to_vec())
}

fn folded(name: &str) -> String {
    name.replace([' ', '_', '@'], "").to_lowercase()
}

/// A finding's path starts above the root, has indexes, and names an extension's `Document`.
fn guideline_path(profile: &Profile, query: &str) -> String {
    let steps = query.split('/').map(|step| step.split('[').next().unwrap_or(step));
    let path = steps.filter(|step| *step != "Document").collect::<Vec<_>>().join("/");
    match path.strip_prefix(&format!("/{}", profile.root().tag())) {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => {
            rest.trim_start_matches('/').into()
        }
        _ => path,
    }
}

fn facts(profile: &Profile, place: &Place<'_>) -> Vec<(&'static str, String)> {
    let path = if place.path().is_empty() { place.tag() } else { place.path() };
    let mut facts = vec![("path", path.into()), ("name", place.name().into())];
    facts.extend(place.synonyms().iter().map(|synonym| ("synonym", synonym.clone())));
    facts.push(("occurs", occurs(place)));
    if let Some(declared) = place.declared_type() {
        let kind = match &declared.content {
            Content::Value(value) => value.primitive.as_str(),
            Content::Sequence => "sequence",
            Content::Choice => "choice",
        };
        facts.push(("type", format!("{} ({kind})", declared.schema_name())));
    }
    let facets = place.value().into_iter().flat_map(|value| prose::facets(&value.facets));
    facts.extend(facets.map(|facet| ("value", facet)));
    let held = place.children().into_iter().filter(|child| !child.is_removed());
    let held: Vec<_> = held.map(|child| child.step().to_owned()).collect();
    facts.extend((!held.is_empty()).then(|| ("holds", held.join(", "))));

    for layer in profile.layers() {
        let entries = layer.elements.iter().filter(|entry| entry.path == place.path());
        for restriction in entries.map(|entry| &entry.restriction).filter(|one| !one.is_empty()) {
            let said =
                if restriction.removed { "removed".into() } else { prose::limits(restriction) };
            facts.push(("restriction", format!("{said} ({})", layer.name)));
            facts.extend(prose::answer(&restriction.answer).map(|answer| ("answer", answer)));
            facts.extend(restriction.source.clone().map(|source| ("source", source)));
        }
    }
    let rules = profile.rules().iter().filter(|rule| mentions(rule, place));
    facts.extend(rules.map(|rule| ("rule", format!("{}: {}", rule.id, prose::condition(rule)))));
    if let Some(name) = rust_names(profile).remove(place.path()) {
        facts.extend(name.item.map(|item| ("Rust item", item)));
        let held = name.holder.replacen('T', name.type_path.as_deref().unwrap_or("()"), 1);
        facts.push(("Rust type", held));
    }
    facts
}

fn occurs(place: &Place<'_>) -> String {
    let schema = place.member().occurs;
    let mut text = if place.is_removed() { "never".into() } else { place.occurs().to_string() };
    text.extend(place.is_branch().then_some(", as a branch of a choice"));
    if place.is_removed() || place.occurs() != schema {
        text += &format!(" (the schema has {schema})");
    }
    text
}

/// Whether the rule is on the place's type, or names both its tag and those above it.
fn mentions(rule: &Rule, place: &Place<'_>) -> bool {
    let type_name = place.declared_type().map(|declared| declared.schema_name());
    let condition = prose::condition(rule);
    let words: Vec<_> =
        condition.split(|c: char| !c.is_alphanumeric() && !"@:".contains(c)).collect();
    let mut steps = place.path().split('/').filter(|step| !step.is_empty()).peekable();
    rule.types.iter().any(|name| Some(name.as_str()) == type_name)
        || (steps.peek().is_some() && steps.all(|step| words.contains(&step)))
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = if self.facts.is_empty() { "one of" } else { "also at" };
        let facts = self.facts.iter().map(|(label, text)| (*label, text));
        for (label, text) in facts.chain(self.others.iter().map(|path| (label, path))) {
            // A guideline's text must not steer the terminal.
            writeln!(f, "{label:>11}  {}", text.replace(char::is_control, " "))?;
        }
        Ok(())
    }
}
