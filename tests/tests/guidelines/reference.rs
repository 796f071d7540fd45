//! Keeps the examples in docs/guidelines.md true.

use std::fs;

use isotailor_codegen::Guideline;
use isotailor_tests::repository;

use crate::built_in::LIBRARY;

#[test]
fn each_example_guideline_loads() {
    let page = fs::read_to_string(repository().join("docs/guidelines.md")).unwrap();
    let blocks = page.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
    let [whole, severities] = blocks.collect::<Vec<_>>()[..] else { panic!("an example is new") };
    let completed = format!("format = 1\nextends = 'iso/seev.031.002.12'\n{severities}");
    for text in [whole, &completed] {
        LIBRARY.profile_of(Guideline::parse("ours.toml", text).unwrap()).unwrap();
    }
}
