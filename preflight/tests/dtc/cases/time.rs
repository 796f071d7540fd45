//! The period, the cut-off and the daily window, in New York.

use super::{Edit, Table, opening};

const DEADLINE: &str = "<DtTm>2012-05-17T20:00:00</DtTm>";

pub(super) fn add(t: &mut Table) {
    let r = t.release;
    let at = |time| r.instruction("NEW", time, "002", "100", "");
    let until = |deadline| opening(r).swap(DEADLINE, deadline);
    t.case(at("2012-05-14T23:59:59"), "BSTR/SUBE");
    t.case(at("2012-05-15T00:00:00"), "accepted");
    t.case(at("2012-05-15T03:59:59Z"), "BSTR/SUBE");
    t.case(at("2012-05-15T04:00:00Z"), "accepted");
    t.case(at("2012-05-16T18:00:00"), "accepted");
    t.case(at("2012-05-16T18:00:01"), "queued");
    t.case(at("2012-05-16T18:00:01").swap(">100<", ">1001<"), "LACK");
    t.case(at("2012-05-17T18:00:00"), "accepted");
    t.case(at("2012-05-17T18:00:00.001"), "ADEA");
    t.case(at("2012-05-18T00:00:00+02:00"), "accepted");
    t.case(at("2012-05-18T00:00:01+02:00"), "ADEA");

    t.given(until("<DtTm>2012-05-17T12:00:00</DtTm>"), "")
        .case(at("2012-05-17T10:00:00"), "accepted");
    t.case(at("2012-05-17T10:00:01"), "ADEA");
    t.given(until("<DtTm>2012-05-17T16:00:00Z</DtTm>"), "")
        .case(at("2012-05-17T10:00:00"), "accepted");
    t.case(at("2012-05-17T10:00:01"), "ADEA");
    t.given(until("<Dt>2012-05-17</Dt>"), "").case(at("2012-05-17T18:00:00"), "accepted");
    t.case(at("2012-05-17T18:00:01"), "ADEA");

    // Daylight saving ended on Sunday 4 November 2012, and 22 November was Thanksgiving.
    t.given(until("<Dt>2012-11-23</Dt>"), "holidays = [2012-11-22]");
    t.case(at("2012-11-02T22:00:00Z"), "accepted");
    t.case(at("2012-11-02T22:30:00Z"), "queued");
    t.case(at("2012-11-03T12:00:00"), "queued");
    t.case(at("2012-11-05T22:30:00Z"), "accepted");
    t.case(at("2012-11-22T12:00:00"), "queued");
    t.case(at("2012-11-23T23:00:00Z"), "accepted");
    t.case(at("2012-11-23T23:00:01Z"), "ADEA");

    let extended =
        r.announcement("2012-05-17T19:00:00").swap("NEWM", "REPL").swap("05-17T20", "05-18T20");
    t.given(opening(r) + &extended, "").case(at("2012-05-17T18:30:00"), "ADEA");
    t.case(at("2012-05-18T09:00:00"), "accepted");

    // The plain cash option takes the latest deadline of the others.
    let undated = opening(r).replacen(
        &format!("<DtDtls><RspnDdln><Dt>{DEADLINE}</Dt></RspnDdln></DtDtls>"),
        "",
        1,
    );
    t.given(undated.replacen("05-17T20", "05-18T20", 1), "");
    t.case(r.instruction("NEW", "2012-05-18T18:00:00", "001", "100", ""), "accepted");
    t.case(r.instruction("NEW", "2012-05-18T18:00:01", "001", "100", ""), "ADEA");
}
