//! The guide's worked examples, and each of its codes and reasons.

use crate::{
    cases,
    messages::{SR2022, SR2025},
    outline::{answer, log, outline, statement, verdicts},
    scenarios,
};

#[test]
fn the_sample_period_and_the_scenarios_end_as_the_guide_says() {
    let expected: [&[&str]; 5] = [
        &["accepted 100/900", "accepted 1000/0", "accepted 900/100"],
        &["accepted 100/300", "accepted 200/200", "accepted 300/100", "accepted 400/0"],
        &["accepted 100/100", "ADEA 100/100"],
        &["accepted 100/100", "queued 200/0"],
        &["accepted 100/900", "accepted 1000/0", "accepted 900/100"],
    ];
    for release in [SR2022, SR2025] {
        for ((title, xml), expected) in scenarios::all(release).into_iter().zip(expected) {
            assert_eq!(outline(&xml, ""), expected, "{title}");
            assert_eq!(log(&xml).replay(&Default::default()).warnings(), [], "{title}");
        }
    }
}

#[test]
fn statements_follow_the_days_and_end_with_the_rest_on_the_default() {
    for release in [SR2022, SR2025] {
        let [(_, sample), _, (_, late), (_, queued), _] = scenarios::all(release);
        for (xml, day, expected) in [
            (&sample, "2012-05-14", None),
            (&sample, "2012-05-15", Some("1000 900 100 0 100")),
            (&sample, "2012-05-16", Some("1000 100 900 0 900")),
            (&sample, "2012-05-17", Some("1000 0 1000 100 900")),
            (&late, "2012-05-17", Some("200 0 200 100 100")),
            (&queued, "2012-05-16", Some("200 100 100 0 100")),
            (&queued, "2012-05-17", Some("200 0 200 0 200")),
        ] {
            let expected = expected.map(|first_two| format!("{first_two} 0 0 0 0 0 0 0"));
            assert_eq!(statement(xml, "", day), expected, "{day}");
        }
    }
}

#[test]
fn each_fault_is_answered_alone_and_its_edge_is_not() {
    let mut wrong = Vec::new();
    for release in [SR2022, SR2025] {
        for case in cases::all(release) {
            let found = answer(verdicts(&case.log, &case.facts).last().unwrap());
            if found != case.expected {
                wrong.push(format!(
                    "{} ({}): {found}, not {}",
                    case.place, release.cain, case.expected
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
