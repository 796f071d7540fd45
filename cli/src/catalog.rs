//! The validators that a command picks from. Each is made when a message first needs it.

use std::{
    collections::BTreeMap,
    sync::{Mutex, OnceLock},
};

use isotailor_codegen::{Error, Guideline, Library, Profile};
use isotailor_runtime::{Catalog, Validator};

use crate::ordered;

/// Each built-in guideline's name and tables.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/tables.rs"));

pub(crate) struct Validators<'l> {
    library: &'l Library,
    by_message: BTreeMap<String, Candidates>,
    /// The message id of the guideline that was given.
    given: Option<String>,
    /// A validator that could not be made.
    failure: Mutex<Option<Error>>,
    /// How many may make the validators of one message.
    threads: usize,
}

#[derive(Default)]
struct Candidates {
    /// Guidelines by name. With none, the schema stands alone.
    names: Vec<String>,
    validators: OnceLock<Vec<Validator>>,
}

impl<'l> Validators<'l> {
    /// The given guideline; or else the schemas that `--xsd` added; or else the built-in guidelines.
    pub(crate) fn new(library: &'l Library, guideline: Option<&str>) -> Result<Self, Error> {
        let mut by_message = BTreeMap::<_, Candidates>::new();
        if let Some(name) = guideline {
            let given = of_guideline(library, name)?;
            let candidates = by_message.entry(given.tables().message().to_owned()).or_default();
            candidates.validators = vec![given].into();
        } else if library.added_schema_ids().next().is_some() {
            by_message
                .extend(library.added_schema_ids().map(|id| (id.into(), Candidates::default())));
        }
        // A header's schema alone leaves the choice of guideline as it was.
        if guideline.is_none() && library.added_schema_ids().all(is_header) {
            for (name, message) in library.guideline_messages() {
                by_message.entry(message.into()).or_default().names.push(name.into());
            }
        }
        for Candidates { names, .. } in by_message.values_mut() {
            if names.iter().any(|name| !name.starts_with("iso/")) {
                names.retain(|name| !name.starts_with("iso/"));
            }
        }
        let given = guideline.and(by_message.keys().next().cloned());
        Ok(Self { library, by_message, given, failure: Mutex::new(None), threads: 1 })
    }

    /// The built-in guidelines in a folder such as `dtcc/sr2025`, or else the one of that name.
    pub(crate) fn of_folder(library: &'l Library, folder: &str) -> Result<Self, Error> {
        let (mut by_message, prefix) =
            (BTreeMap::<_, Candidates>::new(), format!("{}/", folder.trim_end_matches('/')));
        for (name, message) in
            library.guideline_messages().filter(|(name, _)| name.starts_with(&prefix))
        {
            by_message.entry(message.into()).or_default().names.push(name.into());
        }
        if by_message.is_empty() {
            return Self::new(library, Some(folder));
        }
        Ok(Self { library, by_message, given: None, failure: Mutex::new(None), threads: 1 })
    }

    /// ISO's own guidelines, and the schemas that `--xsd` added.
    pub(crate) fn unrestricted(library: &'l Library) -> Result<Self, Error> {
        let mut all = Self::of_folder(library, "iso")?;
        library.added_schema_ids().for_each(|id| _ = all.by_message.entry(id.into()).or_default());
        Ok(all)
    }

    /// For a single message, making its validators takes far longer than using them.
    pub(crate) fn made_on(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Whether `--guideline` is for an ISO 15022 message.
    pub(crate) fn is_given_mt(&self) -> bool {
        let given = self.given.as_ref().and_then(|given| self.candidate(given, 0));
        given.is_some_and(|given| given.tables().is_mt())
    }

    /// The validator for the `guideline` of a message's JSON, unless `--guideline` chose another.
    pub(crate) fn named(&self, name: &str) -> Result<&Validator, String> {
        if let Some(given) = &self.given {
            return self.candidate(given, 0).ok_or_else(String::new);
        }
        let found = self.by_message.iter().find_map(|(message, Candidates { names, .. })| {
            let alone = (names.is_empty() && message == name).then_some(0);
            self.candidate(message, names.iter().position(|known| known == name).or(alone)?)
        });
        found.ok_or_else(|| {
            let name: String = name.escape_debug().take(100).collect();
            format!(
                "`{name}` is not at hand; give a guideline with --guideline or a schema with --xsd"
            )
        })
    }

    /// Fails if the last message's schema or guideline was faulty, so that its report means nothing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.failure.lock().ok().and_then(|failure| failure.clone()).map_or(Ok(()), Err)
    }

    fn make(&self, message: &str, names: &[String]) -> Result<Vec<Validator>, Error> {
        let library = self.library;
        if names.is_empty() {
            return Ok(vec![validator(library, self.schema_alone(message)?)?]);
        }
        let mut made = Vec::new();
        let make = |name: &String| of_guideline(library, name);
        ordered::map(names, self.threads, make, |one| one.map(|validator| made.push(validator)))?;
        Ok(made)
    }

    /// The schema with every added extension that it can hold.
    fn schema_alone(&self, message: &str) -> Result<Profile, Error> {
        let plain = self.library.schema_profile(message)?;
        let mut guideline = Guideline::default();
        let extensions =
            self.library.added_schema_ids().filter(|id| id.starts_with("supl.") && *id != message);
        (guideline.message, guideline.extensions) =
            (Some(message.into()), extensions.map(Into::into).collect());
        let has_envelope = || {
            plain.types().iter().flat_map(|(_, t)| &t.members).any(|member| member.tag == "Envlp")
        };
        if guideline.extensions.is_empty() || !has_envelope() {
            Ok(plain)
        } else {
            self.library.profile_of(guideline)
        }
    }
}

fn is_header(id: &str) -> bool {
    id.starts_with("head.001.")
}

/// Tables that were compiled beforehand serve unless `--xsd` may have changed them.
fn of_guideline(library: &Library, name: &str) -> Result<Validator, Error> {
    let compiled = BUILT_IN
        .iter()
        .find(|(known, _)| *known == name)
        .filter(|_| library.added_schema_ids().next().is_none());
    match compiled.and_then(|(_, tables)| tables.parse().and_then(Validator::new).ok()) {
        Some(validator) => Ok(validator),
        None => validator(library, library.profile(name)?),
    }
}

fn validator(library: &Library, mut profile: Profile) -> Result<Validator, Error> {
    for id in library.added_schema_ids().filter(|id| is_header(id)) {
        profile.add_header(&*library.schema(id)?);
    }
    profile.to_validator()
}

impl Catalog for Validators<'_> {
    fn candidate(&self, message: &str, nth: usize) -> Option<&Validator> {
        let Candidates { names, validators } = self.by_message.get(message)?;
        let make = || {
            self.make(message, names).unwrap_or_else(|error| {
                self.failure.lock().iter_mut().for_each(|failure| **failure = Some(error.clone()));
                Vec::new()
            })
        };
        validators.get_or_init(make).get(nth)
    }

    fn messages(&self) -> Vec<&str> {
        self.by_message.keys().map(String::as_str).collect()
    }
}
