//! An XSD is refused with a cause that can be shown, or survives as a snapshot.
#![no_main]

use isotailor_codegen::Schema;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Schema::from_xsd("schema.xsd", bytes) {
        Ok(schema) => {
            let again = Schema::from_snapshot("snapshot", &schema.to_snapshot()).unwrap();
            assert_eq!((again.document(), again.types()), (schema.document(), schema.types()));
        }
        Err(error) => assert!(!error.render(false).is_empty()),
    }
});
