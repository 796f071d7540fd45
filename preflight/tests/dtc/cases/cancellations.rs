//! A cancellation matches a live instruction in full, once, in time.

use super::{Edit, MORNING, NOON, Table, deletion, manual, opening};

pub(super) fn add(t: &mut Table) {
    let r = t.release;
    let instructed = || opening(r) + &r.instruction("OLD", MORNING, "002", "100", "");
    let units = |units| r.cancellation("UNDO", NOON, "OLD", "002", units);
    let good = || units("100");
    t.given(instructed(), "").case(good(), "accepted");
    t.case(good().swap(">OLD<", ">OTHER<"), "ULNK");
    t.case(good().swap(NOON, "2012-05-15T08:59:59"), "ULNK");
    t.case(good().swap(">UNDO<", ">OLD<"), "DUPL");
    t.case(good().swap("UNDO", "SIXTEEN-LETTERS-"), "accepted");
    t.case(
        good().swap("UNDO", "SEVENTEEN-LETTERS"),
        "OTHR Business Message Identifier length exceeds 16 characters",
    );
    t.case(
        good().swap("<OffclCorpActnEvtId>US700</OffclCorpActnEvtId>", ""),
        "OTHR Mandatory Official Corporate Action Event Identification is missing",
    );
    t.case(good().swap("US700", "US701"), "EVNM/CAID");
    t.case(good().swap("DVOP", "DVCA"), "OTHR Incorrect Event Type");
    t.case(good().swap("123456782", "037833100"), "DSEC");
    t.case(good().swap("CUSP", "SEDL"), "DSEC");
    t.case(good().swap("00001234", "00001235"), "SAFE");
    t.case(good().swap("00001234", "1234"), "SAFE");
    t.case(good().swap(">002<", ">006<"), "NMTY");
    t.case(good().swap("SECU", "CASH"), "OPTY");
    t.case(units("100.00"), "accepted");
    t.case(units("99"), "DQUA");
    t.case(units("1000"), "DQUA");
    t.case(units("1001"), "LACK");
    t.case(good().swap("Unit", "FaceAmt"), "DQUA");
    t.case(good().swap(NOON, "2012-05-16T18:00:01"), "queued");
    t.case(good().swap(NOON, "2012-05-17T18:00:00"), "accepted");
    t.case(good().swap(NOON, "2012-05-17T18:00:01"), "ADEA");

    t.given(instructed() + &opening(r).swap("700<", "701<"), "")
        .case(good().swap("700<", "701<"), "EVNM");
    t.given(instructed() + &good().swap("UNDO", "FIRST"), "").case(good(), "ULNK");
    t.given(instructed() + &units("99").swap("UNDO", "FIRST"), "").case(good(), "accepted");
    t.given(instructed().swap("DVOP</Cd></EvtTp><Undr", "DVCA</Cd></EvtTp><Undr"), "");
    t.case(good().swap("DVOP", "DVCA"), "ULNK");
    t.given(instructed() + &deletion(r, "2012-05-15T10:00:00"), "").case(good(), "CANC");
    t.given(instructed() + &r.withdrawal("2012-05-15T10:00:00"), "").case(good(), "EVNM/CAID");
    t.given(instructed(), &manual("status = 'pending'"));
    t.case(good(), "OTHR Manual Election Instruction(s) exist(s)");
    t.given(instructed(), &manual("at = 2012-05-15T12:00:01")).case(good(), "accepted");
}
