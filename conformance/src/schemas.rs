//! The schemas that a run takes, and where it keeps its files.

use std::{
    fs,
    path::{Path, PathBuf},
};

use fastrand::Rng;
use isotailor_codegen::{Library, Profile};

use crate::Outcome;

#[derive(clap::Args)]
pub struct Selection {
    /// A folder of ISO 20022 XSDs
    #[arg(long, global = true, value_name = "DIR", default_value = "../shared/xsd/official")]
    xsd: PathBuf,
    /// Take this many schemas, drawn by the seed
    #[arg(long, global = true, value_name = "COUNT")]
    slice: Option<usize>,
    /// The same seed gives the same run
    #[arg(long, global = true, default_value_t = 20022)]
    pub seed: u64,
}

pub struct Xsd(PathBuf);

impl Selection {
    /// In order of name.
    pub fn schemas(&self) -> Outcome<Vec<Xsd>> {
        let mut files = files_in(&self.xsd, "xsd")?;
        if files.is_empty() {
            return Err(format!("{} holds no XSD", self.xsd.display()).into());
        }
        Rng::with_seed(self.seed).shuffle(&mut files);
        files.truncate(self.slice.unwrap_or(usize::MAX));
        files.sort();
        Ok(files.into_iter().map(Xsd).collect())
    }
}

impl Xsd {
    pub fn name(&self) -> String {
        self.0.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    pub fn bytes(&self) -> Outcome<Vec<u8>> {
        read(&self.0)
    }

    /// The profile of the schema alone, with the business names that users get.
    pub fn profile(&self) -> Outcome<Profile> {
        const NAMES: &str = include_str!("../../usage-guidelines/schemas/names.txt");
        let mut library = Library::from_files([(Library::NAMES, NAMES)]);
        let ids = library.add_xsds(&self.0)?;
        Ok(library.schema_profile(&ids[0])?)
    }
}

pub fn read(file: &Path) -> Outcome<Vec<u8>> {
    Ok(fs::read(file).map_err(|error| format!("cannot read {}: {error}", file.display()))?)
}

/// In order of name.
pub fn files_in(folder: &Path, extension: &str) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let mut files: Vec<_> = entries.iter().map(fs::DirEntry::path).collect();
    files.retain(|file| file.extension().unwrap_or_default() == extension);
    files.sort();
    Ok(files)
}

/// A folder beside this program, for what a run writes.
pub fn scratch(name: &str) -> Outcome<PathBuf> {
    let folder = std::env::current_exe()?.with_file_name(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}
