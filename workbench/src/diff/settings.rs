//! Compares what is not an element: the message's id, its header versions, extensions and rules.

use std::collections::{HashMap, HashSet};

use isotailor_runtime::{
    Severity,
    tables::{Member, Rule, Tables},
};

use super::{Change, Kind, values::Shifts};
use crate::outline::{Alignment, Node, Outline};

pub(super) fn of_message(old: &Tables, new: &Tables, alignment: &Alignment<'_>) -> Vec<Change> {
    fn changed(noun: &str, [old, new]: [Option<&str>; 2]) -> Option<Change> {
        let [then, now] = [old, new].map(|value| value.unwrap_or("unset"));
        (old != new).then(|| Change::new(Kind::Changed, "", format!("{noun} {then} is now {now}")))
    }
    let roots =
        [alignment.old, alignment.new].map(|outline| Some(&*outline[outline.root].member.tag));
    let directions = [old, new].map(|tables| tables.direction.map(|direction| direction.as_str()));
    let selects = [old, new].map(|tables| tables.select.as_deref());
    let headers =
        [old, new].map(|tables| tables.headers.iter().filter_map(Member::message).collect());
    let mut changes = Vec::from_iter(changed("message", [old, new].map(|t| Some(t.message()))));
    changes.extend(changed("root element", roots));
    changes.extend(changed("direction", directions).map(Change::harmless));
    changes.extend(changed("select", selects).map(Change::harmless));
    changes.extend(of_versions("header", "/AppHdr", headers));
    changes
}

/// The extensions that an element may hold, and what else it lets in unchecked.
pub(super) fn of_open_content(old: &Node<'_>, new: &Node<'_>) -> Vec<Change> {
    let extensions = [old, new].map(|node| {
        node.declared.iter().flat_map(|own| &own.members).filter_map(Member::message).collect()
    });
    let mut changes = of_versions("extension", &new.path, extensions);
    // An extension that comes or goes shows as its root element.
    changes.retain(|change| change.kind == Kind::Changed);
    if old.wildcards != new.wildcards {
        let (kind, detail) = match (old.wildcards.is_empty(), new.wildcards.is_empty()) {
            (true, _) => (Kind::Loosened, "now holds any XML"),
            (_, true) => (Kind::Tightened, "no longer holds any XML"),
            _ => (Kind::Changed, "holds any XML on other terms"),
        };
        changes.push(Change::new(kind, &new.path, detail));
    }
    changes
}

fn of_versions(noun: &str, path: &str, [old, new]: [Vec<&str>; 2]) -> Vec<Change> {
    if old == new {
        return Vec::new();
    }
    let (then, now) = (old.join(", "), new.join(", "));
    vec![match (old.is_empty(), new.is_empty()) {
        (true, _) => Change::new(Kind::Added, path, format!("{noun} {now}")),
        (_, true) => Change::new(Kind::Removed, path, format!("{noun} {then}")),
        _ => Change::new(Kind::Changed, path, format!("{noun} {then} is now {now}")),
    }]
}

pub(super) fn of_rules(old: &Tables, new: &Tables, alignment: &Alignment<'_>) -> Vec<Change> {
    let before: HashMap<_, _> = old.rules.iter().map(|rule| (&rule.id, rule)).collect();
    let after: HashSet<_> = new.rules.iter().map(|rule| &rule.id).collect();
    let kept_or_added = new.rules.iter().filter_map(|rule| match before.get(&rule.id) {
        Some(was) => of_rule(was, rule, path_of(rule, alignment.new)),
        None => Some(of_whole_rule(Kind::Tightened, "adds", rule, alignment.new)),
    });
    let dropped = old.rules.iter().filter(|rule| !after.contains(&rule.id));
    let dropped = dropped.map(|rule| of_whole_rule(Kind::Loosened, "drops", rule, alignment.old));
    kept_or_added.chain(dropped).collect()
}

/// Where it is checked, if that is one place.
fn path_of<'r>(rule: &'r Rule, outline: &Outline<'_>) -> &'r str {
    rule.each.as_deref().filter(|each| outline.find(each).is_some()).unwrap_or_default()
}

fn of_whole_rule(kind: Kind, verb: &str, rule: &Rule, outline: &Outline<'_>) -> Change {
    let is_error = rule.severity == Severity::Error;
    let (noun, says) = (if is_error { "rule" } else { "warning" }, rule.message.as_ref());
    let detail = format!("{verb} {noun} {}: {}", rule.id, says.unwrap_or(&rule.require));
    let change = Change::new(kind, path_of(rule, outline), detail);
    if is_error { change } else { change.harmless() }
}

fn of_rule(old: &Rule, new: &Rule, path: &str) -> Option<Change> {
    let [was_error, is_error] = [old, new].map(|rule| rule.severity == Severity::Error);
    let mut shifts = Shifts::default();
    if was_error != is_error {
        let detail = if is_error { "now an error" } else { "now only a warning" };
        shifts.add(is_error, was_error, detail.into());
    }
    let parts = |rule: &Rule| {
        let texts = [
            rule.each.as_ref(),
            rule.when.as_ref(),
            Some(&rule.require),
            rule.answer.code.as_ref(),
        ];
        texts.map(|text| text.map(|text| Vec::from_iter(text.split_whitespace()).join(" ")))
    };
    let keys = ["each", "when", "require", "code"];
    for (key, (then, now)) in keys.into_iter().zip(parts(old).into_iter().zip(parts(new))) {
        if then != now {
            let binds = key != "code" && was_error && is_error;
            // A rule with no `when` applies always.
            let (widens, narrows) =
                (key == "when" && now.is_none(), key == "when" && then.is_none());
            let [then, now] = [then, now].map(|text| text.unwrap_or("unset".into()));
            shifts.add(binds && !narrows, binds && !widens, format!("{key} {then} is now {now}"));
        }
    }
    let (kind, detail) = shifts.finish()?;
    let change =
        Change::new(kind.unwrap_or(Kind::Changed), path, format!("rule {}: {detail}", new.id));
    Some(if kind.is_some() { change } else { change.harmless() })
}
