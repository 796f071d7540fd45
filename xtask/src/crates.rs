//! The list of crates to generate, `crates.toml`.

use std::{collections::BTreeMap, fs, path::Path};

use isotailor_codegen::{Error, Output, Package, Problem, Profile, RuntimeSource};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct List {
    #[serde(rename = "crate")]
    crates: Vec<Crate>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Crate {
    pub name: String,
    description: String,
    pub guidelines: Vec<String>,
    envelope: Option<Envelope>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope {
    path: String,
    namespaces: BTreeMap<String, String>,
}

pub(crate) fn read(file: &Path) -> Result<Vec<Crate>, Error> {
    let text = fs::read_to_string(file).map_err(|error| Problem::of_file(file, error))?;
    let list: List = toml::from_str(&text).map_err(|error| {
        Problem::new(error.message()).at(
            &file.display().to_string(),
            &text,
            error.span().unwrap_or_default(),
        )
    })?;
    Ok(list.crates)
}

impl Crate {
    pub(crate) fn generate(&self, profiles: Vec<Profile>) -> Result<Output, Error> {
        let mut package = Package::new(profiles)?.with_description(&self.description);
        if let Some(Envelope { path, namespaces }) = &self.envelope {
            package = package.with_envelope(path, namespaces.clone().into_iter().collect())?;
        }
        package.to_crate(&self.name, &RuntimeSource::Workspace)
    }
}
