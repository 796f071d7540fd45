//! Checks the facets that a guideline puts on a value.

use std::cmp::Ordering;

use isotailor_runtime::{
    Pattern, ValueCheck,
    tables::{Facets, Primitive, Value},
};

use super::{Place, restrict::Refusal};

pub(super) fn refusals(place: &Place<'_>, facets: &Facets) -> Vec<Refusal> {
    let step = place.step();
    let (Some(inherited), Some(schema)) =
        (place.value(), place.declared_type().and_then(|t| t.value()))
    else {
        let key = facets.entries().next().map_or("", |(key, _)| key);
        let leaves = place.and_below().into_iter().filter(|below| below.value().is_some());
        let help = leaves
            .min_by_key(|leaf| leaf.path().len())
            .map(|leaf| format!("did you mean `{}`?", leaf.path()));
        return vec![Refusal {
            key,
            message: format!("{step} holds elements, so it has no value for `{key}`"),
            help,
        }];
    };
    let mut refusals = Vec::new();
    for (key, texts) in facets.entries() {
        if !inherited.primitive.takes(key) {
            let message = format!(
                "`{key}` does not apply to {step}, which is a {}",
                inherited.primitive.as_str()
            );
            refusals.push(Refusal::new(key, message));
            continue;
        }
        refusals.extend(texts.iter().filter_map(|text| match key {
            "pattern" => Pattern::new(text).err().map(|error| Refusal::new(key, error.to_string())),
            "fixed" | "codes" => forbidden(key, text, step, schema, &inherited),
            _ => loosened(key, text, step, &inherited),
        }));
    }
    if refusals.is_empty() {
        let mut narrowed = inherited;
        narrowed.narrow(facets);
        let key = facets.entries().next().map_or("", |(key, _)| key);
        refusals.extend(
            contradiction(&narrowed, facets)
                .map(|cause| Refusal::new(key, format!("{step} is left with no value: {cause}"))),
        );
    }
    refusals
}

fn forbidden(
    key: &'static str,
    text: &str,
    step: &str,
    schema: &Value,
    inherited: &Value,
) -> Option<Refusal> {
    if let Err(error) = ValueCheck::new(schema.clone()).check(text) {
        return Some(Refusal::new(
            key,
            format!("the schema forbids this value of {step}: {error}"),
        ));
    }
    if schema.white_space().apply(text) != text {
        return Some(Refusal::new(key, format!("{step} cannot have white space around its value")));
    }
    let error = ValueCheck::new(inherited.clone()).check(text).err()?;
    Some(Refusal::loosening(
        key,
        format!("an inherited guideline forbids this value of {step}: {error}"),
    ))
}

fn loosened(key: &'static str, text: &str, step: &str, inherited: &Value) -> Option<Refusal> {
    let is_bound = key.ends_with("clusive");
    let primitive = if is_bound { inherited.primitive } else { Primitive::Integer };
    if let Err(error) = ValueCheck::new(Value { primitive, facets: Facets::default() }).check(text)
    {
        return Some(Refusal::new(key, error.to_string()));
    }
    let outward = if key.starts_with("min") { Ordering::Less } else { Ordering::Greater };
    inherited.facets.entries().find_map(|(old_key, old)| {
        let is_rival = old_key == key
            || (is_bound && old_key.ends_with("clusive") && old_key[..3] == key[..3]);
        let order = primitive.compare(text, &old[0]).filter(|_| is_rival)?;
        let lets_bound_in =
            order.is_eq() && old_key.ends_with("exclusive") && key.ends_with("inclusive");
        let message =
            format!("`{key} = {text}` loosens {step}, which has `{old_key} = {}`", old[0]);
        (order == outward || lets_bound_in).then(|| Refusal::loosening(key, message))
    })
}

/// Why no value can meet all of `value`'s facets, where that is plain to see.
fn contradiction(value: &Value, added: &Facets) -> Option<String> {
    let (facets, check) = (&value.facets, ValueCheck::new(value.clone()));
    if let Some(fixed) = &facets.fixed {
        return check.check(fixed).err().map(|error| error.to_string());
    }
    if let Some(codes) = &facets.codes {
        let errors: Vec<_> = codes.iter().filter_map(|code| check.check(code).err()).collect();
        let is_empty = errors.len() == codes.len() || (added.codes.is_some() && !errors.is_empty());
        return errors.first().filter(|_| is_empty).map(ToString::to_string);
    }
    if facets.min_length.zip(facets.max_length).is_some_and(|(min, max)| min > max) {
        return Some("`min_length` is above `max_length`".into());
    }
    if facets.total_digits == Some(0) {
        return Some("`total_digits` is 0".into());
    }
    let lows = [(&facets.min_inclusive, true), (&facets.min_exclusive, false)];
    let highs = [(&facets.max_inclusive, true), (&facets.max_exclusive, false)];
    lows.iter().flat_map(|low| highs.iter().map(move |high| (low, high))).find_map(|(low, high)| {
        let (from, to) = (low.0.as_ref()?, high.0.as_ref()?);
        let order = value.primitive.compare(from, to)?;
        (order.is_gt() || (order.is_eq() && !(low.1 && high.1)))
            .then(|| format!("none lies between {from} and {to}"))
    })
}
