//! Finds the name that someone probably meant.

/// The candidate most like `wrong`, if any is close enough to be a slip of the hand.
///
/// ```
/// assert_eq!(isotailor_runtime::nearest("OptnTyp", ["OptnNb", "OptnTp"]), Some("OptnTp"));
/// assert_eq!(isotailor_runtime::nearest("Remark", ["OptnNb", "OptnTp"]), None);
/// ```
pub fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing costs the product of the lengths, and no name is this long.
    if wrong.len() > 200 {
        return None;
    }
    let wrong = wrong.to_lowercase();
    let distance = |name: &str| strsim::osa_distance(&wrong, &name.to_lowercase());
    candidates
        .into_iter()
        .map(|name| (distance(name), name))
        .filter(|(distance, name)| distance * 5 <= wrong.len().max(name.len()) * 2)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}
