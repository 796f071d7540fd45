//! Converts the messages of a JSON text, and places their findings in that text.

use super::{
    read::{self, Anchor, Faults, Written},
    tree::Tree,
};
use crate::{Finding, Kind, Limits, Reader, Report, Validator};

/// One message of a JSON text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Converted<'v> {
    /// The message as XML, valid or not, and the validator that checked it. There is none if the
    /// JSON is not of the message's form.
    pub xml: Option<(String, &'v Validator)>,
    /// The verdict. Its lines and columns are those of the JSON.
    pub report: Report,
}

/// Converts each message of `json`, which holds one, or many in a row. A broken message costs only
/// itself: reading goes on at the next line that starts with `{`.
///
/// `find` gives the validator for a message's `guideline`, or says why there is none.
pub fn to_xml<'v>(
    json: &str,
    limits: Limits,
    mut find: impl FnMut(&str) -> Result<&'v Validator, String>,
) -> impl Iterator<Item = Converted<'v>> {
    let (mut cursor, mut next) = (Cursor { json, offset: 0, line: 1, column: 1 }, 0);
    let mut is_first = true;
    std::iter::from_fn(move || {
        let rest = json[next..].trim_start_matches([' ', '\t', '\r', '\n', '\u{feff}']);
        cursor.advance(json.len() - rest.len());
        let mut trees = serde_json::Deserializer::from_str(rest).into_iter::<Tree<'_>>();
        let converted = match (trees.next(), std::mem::take(&mut is_first)) {
            (Some(Ok(tree)), _) => {
                next = cursor.offset + trees.byte_offset();
                convert(&tree, limits, &mut find, cursor)
            }
            (Some(Err(error)), _) => {
                next = rest.find("\n{").map_or(json.len(), |end| cursor.offset + end);
                refused(vec![malformed(&error, cursor)])
            }
            (None, true) => {
                refused(vec![Finding::new(Kind::Syntax, "no-message", "the input is empty")])
            }
            (None, false) => return None,
        };
        Some(converted)
    })
}

fn refused<'v>(findings: Vec<Finding>) -> Converted<'v> {
    Converted { xml: None, report: Report::new(None, None, findings) }
}

fn malformed(error: &serde_json::Error, mut cursor: Cursor<'_>) -> Finding {
    let lines = cursor.json[cursor.offset..].split_inclusive('\n');
    let line_start: usize = lines.take(error.line().saturating_sub(1)).map(str::len).sum();
    cursor.advance(cursor.offset + line_start + error.column().saturating_sub(1));
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    let code = if error.is_eof() { "truncated" } else { "malformed" };
    let finding = Finding::new(Kind::Syntax, code, format!("this is no JSON: {cause}"));
    finding.at("", cursor.line, cursor.column)
}

fn convert<'v>(
    tree: &Tree<'_>,
    limits: Limits,
    find: impl FnOnce(&str) -> Result<&'v Validator, String>,
    cursor: Cursor<'_>,
) -> Converted<'v> {
    let Written { validator, xml, anchors } = match read::write(tree, limits, find) {
        Ok(written) => written,
        Err(faults) => return refused(cursor.place(faults)),
    };
    let mut report = Reader::from_bytes(validator, xml.as_bytes())
        .with_limits(limits)
        .only(|reading| reading.into_report());
    let anchored = report.findings.drain(..).map(|finding| {
        let after = anchors.partition_point(|(offset, _)| *offset as u64 <= finding.offset);
        (after.checked_sub(1).and_then(|index| anchors[index].1), finding)
    });
    report.findings = cursor.place(anchored.collect());
    Converted { xml: Some((xml, validator)), report }
}

/// A place in the text. It only moves on, so placing all findings takes one pass.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    json: &'a str,
    offset: usize,
    line: u64,
    column: u64,
}

impl Cursor<'_> {
    fn advance(&mut self, offset: usize) {
        let offset = self.json.floor_char_boundary(offset).max(self.offset);
        for character in self.json[self.offset..offset].chars() {
            (self.line, self.column) =
                if character == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.offset = offset;
    }

    /// Gives each finding the place of its anchor's opening quote, or else that of the message.
    fn place(mut self, mut faults: Faults<'_>) -> Vec<Finding> {
        let start = self.json.as_ptr().addr();
        let offset = |anchor: Anchor<'_>| anchor.map_or(0, |text| text.as_ptr().addr() - start - 1);
        faults.sort_by_key(|(anchor, _)| offset(*anchor));
        let placed = faults.into_iter().map(|(anchor, mut finding)| {
            self.advance(offset(anchor));
            (finding.line, finding.column) = (self.line, self.column);
            finding
        });
        placed.collect()
    }
}
