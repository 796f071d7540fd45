//! ISO 15022 across the crates: the built-in layouts, and conversion to and from ISO 20022.

#[path = "../../examples/mt565_to_cain.rs"]
#[allow(unreachable_pub)]
mod example;
mod layouts;
mod mapping;
mod round_trip;

use std::{collections::BTreeMap, sync::LazyLock};

use isotailor_mt::{Converted, Converter, Layouts, Reader};
use isotailor_runtime::{self as runtime, Validator};

const INSTRUCTION: &str = include_str!("../../../mt/examples/instruction.mt565");

static VALIDATORS: LazyLock<BTreeMap<String, Validator>> = LazyLock::new(|| {
    let library = isotailor_guidelines::library();
    let twins = ["MT56", "seev.033", "seev.034", "seev.040", "seev.041"];
    let all =
        library.guideline_messages().filter(|(_, id)| twins.iter().any(|it| id.starts_with(it)));
    all.map(|(name, _)| (name.into(), library.profile(name).unwrap().to_validator().unwrap()))
        .collect()
});

fn to_xml(converter: &mut Converter<'_>, mt: &str) -> Converted {
    converter.to_xml(&Reader::new(&Layouts, mt.as_bytes()).next().unwrap().unwrap())
}

fn to_mt(converter: &mut Converter<'_>, source: &Validator, xml: &str) -> Converted {
    converter.to_mt(
        &runtime::Reader::from_bytes(source, xml.as_bytes()).next_message().unwrap().unwrap(),
    )
}

#[track_caller]
fn text(converted: Converted) -> String {
    converted.text.unwrap_or_else(|| panic!("{}", converted.report))
}
