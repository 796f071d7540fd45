//! Reads `mapping.txt`, whose first lines explain it.

use std::{collections::HashMap, sync::LazyLock};

static TABLE: LazyLock<Vec<Line>> = LazyLock::new(|| {
    let lines = include_str!("mapping.txt").lines();
    nested(&mut lines.filter(|line| !line.is_empty() && !line.starts_with('#')).peekable(), 0)
});

/// The pairs of messages that are converted.
#[derive(Clone, Copy)]
pub(super) struct Twins {
    /// The name that `mapping.txt` has for them.
    name: &'static str,
    pub mt: &'static str,
    /// The MT's field 23G.
    pub function: &'static str,
    /// How the XML message's id starts.
    pub xml: &'static str,
}

pub(super) const TWINS: [Twins; 4] = [
    Twins { name: "CAIN", mt: "MT565", function: "NEWM", xml: "seev.033." },
    Twins { name: "CAIC", mt: "MT565", function: "CANC", xml: "seev.040." },
    Twins { name: "CAIS", mt: "MT567", function: "INST", xml: "seev.034." },
    Twins { name: "CACS", mt: "MT567", function: "CAST", xml: "seev.041." },
];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    ToXml,
    ToMt,
}

/// A row, as one direction reads it.
pub(super) struct Row {
    pub from: Side,
    pub to: Side,
    pub rows: Vec<Row>,
}

pub(super) struct Side {
    /// What the other paths start from.
    pub anchor: String,
    pub values: Vec<Term>,
    pub conditions: Vec<Term>,
}

pub(super) struct Term {
    pub path: String,
    /// The whole value, or what comes before its open part.
    pub before: String,
    /// The name of the open part, and what comes after it.
    pub open: Option<(String, String)>,
}

impl Twins {
    pub(super) fn rows(self, direction: Direction) -> &'static [Row] {
        static ROWS: LazyLock<HashMap<(&str, Direction), Vec<Row>>> = LazyLock::new(|| {
            let all = TWINS
                .iter()
                .flat_map(|it| [Direction::ToXml, Direction::ToMt].map(|to| (it.name, to)));
            let of = |(name, direction)| {
                let sections = TABLE
                    .iter()
                    .filter(|it| it.text.starts_with("messages ") && it.text.contains(name));
                (
                    (name, direction),
                    sections.flat_map(|it| rows(&it.below, "", direction)).collect(),
                )
            };
            all.map(of).collect()
        });
        ROWS.get(&(self.name, direction)).map_or(&[], Vec::as_slice)
    }
}

struct Line {
    text: &'static str,
    below: Vec<Line>,
}

fn nested(
    lines: &mut std::iter::Peekable<impl Iterator<Item = &'static str>>,
    indent: usize,
) -> Vec<Line> {
    let mut own = Vec::new();
    while let Some(line) = lines.next_if(|line| line.len() - line.trim_start().len() == indent) {
        own.push(Line { text: line.trim(), below: nested(lines, indent + 2) });
    }
    own
}

fn rows(lines: &[Line], word: &str, direction: Direction) -> Vec<Row> {
    let of_line = |line: &Line| {
        let text = line.text.replace('%', word);
        if let Some(call) = text.strip_prefix("use ") {
            let (name, word) = call.split_once(' ').unwrap_or((call, ""));
            let defined = TABLE.iter().find(|it| it.text.strip_prefix("define ") == Some(name));
            return rows(&defined.expect("the table defines what it uses").below, word, direction);
        }
        let (mt, xml) = text.split_once(['|', '>', '<']).expect("a row has two sides");
        let (from, to, other_way) = match direction {
            Direction::ToXml => (mt, xml, '<'),
            Direction::ToMt => (xml, mt, '>'),
        };
        let is_plain = line.below.is_empty() && !text.contains('=');
        let side = |text: &str| side(&[text.trim(), if is_plain { "={}" } else { "" }].concat());
        let row = Row { from: side(from), to: side(to), rows: rows(&line.below, word, direction) };
        Vec::from_iter((!text.contains(other_way)).then_some(row))
    };
    lines.iter().flat_map(of_line).collect()
}

fn side(text: &str) -> Side {
    let anchor = text.split([' ', '=']).next().unwrap_or_default();
    let mut side = Side { anchor: anchor.into(), values: Vec::new(), conditions: Vec::new() };
    for (index, word) in text.split(' ').enumerate() {
        let Some((path, value)) = word.split_once('=') else { continue };
        let (before, open) = value.split_once('{').map_or((value, None), |(before, rest)| {
            (before, rest.split_once('}').map(|(name, after)| (name.into(), after.into())))
        });
        let list = if path.starts_with('?') { &mut side.conditions } else { &mut side.values };
        let path = if index == 0 { "." } else { path.trim_start_matches('?') };
        list.push(Term { path: path.into(), before: before.into(), open });
    }
    side
}

/// The steps of a path, each with whether it may be left out.
pub(super) fn steps(path: &str) -> impl Iterator<Item = (&str, bool)> + Clone {
    let steps = path.split('/').filter(|step| *step != ".");
    steps.map(|step| (step.trim_end_matches('?'), step.ends_with('?')))
}
