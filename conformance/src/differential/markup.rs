//! Changes to the XML itself: other ways to write the same message, and faults of well-formedness.

use fastrand::Rng;
use isotailor_codegen::Place;
use isotailor_runtime::escape_attribute;
use isotailor_workbench::sample::{Sample, Style};

use super::{Case, rulings::EMPTY_CDATA, values::text_at};

/// Stands where a value is to be written by hand. The sampler uses no private character.
const GAP: &str = "\u{f8ff}\u{e000}";

/// Some are allowed in a value, and some nowhere.
const FRAGMENTS: &[&str] = &[
    "<!-- note -->",
    "<!---->",
    "<!-- a -- b -->",
    "<!-- a --->",
    "<?note a?>",
    "<?xml version='1.0'?>",
    "<?a:b?>",
    "<![CDATA[]]>",
    "<![CDATA[<]]>",
    "<![cdata[]]>",
    "]]>",
    "]]",
    "&amp;",
    "&",
    "&nbsp;",
    "&#x41;",
    "&#X41;",
    "&#0;",
    "&#xD800;",
    "&#xFFFE;",
    "&#x110000;",
    "\u{1}",
    "\u{85}",
    "\u{ffff}",
    "\r\n",
    "<",
    ">",
    "<p:a/>",
];

pub(super) fn cases(sample: &Sample, place: &Place<'_>, rng: &mut Rng) -> Vec<Case> {
    let mut cases = vec![whole_file(sample, rng)];
    cases.extend(within_value(sample, place, rng));
    cases
}

fn within_value(sample: &Sample, place: &Place<'_>, rng: &mut Rng) -> Option<Case> {
    let mut changed = sample.clone();
    let valid = std::mem::replace(text_at(&mut changed, place)?, GAP.into());
    let (before, after) = valid.split_at(valid.floor_char_boundary(rng.usize(..=valid.len())));
    let escaped = |text| {
        let mut out = String::new();
        escape_attribute(&mut out, text);
        out
    };
    let (change, middle, after) = match rng.u8(..5) {
        0 => ("CDATA", format!("<![CDATA[{after}]]>"), ""),
        1 => ("references", after.chars().map(|c| format!("&#{};", u32::from(c))).collect(), ""),
        _ => ("markup in a value", (*rng.choice(FRAGMENTS)?).into(), after),
    };
    let written = [escaped(before), middle, escaped(after)].concat();
    let xml = changed.to_xml(Style::COMPACT).replacen(GAP, &written, 1);
    // What the value now is, as another parser reads it.
    let element = format!("<a>{written}</a>");
    let read = roxmltree::Document::parse(&element).ok().map(|read| {
        read.descendants().filter(|node| node.is_text()).filter_map(|node| node.text()).collect()
    });
    Some(Case { value: place.value().zip(read), ..Case::new(change, xml) })
}

fn whole_file(sample: &Sample, rng: &mut Rng) -> Case {
    let xml = sample.to_xml(Style::INDENTED);
    let declaring = |encoding| xml.replacen("UTF-8", encoding, 1);
    let utf16 = |bytes_of: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{}", declaring("UTF-16")).encode_utf16().flat_map(bytes_of).collect()
    };
    let single_bytes = |encoding| -> Vec<u8> {
        let bytes_of = |c: char| match u8::try_from(c) {
            Ok(byte @ (..0x80 | 0xa0..)) => vec![byte],
            _ => format!("&#{};", u32::from(c)).into_bytes(),
        };
        declaring(encoding).chars().flat_map(bytes_of).collect()
    };
    // After the root's start tag, since we read an element in another namespace as a wrapper.
    let content = xml.match_indices('>').nth(1).map_or(0, |(at, _)| at);
    let at = xml.floor_char_boundary(rng.usize(content..xml.len()));
    match rng.u8(..12) {
        0 => Case::new("prefix", sample.to_xml(Style::INDENTED.with_prefix("ns2"))),
        1 => Case::new("line ends", xml.replace(">\n", if rng.bool() { ">\r\n" } else { ">\r" })),
        2 => Case::new("encoding", format!("\u{feff}{xml}")),
        3 => Case::new(
            "encoding",
            utf16(if rng.bool() { u16::to_le_bytes } else { u16::to_be_bytes }),
        ),
        4 => Case::new("encoding", single_bytes("ISO-8859-1")),
        5 => Case::new("encoding", single_bytes("windows-1252")),
        6 => Case::new("cut short", &xml[..at]),
        _ => {
            // Within a tag, or between two: a value has changes of its own.
            let ends = xml.match_indices(">\n").map(|(end, _)| end).filter(|end| *end >= content);
            let end = rng.choice(ends.collect::<Vec<_>>()).unwrap_or(content);
            let (before, after) = xml.split_at(end + usize::from(rng.u8(..3) > 0));
            let in_tag =
                [" ", "\n", "/", " a", " xmlns:a='urn:a'", " xmlns:a=''", " xmlns:xml='a'"];
            let fragments = if after.starts_with('>') { &in_tag[..] } else { FRAGMENTS };
            let fragment = fragments[rng.usize(..fragments.len())];
            let change =
                if fragment == "<![CDATA[]]>" { EMPTY_CDATA } else { "markup between elements" };
            Case::new(change, [before, fragment, after].concat())
        }
    }
}
