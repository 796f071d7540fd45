//! Points every IDREF of a sample at one of its IDs.

use std::collections::BTreeSet;

use isotailor_codegen::{Place, Profile};
use isotailor_runtime::tables::{Primitive, Type};

use super::{Sample, element::below, grow::Grower};

/// A message that has a reference and no ID gets one.
pub(super) fn link(profile: &Profile, grower: &mut Grower<'_>, sample: &mut Sample) {
    let holds = |declared: &Type, wanted| declared.value().is_some_and(|v| v.primitive == wanted);
    if !profile.types().iter().any(|(_, declared)| holds(declared, Primitive::IdRef)) {
        return;
    }
    let places = profile.places();
    let paths_of = |wanted| -> BTreeSet<&str> {
        let is_wanted = |place: &&Place| place.declared_type().is_some_and(|t| holds(t, wanted));
        places.iter().filter(is_wanted).map(Place::path).collect()
    };
    let (ids, references) = (paths_of(Primitive::Id), paths_of(Primitive::IdRef));
    let present = sample.paths();
    let has_any = |paths: &BTreeSet<&str>| paths.iter().any(|path| present.contains(*path));
    if has_any(&references) && !has_any(&ids) {
        let nearest = ids.iter().min_by_key(|path| path.matches('/').count());
        nearest.and_then(|path| grower.add(sample, path));
    }
    let mut target = None;
    edit_values(sample, &ids, |id| target = Some(id.clone()));
    if let Some(target) = target {
        edit_values(sample, &references, |reference| reference.clone_from(&target));
    }
}

fn edit_values(sample: &mut Sample, paths: &BTreeSet<&str>, mut edit: impl FnMut(&mut String)) {
    sample.edit_each(|element| {
        for attribute in &mut element.attributes {
            if paths.contains(&*below(&element.path, &format!("@{}", attribute.name))) {
                edit(&mut attribute.value);
            }
        }
        element.value.iter_mut().filter(|_| paths.contains(&*element.path)).for_each(&mut edit);
    });
}
