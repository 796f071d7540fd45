//! `regen`: everything is generated in memory first, so a failed run changes nothing.

use std::{
    collections::{BTreeMap, BTreeSet},
    panic,
    path::{Path, PathBuf},
    thread,
};

use isotailor_codegen::{Dictionary, Error, Library, Output, Profile};

use crate::{GUIDELINES, changes, crates};

/// The options of `cargo xtask regen`.
#[derive(Debug, Default, clap::Args)]
pub struct Regen {
    /// Refresh the schema snapshots from these XSDs first
    #[arg(long, value_name = "FILE|DIR|ZIP")]
    pub xsd: Vec<PathBuf>,
    /// Change nothing, but list each stale, missing and orphaned file, and fail if there is one
    #[arg(long)]
    pub check: bool,
}

impl Regen {
    /// Regenerates the repository at `root`, and tells of it in `out`. Gives false if a check fails.
    pub fn run(&self, root: &Path, out: &mut String) -> Result<bool, Error> {
        let folder = root.join(GUIDELINES);
        let mut library = Library::open(folder.strip_prefix(".").unwrap_or(&folder))?;
        Error::collect(self.xsd.iter().map(|path| library.add_xsds(path)))?;
        let profiles = library.guideline_names().map(|name| Ok((name, library.profile(name)?)));
        let profiles = BTreeMap::from_iter(Error::collect(profiles)?);

        let mut output = Output::default();
        let dictionary = store_schemas(&library, profiles.values(), &mut output)?;
        output.own("generated");
        let listed = crates::read(&folder.join("crates.toml"))?;
        let generate = |listed: &crates::Crate| {
            let own = listed.guidelines.iter().map(|name| {
                profiles.get(name.as_str()).cloned().map_or_else(|| library.profile(name), Ok)
            });
            listed.generate(Error::collect(own)?)
        };
        thread::scope(|scope| {
            let threads: Vec<_> = listed.iter().map(|it| scope.spawn(|| generate(it))).collect();
            listed.iter().zip(threads).try_for_each(|(listed, thread)| {
                let files = thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic));
                files.map(|files| output.nest(Path::new("generated").join(&listed.name), files))
            })
        })?;

        let differences = output.compare(root)?;
        let summary = changes::summary(root, &output, &differences);
        if !self.check {
            output.write(root)?;
        }
        let mut say = |line: String| out.extend([&line, "\n"]);
        for tag in unlisted_tags(&dictionary, profiles.values()) {
            say(format!(
                "review: {tag} is not in {GUIDELINES}/{}, so it is named {}",
                Library::NAMES,
                dictionary.name(tag)
            ));
        }
        let (changed, all) = (differences.len(), output.files().count());
        if self.check {
            differences.iter().for_each(|difference| say(difference.to_string()));
        }
        say(match (changed, self.check) {
            (0, _) => format!("all {all} generated files are up to date"),
            (_, true) => format!("{changed} files differ; run `cargo xtask regen`"),
            (_, false) => format!("{changed} of {all} generated files changed"),
        });
        summary.into_iter().for_each(say);
        Ok(changed == 0 || !self.check)
    }
}

/// Adds a snapshot of each schema in use, and the dictionary with what enriched XSDs taught it.
fn store_schemas<'a>(
    library: &Library,
    profiles: impl Iterator<Item = &'a Profile>,
    output: &mut Output,
) -> Result<Dictionary, Error> {
    let mut dictionary = Dictionary::clone(&*library.dictionary()?);
    let schemas: BTreeMap<_, _> =
        profiles.flat_map(Profile::schemas).map(|schema| (schema.id(), schema)).collect();
    for (id, schema) in schemas {
        output.add(format!("{GUIDELINES}/schemas/{id}.schema"), schema.to_snapshot());
        dictionary.learn(schema.names());
    }
    output.add(format!("{GUIDELINES}/{}", Library::NAMES), dictionary.to_string());
    Ok(dictionary)
}

fn unlisted_tags<'a>(
    dictionary: &Dictionary,
    profiles: impl Iterator<Item = &'a Profile>,
) -> BTreeSet<&'a str> {
    let members = profiles
        .filter(|profile| !profile.is_mt())
        .flat_map(|profile| profile.types().iter())
        .flat_map(|(_, declared)| &declared.members);
    let tags =
        members.filter(|member| member.namespace.is_none()).map(|member| member.tag.as_str());
    tags.filter(|tag| !tag.is_empty() && dictionary.tag(tag).is_none()).collect()
}
