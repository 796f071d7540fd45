//! Elements, attributes and wildcards, by XML Schema Part 1. One fault gives one finding.

use crate::{NAMESPACE, check, order, verdicts};

fn after_id(content: &str) -> String {
    verdicts(order(&format!("<Id>1</Id>{content}")))
}

#[test]
fn children_come_in_their_number_and_order() {
    let rows = [
        ("<Id>2</Id>", "too-many"),
        ("<Urgt>1</Urgt><Dt>2026-01-31</Dt>", "order"),
        ("<Itm/>", "missing"),
        ("<Itm><Amnt Ccy='EUR'>1</Amnt></Itm>", "unknown-element"),
        ("<Itm><Amt>1</Amt></Itm>", "missing"),
        ("<Itm><Amt Ccy='EUR' Rate='1'>1</Amt></Itm>", "unknown-attribute"),
        ("<Itm><Amt Ccy='EUR'>1</Amt><Note>1</Note><Note>2</Note></Itm>", "ok"),
        ("<Itm><Amt Ccy='EUR'>1</Amt><Note>1</Note><Note>2</Note><Note>3</Note></Itm>", "too-many"),
        ("<Pty><Ctry>DE</Ctry><Twn>Ulm</Twn></Pty>", "ok"),
        ("<Pty><Twn>Ulm</Twn></Pty>", "missing"),
        ("<Pty><Nm>A</Nm><Ctry>DE</Ctry></Pty>", "choice"),
        ("<Pty/>", "missing"),
        ("<Old>1</Old>", "removed"),
        ("<Urgt><b>1</b></Urgt>", "unknown-element"),
        ("text &amp; more", "unexpected-text"),
        ("&#32;<![CDATA[\n]]>", "ok"),
        ("\u{a0}", "unexpected-text"),
        ("<Mark By='me'><!-- a --><![CDATA[]]></Mark>", "ok"),
        ("<Mark> </Mark>", "unexpected-text"),
    ];
    check(&rows, after_id);
}

#[test]
fn the_instance_attributes_mean_what_xml_schema_says() {
    let rows = [
        ("i:schemaLocation='urn:a a.xsd' i:noNamespaceSchemaLocation='b.xsd'", "ok"),
        ("i:type='Indicator'", "ok"),
        ("i:type=' own:Indicator '", "ok"),
        ("i:type='i:Indicator'", "unknown-attribute"),
        ("i:type='Date'", "unknown-attribute"),
        ("i:nil='false'", "unknown-attribute"),
        ("i:other='1'", "unknown-attribute"),
    ];
    let prefixes =
        format!("xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:own='{NAMESPACE}'");
    check(&rows, |attributes| after_id(&format!("<Urgt {prefixes} {attributes}>true</Urgt>")));
}

#[test]
fn a_wildcard_checks_what_has_a_schema() {
    let rows = [
        ("<Envlp><a xmlns='urn:a'/></Envlp>", "ok"),
        ("<Envlp><a xmlns='urn:a'/><a xmlns='urn:a'/></Envlp>", "too-many"),
        ("<Envlp><Document xmlns='SUPL'><Ref>1</Ref></Document></Envlp>", "ok"),
        ("<Envlp><Document xmlns='SUPL'><Ref/></Document></Envlp>", "too-short"),
        ("<Envlp><Ordr/></Envlp>", "ok"),
        ("<Envlp><Document><Ordr><Id>1</Id><Old>1</Old></Ordr></Document></Envlp>", "ok"),
        ("<Envlp><Document/></Envlp>", "missing"),
        ("<Envlp><a><b><Document><Ordr><Id/></Ordr></Document></b></a></Envlp>", "too-short"),
        ("<Sgntr><a xmlns='urn:a'/></Sgntr>", "unknown-element"),
        ("<Sgntr><Document><Ordr><Id>1</Id></Ordr></Document></Sgntr>", "ok"),
        ("<Blob><p:a xmlns:p='urn:a'><Document/></p:a></Blob>", "ok"),
        ("<Blob><a/></Blob>", "unknown-element"),
        ("<Blob><a xmlns=''/></Blob>", "unknown-element"),
    ];
    check(&rows, |xml| {
        after_id(&xml.replace("SUPL", "urn:iso:std:iso:20022:tech:xsd:supl.999.001.01"))
    });
}
