//! JSON that is converted as valid gives XML that is valid.
#![no_main]

use isotailor_fuzz::VALIDATOR;
use isotailor_runtime::{Limits, json};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for converted in json::to_xml(text, Limits::default(), |_| Ok(&*VALIDATOR)) {
        if converted.report.is_valid() {
            assert!(VALIDATOR.validate(converted.xml.unwrap().0).is_valid());
        }
    }
});
