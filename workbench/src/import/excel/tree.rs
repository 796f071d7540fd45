//! Reads `Full_View`: the whole base tree, depth first, with the guideline's changes beside it.

use std::collections::{HashMap, HashSet};

use isotailor_codegen::{Place, Problem, Profile};
use isotailor_runtime::tables::{Facets, Primitive, Value};

use super::{
    notation,
    rules::Listed,
    workbook::{Row, Table, is_label},
};
use crate::import::draft::{Draft, Says, Subject};

/// The columns that change an element.
const CHANGES: [&str; 5] =
    ["Is Removed", "Multiplicity Change", "Type / Code Change", "Fixed Value", "Synonym(s)"];
/// The columns that a guideline has no word for, and what they mean.
const UNSTATABLE: [(&str, &str); 3] = [
    ("Is Added", "a guideline cannot add to its schema"),
    ("Is Ignored", "the receiver ignores this, which forbids nothing"),
    ("Truncate", "the receiver truncates this, which forbids nothing"),
];
/// Separates the blocks of a cell.
const DIVIDER: &str = "---------------";

/// `Full_View` with its columns checked.
pub(super) struct Tree<'a> {
    file: &'a str,
    table: Table,
    path_column: u32,
}

/// What the rules need to know of the tree.
#[derive(Default)]
pub(super) struct Outline {
    /// An element by its parent and its business name. `Full Message` has no parent.
    pub children: HashMap<(Option<usize>, String), usize>,
    pub nodes: Vec<Node>,
    /// The textual rules that stand at some row.
    pub placed_rules: HashSet<String>,
}

pub(super) struct Node {
    /// As a guideline writes it.
    pub path: String,
    pub parent: Option<usize>,
    pub is_removed: bool,
    /// Whether the guideline lets it occur more than once in its parent.
    pub repeats: bool,
}

impl<'a> Tree<'a> {
    pub(super) fn new(file: &'a str, rows: Vec<Row>) -> Result<Self, Problem> {
        let lacks =
            |heading| Problem::of_file(file, format!("Full_View has no column `{heading}`"));
        let table = Table::find(rows, "Lvl").ok_or_else(|| lacks("Lvl"))?;
        let mut needed = ["Name", "XML Tag", "Mult", "Type / Code"].iter().chain(&CHANGES[..4]);
        if let Some(heading) = needed.find(|heading| table.column(heading).is_none()) {
            return Err(lacks(heading));
        }
        let path_column =
            table.column("Path").or(table.column("XML Path")).ok_or_else(|| lacks("Path"))?;
        Ok(Self { file, table, path_column })
    }

    /// The id that ends the header's name.
    pub(super) fn header(&self) -> Option<&str> {
        let is_header = |row: &&Row| self.table.cell(row, "XML Tag") == Some("<AppHdr>");
        let name = self.table.cell(self.table.rows.iter().find(is_header)?, "Name")?;
        name.rsplit_once('(')?.1.strip_suffix(')')
    }

    pub(super) fn read(
        &self,
        base: &Profile,
        rules: &[Listed],
        draft: &mut Draft,
    ) -> Result<Outline, Problem> {
        let is_formal = |rule: &&Listed| rule.definition.is_some();
        let mut formal: HashSet<_> =
            rules.iter().filter(is_formal).map(|rule| rule.name.as_str()).collect();
        for textual in rules.iter().filter(|rule| !is_formal(rule)) {
            formal.remove(textual.name.as_str());
        }
        let mut reader = Reader { tree: self, draft, formal, outline: Outline::default() };
        let mut above: Vec<(usize, usize)> = Vec::new();
        // Codes and ISO rules have no tag, and follow the element that they belong to.
        for rows in self.table.rows.chunk_by(|_, next| self.is_untagged(next)) {
            let (row, details) = (&rows[0], &rows[1..]);
            let level = self.level(row).ok_or_else(|| {
                Problem::of_file(
                    self.file,
                    format!("Full_View row {} has no number in `Lvl`", row.number),
                )
            })?;
            above.truncate(above.partition_point(|(own, _)| *own < level));
            let parent = above.last().map(|(_, node)| *node);
            let is_moot = parent.is_some_and(|parent| reader.outline.nodes[parent].is_removed);
            let (path, is_removed) = (self.path(row, base), is_moot || self.is_removed(row));
            if !is_moot {
                let codes: Vec<_> = details.iter().filter(|row| self.is_code(row)).collect();
                reader.element(base, &path, row, &codes);
            }
            let Outline { children, nodes, .. } = &mut reader.outline;
            children.insert((parent, self.business_name(row)), nodes.len());
            above.push((level, nodes.len()));
            nodes.push(Node { path, parent, is_removed, repeats: self.repeats(row) });
            for rule in details.iter().filter(|row| !self.is_code(row)) {
                let owner = above.iter().rfind(|(own, _)| Some(*own) < self.level(rule));
                owner.into_iter().for_each(|(_, owner)| reader.iso_rule(*owner, rule));
            }
        }
        Ok(reader.outline)
    }

    fn level(&self, row: &Row) -> Option<usize> {
        self.table.cell(row, "Lvl")?.parse().ok()
    }

    /// `Full Message` and `Document` count as tagged.
    fn is_untagged(&self, row: &Row) -> bool {
        self.table.cell(row, "XML Tag").is_none() && self.level(row).is_none_or(|level| level > 1)
    }

    fn is_code(&self, untagged: &Row) -> bool {
        self.table.cell(untagged, "Type / Code").is_some()
    }

    fn is_removed(&self, row: &Row) -> bool {
        self.table
            .cell(row, "Is Removed")
            .is_some_and(|mark| mark.to_lowercase().starts_with("yes"))
    }

    fn repeats(&self, row: &Row) -> bool {
        let occurs = self.table.cell(row, "Multiplicity Change").or(self.table.cell(row, "Mult"));
        occurs.is_some_and(|occurs| !occurs.ends_with("..1]"))
    }

    /// The rows above the root's children have no path, and stand for the root or the header.
    fn path(&self, row: &Row, base: &Profile) -> String {
        let Some(path) = row.get(self.path_column) else {
            return match self.table.cell(row, "XML Tag").map(|tag| tag.trim_matches(['<', '>'])) {
                None => String::new(),
                Some(tag) if tag == base.root().tag() => String::new(),
                Some(tag) => format!("/{tag}"),
            };
        };
        let inner = path.strip_prefix("/Document").unwrap_or(path);
        match inner.strip_prefix('/').and_then(|inner| inner.strip_prefix(base.root().tag())) {
            Some(rest) if rest.is_empty() || rest.starts_with('/') => rest.trim_start_matches('/'),
            _ => path,
        }
        .into()
    }

    /// As a formal rule writes it: without spaces, or the id that ends a message's name.
    fn business_name(&self, row: &Row) -> String {
        let name = self.table.cell(row, "Name").unwrap_or_default();
        let name = name.strip_prefix("Xml Attribute").unwrap_or(name);
        name.split('(').next().unwrap_or(name).replace(' ', "")
    }
}

struct Reader<'a> {
    tree: &'a Tree<'a>,
    draft: &'a mut Draft,
    /// The rules whose logic is in the other sheet.
    formal: HashSet<&'a str>,
    outline: Outline,
}

impl Reader<'_> {
    fn subject(&self, path: &str, row: &Row) -> Subject {
        let source = format!("Full_View row {}", row.number);
        Subject {
            path: path.into(),
            location: format!("{}, {source}", self.tree.file),
            source: Some(source),
        }
    }

    fn element(&mut self, base: &Profile, path: &str, row: &Row, codes: &[&Row]) {
        let (Tree { table, .. }, subject) = (self.tree, self.subject(path, row));
        let changes = CHANGES
            .iter()
            .filter_map(|heading| Some(format!("{heading}: {}", table.cell(row, heading)?)));
        let changes: Vec<_> = changes.collect();
        if !changes.is_empty() || !codes.is_empty() {
            match base.place(path) {
                Some(_) if self.tree.is_removed(row) => self.draft.state(&subject, Says::Removed),
                Some(place) => self.changes(&subject, &place, row, codes),
                None => self.draft.unplaced(
                    &subject,
                    &changes.join("\n"),
                    "the base schema has no such path",
                ),
            }
        }
        if self.tree.is_removed(row) {
            return;
        }
        self.remarks(&subject, row, "");
        for code in codes.iter().filter(|code| !self.tree.is_removed(code)) {
            let value = table.cell(code, "Type / Code").unwrap_or_default();
            self.remarks(&self.subject(path, code), code, &format!(" on {value}"));
        }
    }

    fn iso_rule(&mut self, owner: usize, row: &Row) {
        let Node { path, is_removed: false, .. } = &self.outline.nodes[owner] else { return };
        let subject = self.subject(path, row);
        let name = self.tree.table.cell(row, "Name").unwrap_or_default();
        if self.tree.is_removed(row) {
            self.draft.prose(&subject, "ISO rule that does not apply", name);
        }
        self.remarks(&subject, row, &format!(" on {name}"));
    }

    fn changes(&mut self, subject: &Subject, place: &Place<'_>, row: &Row, codes: &[&Row]) {
        let table = &self.tree.table;
        let cell = |heading| table.cell(row, heading);
        if let Some(mark) = cell("Is Removed").filter(|mark| !mark.eq_ignore_ascii_case("no")) {
            self.draft.unplaced(subject, mark, "`Is Removed` is neither Yes nor No");
        }
        if let Some(text) = cell("Multiplicity Change") {
            match text.trim_matches(['[', ']']).parse() {
                Ok(occurs) => self.draft.narrow_occurs(subject, place, occurs),
                Err(_) => self.draft.unplaced(subject, text, "this multiplicity is not understood"),
            }
        }
        let primitive = place.value().map_or(Primitive::String, |value| value.primitive);
        let changed = cell("Type / Code Change").and_then(|text| {
            let value = notation::value(text, primitive);
            if value.is_none() {
                self.draft.unplaced(subject, text, "this type is not understood");
            }
            value
        });
        let mut value = changed.unwrap_or(Value { primitive, facets: Facets::default() });
        if value.facets.codes.is_none() && !codes.is_empty() {
            let kept = codes.iter().filter(|code| !self.tree.is_removed(code));
            let kept: Vec<_> =
                kept.filter_map(|code| table.cell(code, "Type / Code")).map(String::from).collect();
            if kept.is_empty() {
                self.draft.unplaced(
                    subject,
                    "Is Removed: Yes",
                    "every code is removed, but not the element",
                );
            }
            value.facets.codes = Some(kept);
        }
        value.facets.fixed = cell("Fixed Value").map(String::from);
        if !value.facets.is_empty() || value.primitive != primitive {
            self.draft.narrow_value(subject, place, &value);
        }
        let synonyms = cell("Synonym(s)").into_iter().flat_map(str::lines).map(str::trim);
        for name in synonyms.filter(|name| !name.is_empty() && *name != DIVIDER) {
            self.draft.state(subject, Says::Synonym(name.into()));
        }
    }

    /// All that a row says in words. `on` names the code or ISO rule that the row is.
    fn remarks(&mut self, subject: &Subject, row: &Row, on: &str) {
        for (column, text) in &row.cells {
            let heading = self.tree.table.headings.get(*column).unwrap_or_default();
            if let Some((_, cause)) = UNSTATABLE.iter().find(|(known, _)| is_label(heading, known))
            {
                self.draft.unplaced(subject, &format!("{heading}{on}: {text}"), cause);
            } else if is_label(heading, "Comment")
                || heading
                    .split_whitespace()
                    .next()
                    .is_some_and(|first| is_label(first, "Annotation"))
                || (is_label(heading, "Synonym(s)") && !on.is_empty())
            {
                self.draft.prose(subject, &format!("{}{on}", heading.replace('\n', " ")), text);
            } else if is_label(heading, "Rule") && !text.starts_with('#') {
                text.split(DIVIDER).for_each(|block| self.rule(subject, block.trim(), on));
            }
        }
    }

    /// A block is `"Name":`, and the description below it.
    fn rule(&mut self, subject: &Subject, block: &str, on: &str) {
        let named = block.strip_prefix('"').and_then(|rest| rest.split_once("\":"));
        let (name, description) = named.unwrap_or(("", block));
        if !block.is_empty() && !self.formal.contains(name) {
            self.outline.placed_rules.insert(name.into());
            self.draft.prose(subject, &format!("Rule {name}{on}"), description);
        }
    }
}
