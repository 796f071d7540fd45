//! What a member amounts to once restrictions are applied. The emitter shapes Rust types by these
//! answers, and the runtime reads and writes those types by the same ones.

use super::{Content, Member, Occurs, Term, Types, Value};

impl Types {
    /// Whether a valid message can hold `member`, given its parent.
    pub fn is_live(&self, member: &Member) -> bool {
        match member.term {
            Term::Group(_) => self.live_members(member).next().is_some(),
            _ => member.allowed().max != Some(0),
        }
    }

    /// The members of `parent`'s type that a valid message can hold.
    pub fn live_members(&self, parent: &Member) -> impl Iterator<Item = &Member> + use<'_> {
        let members = self.of(parent).map_or(&[][..], |parent| &parent.members);
        members.iter().filter(|member| self.is_live(member))
    }

    /// The type of `member`'s value, with the facets of every restriction.
    pub fn value(&self, member: &Member) -> Option<Value> {
        let mut value = self.of(member)?.value()?.clone();
        member.restrictions.iter().for_each(|restriction| value.narrow(&restriction.facets));
        Some(value)
    }

    /// The only value that `member` may have, if it is fixed.
    pub fn fixed<'a>(&'a self, member: &'a Member) -> Option<&'a str> {
        let restricted = member.restrictions.iter().rev().map(|restriction| &restriction.facets);
        let schema = &self.of(member)?.value()?.facets;
        restricted.chain([schema]).find_map(|facets| facets.fixed.as_deref())
    }

    /// The child that stands for `member` in Rust: a choice's last branch, or the root element
    /// in a `Document`.
    pub fn stand_in(&self, member: &Member) -> Option<&Member> {
        let mut live = self.live_members(member);
        let only =
            live.next().filter(|only| only.allowed() == Occurs::ONE && live.next().is_none())?;
        let stands_in = match self.of(member)?.content {
            Content::Choice => true,
            Content::Sequence => member.namespace.is_some() && self.holds_elements(only),
            Content::Value(_) => false,
        };
        stands_in.then_some(only)
    }

    fn holds_elements(&self, member: &Member) -> bool {
        matches!(member.term, Term::Element(id) if self[id].value().is_none())
    }

    /// Whether `member` can be written in only one way, so that there is nothing to set.
    pub fn is_constant(&self, member: &Member) -> bool {
        match self.stand_in(member) {
            Some(inner) => self.is_constant(inner),
            None => self.fixed(member).is_some() && self.live_members(member).next().is_none(),
        }
    }

    /// Whether `member` of a sequence or value is both constant and mandatory, and so has no field.
    pub fn is_implied(&self, member: &Member) -> bool {
        member.allowed() == Occurs::ONE && self.is_constant(member)
    }
}
