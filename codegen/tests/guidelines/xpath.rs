//! The rule language against XPath 1.0, as libxml2 evaluates it, and where it departs on purpose.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use crate::order::{document, profile};

const CONTENT: &str = "<Note> a  b </Note><Note>12</Note><Note>2</Note><Urgnt>1</Urgnt>\
    <Dt>2024-02-29</Dt><Dt>2024-10-01</Dt><Buyr><Nm>Zoë</Nm></Buyr>\
    <Line><Ref>x</Ref><Qty>2</Qty><Amt Ccy='EUR'>0.10</Amt></Line>\
    <Line><Ref>y</Ref><Qty>7</Qty></Line>\
    <Line><Ref>x</Ref><Qty>12</Qty><Amt Ccy='USD'>0.2</Amt></Line>";

/// Expressions and their values as text. The string functions' are the specification's examples.
const AS_IN_XPATH: &[(&str, &str)] = &[
    ("Line/Ref", "x"),
    ("Side", ""),
    ("Line[2]/Qty", "7"),
    ("Line[last()]/Qty", "12"),
    ("Line[position() = last() - 1]/Qty", "7"),
    ("Line[Amt][2]/Qty", "12"),
    ("Line[2][Amt]/Qty", ""),
    ("count(Line[1.5])", "0"),
    ("count(Line/*[1])", "3"),
    ("count((Line/*)[1])", "1"),
    ("Line[Amt/@Ccy = 'USD']/Qty", "12"),
    ("count((Line | Line/Amt)/*)", "8"),
    ("count(Line/..)", "1"),
    ("count(Line/./Qty/../Ref)", "3"),
    ("count(.//Qty)", "3"),
    ("count(.//@Ccy)", "2"),
    ("count(Line//*)", "8"),
    ("count(.//*[1])", "5"),
    ("count(Line | Line[1] | Note)", "6"),
    ("Line/Qty | Id", "A1"),
    ("(Line/Qty | Note)[last()]", "12"),
    ("/Document/Ordr/Id", "A1"),
    ("name(Buyr/*)", "Nm"),
    ("name()", "Ordr"),
    ("local-name(Line/Amt/@Ccy)", "Ccy"),
    ("name(Side)", ""),
    ("1 + 2 * 3", "7"),
    ("7 - 2 - 1", "4"),
    ("- - 2", "2"),
    ("-Line/Qty * 2", "-4"),
    ("7 div 2", "3.5"),
    ("5 mod -2", "1"),
    ("-5 mod 2", "-1"),
    ("5.5 mod 2", "1.5"),
    ("1.50 + .5", "2"),
    ("Id + 1", "NaN"),
    ("Side + 1", "NaN"),
    ("true() + true()", "2"),
    ("number(' 12 ')", "12"),
    ("number('')", "NaN"),
    ("sum(Line/Qty)", "21"),
    ("sum(Sellr/Nm)", "0"),
    ("sum(Note)", "NaN"),
    ("floor(-1.5)", "-2"),
    ("ceiling(-1.5)", "-1"),
    ("round(2.5)", "3"),
    ("round(-2.5)", "-2"),
    ("true() or false() and false()", "true"),
    ("3 > 2 > 1", "false"),
    ("1 < 2 = 2 < 3", "true"),
    ("boolean('false')", "true"),
    ("boolean(0)", "false"),
    ("boolean(Id + 1)", "false"),
    ("Line/Ref != 'x'", "true"),
    ("not(Line/Ref = 'x')", "false"),
    ("Side != 'SELL'", "false"),
    ("concat(Id, '-', 1 + 1, true())", "A1-2true"),
    ("string-length(Buyr/Nm)", "3"),
    ("count(Note[string-length() = 2])", "1"),
    ("normalize-space(Note)", "a b"),
    ("contains(Id, '')", "true"),
    ("starts-with(Id, 'a')", "false"),
    ("substring('12345', 2)", "2345"),
    ("substring('12345', 1.5, 2.6)", "234"),
    ("substring('12345', 0, 3)", "12"),
    ("substring('12345', 0 div 0, 3)", ""),
    ("substring('12345', 1, 0 div 0)", ""),
    ("substring(Buyr/Nm, 3)", "ë"),
    ("substring-before('1999/04/01', '/')", "1999"),
    ("substring-after('1999/04/01', '19')", "99/04/01"),
    ("substring-after(Id, '')", "A1"),
    ("substring-before(Id, '/')", ""),
    ("translate('bar', 'abc', 'ABC')", "BAr"),
    ("translate('--aaa--', 'abc-', 'ABC')", "AAA"),
];

/// What docs/guidelines.md lists as added or different.
const BEYOND_XPATH: &[(&str, &str)] = &[
    ("/Id", "A1"),
    ("sum(Line/Amt) = 0.3", "true"),
    ("12345678901234567890.1 + 0.1", "12345678901234567890.2"),
    ("1 div 0", "NaN"),
    ("Urgnt", "true"),
    ("Dt[1] < Dt[2]", "true"),
    ("Dt[2] > '2024-09-30'", "true"),
    ("sum(Line[Amt], Qty * Amt)", "2.6"),
    ("sum(Line, Qty * Amt)", "NaN"),
    ("unique(Line/Qty)", "true"),
    ("unique(Line/Ref)", "false"),
    ("unique(Line, concat(Ref, Qty))", "true"),
    ("unique(Line, Amt/@Ccy)", "true"),
    ("matches(Id, '[A-Z][0-9]')", "true"),
    ("matches(Id, '[A-Z]')", "false"),
    ("ends-with(Id, '1')", "true"),
    ("fraction-digits(Line/Amt)", "1"),
    ("currency-digits(Line/Amt/@Ccy)", "2"),
    ("currency-digits('XAU')", "NaN"),
];

fn as_conditions(cases: &[(&str, &str)]) -> Vec<String> {
    cases.iter().map(|(expression, value)| format!("string({expression}) = '{value}'")).collect()
}

/// Whether each condition holds at the root element.
fn ours(conditions: &[String]) -> Vec<bool> {
    let rule = |(id, condition)| format!("[[rule]]\nid = '{id}'\nrequire = \"{condition}\"\n");
    let rules: String = conditions.iter().enumerate().map(rule).collect();
    let report = profile(&rules).unwrap().to_validator().unwrap().validate(document(CONTENT));
    let failed: Vec<usize> = report.findings().iter().map(|f| f.code().parse().unwrap()).collect();
    (0..conditions.len()).map(|id| !failed.contains(&id)).collect()
}

/// The same from xmllint, if it is installed.
fn theirs(conditions: &[String]) -> Option<Vec<bool>> {
    let counts = conditions.iter().map(|condition| format!("count(/Document/Ordr[{condition}]), "));
    let xmllint = Command::new("xmllint")
        .args(["--xpath", &format!("concat({}'')", counts.collect::<String>()), "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let Ok(mut xmllint) = xmllint else {
        // The test harness would hide `eprintln!`.
        let _ = writeln!(std::io::stderr(), "skipped: xmllint is not installed");
        return None;
    };
    let xml = format!("<Document><Ordr><Id>A1</Id>{CONTENT}</Ordr></Document>");
    xmllint.stdin.take().unwrap().write_all(xml.as_bytes()).unwrap();
    let digits = xmllint.wait_with_output().unwrap().stdout;
    assert_eq!(digits.trim_ascii().len(), conditions.len());
    Some(digits.trim_ascii().iter().map(|digit| *digit == b'1').collect())
}

fn failing(conditions: &[String], holds: Vec<bool>) -> Vec<&String> {
    conditions.iter().zip(holds).filter(|(_, holds)| !holds).map(|(text, _)| text).collect()
}

#[test]
fn expressions_have_the_values_that_xpath_gives_them() {
    let conditions = as_conditions(AS_IN_XPATH);
    assert_eq!(failing(&conditions, ours(&conditions)), [""; 0]);
    if let Some(holds) = theirs(&conditions) {
        assert_eq!(failing(&conditions, holds), [""; 0], "xmllint disagrees with the table");
    }
}

#[test]
fn additions_and_departures_are_as_documented() {
    let conditions = as_conditions(BEYOND_XPATH);
    assert_eq!(failing(&conditions, ours(&conditions)), [""; 0]);
}

#[test]
fn every_comparison_of_every_two_kinds_of_operand_agrees_with_xmllint() {
    let paths = ["Id", "Note", "Note[3]", "Sellr/Nm", "Line/Qty", "Line[2]/Qty"];
    let values =
        ["2", "7.5", "0", "number('a')", "string('2')", "string('12')", "string('')", "string(Id)"];
    let booleans = ["true()", "false()"];
    let operands = || paths.iter().chain(&values).chain(&booleans);
    // A guideline may not compare a path with a boolean.
    let is_refused = |a, b| paths.contains(a) && booleans.contains(b);
    for left in operands() {
        let rights =
            operands().filter(|right| !is_refused(left, right) && !is_refused(right, left));
        let compared =
            |right| ["=", "!=", "<", "<=", ">", ">="].map(|how| format!("{left} {how} {right}"));
        let conditions: Vec<_> = rights.flat_map(compared).collect();
        let Some(expected) = theirs(&conditions) else { return };
        let agrees =
            ours(&conditions).into_iter().zip(expected).map(|(ours, theirs)| ours == theirs);
        assert_eq!(failing(&conditions, agrees.collect()), [""; 0]);
    }
}
