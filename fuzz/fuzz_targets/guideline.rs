//! A guideline is refused with a cause that can be shown, or gives a validator.
#![no_main]

use isotailor_codegen::Guideline;
use isotailor_fuzz::LIBRARY;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // `extends` would make the target read files.
    let parsed = Guideline::parse("guideline.toml", text).map(|mut guideline| {
        guideline.extends = None;
        guideline
    });
    match parsed.and_then(|guideline| LIBRARY.profile_of(guideline)) {
        Ok(profile) => {
            let tables = profile.to_tables();
            assert_eq!(tables.to_string().parse(), Ok(tables));
            profile.to_validator().unwrap();
        }
        Err(error) => assert!(!error.render(false).is_empty()),
    }
});
