//! Decides where each definition is written. One that a single field uses stands at that place,
//! under the place's name. One that several use stands in the private module `shared`, under a
//! name that only the compiler's messages show.

use std::collections::{BTreeSet, HashSet};

use super::{
    definitions::{Definitions, Field, Id, Shape},
    identifiers::Name,
};

pub(super) struct Sharing<'d> {
    /// For each definition, the fields that have it and their owners.
    pub uses: Vec<Vec<(Id, &'d Field)>>,
    /// For each definition, its name in `shared`, if it is there.
    pub names: Vec<Option<Name>>,
}

impl<'d> Sharing<'d> {
    pub(super) fn of(definitions: &'d Definitions) -> Self {
        let mut uses = vec![Vec::new(); definitions.all.len()];
        for (owner, definition) in definitions.all.iter().enumerate() {
            definition
                .shape
                .fields()
                .iter()
                .for_each(|field| uses[field.definition].push((owner, field)));
        }
        let mut taken =
            HashSet::from(["Option", "Sequences", "Choices", "Codes", "Values"].map(String::from));
        let names = definitions.all.iter().zip(&uses).map(|(definition, own)| {
            if own.len() < 2
                || matches!(definition.shape, Shape::Plain(_) | Shape::Raw | Shape::Constant)
            {
                return None;
            }
            let (owner, first) = own[0];
            let is_unanimous = own.iter().all(|(_, field)| field.name == first.name);
            let by_type =
                definition.iso_name.as_deref().map(|name| Name::new(without_version(name)));
            let plain = match by_type {
                Some(by_type) if !is_unanimous || definition.shape.fields().is_empty() => {
                    by_type.avoiding(&[])
                }
                _ => first.name.clone(),
            };
            let by_parent =
                uses[owner].first().map(|(_, parent)| parent.name.and(first.name.as_str()));
            let numbered = (2..).map(|number: u32| plain.and(&number.to_string()));
            [plain.clone()]
                .into_iter()
                .chain(by_parent)
                .chain(numbered)
                .find(|name| taken.insert(name.camel()))
        });
        Self { names: names.collect(), uses }
    }

    /// The tags that have a definition.
    pub(super) fn tags(&self, id: Id) -> BTreeSet<&'d str> {
        self.uses[id]
            .iter()
            .map(|(_, field)| field.step.as_str())
            .filter(|step| !step.is_empty())
            .collect()
    }
}

/// The part of `shared` that a definition is written in.
pub(super) fn kind(shape: &Shape) -> &'static str {
    match shape {
        Shape::Struct(_) => "sequences",
        Shape::Enum(_) | Shape::Branch(_) => "choices",
        Shape::Codes(_) => "codes",
        _ => "values",
    }
}

/// `DateFormat41Choice` is a `DateFormat`, and `Max35Text` stays what it is.
fn without_version(iso_name: &str) -> &str {
    let name = iso_name.rsplit([':', '.']).next().unwrap_or(iso_name);
    let stem = name.strip_suffix("Choice").or(name.strip_suffix("Code")).unwrap_or(name);
    let plain = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    if plain.len() < stem.len() && !plain.is_empty() { plain } else { name }
}
