//! What several messages share: envelope, header, event and security.

use std::ops::Range;

use super::{Fault, HEADER, Kind, values::Values, xml::Xml};

/// DTCC's envelope, around whatever `content` writes.
pub fn envelope(xml: &mut Xml, sequence: usize, content: impl FnOnce(&mut Xml)) {
    xml.open("env:Envelope", r#" xmlns:env="CDTS-SUBMIT""#);
    xml.within("env:Body", |xml| {
        xml.within("cdtPrefix", |xml| {
            xml.value("cdtprVersion", "01");
            xml.value("cdtprDirectionFlag", "O");
        });
        xml.within("cdtDataDescription", |xml| {
            xml.value("cdtddVersion", "01");
            xml.value("cdtddSeqNum", format_args!("{sequence:08}"));
        });
        xml.within("cdtBusinessData", content);
    });
    xml.close("env:Envelope");
}

pub fn header(xml: &mut Xml, values: &mut Values, kind: Kind) -> Range<usize> {
    let mut parties = ["DTCYUS33XXX".into(), values.bic()];
    if kind == Kind::Instruction {
        parties.reverse();
    }
    xml.root("AppHdr", HEADER, |xml| {
        xml.value("Fr/FIId/FinInstnId/BICFI", &parties[0]);
        xml.value("To/FIId/FinInstnId/BICFI", &parties[1]);
        xml.value("BizMsgIdr", values.reference());
        xml.value("MsgDefIdr", kind.schema());
        xml.value("CreDt", values.date_time() + "Z");
    })
}

/// The event's two ids. Every message has them, so faults against the schema go here.
pub fn event_ids(xml: &mut Xml, event: u64, fault: Option<Fault>) {
    match fault {
        Some(Fault::Value) => xml.value("CorpActnEvtId", format_args!("{event}-{event}")),
        _ => xml.value("CorpActnEvtId", event),
    }
    xml.value("OffclCorpActnEvtId", format_args!("US{event}"));
    if fault == Some(Fault::Structure) {
        xml.value("EvtRef", event);
    }
}

pub fn event(values: &mut Values) -> u64 {
    values.number(100_000_000..1_000_000_000)
}

pub fn cusip(xml: &mut Xml, cusip: &str) {
    xml.within("OthrId", |xml| {
        xml.value("Id", cusip);
        xml.value("Tp/Cd", "CUSP");
    });
}

/// An extension's `Document` and its root element.
pub fn extension(xml: &mut Xml, kind: Kind, root: &str, content: impl FnOnce(&mut Xml)) {
    let schema = kind.extension().expect("only a message with an extension writes one");
    xml.within("SplmtryData/Envlp", |xml| {
        xml.root("Document", schema, |xml| xml.within(root, content));
    });
}
