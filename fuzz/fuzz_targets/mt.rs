//! Any bytes give reports. A valid message is written as it was read, and what it is converted to
//! is valid.
#![no_main]

use std::{cell::RefCell, sync::LazyLock};

use isotailor_mt::{Converter, Layouts, Message, Reader};
use isotailor_runtime::Validator;

static TWINS: LazyLock<Vec<Validator>> = LazyLock::new(|| {
    let library = isotailor_guidelines::library();
    let ids = ["seev.033.002.13", "seev.040.002.13", "seev.034.002.15", "seev.041.002.14"];
    ids.map(|id| library.schema_profile(id).unwrap().to_validator().unwrap()).into()
});

thread_local! {
    static TO_XML: RefCell<Vec<Converter<'static>>> =
        RefCell::new(TWINS.iter().map(|twin| Converter::new(twin).allowing_loss(true)).collect());
    static TO_MT: RefCell<Converter<'static>> = Converter::new(&Layouts).allowing_loss(true).into();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let readings = Vec::from_iter(Reader::new(&Layouts, bytes).map(Result::unwrap));
    assert!(!readings.is_empty(), "every input gives a report");
    for reading in readings {
        for finding in reading.report().findings() {
            assert!(reading.excerpt(finding).is_none_or(|it| it.text.get(it.span).is_some()));
        }
        let Some(message) = reading.message().filter(|_| reading.report().is_valid()) else {
            continue;
        };
        let written = message.to_string();
        assert_eq!(Message::parse(&written).unwrap().to_string(), written);

        for (index, twin) in TWINS.iter().enumerate() {
            let Some(xml) = TO_XML.with_borrow_mut(|all| all[index].to_xml(&reading).text) else {
                continue;
            };
            let mut reader = isotailor_runtime::Reader::from_bytes(twin, xml.as_bytes());
            let converted = reader.next_message().unwrap().unwrap();
            assert!(converted.report().is_valid());
            let back = TO_MT.with_borrow_mut(|converter| converter.to_mt(&converted));
            back.text.iter().for_each(|text| drop(Message::parse(text).unwrap()));
        }
    }
});
