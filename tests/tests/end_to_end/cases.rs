//! The reference cases give their stated results, through the validator and the lenient read.

use std::fs;

use dtcc_ca_sr2022::{AnyMessage, cain, cano};
use isotailor_runtime::{Error, Lenient, Report, typed::WriteBack};
use isotailor_tests::shared;

use crate::messages::errors;

#[test]
fn each_case_gives_its_stated_result() {
    let Some(folder) = shared("cases") else { return };
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let [file, valid, kinds, mark, ..] = Vec::from_iter(row.split('\t'))[..] else {
            panic!("{row}")
        };
        let xml = fs::read(folder.join(file)).unwrap();
        let validated = AnyMessage::validate(&xml);
        let read = match validated.guideline() {
            Some("dtcc/sr2022/cano") => report_of(cano::Message::parse_lenient(&xml)),
            Some("dtcc/sr2022/cain") => report_of(cain::Message::parse_lenient(&xml)),
            other => panic!("{file} was taken for {other:?}"),
        };
        assert_eq!(read, validated, "{file}");
        assert_eq!(validated.is_valid().to_string(), valid, "{file}: {validated}");
        let is_as_stated = validated.errors().any(|error| {
            kinds.contains(error.kind().as_str())
                && (error.code() == mark || error.path().ends_with(mark))
        });
        assert!(validated.is_valid() || is_as_stated, "{file}: {validated}");
    }
}

/// A message that is written back has the same errors as before.
fn report_of(read: Result<Lenient<impl WriteBack>, Error>) -> Report {
    match read {
        Ok(read) => {
            let again = AnyMessage::validate(read.to_xml());
            assert_eq!(errors(again.findings()), errors(read.findings()));
            read.report
        }
        Err(Error::Invalid(report)) => report,
        Err(other) => panic!("{other}"),
    }
}
