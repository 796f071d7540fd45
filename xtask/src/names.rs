//! Fills the dictionary from tables of names by ISO type.

use std::{collections::BTreeMap, fs, path::Path};

use isotailor_codegen::{Dictionary, Error, Library, Output, Problem};

use crate::GUIDELINES;

pub(crate) fn import(root: &Path, folder: &Path) -> Result<(), Error> {
    let guidelines = root.join(GUIDELINES);
    let mut dictionary = Dictionary::clone(&*Library::open(&guidelines)?.dictionary()?);
    for [_, tag, name] in commonest_first(&folder.join("elements.tsv"))? {
        dictionary.add_tag(&tag, &name);
    }
    for [type_name, code, name] in commonest_first(&folder.join("codes.tsv"))? {
        dictionary.add_code(&type_name, &code, &name);
    }
    let mut output = Output::default();
    output.add(Library::NAMES, dictionary.to_string());
    output.write(guidelines).map(drop)
}

/// The dictionary keeps the first name that it is given, so a tag's usual name must lead.
fn commonest_first(file: &Path) -> Result<Vec<[String; 3]>, Error> {
    let bytes = fs::read(file).map_err(|error| Problem::of_file(file, error))?;
    let text = isotailor_runtime::decode(&bytes).map_err(|error| Problem::of_file(file, error))?;
    let rows = (1..).zip(text.lines()).skip(1).filter(|(_, line)| !line.trim().is_empty()).map(
        |(number, line)| {
            let cells: Vec<_> = line.split('\t').map(|cell| cell.trim().to_owned()).collect();
            let problem = Problem::new("a row has three cells, with tabs between them");
            <[String; 3]>::try_from(cells)
                .map_err(|_| problem.in_file(&file.display().to_string(), Some(number)).into())
        },
    );
    let (mut rows, mut counts) = (Error::collect(rows)?, BTreeMap::<_, usize>::new());
    rows.iter().for_each(|row| *counts.entry(row[1..].to_vec()).or_default() += 1);
    rows.sort_by_key(|row| std::cmp::Reverse(counts[&row[1..]]));
    Ok(rows)
}
