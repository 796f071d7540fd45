//! The values inside a generated type, whatever its shape.
//!
//! A choice that one guideline cuts to a single branch is still an enum under another. Taking the
//! values below a field reads both alike.

use isotailor_runtime::{
    Decimal, RawXml,
    typed::{Content, Visitor},
};

use crate::dtc::model::{Measure, Quantity};

/// Every value below `content`, in the order of the message.
pub(super) fn all(content: &impl Content) -> Vec<&str> {
    struct Values<'a>(Vec<&'a str>);

    impl<'a> Visitor<'a> for Values<'a> {
        fn child(&mut self, _: u32, content: &'a dyn Content) {
            content.visit(self);
        }

        fn text(&mut self, text: &'a str) {
            self.0.push(text);
        }

        fn raw(&mut self, _: &'a RawXml) {}
    }

    let mut values = Values(Vec::new());
    content.visit(&mut values);
    values.0
}

/// The first of them: a choice's code, date or proprietary id.
pub(super) fn first(content: &impl Content) -> Option<&str> {
    all(content).first().copied()
}

pub(super) fn owned(content: &impl Content) -> Option<String> {
    first(content).map(Into::into)
}

/// A quantity from the two branches that DTC uses, negative if `side` is short.
pub(super) fn quantity(
    side: &impl Content,
    units: Option<&impl Content>,
    face_amount: Option<&impl Content>,
) -> Option<Quantity> {
    let (measure, text) = match units {
        Some(units) => (Measure::Units, first(units)?),
        None => (Measure::FaceAmount, first(face_amount?)?),
    };
    let value: Decimal = text.parse().ok()?;
    Some(Quantity { measure, value: if first(side) == Some("SHOR") { -value } else { value } })
}

/// The code of a balance's side, and its size.
pub(super) fn signed(value: &Decimal) -> (&'static str, Decimal) {
    if value.is_negative() { ("SHOR", -value.clone()) } else { ("LONG", value.normalized()) }
}

/// `text` in the characters that every text of an answer may have, and cut to `length`.
pub(super) fn plain(text: &str, length: usize) -> String {
    let fit = |character: char| match character {
        '`' | '"' => '\'',
        _ if character.is_ascii_alphanumeric() || "-?:().,'+ ".contains(character) => character,
        _ => '.',
    };
    text.chars().take(length).map(fit).collect()
}
