//! Where a finding points: its path, line and column, and the excerpt of its line.

use isotailor_runtime::Reader;

use crate::{NAMESPACE, ORDER, check, reports};

/// The content starts on line 2.
fn order_of_lines(content: &str) -> String {
    format!("<Document xmlns='{NAMESPACE}'><Ordr>\n{content}</Ordr></Document>")
}

fn places(input: &str) -> String {
    let reports = reports(Reader::from_bytes(&*ORDER, input.as_bytes()));
    let findings = reports.iter().flat_map(|report| report.findings());
    let places = findings.map(|f| format!("{}:{} {}", f.line(), f.column(), f.path()));
    Vec::from_iter(places).join(", ").replace("/Document/Ordr", "…")
}

#[test]
fn lines_end_in_any_way_and_columns_count_characters() {
    let rows = [
        ("<Id/>", "2:1 …/Id"),
        ("\n\n\t<Id/>", "4:2 …/Id"),
        ("\r\n\r\n <Id/>", "4:2 …/Id"),
        ("\r\r <Id/>", "4:2 …/Id"),
        ("<Id>é€𝄞</Id><Dt/>", "2:13 …/Dt"),
        ("<Id>1</Id><Itm>\n<Amt Ccy='e'>1</Amt></Itm>", "3:6 …/Itm/Amt/@Ccy"),
        ("<Id>1</Id><Itm><Amt Ccy='EUR'>1</Amt></Itm>\n<Itm/>", "3:1 …/Itm[2]/Amt"),
        ("<Id>1</Id>\n  stray", "3:3 …"),
        ("<Id>\na ]]></Id>", "3:3 …/Id"),
        ("<Id/>\n<Urgt/>", "2:1 …/Id, 3:1 …/Urgt"),
    ];
    check(&rows, |content| places(&order_of_lines(content)));
}

#[test]
fn lines_count_on_through_a_batch() {
    let input = ["<Id>1</Id>", "<Id></Di>", "<Id/>"].map(order_of_lines).join("\r\n");
    assert_eq!(places(&input), "4:5 …/Id, 6:1 …/Id");
}

#[test]
fn siblings_are_numbered_however_many_there_are() {
    let items = "<Itm><Amt Ccy='EUR'>1</Amt></Itm>".repeat(500);
    assert_eq!(
        places(&order_of_lines(&format!("<Id>1</Id>{items}\n<Itm/>"))),
        "3:1 …/Itm[501]/Amt"
    );
}

#[test]
fn an_excerpt_points_at_the_tag_and_its_value() {
    let input = order_of_lines("<Id>1</Id><Dt>soon</Dt>\n");
    let mut reader = Reader::from_bytes(&*ORDER, input.as_bytes());
    let reading = reader.next_message().unwrap().unwrap();
    let excerpt = reading.excerpt(&reading.report().findings()[0]).unwrap();
    assert_eq!(
        (excerpt.text, &excerpt.text[excerpt.span]),
        ("<Id>1</Id><Dt>soon</Dt>", "<Dt>soon")
    );
}
