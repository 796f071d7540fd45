//! Writes text so that a reader gets the same text back.

/// Appends `text` as an element's content. A carriage return survives, as a reference.
#[inline]
pub fn escape_text(out: &mut String, text: &str) {
    escape(out, text, |byte| (byte == b'&') | (byte == b'<') | (byte == b'>') | (byte == b'\r'));
}

/// Appends `text` as an attribute's value, for double quotes. Tabs and line ends survive.
pub fn escape_attribute(out: &mut String, text: &str) {
    escape(out, text, |byte| matches!(byte, b'&' | b'<' | b'>' | b'"' | b'\t' | b'\n' | b'\r'));
}

#[inline]
fn escape(out: &mut String, mut text: &str, is_special: impl Fn(u8) -> bool) {
    while let Some(index) = text.bytes().position(&is_special) {
        out.push_str(&text[..index]);
        out.push_str(match text.as_bytes()[index] {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\t' => "&#9;",
            b'\n' => "&#10;",
            _ => "&#13;",
        });
        text = &text[index + 1..];
    }
    out.push_str(text);
}
