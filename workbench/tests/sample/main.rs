//! The sampler, on an invented schema that uses every construct.

mod rules;
mod structure;

use isotailor_codegen::{Library, Profile, Schema};
use isotailor_workbench::sample::{Sample, Style};

const SCHEMA: &str = include_str!("demo.001.001.01.xsd");

/// The profile of the invented schema, with these lines of a guideline.
fn profile(lines: &str) -> Profile {
    let snapshot = Schema::from_xsd("demo.xsd", SCHEMA.as_bytes()).unwrap().to_snapshot();
    let guideline = format!("format = 1\nmessage = \"demo.001.001.01\"\n{lines}");
    let files = [("schemas/demo.001.001.01.schema", snapshot), ("demo/own.toml", guideline)];
    Library::from_files(files).profile("demo/own").unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_no_findings(profile: &Profile, samples: impl IntoIterator<Item = Sample>) {
    let validator = profile.to_validator().unwrap();
    let styles = [Style::INDENTED, Style::COMPACT, Style::INDENTED.with_prefix("d")];
    for (sample, style) in samples.into_iter().zip(styles.into_iter().cycle()) {
        let xml = sample.to_xml(style);
        let report = validator.validate(&xml);
        let mut findings = report.findings().iter();
        assert!(findings.all(|finding| finding.code() == "not-checked"), "{report}\n{xml}");
    }
}
