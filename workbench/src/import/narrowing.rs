//! States how a new multiplicity or type differs from the schema's. A publisher's type stands
//! alone, while a guideline only adds to the schema, so a facet that the type leaves out stays.

use isotailor_codegen::Place;
use isotailor_runtime::{
    ValueCheck,
    tables::{Occurs, Primitive, Value},
};

use super::draft::{Draft, Says, Subject};

impl Draft {
    pub(super) fn narrow_occurs(&mut self, subject: &Subject, base: &Place<'_>, new: Occurs) {
        let old = base.occurs();
        if new.max == Some(0) {
            return self.state(subject, Says::Removed);
        }
        if new.min != old.min {
            self.state(subject, Says::Min(new.min));
        }
        match new.max {
            _ if new.max == old.max => {}
            Some(max) => self.state(subject, Says::Max(max)),
            None => self.unplaced(
                subject,
                &format!("[{new}]"),
                &format!("{new} loosens {old}"),
            ),
        }
    }

    pub(super) fn narrow_value(&mut self, subject: &Subject, base: &Place<'_>, new: &Value) {
        let kind = new.primitive.as_str();
        let old = match base.value() {
            Some(old) if old.primitive == new.primitive => old,
            old => {
                let was = old.map_or("a block of elements", |old| old.primitive.as_str());
                return self.unplaced(subject, kind, &format!("{was} cannot become {kind}"));
            }
        };
        if let Some(fixed) = fixed(&old, new) {
            if old.facets.fixed.as_deref() != Some(fixed) {
                self.state(subject, Says::Facet("fixed", vec![fixed.into()]));
            }
            return;
        }
        let known: Vec<_> = old.facets.entries().collect();
        for (key, mut values) in new.facets.entries() {
            let before = known
                .iter()
                .find(|(known, _)| *known == key)
                .map_or(&[][..], |(_, all)| all);
            match key {
                "codes" => self.narrow_codes(subject, &old, values),
                "pattern" => {
                    values.retain(|pattern| !before.contains(pattern));
                    for pattern in values {
                        self.state(subject, Says::Facet(key, vec![pattern]));
                    }
                }
                _ if before == values || (key == "min_length" && values == ["0"]) => {}
                "white_space" => {
                    self.unplaced(subject, &values[0], "a guideline cannot set whiteSpace")
                }
                _ => self.state(subject, Says::Facet(key, values)),
            }
        }
    }

    /// One code that the schema forbids does not cost the others.
    fn narrow_codes(&mut self, subject: &Subject, old: &Value, mut codes: Vec<String>) {
        let check = ValueCheck::new(old.clone());
        codes.retain(|code| {
            let cause = check
                .check(code)
                .err()
                .map(|error| format!("the schema forbids a code: {error}"));
            cause
                .map(|cause| self.unplaced(subject, code, &cause))
                .is_none()
        });
        if !codes.is_empty()
            && old
                .facets
                .codes
                .as_ref()
                .is_none_or(|all| all.len() != codes.len())
        {
            self.state(subject, Says::Facet("codes", codes));
        }
    }
}

/// The one value that is left. XML Schema cannot enumerate booleans, so it fixes them by a pattern.
fn fixed<'v>(old: &Value, new: &'v Value) -> Option<&'v str> {
    if let Some(fixed) = &new.facets.fixed {
        return Some(fixed);
    }
    if new.primitive == Primitive::Boolean && new.facets != old.facets {
        let check = ValueCheck::new(new.clone());
        return match ["true", "1", "false", "0"].map(|text| check.check(text).is_ok()) {
            [true, true, false, false] => Some("true"),
            [false, false, true, true] => Some("false"),
            _ => None,
        };
    }
    match new.facets.codes.as_deref() {
        Some([only]) if new.facets.codes != old.facets.codes => Some(only),
        _ => None,
    }
}
