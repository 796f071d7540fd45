//! Two versions of an invented message, written as snapshots.

use isotailor_codegen::{Guideline, Library, Profile};

pub(crate) const OLD: &str = "demo.001.001.01";
pub(crate) const NEW: &str = "demo.001.001.02";

const TYPES: &str = "
value Text string max_length=35
value Long string max_length=70
value Date date
value Moment dateTime
value Number decimal
value Codes string codes=AAAA,BBBB,CCCC
value Fewer string codes=AAAA,BBBB
value Other string codes=AAAA,DDDD
choice DateOrMoment
  Dt 1..1 Date
  DtTm 1..1 Moment
choice CodeOrText
  Cd 1..1 Codes
  Prtry 1..1 Text
sequence Party
  Nm 0..1 Text
  Ctry 0..1 Text
sequence Data
  Envlp 1..1 Envelope
choice Envelope
  * 1..1 lax namespace=##any
";

/// The snapshot of a message whose root holds `members`, which `;` separates. Types of its own
/// may follow them, each after a `|`.
pub(crate) fn snapshot(id: &str, members: &str) -> (String, String) {
    let members = members.replace("; ", "\n  ").replace(" | ", "\n");
    let namespace = format!("namespace=urn:iso:std:iso:20022:tech:xsd:{id}");
    let outermost = if id.starts_with("head") {
        format!("message AppHdr Root {namespace}")
    } else {
        let root = if id.starts_with("supl") { "Xtnsn" } else { "Demo" };
        format!("message Document Document {namespace}\nsequence Document\n  {root} 1..1 Root")
    };
    let text = format!("isotailor-tables 1\n{outermost}\nsequence Root\n  {members}{TYPES}");
    (format!("schemas/{id}.schema"), text)
}

pub(crate) fn library(old: &str, new: &str) -> Library {
    let names = (Library::NAMES.into(), "isotailor-names 1\nNm Name\nPty Party".into());
    Library::from_files([snapshot(OLD, old), snapshot(NEW, new), names])
}

pub(crate) fn heading(message: &str) -> String {
    format!("format = 1\nmessage = \"{message}\"\n")
}

pub(crate) fn profile(library: &Library, text: &str) -> Profile {
    library.profile_of(Guideline::parse("ours.toml", text).unwrap()).unwrap()
}
