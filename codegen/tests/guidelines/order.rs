//! Guidelines and messages for the invented order, test.001.001.01.

use isotailor_codegen::{Error, Guideline, Library, Profile};
use isotailor_runtime::Finding;

/// Four lines, so a test's own text starts on line 5.
pub(crate) const SETTINGS: &str = r#"format = 1
message = "test.001.001.01"
header = ["head.001.001.99"]
extensions = ["supl.999.001.01"]
"#;

/// The built-in guideline `market/order`.
const MARKET: &str = r#"
[elements]
"Sellr" = { removed = true }
"Note" = { min = 1, max = 2, pattern = "[a-z]+", max_length = 8 }
"Side" = { codes = ["BUYI", "SELL"] }
"Line/Qty" = { min_exclusive = "0" }

[[rule]]
id = "dated"
when = "Urgnt = 'true'"
require = "Dt"

[[rule]]
id = "lines"
when = "Buyr"
require = "Line"
"#;

pub(crate) fn library() -> Library {
    let mut library = Library::from_files([("market/order.toml", [SETTINGS, MARKET].concat())]);
    library.add_xsds(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/guidelines/xsd")).unwrap();
    library
}

/// The profile of `own.toml`, which is [`SETTINGS`] and then `text`.
pub(crate) fn profile(text: &str) -> Result<Profile, Error> {
    library().profile_of(Guideline::parse("own.toml", &[SETTINGS, text].concat())?)
}

pub(crate) fn document(content: &str) -> String {
    let namespace = "urn:iso:std:iso:20022:tech:xsd:test.001.001.01";
    format!("<Document xmlns='{namespace}'><Ordr><Id>A1</Id>{content}</Ordr></Document>")
}

pub(crate) fn header(version: &str, content: &str) -> String {
    format!(
        "<AppHdr xmlns='urn:iso:std:iso:20022:tech:xsd:head.001.001.{version}'>{content}</AppHdr>"
    )
}

pub(crate) fn extension(version: &str, content: &str) -> String {
    let namespace = format!("urn:iso:std:iso:20022:tech:xsd:supl.999.001.{version}");
    let document = format!("<Document xmlns='{namespace}'><Xtra>{content}</Xtra></Document>");
    format!("<SplmtryData><Envlp>{document}</Envlp></SplmtryData>")
}

/// Each finding as `code at path`, with the path from the root element, after `warning` if it is one.
pub(crate) fn findings(profile: &Profile, xml: &str) -> Vec<String> {
    let line = |finding: &Finding| {
        let warning = if finding.is_error() { "" } else { "warning " };
        let path = finding.path().trim_start_matches("/Document/Ordr/");
        format!("{warning}{} at {path}", finding.code())
    };
    profile.to_validator().unwrap().validate(xml).findings().iter().map(line).collect()
}
