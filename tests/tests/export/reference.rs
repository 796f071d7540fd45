//! The HTML reference.

use isotailor_workbench::export;

use crate::{built_in, demo};

#[test]
fn a_script_in_any_text_stays_text() {
    let page = export::html(&demo());
    assert_eq!(page.matches("<script").count(), 1, "only the page's own");
    for number in 1..=5 {
        assert!(
            page.contains(&format!("&lt;script&gt;alert({number})&lt;/script&gt;")),
            "{number}"
        );
    }
}

#[test]
fn it_has_every_place_with_its_name_restriction_and_source() {
    let profile = built_in("dtcc/sr2022/cain");
    let page = export::html(&profile);
    let row = |path: &str| {
        let found = page.lines().find(|line| line.contains(&format!("data-keywords=\"{path} ")));
        found.unwrap_or_else(|| panic!("{path} has no row"))
    };
    profile
        .places()
        .iter()
        .step_by(10)
        .for_each(|place| assert!(row(place.path()).contains(place.tag())));
    for shown in
        ["Safekeeping Account", "pattern = [0-9]{8}", "the schema has 0..1", "Answer: SAFE"]
    {
        assert!(row("AcctDtls/SfkpgAcct").contains(shown), "{shown}");
    }
    assert!(row("AddtlInf").contains("data-marks=\"removed\""));
    assert!(!page.contains("data-keywords=\"AddtlInf/"), "nothing below a removed element");
}
