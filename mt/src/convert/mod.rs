//! Converts between the twins, by one table. Each value of the source is carried or reported, and
//! each result has passed its target's validator.

mod draft;
mod mapping;
mod transfer;
mod xml;

use isotailor_runtime::{
    self as runtime, Catalog, DateTime, Finding, Kind, Limits, Report, Severity, Tree, Validator,
    quoted,
};

use self::{
    draft::{Checks, Draft},
    mapping::{Direction, TWINS, Twins},
};
use crate::{Message, Reading, blocks};

/// The parts of a header that belong to the message. The others only say how it travels.
const OF_THE_MESSAGE: [&str; 4] = ["BizMsgIdr", "CreDt", "CpyDplct", "PssblDplct"];

/// Converts MT565 to and from the instruction and its cancellation, seev.033 and seev.040, and
/// MT567 to and from their status advices, seev.034 and seev.041.
pub struct Converter<'a> {
    targets: &'a dyn Catalog,
    allows_loss: bool,
    created: Option<DateTime>,
    checks: Checks,
}

/// What became of one message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// The message in the other standard, unless the report has an error.
    pub text: Option<String>,
    /// Faults of the source, what the target cannot carry (the code `lost`), and what it lacks.
    /// Lines are the source's, and the guideline is the target's.
    pub report: Report,
}

impl<'a> Converter<'a> {
    /// A message's target is the latest version of its twin in `targets`.
    pub fn new(targets: &'a dyn Catalog) -> Self {
        Self { targets, allows_loss: false, created: None, checks: Checks::new() }
    }

    /// With `true`, what the target cannot carry is a warning, and is left out.
    #[must_use]
    pub fn allowing_loss(self, allows_loss: bool) -> Self {
        Self { allows_loss, ..self }
    }

    /// The time to put in the header of a message that has no `98a::PREP`.
    #[must_use]
    pub fn created_at(self, time: DateTime) -> Self {
        Self { created: Some(time), ..self }
    }

    /// Converts a message that was read with [`Layouts`](crate::Layouts).
    pub fn to_xml(&mut self, reading: &Reading) -> Converted {
        let (Some(message), Some(tree), true) =
            (&reading.message, &reading.tree, reading.report.is_valid())
        else {
            return Converted { text: None, report: reading.report.clone() };
        };
        let function =
            message.text().sequence("GENL").and_then(|it| it.value("23G")).unwrap_or_default();
        let twins =
            TWINS.iter().find(|it| (it.mt, it.function) == (message.message_type(), &function));
        let name = format!("{} {function}", message.message_type());
        let source = tree.clone().with_child(blocks_of(message));
        self.convert(&reading.report, &name, twins, Direction::ToXml, &source)
    }

    /// Converts a message that was read with any validator. Only faults of XML or of the schema
    /// stop it, since it need not meet a market's guideline to have a twin.
    pub fn to_mt(&mut self, reading: &runtime::Reading<'_>) -> Converted {
        let report = reading.report();
        let errors =
            report.errors().filter(|it| !matches!(it.kind(), Kind::Guideline | Kind::Rule));
        let report = Report::new(report.message(), report.guideline(), errors.cloned().collect());
        let trees = reading.to_trees().filter(|_| report.is_valid());
        let Some((header, Some(mut source))) = trees.map(|(it, mut own)| (it, own.children.pop()))
        else {
            return Converted { text: None, report };
        };
        source.children.splice(..0, header);
        let id = report.message().unwrap_or_default();
        let twins = TWINS.iter().find(|twins| id.starts_with(twins.xml));
        self.convert(&report, id, twins, Direction::ToMt, &source)
    }

    fn convert(
        &mut self,
        read: &Report,
        name: &str,
        twins: Option<&Twins>,
        direction: Direction,
        source: &Tree,
    ) -> Converted {
        let mut findings = read.findings().to_vec();
        let (twins, target) = match self.target(name, twins, direction) {
            Ok(found) => found,
            Err(message) => {
                let finding = Finding::new(Kind::Schema, "no-twin", message);
                findings.push(finding.at("", source.line, source.column));
                return Converted {
                    text: None,
                    report: Report::new(read.message(), None, findings),
                };
            }
        };
        let draft = Draft::new(target.tables(), source, &mut self.checks);
        let (tree, left) = transfer::run(twins.rows(direction), direction, source, draft);
        let root =
            if direction == Direction::ToMt { "/Document/" } else { "/" }.to_owned() + &source.tag;
        let losses = left.iter().filter_map(|(path, node)| self.loss(&root, path, node, target));
        findings.extend(losses.take(Limits::default().findings));
        let text = match direction {
            Direction::ToXml => self.xml(tree, target, &mut findings),
            Direction::ToMt => mt(tree, target, &mut findings),
        };
        findings.sort_by_key(Finding::line);
        let report = Report::new(read.message(), target.tables().guideline.as_deref(), findings);
        Converted { text: report.is_valid().then_some(text), report }
    }

    fn target(
        &self,
        name: &str,
        twins: Option<&Twins>,
        direction: Direction,
    ) -> Result<(Twins, &'a Validator), String> {
        let twins =
            *twins.ok_or_else(|| format!("{name} has no twin that it can be converted to"))?;
        let twin = if direction == Direction::ToXml { twins.xml } else { twins.mt };
        let latest = self.targets.messages().into_iter().filter(|id| id.starts_with(twin)).max();
        let target = latest.and_then(|id| self.targets.candidate(id, 0));
        let twin = twin.trim_end_matches('.');
        Ok((
            twins,
            target.ok_or_else(|| format!("{name} becomes {twin}, which the target is not"))?,
        ))
    }

    fn loss(&self, root: &str, path: &str, node: &Tree, target: &Validator) -> Option<Finding> {
        let tables = target.tables();
        let (value, target) =
            (quoted(&node.value), tables.guideline.as_deref().unwrap_or(tables.message()));
        let message = format!("{target} cannot carry {}, which is {value}", &path[1..]);
        let in_header = path.strip_prefix("/AppHdr/").or(path.strip_prefix("/Blocks/"));
        let (code, is_error, root) = match in_header {
            Some("MsgDefIdr") => return None,
            Some(part) if !OF_THE_MESSAGE.contains(&part) => ("not-carried", false, ""),
            Some(_) => ("lost", !self.allows_loss, ""),
            None => ("lost", !self.allows_loss, root),
        };
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        let finding = Finding::new(Kind::Guideline, code, message).with_severity(severity);
        Some(finding.at([root, path].concat(), node.line, node.column))
    }

    fn xml(&self, mut tree: Tree, target: &Validator, findings: &mut Vec<Finding>) -> String {
        let given = take(&mut tree, "AppHdr");
        let created = self.created.as_ref().map(DateTime::as_str);
        if given.child("CreDt").is_none() {
            let (severity, message) = match created {
                Some(time) => {
                    (Severity::Warning, format!("there is no 98a::PREP, so CreDt is {time}"))
                }
                None => (Severity::Error, "there is no 98a::PREP, which CreDt needs".into()),
            };
            let finding = Finding::new(Kind::Schema, "no-time", message).with_severity(severity);
            findings.push(finding.at("/AppHdr/CreDt", tree.line, 1));
        }
        let written =
            xml::write(&xml::header(&given, target.tables(), created), tree, target.tables());
        findings.extend(target.validate(&written.text).findings().iter().map(|finding| {
            let place = written.places.get(finding.line() as usize - 1).copied();
            in_target(finding, place.unwrap_or((1, 1)))
        }));
        written.text
    }
}

fn mt(mut tree: Tree, target: &Validator, findings: &mut Vec<Finding>) -> String {
    let blocks = take(&mut tree, "Blocks");
    let report = target.validate_tree(&tree, Limits::default());
    findings.extend(report.findings().iter().map(|it| in_target(it, (it.line(), it.column()))));
    let message = match Message::from_tree(&tree) {
        Ok(message) => message,
        Err(finding) => {
            findings.push(in_target(&finding, (finding.line(), 1)));
            return String::new();
        }
    };
    let route = blocks.child("Sender").zip(blocks.child("Receiver"));
    let addressed = route.and_then(|(from, to)| message.addressed(&from.value, &to.value));
    format!("{}\r\n", addressed.unwrap_or(message))
}

/// A finding on the result, at the place in the source that it came from.
fn in_target(finding: &Finding, (line, column): (u64, u64)) -> Finding {
    finding.clone().at(finding.path().to_owned(), line, column)
}

fn take(parent: &mut Tree, tag: &str) -> Tree {
    let found = parent.children.extract_if(.., |child| child.tag == tag).next();
    found.unwrap_or_else(|| Tree::new(tag).at(parent.line, 1))
}

fn blocks_of(message: &Message) -> Tree {
    let own = |text, start| blocks::find(text, start).map(str::to_owned);
    let parts = [
        ("Sender", message.sender()),
        ("Receiver", message.receiver()),
        ("UserHeader", own(&message.lead, "{3:")),
        ("Trailer", own(&message.trailer, "{5:")),
        ("SystemTrailer", own(&message.trailer, "{S:")),
    ];
    let new = |tag| Tree::new(tag).at(message.line, 1);
    let parts = parts.into_iter().filter_map(|(tag, value)| Some(new(tag).with_value(value?)));
    parts.fold(new("Blocks"), Tree::with_child)
}
