//! Properties of the balances, over seeded random logs.

use std::collections::HashMap;

use fastrand::Rng;
use isotailor_preflight::{Decimal, Kind, Status};

use crate::{
    cases::Edit,
    messages::{ANNOUNCED, SR2022, SR2025},
    outline::verdicts,
};

/// Thousandths, as a decimal.
fn decimal(thousandths: i64) -> Decimal {
    format!("{}.{:03}", thousandths / 1000, thousandths % 1000).parse().unwrap()
}

#[test]
fn balances_add_up_and_only_an_accepted_message_changes_them() {
    let mut seen = HashMap::new();
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let release = if seed % 2 == 0 { SR2022 } else { SR2025 };
        let eligible = random.i64(0..1_000_000);
        let mut xml = release.announcement(ANNOUNCED)
            + &release.balance(ANNOUNCED, decimal(eligible).as_str());
        let mut sent: Vec<(String, &str, i64)> = Vec::new();
        for nth in 0..40 {
            // From the evening before the period until after its end, so some are queued.
            let hours = 20 + 2 * nth;
            let time =
                format!("2012-05-{}T{:02}:{:02}:00", 14 + hours / 24, hours % 24, random.u8(..60));
            let id = format!("M{}", if random.u8(..12) == 0 { nth / 2 } else { nth });
            let earlier = random.choice(&sent).filter(|_| random.u8(..3) == 0).cloned();
            let (option, units) = match &earlier {
                Some((_, option, units)) => (*option, units + i64::from(random.u8(..6) == 0)),
                None => {
                    (["001", "002", "003", "004", "010"][random.usize(..5)], random.i64(0..300_000))
                }
            };
            let message = match earlier {
                Some((of, ..)) => {
                    release.cancellation(&id, &time, &of, option, decimal(units).as_str())
                }
                None => release.instruction(&id, &time, option, decimal(units).as_str(), ""),
            };
            xml += &if random.u8(..12) == 0 { message.swap("DVOP", "DVCA") } else { message };
            sent.push((id, option, units));
        }
        let mut verdicts: Vec<_> = verdicts(&xml, "").into_iter().zip(sent).collect();
        verdicts.sort_by_key(|(verdict, _)| verdict.answered.timestamp());
        let mut instructed = 0;
        for (verdict, (.., units)) in verdicts {
            instructed += match (verdict.status, verdict.kind) {
                (Status::Rejected, _) => 0,
                (_, Kind::Instruction) => units,
                _ => -units,
            };
            assert!((0..=eligible).contains(&instructed), "seed {seed}");
            assert_eq!(verdict.instructed, Some(decimal(instructed)), "seed {seed}");
            let total = verdict.instructed.unwrap() + verdict.uninstructed.unwrap();
            assert_eq!(total, decimal(eligible), "seed {seed}");
            *seen.entry((verdict.kind, verdict.status)).or_insert(0) += 1;
        }
    }
    assert!(seen.len() == 6 && seen.values().all(|count| *count >= 10), "{seen:?}");
}
