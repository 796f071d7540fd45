//! The characters that XML 1.0 (fifth edition) allows in text and in names.

pub(crate) const NAME_START: &[(char, char)] = &[
    ('a', 'z'),
    ('A', 'Z'),
    ('_', '_'),
    ('\u{c0}', '\u{d6}'),
    ('\u{d8}', '\u{f6}'),
    ('\u{f8}', '\u{2ff}'),
    ('\u{370}', '\u{37d}'),
    ('\u{37f}', '\u{1fff}'),
    ('\u{200c}', '\u{200d}'),
    ('\u{2070}', '\u{218f}'),
    ('\u{2c00}', '\u{2fef}'),
    ('\u{3001}', '\u{d7ff}'),
    ('\u{f900}', '\u{fdcf}'),
    ('\u{fdf0}', '\u{fffd}'),
    ('\u{10000}', '\u{effff}'),
];

pub(crate) const NAME_REST: &[(char, char)] = &[
    ('0', '9'),
    ('-', '.'),
    ('\u{b7}', '\u{b7}'),
    ('\u{300}', '\u{36f}'),
    ('\u{203f}', '\u{2040}'),
];

pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

pub(super) fn is_legal(character: char) -> bool {
    is_space(character) || (character > ' ' && !matches!(character, '\u{fffe}' | '\u{ffff}'))
}

/// The first character that XML cannot hold, even as a reference, and its offset.
pub(crate) fn first_illegal(text: &str) -> Option<(usize, char)> {
    // Without a branch this runs on vectors, and clears nearly every text.
    let suspect = |byte: u8| (byte < b' ') & (byte != b'\n') & (byte != b'\r') | (byte == 0xef);
    if !text.bytes().fold(false, |found, byte| found | suspect(byte)) {
        return None;
    }
    text.char_indices().find(|(_, character)| !is_legal(*character))
}

/// Whether `name` is an XML name with no colon.
pub(crate) fn is_local_name(name: &str) -> bool {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return name.starts_with(|first: char| first.is_ascii_alphabetic());
    }
    let within = |ranges: &[(char, char)], c| ranges.iter().any(|&(from, to)| from <= c && c <= to);
    name.starts_with(|first| within(NAME_START, first))
        && name.chars().all(|c| within(NAME_START, c) || within(NAME_REST, c))
}
