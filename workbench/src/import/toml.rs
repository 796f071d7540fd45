//! Writes a draft as a guideline file. The source's words only ever become strings or comments.

use std::collections::{BTreeMap, HashMap};

use isotailor_codegen::{Place, Profile};
use isotailor_runtime::tables::Rule;

use super::draft::{Draft, Says, Statement};

/// The guideline, with an entry to a line, in the order of the message.
pub(super) fn write(draft: &Draft, base: &Profile) -> String {
    let mut lines = settings(draft);
    let mut by_path = Vec::from_iter(by_path(draft));
    by_path.sort_by_cached_key(|(path, _)| base.place(path).map(|place| order(&place)));
    lines.extend(["".into(), "[elements]".into()]);
    let mut last = None;
    for (path, indexes) in by_path {
        let statements = || indexes.iter().map(|index| &draft.statements[*index]);
        lines
            .extend(last.replace(path).filter(|last| are_apart(last, path)).map(|_| String::new()));
        lines.extend(statements().flat_map(comment));
        let mut keys: Vec<_> = keys(draft, &indexes).into_iter().map(|(key, _)| key).collect();
        if !keys.is_empty() {
            let sources = statements().filter(|statement| statement.says.restricts());
            let sources = distinct(sources.filter_map(|statement| statement.source.as_deref()));
            if !sources.is_empty() {
                keys.push(format!("source = {}", quote(&sources.join("; "))));
            }
            lines.push(format!("{} = {{ {} }}", quote(path), keys.join(", ")));
        }
    }
    for Statement { says, .. } in &draft.statements {
        if let Says::Rule(own) = says {
            lines.push(String::new());
            lines.extend(rule(own));
        }
    }
    lines.join("\n") + "\n"
}

/// A blank line sets off each building block that has entries within it.
fn are_apart(one: &str, other: &str) -> bool {
    one.split('/').next() != other.split('/').next() && (one.contains('/') || other.contains('/'))
}

/// The same guideline with a key to a line, and the statements that each line stands for.
pub(super) fn trial(draft: &Draft) -> (String, HashMap<usize, Vec<usize>>) {
    let (mut lines, mut by_line) = (settings(draft), HashMap::new());
    let mut add = |line, indexes| {
        lines.push(line);
        by_line.insert(lines.len(), indexes);
    };
    for (path, mut indexes) in by_path(draft) {
        let keys = keys(draft, &indexes);
        if !keys.is_empty() {
            indexes.retain(|index| draft.statements[*index].says.restricts());
            add(format!("[elements.{}]", quote(path)), indexes);
            keys.into_iter().for_each(|(key, indexes)| add(key, indexes));
        }
    }
    for (index, Statement { says, .. }) in draft.statements.iter().enumerate() {
        if let Says::Rule(own) = says {
            rule(own).into_iter().for_each(|line| add(line, vec![index]));
        }
    }
    (lines.join("\n") + "\n", by_line)
}

/// One statement, as a guideline would have it.
pub(super) fn statement(says: &Says) -> String {
    match says {
        Says::Rule(own) => rule(own).join("\n"),
        Says::Comment(text) => text.clone(),
        _ => key(&[says]),
    }
}

fn settings(draft: &Draft) -> Vec<String> {
    let texts = [("title", &draft.title), ("source", &draft.source), ("coverage", &draft.coverage)];
    let mut lines = vec!["format = 1".into()];
    lines.extend(texts.iter().filter_map(|(key, text)| setting(key, text)));
    lines.push(format!("message = {}", quote(&draft.message)));
    lines.extend(draft.header.iter().map(|id| format!("header = [{}]", quote(id))));
    if !draft.extensions.is_empty() {
        lines.push(format!("extensions = {}", list(draft.extensions.iter().map(String::as_str))));
    }
    lines
}

fn setting(key: &str, text: &Option<String>) -> Option<String> {
    text.as_ref().map(|text| format!("{key} = {}", quote(text)))
}

fn rule(rule: &Rule) -> Vec<String> {
    let keys = [
        ("id", &Some(rule.id.clone())),
        ("each", &rule.each),
        ("when", &rule.when),
        ("require", &Some(rule.require.clone())),
        ("message", &rule.message),
        ("source", &rule.source),
    ];
    let settings = keys.iter().filter_map(|(key, text)| setting(key, text));
    ["[[rule]]".into()].into_iter().chain(settings).collect()
}

fn by_path(draft: &Draft) -> BTreeMap<&str, Vec<usize>> {
    let mut by_path = BTreeMap::<_, Vec<_>>::new();
    for (index, statement) in draft.statements.iter().enumerate() {
        if !matches!(statement.says, Says::Rule(_)) {
            by_path.entry(statement.path.as_str()).or_default().push(index);
        }
    }
    by_path
}

/// Sorts the message's root first, then the header, then the rest as a message has it.
fn order(place: &Place<'_>) -> Vec<usize> {
    let Some(parent) = place.parent() else {
        return if place.path().is_empty() { Vec::new() } else { vec![0] };
    };
    let mut order = order(parent);
    order.push(super::names::position(place));
    order
}

/// Each `key = value` of one entry, with the statements that gave it.
fn keys(draft: &Draft, indexes: &[usize]) -> Vec<(String, Vec<usize>)> {
    let says = |index: &usize| &draft.statements[*index].says;
    let mut names = distinct(indexes.iter().filter_map(|index| says(index).key()));
    names.sort_by_key(|name| *name == "synonyms");
    let with_key = |name| {
        let own: Vec<_> = indexes.iter().copied().filter(|i| says(i).key() == Some(name)).collect();
        (key(&own.iter().map(says).collect::<Vec<_>>()), own)
    };
    names.into_iter().map(with_key).collect()
}

/// `all` set the same key. Lists are joined, and any other value is the same in each.
fn key(all: &[&Says]) -> String {
    let values = distinct(all.iter().flat_map(|says| match says {
        Says::Facet(_, values) => values.as_slice(),
        Says::Synonym(name) => std::slice::from_ref(name),
        _ => &[],
    }));
    let name = all[0].key().unwrap_or_default();
    let value = match (all[0], &values[..]) {
        (Says::Removed, _) => "true".into(),
        (Says::Min(count) | Says::Max(count), _) => count.to_string(),
        (_, [count]) if name.ends_with("_length") || name.ends_with("_digits") => (*count).clone(),
        (_, [one]) if !matches!(name, "codes" | "synonyms") => quote(one),
        _ => list(values.iter().map(|value| value.as_str())),
    };
    format!("{name} = {value}")
}

fn distinct<T: Copy + Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items.filter(|item| seen.insert(*item)).collect()
}

fn comment(statement: &Statement) -> Vec<String> {
    let Says::Comment(text) = &statement.says else {
        return Vec::new();
    };
    let text = match (statement.path.as_str(), &statement.source) {
        ("", None) => text.clone(),
        ("", Some(source)) => format!("{source}: {text}"),
        (path, None) => format!("{path}: {text}"),
        (path, Some(source)) => format!("{path} ({source}): {text}"),
    };
    let lines = text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    let marks = ["# "].into_iter().chain(std::iter::repeat("#   "));
    marks
        .zip(lines)
        .map(|(mark, line)| mark.to_owned() + &line.replace(char::is_control, " "))
        .collect()
}

fn list<'a>(items: impl Iterator<Item = &'a str>) -> String {
    format!("[{}]", items.map(quote).collect::<Vec<_>>().join(", "))
}

/// A string on one line. A pattern reads better without doubled backslashes.
fn quote(text: &str) -> String {
    if text.contains('\\') && !text.contains(|c: char| c == '\'' || c.is_control()) {
        return format!("'{text}'");
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
