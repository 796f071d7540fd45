//! What `to_xml` writes, and what it refuses.

use dtcc_ca_sr2022::{AnyMessage, cain, cano};
use isotailor_runtime::{Envelope, Layout};

use crate::messages::{INSTRUCTION, announcement, compact_document, edited, errors};

#[test]
fn a_message_that_breaks_a_rule_is_not_written() {
    use cain::corporate_action_instruction::securities_quantity_or_instructed_amount::securities_quantity::InstructedQuantity;

    let mut instruction = cain::Message::parse(INSTRUCTION).unwrap();
    assert_eq!(compact_document(&instruction.to_xml().unwrap()), compact_document(INSTRUCTION));

    let election = &mut instruction.corporate_action_instruction;
    election.securities_quantity_or_instructed_amount.instructed_quantity =
        InstructedQuantity::Unit("299".parse().unwrap());
    let error = instruction.to_xml().unwrap_err();
    assert_eq!(errors(error.findings()), [("DQUA", "/Document/CorpActnInstr")]);
    assert!(AnyMessage::from(instruction).to_xml().is_err());
}

#[test]
fn a_warning_does_not_stop_the_writing() {
    let notice = cano::Message::parse(edited(announcement(), "NEWM", "REPL")).unwrap();
    assert_eq!(Vec::from_iter(notice.check().findings().iter().map(|f| f.code())), ["X00164"]);
    assert!(notice.to_xml().is_ok());
}

#[test]
fn a_value_that_the_guideline_forbids_cannot_be_made() {
    use cain::account_details::SafekeepingAccount;

    assert!(SafekeepingAccount::new("00004417").is_ok());
    assert_eq!(SafekeepingAccount::new("4417").unwrap_err().code(), "pattern");
}

#[test]
fn a_header_stands_before_its_document() {
    let xml = cano::Message::parse(announcement()).unwrap().to_xml().unwrap();
    assert!(xml.starts_with("<AppHdr ") && xml.contains("</AppHdr>\n<Document "), "{xml}");
}

#[test]
fn the_envelope_has_the_fields_that_the_caller_gives() {
    let fields = [
        ("cdtPrefix/cdtprVersion", "01"),
        ("cdtPrefix/cdtprDirectionFlag", "I"),
        ("cdtDataDescription/cdtddSeqNum", "<7 & 8>"),
    ];
    let envelope = fields.iter().try_fold(dtcc_ca_sr2022::envelope(), |envelope, (path, value)| {
        envelope.with_field(path, value)
    });
    let message = AnyMessage::read(INSTRUCTION).unwrap().message;
    let xml = message.to_xml_with(Layout::default().compact().within(&envelope.unwrap())).unwrap();
    let expected = format!(
        "<env:Envelope xmlns:env=\"CDTS-SUBMIT\"><env:Body>\
         <cdtPrefix><cdtprVersion>01</cdtprVersion><cdtprDirectionFlag>I</cdtprDirectionFlag></cdtPrefix>\
         <cdtDataDescription><cdtddSeqNum>&lt;7 &amp; 8&gt;</cdtddSeqNum></cdtDataDescription>\
         <cdtBusinessData>{}</cdtBusinessData></env:Body></env:Envelope>",
        compact_document(INSTRUCTION)
    );
    assert_eq!(xml, expected);
    assert_eq!(AnyMessage::read(xml).unwrap().message, message);
}

#[test]
fn an_envelope_that_would_not_be_xml_is_refused() {
    assert!(Envelope::new("Outer/In ner").is_err());
    assert!(dtcc_ca_sr2022::envelope().with_field("a><b", "1").is_err());
    assert!(dtcc_ca_sr2022::envelope().with_field("Note", "\0").is_err());

    let undeclared = Envelope::new("soap:Envelope").unwrap();
    assert!(cain::Message::parse(INSTRUCTION).unwrap().to_xml_with(&undeclared).is_err());
}
