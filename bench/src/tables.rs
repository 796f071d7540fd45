//! The figures as Markdown tables. A figure that misses its target says so.

use std::time::Duration;

use crate::{
    contender::Contender::{self, *},
    measure::Speeds,
};

pub struct Row {
    pub workload: String,
    pub bytes: usize,
    pub speeds: Speeds,
}

struct Table {
    title: &'static str,
    note: &'static str,
    /// A workload has a row if the first of these ran on it.
    columns: &'static [Contender],
    ratios: &'static [Ratio],
}

/// The speed of one contender over the best of some others.
struct Ratio {
    heading: &'static str,
    of: Contender,
    over: &'static [Contender],
    target: f64,
}

const TABLES: [Table; 5] = [
    Table {
        title: "Validation",
        note: "isotailor checks schema, guideline and rules. The peers check the schemas alone, \
            and get the messages split or under one root, whichever is faster for them.",
        columns: &[Validate, Libxml2, Xerces, QuickXml, Memchr],
        ratios: &[
            Ratio {
                heading: "× faster peer",
                of: Validate,
                over: &[Libxml2, Xerces],
                target: 12.0,
            },
            Ratio { heading: "× quick-xml loop", of: Validate, over: &[QuickXml], target: 3.0 },
        ],
    },
    Table {
        title: "Typed reading",
        note: "isotailor makes all its checks. The peers check no facet or rule, and skip \
            envelopes. Of a workload of many messages they read the first 5 MB.",
        columns: &[Read, XsdParserRead, SerdeRead, QuickXml],
        ratios: &[
            Ratio {
                heading: "× faster peer",
                of: Read,
                over: &[XsdParserRead, SerdeRead],
                target: 4.0,
            },
            Ratio { heading: "× quick-xml loop", of: Read, over: &[QuickXml], target: 1.0 },
        ],
    },
    Table {
        title: "Writing",
        note: "isotailor checks the rules of what it writes, and the peers do not. Of a workload of \
            many messages all write the first 5 MB, without envelopes. The bytes counted are the \
            workload's, whatever each one writes.",
        columns: &[Write, XsdParserWrite, SerdeWrite],
        ratios: &[Ratio {
            heading: "× faster peer",
            of: Write,
            over: &[XsdParserWrite, SerdeWrite],
            target: 2.0,
        }],
    },
    Table {
        title: "A batch with faults",
        note: "The faults are of value, structure, guideline and rule.",
        columns: &[ValidateFaulty, Validate],
        ratios: &[Ratio {
            heading: "× clean", of: ValidateFaulty, over: &[Validate], target: 0.4
        }],
    },
    Table {
        title: "Two cores",
        note: "Validation, by wall time.",
        columns: &[TwoCores, OneCore],
        ratios: &[Ratio { heading: "× one core", of: TwoCores, over: &[OneCore], target: 1.7 }],
    },
];

pub fn speeds(rows: &[Row]) -> String {
    TABLES.iter().filter_map(|table| table.of(rows)).collect()
}

impl Table {
    fn of(&self, rows: &[Row]) -> Option<String> {
        let rows = rows.iter().filter(|row| row.speeds.best(&self.columns[..1]).is_some());
        let body: String = rows.map(|row| self.row(row)).collect();
        let headings: Vec<_> = ["Workload".into(), "MB".into()]
            .into_iter()
            .chain(self.columns.iter().map(Contender::to_string))
            .chain(
                self.ratios
                    .iter()
                    .map(|ratio| format!("{} (target {})", ratio.heading, ratio.target)),
            )
            .collect();
        let head = line(&headings) + "|---" + &"|--:".repeat(headings.len() - 1);
        (!body.is_empty())
            .then(|| format!("\n## {}, MB/s\n{}\n\n{head}|\n{body}", self.title, self.note))
    }

    fn row(&self, Row { workload, bytes, speeds }: &Row) -> String {
        let speed = |contender| speeds.best(&[contender]).map(|speed| format!("{speed:.0}"));
        let ratio = |ratio: &Ratio| {
            let times = speeds.best(&[ratio.of])? / speeds.best(ratio.over)?;
            Some(judged(format!("{times:.2}"), times >= ratio.target))
        };
        let figures = self.columns.iter().copied().map(speed).chain(self.ratios.iter().map(ratio));
        let mut cells = vec![workload.clone(), format!("{:.1}", *bytes as f64 / 1e6)];
        cells.extend(figures.map(|figure| figure.unwrap_or_else(|| "–".into())));
        line(&cells)
    }
}

pub fn process([ours, xmllint]: [Duration; 2], batch_bytes: usize, peaks: [u64; 2]) -> String {
    let milliseconds = |time: Duration| format!("{:.1} ms", time.as_secs_f64() * 1e3);
    let times = xmllint.div_duration_f64(ours);
    let mut text = String::from("\n## The whole process\n| Measure | Figure |\n|---|--:|\n");
    text += &line(&["`isotailor validate` on one announcement".into(), milliseconds(ours)]);
    text += &line(&["`xmllint --noout --schema` on the same".into(), milliseconds(xmllint)]);
    text += &line(&["× xmllint (target 2)".into(), judged(format!("{times:.2}"), times >= 2.0)]);
    for (source, peak) in ["file", "pipe"].into_iter().zip(peaks) {
        let (batch, peak) = (batch_bytes / 1_000_000, peak as f64 / 1e6);
        text += &line(&[
            format!("Peak memory on a batch of {batch} MB from a {source} (target 64 MB)"),
            judged(format!("{peak:.1} MB"), peak <= 64.0),
        ]);
    }
    text
}

fn judged(figure: String, meets_target: bool) -> String {
    if meets_target { figure } else { format!("{figure} (missed)") }
}

fn line(cells: &[String]) -> String {
    format!("| {} |\n", cells.join(" | "))
}
