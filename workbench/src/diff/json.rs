//! A diff for programs.

use serde_json::{Value, json};

use super::Diff;

impl Diff {
    /// `{"changes":[{"path","change","breaks","detail",…}]}`, with an object for each place. The
    /// places of one change share a `group`. `message` names the message, `from` is the old path if
    /// that was another, and `rust` is the item that breaks.
    pub fn to_json(&self) -> String {
        let changes = self.messages.iter().flat_map(|m| m.changes.iter().map(move |c| (m, c)));
        let mut objects = Vec::new();
        for (group, (message, change)) in (1..).zip(changes) {
            for site in &change.sites {
                let mut object = json!({
                    "path": site.path,
                    "change": change.kind.as_str(),
                    "breaks": Value::from_iter(site.breaks.iter().map(|party| party.as_str())),
                    "detail": change.detail,
                    "message": message.name,
                    "group": group,
                });
                for (key, text) in [("from", &site.from), ("rust", &site.rust)] {
                    text.iter().for_each(|text| object[key] = text.as_str().into());
                }
                objects.push(object);
            }
        }
        format!("{}\n", Value::from_iter([("changes", objects)]))
    }
}
