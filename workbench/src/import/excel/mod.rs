//! Reads a guideline that MyStandards exported as Excel.

mod formal;
mod logic;
mod notation;
mod rules;
mod tree;
mod words;
mod workbook;

use isotailor_codegen::{Error, Library, Problem};

use self::{
    tree::Tree,
    workbook::{Workbook, is_label},
};
use super::{NoteKind, Source, draft::Draft};

/// Each rule is checked against the schema, and a published guideline has a few dozen.
const MOST_RULES: usize = 2000;

pub(super) fn read(library: &Library, source: &Source<'_>, draft: &mut Draft) -> Result<(), Error> {
    let (file, mut workbook) = (source.name, Workbook::open(source)?);
    let lacks = |what: &str| {
        Problem::of_file(file, format!("this is no MyStandards export: it has no {what}"))
    };
    let mut sheet =
        |name: &str| workbook.sheet(name)?.ok_or_else(|| lacks(&format!("sheet `{name}`")));
    let general = sheet("General Information")?;
    let after = |label: &str| {
        general.iter().find_map(|row| match &row.cells[..] {
            [(_, own), (_, text), ..] if is_label(own, label) => Some(text.as_str()),
            _ => None,
        })
    };
    draft.message =
        after("Restricted Base Message").ok_or_else(|| lacks("`Restricted Base Message`"))?.into();
    draft.title = after("Usage Guideline Name").map(String::from);
    draft.credit(["Publisher", "Collection", "Publication Date"].map(after));
    library.schema(&draft.message)?;

    let tree = Tree::new(file, sheet("Full_View")?)?;
    if let Some(id) = tree.header().filter(|id| *id != draft.message) {
        draft.set_header(library, id, file);
    }
    let base = draft.base(library)?;
    let rules = workbook.sheet("Rules")?.map(rules::listed).unwrap_or_default();
    if rules.len() > MOST_RULES {
        return Err(Problem::of_file(
            file,
            format!("a workbook may have at most {MOST_RULES} rules"),
        )
        .into());
    }
    let outline = tree.read(&base, &rules, draft)?;
    rules::read(file, &rules, &outline, &base, draft);
    if draft.statements.is_empty() {
        draft.note(NoteKind::Incomplete, file, "this restricts nothing".into());
    }
    Ok(())
}
