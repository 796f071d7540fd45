//! The sample period and the four scenarios of DTC's guide. Where it gives no hour, we chose one.

use super::messages::{ANNOUNCED, Release};

/// Each one's title and log.
pub(crate) fn all(release: Release) -> [(&'static str, String); 5] {
    let instruct = |id, time: &str, units| {
        release.instruction(id, &format!("2012-05-{time}:00"), "002", units, "")
    };
    let cancel = |id, time: &str, of, units| {
        release.cancellation(id, &format!("2012-05-{time}:00"), of, "002", units)
    };
    let log = |eligible, requests: &[String]| {
        release.announcement(ANNOUNCED) + &release.balance(ANNOUNCED, eligible) + &requests.concat()
    };
    [
        (
            "Sample processing period",
            log(
                "1000",
                &[
                    instruct("FIRST", "15T09:00", "100"),
                    instruct("SECOND", "16T09:00", "900"),
                    cancel("THIRD", "16T14:00", "FIRST", "100"),
                ],
            ),
        ),
        (
            "Scenario 1: four instructions are accepted",
            log(
                "400",
                &[
                    instruct("FIRST", "15T09:00", "100"),
                    instruct("SECOND", "16T09:00", "100"),
                    instruct("THIRD", "17T16:00", "100"),
                    instruct("FOURTH", "17T16:00", "100"),
                ],
            ),
        ),
        (
            "Scenario 2: one comes after the cut-off",
            log(
                "200",
                &[instruct("FIRST", "17T16:00", "100"), instruct("SECOND", "17T19:00", "100")],
            ),
        ),
        (
            "Scenario 3: one waits for the next business day",
            log(
                "200",
                &[instruct("FIRST", "15T09:00", "100"), instruct("SECOND", "16T19:00", "100")],
            ),
        ),
        (
            "Scenario 4: one is withdrawn",
            log(
                "1000",
                &[
                    instruct("FIRST", "15T09:00", "100"),
                    instruct("SECOND", "16T09:00", "900"),
                    cancel("THIRD", "17T09:00", "FIRST", "100"),
                ],
            ),
        ),
    ]
}
