use crate::{CAIN, Desk};

#[test]
fn an_element_is_found_by_path_tag_or_name() {
    for query in [
        "AcctDtls/SfkpgAcct",
        "/Document/CorpActnInstr/AcctDtls[1]/SfkpgAcct",
        "SfkpgAcct",
        "safekeeping_account",
    ] {
        let run = Desk::new().run(&format!("explain {CAIN} {query}")).exits(0);
        run.prints("path  AcctDtls/SfkpgAcct\n")
            .prints("1..1 (the schema has 0..1)")
            .prints("min = 1; pattern = [0-9]{8} (dtcc/sr2022/cain)")
            .prints("source  Rules for All Instruction Messages")
            .prints("AccountDetails::safekeeping_account");
    }
}

#[test]
fn a_tag_in_several_places_lists_them_and_a_wrong_one_gets_a_hint() {
    let desk = Desk::new();
    desk.run(&format!("explain {CAIN} Cd")).exits(0).prints("one of  CorpActnInstr/OptnTp/Cd\n");
    desk.run(&format!("explain {CAIN} AddtlInf")).exits(0).prints("occurs  never");
    desk.run(&format!("explain {CAIN} ChngInstrInd")).exits(0).prints("rule  changed-instruction");
    desk.run(&format!("explain {CAIN} SfkpgAct")).exits(2).complains("did you mean `SfkpgAcct`?");
}
