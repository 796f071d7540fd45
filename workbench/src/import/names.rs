//! Follows a path of business names, which may have been through OCR. Each step is matched against
//! its parent's children alone, and a tie is refused.

use isotailor_codegen::{Dictionary, Place};

/// Longer than any business name. It keeps the comparison of a stray line cheap.
const LONGEST_NAME: usize = 200;

/// Where a path leads.
pub(super) struct Target<'p> {
    pub place: Place<'p>,
    /// The code of that place that the last step names, if it names one.
    pub code: Option<String>,
    /// Each step that was spelt otherwise, with the name that it was taken for.
    pub inexact: Vec<(String, String)>,
}

/// Follows `path` down from `start`.
pub(super) fn follow<'p>(
    start: Place<'p>,
    path: &str,
    dictionary: &Dictionary,
) -> Result<Target<'p>, String> {
    let mut target = Target { place: start, code: None, inexact: Vec::new() };
    for step in path.split('/').filter(|step| !step.is_empty()) {
        let parent = target.place.clone();
        if let Some(code) = &target.code {
            return Err(format!("the code {code} has no `{step}`"));
        }
        let written = step.trim_start_matches('@');
        let written = written.strip_prefix("XmlAttribute").unwrap_or(written);
        let (children, codes) = (parent.children(), codes(&parent));
        let type_name = parent.declared_type().map_or("", |declared| declared.schema_name());
        let mut names: Vec<_> = children.iter().map(|child| child.name().into_owned()).collect();
        names.extend(
            codes.iter().map(|code| dictionary.code(type_name, code).unwrap_or(code).into()),
        );
        let mut keys = children.iter().map(Place::tag).chain(codes.iter().map(String::as_str));
        let index = match keys.position(|key| key == written) {
            Some(index) => index,
            None => {
                let index = nearest(written, &names)
                    .map_err(|cause| format!("in {}, {cause}", parent.name()))?;
                if names[index] != written {
                    target.inexact.push((written.into(), names[index].clone()));
                }
                index
            }
        };
        match children.get(index) {
            Some(child) => target.place = child.clone(),
            None => target.code = Some(codes[index - children.len()].clone()),
        }
    }
    Ok(target)
}

/// The codes that a place may hold. There are none if it takes any value.
pub(super) fn codes(place: &Place<'_>) -> Vec<String> {
    place.value().and_then(|value| value.facets.codes).unwrap_or_default()
}

/// The number of a place among its parent's children, from 1.
pub(super) fn position(place: &Place<'_>) -> usize {
    let siblings = place.parent().map(Place::children).unwrap_or_default();
    1 + siblings.iter().position(|sibling| sibling.path() == place.path()).unwrap_or(0)
}

/// The one name that `written` can stand for. The slack is too small to take `Minimum…` for
/// `Maximum…` in a short name.
fn nearest(written: &str, names: &[String]) -> Result<usize, String> {
    let (folded, slack) = (fold(written), if written.len() < 24 { 1 } else { 2 });
    let distance = |name: &String| match written.len() {
        _ if name == written => 0,
        ..LONGEST_NAME => 1 + strsim::levenshtein(&folded, &fold(name)),
        _ => usize::MAX,
    };
    let distances: Vec<_> = names.iter().map(distance).collect();
    let best = distances.iter().copied().min().filter(|best| *best <= 1 + slack);
    let mut nearest = (0..names.len()).filter(|index| Some(distances[*index]) == best);
    match (nearest.next(), nearest.next()) {
        (Some(index), None) => Ok(index),
        (Some(one), Some(other)) => {
            Err(format!("`{written}` is as near to {} as to {}", names[one], names[other]))
        }
        (None, _) => Err(format!("nothing is named `{written}`")),
    }
}

/// Drops the differences that OCR cannot see, among them the number of upright strokes.
fn fold(name: &str) -> String {
    let alike = |c: char| match c.to_ascii_lowercase() {
        'i' | '1' | '|' => 'l',
        '0' => 'o',
        other => other,
    };
    let mut folded: Vec<_> = name.chars().map(alike).collect();
    folded.dedup_by(|next, last| *next == 'l' && *last == 'l');
    folded.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_matched_through_ocr_but_never_by_a_guess() {
        let names = ["Amount1", "Amount2", "InstructionIdentification", "MaximumPrice"];
        let cases = [
            ("Amount2", Ok(1)),
            ("Amountl", Ok(0)),
            ("Instructionldentification", Ok(2)),
            ("lnstructionlIdentificaton", Ok(2)),
            ("Amount?", Err("`Amount?` is as near to Amount1 as to Amount2")),
            ("MinimumPrice", Err("nothing is named `MinimumPrice`")),
        ];
        for (written, expected) in cases {
            assert_eq!(nearest(written, &names.map(String::from)), expected.map_err(String::from));
        }
    }
}
