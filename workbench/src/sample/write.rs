//! Writes a sample as XML, whether or not it is valid.

use isotailor_runtime::{escape_attribute, escape_text};

use super::{Element, Sample};

/// How a sample is written. The default is indented, with default namespaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style<'a> {
    is_compact: bool,
    prefix: Option<&'a str>,
}

impl<'a> Style<'a> {
    /// An element on each line.
    pub const INDENTED: Self = Self { is_compact: false, prefix: None };
    /// No white space between elements.
    pub const COMPACT: Self = Self { is_compact: true, prefix: None };

    /// Binds each namespace to `prefix`.
    pub fn with_prefix(self, prefix: &'a str) -> Self {
        Self { prefix: Some(prefix), ..self }
    }

    fn start_line(self, out: &mut String, depth: usize) {
        if !self.is_compact {
            out.extend(std::iter::repeat_n("  ", depth));
        }
    }

    fn end_line(self, out: &mut String) {
        if !self.is_compact {
            out.push('\n');
        }
    }
}

impl Sample {
    /// An XML file. With a header, both parts are in a `BizMsg` element, since XML has one root.
    pub fn to_xml(&self, style: Style<'_>) -> String {
        let mut out = String::from(r#"<?xml version="1.0" encoding="UTF-8"?>"#);
        style.end_line(&mut out);
        if self.header.is_none() {
            self.document.write(&mut out, style, 0);
            return out;
        }
        out.push_str("<BizMsg>");
        style.end_line(&mut out);
        self.parts().for_each(|part| part.write(&mut out, style, 1));
        out.push_str("</BizMsg>");
        style.end_line(&mut out);
        out
    }
}

impl Element {
    /// The element alone, with no XML declaration.
    pub fn to_xml(&self, style: Style<'_>) -> String {
        let mut out = String::new();
        self.write(&mut out, style, 0);
        out
    }

    fn write(&self, out: &mut String, style: Style<'_>, depth: usize) {
        // A prefix cannot be bound to no namespace.
        let is_unqualified = self.namespace.as_deref() == Some("");
        let style = if is_unqualified { Style { prefix: None, ..style } } else { style };
        let (prefix, colon) = style.prefix.map_or(("", ""), |prefix| (prefix, ":"));
        style.start_line(out, depth);
        out.extend(["<", prefix, colon, &self.tag]);
        if let Some(namespace) = &self.namespace {
            write_attribute(out, &["xmlns", colon, prefix].concat(), namespace);
        }
        self.attributes.iter().for_each(|own| write_attribute(out, &own.name, &own.value));
        out.push('>');
        escape_text(out, self.value.as_deref().unwrap_or_default());
        if !self.children.is_empty() {
            style.end_line(out);
            self.children.iter().for_each(|child| child.write(out, style, depth + 1));
            style.start_line(out, depth);
        }
        out.extend(["</", prefix, colon, &self.tag, ">"]);
        style.end_line(out);
    }
}

fn write_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    escape_attribute(out, value);
    out.push('"');
}
