//! Reads the sheet `Rules`. A formal rule becomes a rule, and a textual one a comment.

use std::collections::HashSet;

use isotailor_codegen::Profile;

use super::{
    formal,
    tree::Outline,
    workbook::{Row, Table},
};
use crate::import::draft::{Draft, Says, Subject};

/// One row of the sheet.
pub(super) struct Listed {
    row: u64,
    /// Such as `R3`. Unlike its name, this is unique.
    index: String,
    pub name: String,
    description: String,
    pub definition: Option<String>,
}

/// The rules of a sheet. It gives none if the sheet lacks its headings, as it may with no rule.
pub(super) fn listed(rows: Vec<Row>) -> Vec<Listed> {
    let Some(table) = Table::find(rows, "Index") else {
        return Vec::new();
    };
    let listed = table.rows.iter().map(|row| {
        let cell = |heading| table.cell(row, heading);
        let name = cell("Name").unwrap_or_default();
        let quoted = name.split_once('"').and_then(|(_, rest)| rest.strip_suffix('"'));
        Listed {
            row: row.number,
            index: cell("Index").map_or_else(|| format!("row-{}", row.number), String::from),
            name: quoted.unwrap_or(name).into(),
            description: cell("Description").unwrap_or_default().into(),
            definition: cell("Formal Rule Definition").map(String::from),
        }
    });
    listed.collect()
}

pub(super) fn read(
    file: &str,
    rules: &[Listed],
    outline: &Outline,
    base: &Profile,
    draft: &mut Draft,
) {
    let mut ids = HashSet::new();
    for Listed { row, index, name, description, definition } in rules {
        let source = Some(format!("Rules, {index}"));
        let subject =
            Subject { path: String::new(), location: format!("{file}, Rules row {row}"), source };
        let Some(definition) = definition else {
            if !outline.placed_rules.contains(name) {
                draft.prose(&subject, &format!("Rule {name}"), description);
            }
            continue;
        };
        match formal::translate(definition, outline, base) {
            Ok(Some(mut rule)) => {
                rule.id = name.replace(char::is_whitespace, "");
                if rule.id.is_empty() || !ids.insert(rule.id.clone()) {
                    rule.id = format!("{}-{index}", rule.id);
                }
                let message = description.split_whitespace().collect::<Vec<_>>().join(" ");
                rule.message = (!message.is_empty()).then_some(message);
                rule.source.clone_from(&subject.source);
                draft.state(&subject, Says::Rule(Box::new(rule)));
            }
            Ok(None) => {
                let text =
                    format!("Rule {name} cannot be broken, given what is removed: {description}");
                draft.state(&subject, Says::Comment(text));
            }
            Err(cause) => {
                let cause = format!("rule {name}: {cause}");
                draft.unplaced(&subject, &format!("{description}\n{definition}"), &cause);
            }
        }
    }
}
