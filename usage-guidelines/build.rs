//! Lists the files to embed, so that a new guideline or snapshot needs no change to the code.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    let mut files = Vec::new();
    for entry in fs::read_dir(".")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if Path::new(&name).is_dir() && !matches!(name.as_str(), "src" | "target") {
            collect(&name, &mut files)?;
        }
    }
    files.sort();
    let rows = files.iter().map(|file| {
        format!(
            "({file:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?}))),\n"
        )
    });
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&out).join("files.rs"), format!("&[\n{}]", rows.collect::<String>()))
}

fn collect(folder: &str, files: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        if Path::new(&path).is_dir() {
            collect(&path, files)?;
        } else if [".toml", ".schema", ".txt"].iter().any(|ending| path.ends_with(ending)) {
            files.push(path);
        }
    }
    Ok(())
}
