//! Finds guidelines and schemas by name. This is where the generator reads files.

mod files;
mod layers;
mod limits;

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    path::Path,
    sync::{Arc, OnceLock},
};

use isotailor_runtime::tables::message_id;
pub use limits::Limits;

use crate::{Dictionary, Error, Guideline, Problem, Profile, Schema, error::suggest, schema};

/// The built-in guidelines and schema snapshots, and any XSDs that a user adds.
#[derive(Default)]
pub struct Library {
    /// What errors put before a built-in file's name.
    folder: String,
    guidelines: BTreeMap<String, Cow<'static, str>>,
    schemas: BTreeMap<String, Stored>,
    names: Option<Cow<'static, str>>,
    dictionary: OnceLock<Result<Arc<Dictionary>, Error>>,
    limits: Limits,
}

/// A schema, which is read when it is first needed.
struct Stored {
    file: String,
    source: Source,
    read: OnceLock<Result<Arc<Schema>, Error>>,
}

enum Source {
    Snapshot(Cow<'static, str>),
    Xsd(Vec<u8>),
}

impl Stored {
    fn new(file: String, source: Source) -> Self {
        Self { file, source, read: OnceLock::new() }
    }
}

impl Library {
    /// Where the dictionary is, below a library's folder.
    pub const NAMES: &str = "schemas/names.txt";

    /// A library of files by their paths below its folder: guidelines as `<name>.toml` in
    /// subfolders, snapshots as `schemas/<message id>.schema`, and [`Self::NAMES`].
    pub fn from_files(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Cow<'static, str>>)>,
    ) -> Self {
        let mut library = Self::default();
        for (path, text) in files {
            let path = path.as_ref();
            if path == Self::NAMES {
                library.names = Some(text.into());
            } else if let Some(id) =
                path.strip_prefix("schemas/").and_then(|p| p.strip_suffix(".schema"))
            {
                library
                    .schemas
                    .insert(id.into(), Stored::new(path.into(), Source::Snapshot(text.into())));
            } else if let Some(name) = path.strip_suffix(".toml").filter(|name| name.contains('/'))
            {
                library.guidelines.insert(name.into(), text.into());
            }
        }
        library
    }

    /// The library in a folder, laid out as for [`Self::from_files`].
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let files = files::below(folder, &["toml", "schema", "txt"])?.into_iter().map(|path| {
            let name =
                path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().replace('\\', "/");
            Ok((name, files::read_text(&path, Limits::default().guideline_bytes)?))
        });
        let mut library = Self::from_files(Error::collect(files)?);
        library.folder = format!("{}/", folder.display());
        Ok(library)
    }

    /// The same library with other limits, for all that it reads from now on.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds the schemas of an XSD file, a folder or a ZIP, in place of any with the same ids, and
    /// gives those ids.
    pub fn add_xsds(&mut self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let path = path.as_ref();
        let (found, mut by_id) = (files::xsds(path, self.limits)?, BTreeMap::<_, Vec<_>>::new());
        let is_alone = found.len() == 1;
        for (file, bytes) in found {
            match namespace_of(&bytes) {
                Some(namespace) => {
                    let id = message_id(&namespace).unwrap_or(&namespace).to_owned();
                    by_id.entry(id).or_default().push((file, bytes));
                }
                None if is_alone => drop(Schema::from_xsd(&file, &bytes)?),
                None => {}
            }
        }
        if by_id.is_empty() {
            return Err(
                Problem::of_file(path, "there is no XSD with a target namespace here").into()
            );
        }
        let ids = by_id.keys().cloned().collect();
        self.schemas.extend(
            by_id.into_iter().filter_map(|(id, files)| Some((id.clone(), one_of(&id, files)?))),
        );
        Ok(ids)
    }

    /// The names of the built-in guidelines, in order.
    pub fn guideline_names(&self) -> impl Iterator<Item = &str> {
        self.guidelines.keys().map(String::as_str)
    }

    /// Each built-in guideline's name and message id, found without reading the whole file.
    pub fn guideline_messages(&self) -> impl Iterator<Item = (&str, &str)> {
        self.guidelines.iter().filter_map(|(name, text)| {
            let message = text.lines().find_map(|line| line.strip_prefix("message = \""))?;
            Some((name.as_str(), message.split('"').next()?))
        })
    }

    /// The ids of all schemas, in order.
    pub fn schema_ids(&self) -> impl Iterator<Item = &str> {
        self.schemas.keys().map(String::as_str)
    }

    /// The ids of the schemas that [`Self::add_xsds`] added, in order.
    pub fn added_schema_ids(&self) -> impl Iterator<Item = &str> {
        let added =
            self.schemas.iter().filter(|(_, stored)| matches!(stored.source, Source::Xsd(_)));
        added.map(|(id, _)| id.as_str())
    }

    /// The schema of a message id.
    pub fn schema(&self, id: &str) -> Result<Arc<Schema>, Error> {
        let stored = self.schemas.get(id).ok_or_else(|| self.no_schema(id))?;
        let read = || match &stored.source {
            Source::Snapshot(text) => {
                Schema::from_snapshot(&format!("{}{}", self.folder, stored.file), text)
            }
            Source::Xsd(bytes) => Schema::from_xsd(&stored.file, bytes),
        };
        stored.read.get_or_init(|| read().map(Arc::new)).clone()
    }

    fn no_schema(&self, id: &str) -> Problem {
        let versions: BTreeSet<_> =
            self.schema_ids().filter(|known| known.get(..8) == id.get(..8)).collect();
        let others = match Vec::from_iter(versions).join(", ") {
            versions if versions.is_empty() => {
                suggest(id, self.schema_ids()).filter(|help| help.ends_with('?'))
            }
            versions => Some(format!("the versions here are {versions}.")),
        };
        let help = format!("{} Add its XSD with `--xsd`", others.unwrap_or_default());
        Problem::new(format!("there is no schema `{id}`")).with_help(help.trim_start().to_owned())
    }

    /// The business names.
    pub fn dictionary(&self) -> Result<Arc<Dictionary>, Error> {
        let read = || match &self.names {
            Some(text) => Dictionary::parse(&format!("{}{}", self.folder, Self::NAMES), text),
            None => Ok(Dictionary::default()),
        };
        self.dictionary.get_or_init(|| read().map(Arc::new)).clone()
    }

    /// A guideline by its built-in name or its file, unchecked against its schema.
    pub fn guideline(&self, name_or_file: &str) -> Result<Guideline, Error> {
        let (guideline, problems) = self.find(name_or_file, None)?;
        Error::unless(problems, guideline)
    }

    /// The profile of a guideline, by its built-in name or its file.
    pub fn profile(&self, name_or_file: &str) -> Result<Profile, Error> {
        let (guideline, problems) = self.find(name_or_file, None)?;
        self.layered(guideline, problems)
    }

    /// The profile of a guideline that is already read.
    pub fn profile_of(&self, guideline: Guideline) -> Result<Profile, Error> {
        self.layered(guideline, Vec::new())
    }

    /// The profile of a schema alone, with no header or extension.
    pub fn schema_profile(&self, id: &str) -> Result<Profile, Error> {
        self.profile_of(Guideline { message: Some(id.into()), ..Guideline::default() })
    }
}

fn namespace_of(xsd: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&xsd[..xsd.len().min(1 << 16)]);
    schema::target_namespace(&start)
        .or_else(|| schema::target_namespace(&isotailor_runtime::decode(xsd).ok()?))
}

/// Restricted XSDs keep their base's namespace, so a folder may hold several for one id. The one
/// named after the id is the base. Without it, they must agree.
fn one_of(id: &str, mut files: Vec<(String, Vec<u8>)>) -> Option<Stored> {
    let is_base = |file: &str| file.ends_with(&format!("{id}.xsd"));
    if files.iter().any(|(file, _)| is_base(file)) {
        files.retain(|(file, _)| is_base(file));
    }
    let (file, bytes) = files.pop()?;
    let facts = |bytes: &[u8]| Schema::from_xsd("", bytes).ok().map(|schema| schema.to_snapshot());
    let rival = files.iter().find(|(_, other)| *other != bytes && facts(other) != facts(&bytes));
    let stored = Stored::new(file, Source::Xsd(bytes));
    if let Some((rival, _)) = rival {
        let problem = Problem::of_file(
            &stored.file,
            format!("this and {rival} are different schemas for {id}"),
        );
        let help = "name the one to use with another `--xsd`".to_owned();
        stored.read.get_or_init(|| Err(problem.with_help(help).into()));
    }
    Some(stored)
}
