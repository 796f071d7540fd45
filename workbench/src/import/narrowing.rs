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
            None => self.unplaced(subject, &format!("[{new}]"), &format!("{new} loosens {old}")),
        }
    }

    pub(super) fn narrow_value(&mut self, subject: &Subject, base: &Place<'_>, new: &Value) {
        let kind = new.primitive.as_str();
        let Some(old) = base.value() else {
            return self.unplaced(subject, kind, "a block of elements cannot become a value");
        };
        if let Some(fixed) = fixed(&old, new) {
            if old.facets.fixed.as_deref() != Some(fixed) {
                self.state(subject, Says::Facet("fixed", vec![fixed.into()]));
            }
            return;
        }
        if new.primitive == Primitive::String
            && let Some(codes) = &new.facets.codes
        {
            let codes = self.within_own_facets(subject, new, codes);
            return self.narrow_codes(subject, &old, codes);
        }
        let is_same_kind = old.primitive == new.primitive;
        if !is_same_kind {
            let cause = format!(
                "{} cannot become {kind}; only patterns carry over",
                old.primitive.as_str()
            );
            let facets =
                new.facets.entries().map(|(key, all)| format!("\n{key} {}", all.join(" ")));
            self.unplaced(subject, &(kind.to_owned() + &facets.collect::<String>()), &cause);
        }
        let known: Vec<_> = old.facets.entries().collect();
        for (key, mut values) in new.facets.entries() {
            let before =
                known.iter().find(|(known, _)| *known == key).map_or(&[][..], |(_, all)| all);
            match key {
                "pattern" => {
                    values.retain(|pattern| !before.contains(pattern));
                    for pattern in values {
                        self.state(subject, Says::Facet(key, vec![pattern]));
                    }
                }
                _ if !is_same_kind || before == values => {}
                "min_length" if values == ["0"] => {}
                "codes" => self.narrow_codes(subject, &old, values),
                "white_space" => {
                    self.unplaced(subject, &values[0], "a guideline cannot set whiteSpace")
                }
                _ => self.state(subject, Says::Facet(key, values)),
            }
        }
    }

    /// Beside a list of codes, a length or a pattern can only strike some of them out.
    fn within_own_facets(
        &mut self,
        subject: &Subject,
        new: &Value,
        codes: &[String],
    ) -> Vec<String> {
        let check = ValueCheck::new(new.clone());
        let kept: Vec<_> = codes.iter().filter(|code| check.check(code).is_ok()).cloned().collect();
        let Some(Err(error)) =
            codes.first().filter(|_| kept.is_empty()).map(|code| check.check(code))
        else {
            return kept;
        };
        self.unplaced(
            subject,
            &error.to_string(),
            "the type's other facets forbid all its codes, and are left out",
        );
        codes.to_vec()
    }

    /// One code that the schema forbids does not cost the others.
    fn narrow_codes(&mut self, subject: &Subject, old: &Value, mut codes: Vec<String>) {
        let check = ValueCheck::new(old.clone());
        codes.retain(|code| {
            let cause =
                check.check(code).err().map(|error| format!("the schema forbids a code: {error}"));
            cause.map(|cause| self.unplaced(subject, code, &cause)).is_none()
        });
        if !codes.is_empty() && old.facets.codes.as_ref().is_none_or(|all| all.len() != codes.len())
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
