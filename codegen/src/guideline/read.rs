//! Reads the guideline format, version 1.

use std::{ops::Range, path::Path};

use isotailor_runtime::{
    Severity,
    tables::{Answer, Direction, Facets, Rule},
};
use toml::de::{DeTable, DeValue};

use super::{
    Entry, Guideline, Keys,
    table::{File, Item},
};
use crate::{Error, Problem};

const FORMAT: u32 = 1;

const TOP: &[&str] = &[
    "format",
    "title",
    "source",
    "coverage",
    "message",
    "extends",
    "direction",
    "header",
    "extensions",
    "select",
    "data_types",
    "elements",
    "rule",
    "severity",
];
const AUTHORITY: &[&str] = &["code", "supplemental", "reason", "source"];
const SEVERITIES: [&str; 2] = ["error", "warning"];

pub(super) fn read(name: &str, text: &str) -> Result<(Guideline, Vec<Problem>), Error> {
    let text = text.trim_start_matches('\u{feff}');
    let file = File { name, text, problems: Default::default() };
    let (root, errors) = DeTable::parse_recoverable(text);
    for error in errors {
        let help =
            error.message().contains("escape").then(|| "write a pattern in 'single quotes'".into());
        file.refuse::<()>(error.span().unwrap_or_default(), error.message(), help);
    }
    Error::unless(file.problems.take(), ())?;

    let root = root.get_ref();
    let help = Some(format!("start the file with `format = {FORMAT}`"));
    match root.get("format").map(|format| (file.count(format), format.span())) {
        None => file.refuse::<()>(0..0, "`format` is missing", help),
        Some((Some(other), span)) if other != FORMAT => {
            let message = format!("this isotailor reads format {FORMAT}, not {other}");
            return Err(Problem::new(message).at(name, text, span).into());
        }
        Some(_) => None,
    };
    let stem = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
    let mut guideline = Guideline {
        name: stem.strip_suffix(".toml").unwrap_or(&stem).into(),
        file: name.into(),
        text: text.into(),
        ..Guideline::default()
    };
    guideline.spans.top =
        file.keys(root, 0..0, &[TOP], |key, item| setting(&file, &mut guideline, key, item));
    Ok((guideline, file.problems.take()))
}

fn setting(file: &File<'_>, guideline: &mut Guideline, key: &str, item: &Item<'_>) {
    match key {
        "title" => guideline.title = file.text(item),
        "source" => guideline.source = file.text(item),
        "coverage" => guideline.coverage = file.text(item),
        "message" => guideline.message = file.text(item),
        "extends" => guideline.extends = file.text(item),
        "select" => guideline.select = file.text(item),
        "direction" => {
            guideline.direction = file.one_of(item, Direction::named, ["send", "receive"])
        }
        "header" => guideline.header = file.list(item, File::text),
        "extensions" => guideline.extensions = file.list(item, File::text),
        "data_types" => guideline.data_types = file.flag(item).unwrap_or(false),
        "elements" => {
            let entries = file.table(item).into_iter().flatten();
            let entries =
                entries.filter_map(|(path, item)| entry(file, path.get_ref(), path.span(), item));
            (guideline.elements, guideline.spans.elements) = entries.unzip();
        }
        "rule" => match item.get_ref() {
            DeValue::Array(rules) => {
                (guideline.rules, guideline.spans.rules) =
                    rules.iter().filter_map(|item| rule(file, item)).unzip();
            }
            _ => drop(file.refuse::<()>(item.span(), "each rule starts with `[[rule]]`", None)),
        },
        "severity" => {
            for (id, item) in file.table(item).into_iter().flatten() {
                let severity = file.one_of(item, Severity::named, SEVERITIES);
                guideline
                    .severity
                    .extend(severity.map(|severity| (id.get_ref().to_string(), severity)));
                guideline.spans.severity.values.push((id.get_ref().to_string(), id.span()));
            }
        }
        _ => {}
    }
}

fn entry(
    file: &File<'_>,
    path: &str,
    span: Range<usize>,
    item: &Item<'_>,
) -> Option<(Entry, Keys)> {
    let mut entry = Entry::new(path);
    let facets: Vec<_> = Facets::KEYS.into_iter().filter(|key| *key != "white_space").collect();
    let known = [&["removed", "min", "max"], &facets[..], &["synonyms"], AUTHORITY];
    let keys = file.keys(file.table(item)?, span, &known, |key, item| {
        let restriction = &mut entry.restriction;
        let values = match key {
            "removed" => return restriction.removed = file.flag(item).unwrap_or(false),
            "min" => return restriction.min = file.count(item),
            "max" => return restriction.max = file.count(item),
            "synonyms" => return entry.synonyms = file.list(item, File::text),
            _ if AUTHORITY.contains(&key) => {
                return *authority(key, &mut restriction.answer, &mut restriction.source) =
                    file.text(item);
            }
            "codes" if item.get_ref().as_array().is_some_and(|codes| codes.is_empty()) => {
                let help = "to forbid the element, write `removed = true`".to_owned();
                file.refuse(item.span(), "`codes` leaves no value", Some(help)).unwrap_or_default()
            }
            "codes" => file.list(item, File::value),
            "pattern" => file.list(item, File::text),
            _ if key.ends_with("_length") || key.ends_with("_digits") => {
                file.count(item).iter().map(u32::to_string).collect()
            }
            _ => file.value(item).into_iter().collect(),
        };
        if let Err(cause) = values.iter().try_for_each(|value| restriction.facets.set(key, value)) {
            file.refuse::<()>(item.span(), cause, None);
        }
    });
    if entry.restriction.max == Some(0) {
        (entry.restriction.removed, entry.restriction.max) = (true, None);
    }
    Some((entry, keys))
}

fn rule(file: &File<'_>, item: &Item<'_>) -> Option<(Rule, Keys)> {
    let (mut rule, mut id, mut require) = (Rule::default(), None, None);
    let known = [&["id", "each", "when", "require", "severity", "message"], AUTHORITY];
    let keys = file.keys(file.table(item)?, item.span(), &known, |key, item| match key {
        "id" => id = file.text(item),
        "each" => rule.each = file.text(item),
        "when" => rule.when = file.text(item),
        "require" => require = file.text(item),
        "message" => rule.message = file.text(item),
        "severity" => {
            rule.severity = file.one_of(item, Severity::named, SEVERITIES).unwrap_or_default()
        }
        _ => *authority(key, &mut rule.answer, &mut rule.source) = file.text(item),
    });
    for key in ["id", "require"].into_iter().filter(|key| keys.get(key).is_none()) {
        file.refuse::<()>(item.span(), format!("this rule has no `{key}`"), None);
    }
    if id.as_ref().is_some_and(|id| id.trim().is_empty()) {
        file.refuse::<()>(keys.of("id"), "this rule's `id` is empty", None);
    }
    (rule.id, rule.require) = (id.unwrap_or_default(), require?);
    Some((rule, keys))
}

fn authority<'a>(
    key: &str,
    answer: &'a mut Answer,
    source: &'a mut Option<String>,
) -> &'a mut Option<String> {
    match key {
        "code" => &mut answer.code,
        "supplemental" => &mut answer.supplemental,
        "reason" => &mut answer.reason,
        _ => source,
    }
}
