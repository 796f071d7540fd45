//! Each reason alone, and the case just inside its edge.

use crate::{EVENT, FACTS, RIGHTS, edited, instruction, replay};

const OVER: &str = "001\n:22F::CAOP//EXER>002\n:22F::CAOP//OVER & QINS>QREC";
const UNDER_VALIDATION: &str = "IPRC//PEND YOUR INSTRUCTION IS UNDER VALIDATION";

#[track_caller]
fn check(rows: &[(&str, &str)]) {
    for (edits, expected) in rows {
        let replayed = replay(&[EVENT, &instruction(edits)].concat(), FACTS);
        assert_eq!(replayed.outline(), *expected, "{edits}");
        let (status, verdict) = (&replayed.answers[0], &replayed.verdicts[0]);
        assert!(status.contains(&format!(":25D::{}\n", &expected[..10])), "{status}");
        for reason in &verdict.reasons {
            assert!(status.contains(&format!(":24B::{}//{}\n", &expected[6..10], reason.code)));
            assert!(reason.code != "NARR" || status.replace('\n', "").contains(&reason.text));
        }
    }
}

#[test]
fn the_account_has_one_of_three_forms_and_is_the_senders() {
    check(&[
        ("", "IPRC//PACK"),
        ("//7001>//70010000", "IPRC//PACK"),
        ("//7001>//70010100", "IPRC//PACK"),
        ("//7001>//7002", "IPRC//REJT SAFE"),
        ("//7001>//70011100", "IPRC//REJT SAFE"),
        ("//7001>//700100001", "IPRC//REJT SAFE"),
        ("BANKDEFF>OTHRDEFF", "IPRC//REJT SAFE"),
    ]);
}

#[test]
fn the_event_security_and_option_are_the_announced_ones() {
    let in_usecu =
        format!(":35B:ISIN {RIGHTS}\n> & :16R:ACCTINFO>:35B:ISIN {RIGHTS}\n:16R:ACCTINFO");
    check(&[
        ("CORP//280>CORP//210", "IPRC//REJT EVNM"),
        (&format!(":35B:ISIN {RIGHTS}\n>"), "IPRC//REJT DSEC"),
        ("RIGHTS4>SHARES8", "IPRC//REJT DSEC"),
        (&in_usecu, "IPRC//PACK"),
        (":16R:ACCTINFO>:35B:ISIN DE000SHARES8\n:16R:ACCTINFO", "IPRC//PACK"),
        (
            &format!("RIGHTS4>SHARES8 & :16R:ACCTINFO>:35B:ISIN {RIGHTS}\n:16R:ACCTINFO"),
            "IPRC//REJT DSEC",
        ),
        (OVER, "IPRC//REJT DSEC"),
        (&format!("{OVER} & RIGHTS4>SHARES8 & 800,>5000,"), "IPRC//PACK"),
        ("CAON//001>CAON//009", "IPRC//REJT OPNM"),
        ("CAOP//EXER>CAOP//LAPS", "IPRC//REJT OPTY"),
        ("CAON//001>CAON//002", "IPRC//REJT NMTY"),
        ("CAON//001>CAON//009 & UNIT>FAMT & //7001>//7002", "IPRC//REJT SAFE OPNM DQUA"),
    ]);
}

#[test]
fn the_quantity_has_the_securitys_unit_and_three_decimals() {
    check(&[
        ("800,>8,004", "IPRC//PACK"),
        ("800,>8,0040", "IPRC//PACK"),
        (
            "800,>8,0004",
            "IPRC//REJT INSTRUCTION NOMINAL WITH MAXIMUM OF 3 DECIMAL PLACES IS PERMITTED",
        ),
        ("800,>8,002", "IPRC//REJT WRONG DECIMALS OCCURRED. PLEASE CHECK"),
        ("UNIT>FAMT", "IPRC//REJT DQUA"),
        ("800,>1000,", "IPRC//PACK"),
        ("800,>1000,004", "IPRC//PEND LACK"),
    ]);
    let thirds = edited(EVENT, "1,/4,>1,/3,");
    assert_eq!(
        replay(&(thirds.clone() + &instruction("800,>900,")), FACTS).outline(),
        "IPRC//PACK"
    );
    assert!(replay(&(thirds + &instruction("")), FACTS).outline().contains("WRONG DECIMALS"));
}

#[test]
fn the_time_of_receipt_is_frankfurts() {
    check(&[
        ("20260305100000>20260222235959", "IPRC//REJT INSTRUCTING OUTSIDE EXERCISE PERIOD"),
        ("20260305100000>20260223000000", "IPRC//PEND UPCOMING EXERCISE PERIOD"),
        ("20260305100000>20260301235959", "IPRC//PEND UPCOMING EXERCISE PERIOD"),
        ("20260305100000>20260302000000", "IPRC//PACK"),
        ("20260305100000>20260316100000", "IPRC//PACK"),
        ("20260305100000>20260316100001", "IPRC//PEND ADEA"),
        ("20260305100000>20260316160000", "IPRC//PEND ADEA"),
        ("20260305100000>20260316160001", "IPRC//REJT LATE"),
    ]);
    let friday = [EVENT, &instruction("20260305100000>20260220120000")].concat();
    assert!(replay(&friday, "").outline().contains("OUTSIDE"));
    assert!(replay(&friday, "holidays = [2026-02-25]").outline().contains("UPCOMING"));
    let in_utc = edited(EVENT, ":98C::MKDT//20260316160000>:98E::MKDT//20260316160000/00");
    let log = in_utc + &instruction("20260305100000>20260316165959");
    assert_eq!(replay(&log, FACTS).outline(), "IPRC//PEND ADEA");
}

#[test]
fn what_cannot_go_straight_through_is_under_validation() {
    let text = ":16S:CAINST>:70E::INST//CALL US\n:16S:CAINST";
    let owner =
        ":16R:CAINST>:16R:BENODET\n:95V::OWND//A\n:36B::OWND//UNIT/1,\n:16S:BENODET\n:16R:CAINST";
    check(&[
        (text, UNDER_VALIDATION),
        (owner, UNDER_VALIDATION),
        ("-}>:16R:ADDINFO\n:95Q::MEOR//A\n:16S:ADDINFO\n-}", UNDER_VALIDATION),
        ("36B::QINS//UNIT/800,>36C::QINS//QALL", UNDER_VALIDATION),
        (":23G:>:20C::COAF//DE1\n:23G:", UNDER_VALIDATION),
        (&format!("{text} & 800,>2000,"), &format!("{UNDER_VALIDATION} LACK")),
    ]);
    let ignored = "[events.2802026030200000]\nignores_text = true";
    assert_eq!(replay(&[EVENT, &instruction(text)].concat(), ignored).outline(), "IPRC//PACK");
}

#[test]
fn an_event_has_no_service_only_if_all_its_options_say_so() {
    let outline = |edits| replay(&(edited(EVENT, edits) + &instruction("")), FACTS).outline();
    assert_eq!(
        outline(":17B::DFLT>:22F::OPTF//NOSE\n:17B::DFLT"),
        "IPRC//REJT NO SERVICE OFFERED BY THE ACCOUNT SERVICER"
    );
    assert_eq!(outline("CAOP//OVER>CAOP//OVER\n:22F::OPTF//NOSE"), "IPRC//PACK");
}

#[test]
fn a_message_that_breaks_iso_15022_gets_no_answer() {
    let replayed = replay(&[EVENT, &instruction("800,>800"), &instruction("")].concat(), FACTS);
    assert_eq!(replayed.outline(), "none format; IPRC//PACK");
    assert_eq!(replayed.answers.len(), 2);
}
