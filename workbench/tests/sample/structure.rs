//! Samples meet the schema and the restrictions.

use std::collections::BTreeSet;

use isotailor_workbench::sample::{Sample, Sampler, Style, Values};

use crate::{assert_no_findings, profile};

fn tags(sample: &Sample) -> Vec<&str> {
    sample.elements().map(|element| element.tag.as_str()).collect()
}

#[test]
fn every_extent_and_kind_of_value_is_valid() {
    let profile = profile("");
    for values in [Values::Plausible, Values::Random, Values::Edge] {
        let mut sampler = Sampler::new(&profile, 1).with_values(values);
        let rounds = (0..40).flat_map(|_| [sampler.minimal(), sampler.full(), sampler.random(0.6)]);
        assert_no_findings(&profile, rounds);
    }
}

#[test]
fn a_minimal_message_has_only_what_it_must() {
    let sample = Sampler::new(&profile(""), 1).minimal();
    let expected = ["Document", "Ordr", "Id", "Tp", "Mkt", "Ttl", "Pty", "LEI", "Pty", "LEI"];
    assert_eq!(tags(&sample), expected);
}

#[test]
fn the_seed_decides_the_message() {
    let profile = profile("");
    let xml = |seed| Sampler::new(&profile, seed).full().to_xml(Style::INDENTED);
    assert_eq!(xml(7), xml(7));
    assert_ne!(xml(7), xml(8));
}

#[test]
fn each_path_can_be_reached() {
    let profile = profile("");
    let mut sampler = Sampler::new(&profile, 1);
    let samples = profile.places().into_iter().map(|place| {
        let sample = sampler.reaching(place.path()).unwrap();
        assert!(sample.paths().contains(place.path()), "{place:?}");
        sample
    });
    assert_no_findings(&profile, samples);
    assert_eq!(sampler.reaching("Leg/Nope"), None);
}

#[test]
fn a_removed_path_is_reached_only_on_request() {
    let profile = profile("[elements]\n\"Pty/LEI\" = { removed = true }");
    let mut sampler = Sampler::new(&profile, 1);
    assert!(sampler.covering().iter().all(|sample| sample.find("Pty/LEI").is_none()));

    let xml = sampler.reaching("Pty/LEI").unwrap().to_xml(Style::COMPACT);
    let report = profile.to_validator().unwrap().validate(xml);
    let findings: Vec<_> = report.findings().iter().map(|f| (f.code(), f.path())).collect();
    assert_eq!(findings, [("removed", "/Document/Ordr/Pty[1]/LEI")]);
}

#[test]
fn covering_messages_reach_every_path() {
    let profile = profile("");
    let samples = Sampler::new(&profile, 1).covering();
    let reached: BTreeSet<_> = samples.iter().flat_map(Sample::paths).collect();
    assert!(profile.places().iter().all(|place| reached.contains(place.path())));
    assert_no_findings(&profile, samples);
}

#[test]
fn restrictions_narrow_the_values() {
    let profile = profile(
        r#"[elements]
        "Id" = { pattern = "X-[0-9]+", min_length = 15 }
        "Leg" = { min = 4 }
        "Leg/Nb" = { pattern = "7.*" }
        "Ttl" = { min_exclusive = "-0.5", max_exclusive = "-0.4" }
        "Tp" = { codes = ["SWAP"] }"#,
    );
    for values in [Values::Plausible, Values::Random, Values::Edge] {
        let mut sampler = Sampler::new(&profile, 1).with_values(values);
        assert_no_findings(&profile, (0..20).map(|_| sampler.minimal()));
    }
}

#[test]
fn edge_values_are_the_shortest_and_the_longest() {
    let profile = profile("");
    let mut sampler = Sampler::new(&profile, 1).with_values(Values::Edge);
    let ids = (0..20).map(|_| sampler.minimal().find("Id").unwrap().value.clone().unwrap());
    assert_eq!(BTreeSet::from_iter(ids.map(|id| id.chars().count())), [1, 16].into());
}
