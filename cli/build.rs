//! Compiles the built-in guidelines to tables, so that checking one message starts at once.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let library = isotailor_guidelines::library();
    // A faulty guideline is left out, so that the program can still say what is wrong with it.
    let tables = library
        .guideline_names()
        .filter_map(|name| Some((name, library.profile(name).ok()?.to_tables())));
    let rows: String =
        tables.map(|(name, tables)| format!("({name:?}, {:?}),\n", tables.to_string())).collect();
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(PathBuf::from(out).join("tables.rs"), format!("&[\n{rows}]"))
}
