//! Tables that can be read are written as they were read, and can be used.
#![no_main]

use isotailor_fuzz::{MESSAGE, readings};
use isotailor_runtime::{Reader, Validator, tables::Tables};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(tables) = text.parse::<Tables>() else { return };
    assert_eq!(tables.to_string().parse().as_ref(), Ok(&tables));
    if let Ok(validator) = Validator::new(tables) {
        readings(Reader::from_bytes(&validator, MESSAGE.as_bytes()));
    }
});
