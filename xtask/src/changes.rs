//! What regenerating changes in what messages may hold, from each message's old and new tables.

use std::{fs, path::Path};

use isotailor_codegen::{Difference, Output};
use isotailor_runtime::tables::Tables;
use isotailor_workbench::diff::{Change, Comparison, Edition};

/// `isotailor diff` has the rest.
const MOST_SHOWN: usize = 3;

/// A few lines for each message that `differences` touch. The old files must still be in place.
pub(crate) fn summary(root: &Path, output: &Output, differences: &[Difference]) -> Vec<String> {
    let mut lines = Vec::new();
    for difference in differences {
        let (Difference::Stale(path) | Difference::Missing(path) | Difference::Orphaned(path)) =
            difference;
        let Some(name) = message_name(path) else { continue };
        let edition = |text: &str| Some(Edition::from_tables(&name, text.parse::<Tables>().ok()?));
        let old = fs::read_to_string(root.join(path)).ok().and_then(|text| edition(&text));
        let new = output.files().find(|(own, _)| own == path).and_then(|(_, text)| edition(text));
        match (old, new) {
            (Some(old), Some(new)) => lines.extend(describe(&Comparison::new(&old, &new))),
            (_, None) => lines.push(format!("{name}: no longer generated")),
            (None, _) => lines.push(format!("{name}: no readable earlier output to compare with")),
        }
    }
    lines
}

/// `crate/module`, if `path` is `generated/crate/src/module/tables.txt`.
fn message_name(path: &Path) -> Option<String> {
    match path.iter().map(|part| part.to_str()).collect::<Option<Vec<_>>>()?[..] {
        ["generated", package, "src", module, "tables.txt"] => Some(format!("{package}/{module}")),
        _ => None,
    }
}

fn describe(comparison: &Comparison) -> Vec<String> {
    let Comparison { name, changes, .. } = comparison;
    if changes.is_empty() {
        return vec![format!("{name}: allows what it did before")];
    }
    let mut lines = vec![format!("{name}: {}", comparison.tally())];
    lines.extend(changes.iter().take(MOST_SHOWN).map(line));
    if changes.len() > MOST_SHOWN {
        lines.push(format!("  and {} more", changes.len() - MOST_SHOWN));
    }
    lines
}

fn line(change: &Change) -> String {
    let place = match &change.sites[..] {
        [only] if only.path.is_empty() => String::new(),
        [only] => format!("{}: ", only.path),
        sites => format!("{} places: ", sites.len()),
    };
    format!("  {:9}  {place}{}", change.kind.as_str(), change.detail)
}
