//! How the messages of a JSON text are told apart, and the limits on each.

use isotailor_runtime::{Limits, json};

use crate::{ORDER, check};

/// It has five values.
const GOOD: &str = r#"{"format":1,"guideline":"demo.001.001.01","document":{"Ordr":{"Id":"1"}}}"#;

/// In `shape`, `M` stands for a valid message.
fn verdicts(shape: &str, limits: Limits) -> String {
    let text = shape.replace('M', GOOD);
    let verdicts = json::to_xml(&text, limits, |_| Ok(&*ORDER)).map(|converted| {
        converted.report.errors().next().map_or("ok", |error| error.code()).to_owned()
    });
    Vec::from_iter(verdicts).join(" ")
}

#[test]
fn messages_come_in_a_row_or_as_an_array() {
    let rows = [
        ("M\r\nM M", "ok ok ok"),
        ("[M,M]", "ok ok"),
        ("\u{feff}[\r\n  M ,\r\n  M\r\n]\r\n", "ok ok"),
        ("[M]\n[M]\nM", "ok ok ok"),
        ("[M,1,M]", "ok wrong-shape ok"),
        ("[M,\n{broken},\nM,\nM]", "ok malformed ok ok"),
        ("[M M]", "ok malformed ok"),
        ("[M,]", "ok malformed"),
        ("[M", "ok truncated"),
        ("[M,", "ok truncated"),
        ("M]", "ok malformed"),
        ("[]", "wrong-shape"),
        ("[started]\nM", "malformed ok"),
        (" ", "no-message"),
    ];
    check(&rows, |shape| verdicts(shape, Limits::default()));
}

#[test]
fn a_message_past_a_limit_costs_only_itself() {
    let mut limits = Limits::default();
    (limits.message_bytes, limits.elements) = (200, 5);
    let padded = |length: usize| GOOD.replacen(',', &format!(",{:1$}", "", length - GOOD.len()), 1);
    let six_values = GOOD.replace(r#""Id""#, r#""Urgt":"1","Id""#);
    let rows = [
        (&*format!("{}\nM", padded(200)), "ok ok"),
        (&*format!("{}\nM", padded(201)), "too-large ok"),
        (&*format!("{six_values}\nM"), "too-many-elements ok"),
        ("{\"a\":[0,0,0,0,0,0]}\nM", "too-many-elements ok"),
    ];
    check(&rows, |shape| verdicts(shape, limits));
}
