//! XML Schema's patterns in the syntax of ECMA-262, as read with its `u` flag. The two disagree on
//! `\d`, `\w`, `\s`, `.`, `^`, `$` and subtraction, so every class is spelled out as ranges.

use std::fmt::Write;

use isotailor_runtime::Pattern;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

/// The same pattern, without anchors.
pub(super) fn translate(pattern: &str) -> Option<String> {
    let hir = regex_syntax::parse(&Pattern::new(pattern).ok()?.to_regex()).ok()?;
    let mut out = String::new();
    write(&hir, &mut out);
    Some(out)
}

fn write(hir: &Hir, out: &mut String) {
    match hir.kind() {
        // XML Schema has no assertions.
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(bytes) => {
            String::from_utf8_lossy(&bytes.0).chars().for_each(|c| character(c, false, out));
        }
        HirKind::Class(Class::Unicode(class)) => ranges(class, out),
        HirKind::Class(Class::Bytes(class)) => {
            ranges(&class.to_unicode_class().unwrap_or_else(ClassUnicode::empty), out);
        }
        HirKind::Capture(capture) => write(&capture.sub, out),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write(part, out)),
        HirKind::Alternation(branches) => {
            for (index, branch) in branches.iter().enumerate() {
                out.push_str(if index == 0 { "(?:" } else { "|" });
                write(branch, out);
            }
            out.push(')');
        }
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let is_atom = matches!(sub.kind(), HirKind::Class(_) | HirKind::Alternation(_));
            out.push_str(if is_atom { "" } else { "(?:" });
            write(sub, out);
            out.push_str(if is_atom { "" } else { ")" });
            let _ = match max {
                Some(max) if max == min => write!(out, "{{{min}}}"),
                Some(max) => write!(out, "{{{min},{max}}}"),
                None => write!(out, "{{{min},}}"),
            };
        }
    }
}

fn ranges(class: &ClassUnicode, out: &mut String) {
    let mut class = class.clone();
    let is_negated = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
    if is_negated {
        class.negate();
    }
    if class.ranges().is_empty() {
        return out.push_str(if is_negated { r"[\s\S]" } else { r"[^\s\S]" });
    }
    out.push_str(if is_negated { "[^" } else { "[" });
    for range in class.ranges() {
        character(range.start(), true, out);
        if range.end() > range.start() {
            out.push('-');
            character(range.end(), true, out);
        }
    }
    out.push(']');
}

fn character(character: char, in_class: bool, out: &mut String) {
    if r"^$\.*+?()[]{}|".contains(character) || (in_class && character == '-') {
        out.extend(['\\', character]);
    } else if matches!(character, ' '..='~' | '\u{10000}'..) {
        // Dialects differ on how to escape what lies past U+FFFF, and all take it as it is.
        out.push(character);
    } else {
        let _ = write!(out, r"\u{:04X}", u32::from(character));
    }
}

#[cfg(test)]
mod tests {
    use super::translate;

    #[test]
    fn what_the_dialects_read_differently_is_spelled_out() {
        let cases = [
            ("US.+", r"US[^\u000A\u000D]{1,}"),
            ("^a$", r"\^a\$"),
            ("[a-f-[cd]]{2,3}", "[a-be-f]{2,3}"),
            (r"\s?", r"[\u0009-\u000A\u000D ]{0,1}"),
            (r"(ab){2}|[\-x]", r"(?:(?:ab){2}|[\-x])"),
            (r"[\s\S]", r"[\s\S]"),
        ];
        for (xsd, ecma) in cases {
            assert_eq!(translate(xsd).as_deref(), Some(ecma), "{xsd}");
        }
    }
}
