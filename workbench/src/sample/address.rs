//! Names one element or attribute of a sample, in a way that survives edits to its neighbours.

use isotailor_codegen::Profile;
use isotailor_runtime::tables::Member;

use super::{
    Element, Sample,
    content::{contents, declares},
};

/// Steps from outside the message: a tag or `@name`, and an index among its namesakes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address(Vec<(String, usize)>);

impl Address {
    /// Reads a finding's path.
    pub(super) fn of_finding(path: &str) -> Self {
        let steps = path.split('/').filter(|step| !step.is_empty()).map(|step| {
            let (tag, index) = step.split_once('[').unwrap_or((step, ""));
            let index: usize = index.trim_end_matches(']').parse().unwrap_or(1);
            (tag.to_owned(), index.saturating_sub(1))
        });
        Self(steps.collect())
    }

    pub(super) fn child(&self, step: &str, nth: usize) -> Self {
        Self([&self.0[..], &[(step.into(), nth)]].concat())
    }

    pub(super) fn parent(&self) -> Option<Self> {
        self.0.split_last().map(|(_, above)| Self(above.into())).filter(|above| !above.0.is_empty())
    }

    pub(super) fn step(&self) -> &str {
        self.0.last().map_or("", |last| &last.0)
    }

    pub(super) fn nth(&self) -> usize {
        self.0.last().map_or(0, |last| last.1)
    }

    pub(super) fn is_within(&self, other: &Self) -> bool {
        self.0.starts_with(&other.0)
    }

    pub(super) fn element<'s>(&self, sample: &'s Sample) -> Option<&'s Element> {
        let ((tag, _), steps) = self.0.split_first()?;
        steps
            .iter()
            .try_fold(sample.parts().find(|part| part.tag == *tag)?, |parent, (tag, nth)| {
                parent.children.iter().filter(|child| child.tag == *tag).nth(*nth)
            })
    }

    pub(super) fn element_mut<'s>(&self, sample: &'s mut Sample) -> Option<&'s mut Element> {
        let ((tag, _), steps) = self.0.split_first()?;
        let mut parts = sample.header.iter_mut().chain([&mut sample.document]);
        steps.iter().try_fold(parts.find(|part| part.tag == *tag)?, |parent, (tag, nth)| {
            parent.children.iter_mut().filter(|child| child.tag == *tag).nth(*nth)
        })
    }

    pub(super) fn value<'s>(&self, sample: &'s Sample) -> Option<&'s str> {
        let Some(name) = self.step().strip_prefix('@') else {
            return self.element(sample)?.value.as_deref();
        };
        let attributes = &self.parent()?.element(sample)?.attributes;
        attributes.iter().find(|own| own.name == name).map(|own| own.value.as_str())
    }

    pub(super) fn value_mut<'s>(&self, sample: &'s mut Sample) -> Option<&'s mut String> {
        let Some(name) = self.step().strip_prefix('@') else {
            return self.element_mut(sample)?.value.as_mut();
        };
        let attributes = &mut self.parent()?.element_mut(sample)?.attributes;
        attributes.iter_mut().find(|own| own.name == name).map(|own| &mut own.value)
    }

    /// The member that declares what is here.
    pub(super) fn member<'p>(&self, sample: &Sample, profile: &'p Profile) -> Option<&'p Member> {
        let Some(parent) = self.parent() else {
            let is_document = self.step() == profile.document().tag;
            return if is_document {
                Some(profile.document())
            } else {
                Some(profile.header()?.member())
            };
        };
        let mut members = contents(profile.types(), parent.member(sample, profile)?).into_iter();
        match (self.step().strip_prefix('@'), self.element(sample)) {
            (Some(name), _) => members.find(|member| member.is_attribute() && member.tag == name),
            (None, element) => members.find(|member| element.is_some_and(|e| declares(member, e))),
        }
    }

    /// The child elements, with an extension's `Document` left out as paths leave it out.
    pub(super) fn children(&self, sample: &Sample) -> Vec<Self> {
        let (mut found, mut counts) = (Vec::new(), std::collections::HashMap::new());
        for child in self.element(sample).iter().flat_map(|parent| &parent.children) {
            let nth = counts.entry(&child.tag).and_modify(|nth| *nth += 1).or_insert(0);
            let address = self.child(&child.tag, *nth);
            found.extend(if child.namespace.is_some() {
                address.children(sample)
            } else {
                vec![address]
            });
        }
        found
    }

    /// The children or the attribute at `step`.
    pub(super) fn named(&self, step: &str, sample: &Sample) -> Vec<Self> {
        if step.starts_with('@') {
            return Vec::from_iter(
                Some(self.child(step, 0)).filter(|own| own.value(sample).is_some()),
            );
        }
        self.children(sample).into_iter().filter(|child| child.step() == step).collect()
    }

    pub(super) fn and_below(self, sample: &Sample) -> Vec<Self> {
        let below = self.children(sample).into_iter().flat_map(|child| child.and_below(sample));
        [self].into_iter().chain(below).collect()
    }
}
