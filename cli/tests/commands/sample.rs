//! `isotailor sample`.

use crate::{CAIN, DEMO_XSD, Desk};

#[test]
fn a_sample_validates_against_its_guideline() {
    let desk = Desk::new();
    let [minimal, full] = ["", " --full"].map(|full| desk.run(&format!("sample {CAIN}{full}")));
    assert!(!minimal.out.contains("DTCCCAINSD1") && full.out.contains("DTCCCAINSD1"));
    for run in [minimal.exits(0), full.exits(0)] {
        assert_eq!(run.err, "");
        desk.pipe(&run.out, "validate -").exits(0).prints(CAIN);
    }
}

#[test]
fn the_seed_decides_the_sample() {
    let sample = |seed| Desk::new().run(&format!("sample {CAIN} --seed {seed}")).exits(0).out;
    assert_eq!(sample(7), sample(7));
    assert_ne!(sample(7), sample(8));
}

#[test]
fn a_message_id_stands_for_its_schema() {
    let desk = Desk::new().with("demo.xsd", DEMO_XSD);
    desk.run("sample seev.033.002.12").exits(0).prints("<CorpActnInstr>");
    desk.run("sample demo.001.001.01 --xsd demo.xsd").exits(0).prints("<Demo>");
    desk.run("sample demo.001.001.01").exits(2).complains("--xsd");
    desk.run("sample demo.xsd").exits(2).complains("--xsd demo.xsd");
}

#[test]
fn a_rule_that_cannot_be_met_is_named() {
    let rule = "[[rule]]\nid = \"never\"\nrequire = \"not(AcctDtls)\"";
    let desk = Desk::new().with("own.toml", format!("format = 1\nextends = \"{CAIN}\"\n{rule}"));
    desk.run("sample own.toml").exits(1).complains("error[never]");
}
