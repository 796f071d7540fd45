//! Relates an element's children to the members of its type, through nested groups.

use isotailor_runtime::tables::{Content, Member, Term, Types};

use super::Element;

/// The members that `holder`'s type lists.
pub(super) fn members<'p>(types: &'p Types, holder: &Member) -> &'p [Member] {
    types.of(holder).map_or(&[], |declared| &declared.members)
}

/// `member` itself, or for a group all that it holds.
pub(super) fn flattened<'p>(types: &'p Types, member: &'p Member) -> Vec<&'p Member> {
    match member.term {
        Term::Group(_) => contents(types, member),
        _ => vec![member],
    }
}

/// The attributes, elements and wildcards of `holder`, in order.
pub(super) fn contents<'p>(types: &'p Types, holder: &Member) -> Vec<&'p Member> {
    members(types, holder).iter().flat_map(|member| flattened(types, member)).collect()
}

/// Whether `member` is what a sampler made `element` from.
pub(super) fn declares(member: &Member, element: &Element) -> bool {
    match member.term {
        Term::Element(_) => member.tag == element.tag && member.namespace == element.namespace,
        Term::Any(_) => element.tag == FOREIGN_TAG,
        Term::Attribute(_) | Term::Group(_) => false,
    }
}

/// The tag of what fills a wildcard.
pub(super) const FOREIGN_TAG: &str = "Foreign";

/// The members from `holder`'s type down to the one for `step`. Those before the last are groups,
/// or an extension's `Document`.
pub(super) fn route<'p>(types: &'p Types, holder: &Member, step: &str) -> Option<Vec<&'p Member>> {
    let (is_attribute, tag) = step.strip_prefix('@').map_or((false, step), |tag| (true, tag));
    members(types, holder).iter().find_map(|member| {
        if matches!(member.term, Term::Group(_)) || member.namespace.is_some() {
            return Some([vec![member], route(types, member, step)?].concat());
        }
        (member.tag == tag && member.is_attribute() == is_attribute).then(|| vec![member])
    })
}

pub(super) fn is_choice(types: &Types, holder: &Member) -> bool {
    types.of(holder).is_some_and(|declared| declared.content == Content::Choice)
}

/// The choice that cannot do without `member` once that is chosen: `holder`, or a group within it.
pub(super) fn choice_of<'p>(
    types: &'p Types,
    holder: &'p Member,
    member: &Member,
) -> Option<&'p Member> {
    let holds = |inner: &&Member| flattened(types, inner).iter().any(|m| std::ptr::eq(*m, member));
    let inner = members(types, holder).iter().find(holds)?;
    let is_group = matches!(inner.term, Term::Group(_));
    let is_needed = is_choice(types, holder) && (!is_group || member.allowed().min > 0);
    is_group.then(|| choice_of(types, inner, member)).flatten().or(is_needed.then_some(holder))
}
