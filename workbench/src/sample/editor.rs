//! Edits a sample at the paths of a rule, within what the schema allows.
//!
//! It selects without regard to conditions in brackets. That can make an edit useless, but never
//! wrong, since only the validator decides whether an edit is kept.

use isotailor_codegen::Profile;
use isotailor_runtime::rule::{Axis, Expression, Origin, Path, Step};

use super::{
    Sample, Values,
    address::Address,
    content::{choice_of, contents, declares},
    element::below,
    grow::Grower,
    values::Site,
};

pub(super) struct Editor<'e, 'p> {
    pub profile: &'p Profile,
    pub grower: &'e mut Grower<'p>,
    pub sample: Sample,
}

impl Editor<'_, '_> {
    pub(super) fn root(&self) -> Address {
        let (document, root) = (self.profile.document(), self.profile.root());
        let outermost = Address::default().child(&document.tag, 0);
        if std::ptr::eq(document, root.member()) {
            outermost
        } else {
            outermost.child(root.tag(), 0)
        }
    }

    fn origins(&self, origin: &Origin, at: &Address) -> Vec<Address> {
        match origin {
            Origin::Root => vec![self.root()],
            Origin::Document => vec![Address::default().child(&self.sample.document.tag, 0)],
            Origin::Header => vec![Address::default().child("AppHdr", 0)],
            Origin::Nodes(nodes, _) => self.select(nodes, at),
            _ => vec![at.clone()],
        }
    }

    /// What `nodes` may select. An expression of another type selects nothing.
    pub(super) fn select(&self, nodes: &Expression, at: &Address) -> Vec<Address> {
        match nodes {
            Expression::Path(path) => self.follow(&path.origin, &path.steps, at),
            Expression::Union(all) => all.iter().flat_map(|one| self.select(one, at)).collect(),
            _ => Vec::new(),
        }
    }

    pub(super) fn follow(&self, origin: &Origin, steps: &[Step], at: &Address) -> Vec<Address> {
        steps.iter().fold(self.origins(origin, at), |from, step| {
            from.iter().flat_map(|from| self.step(from, step)).collect()
        })
    }

    fn step(&self, from: &Address, step: &Step) -> Vec<Address> {
        let all = match &step.axis {
            Axis::Parent => Vec::from_iter(from.parent()),
            Axis::Descendants => from.clone().and_below(&self.sample),
            Axis::AnyChild => from.children(&self.sample),
            Axis::Child(step) => from.named(step, &self.sample),
            _ => vec![from.clone()],
        };
        match position(step) {
            Some(nth) => Vec::from_iter(all.into_iter().nth(nth)),
            None => all,
        }
    }

    /// One node that `path` selects, made if there is none.
    pub(super) fn reach(&mut self, path: &Path, at: &Address) -> Option<Address> {
        let mut node = self.origins(&path.origin, at).into_iter().next()?;
        for step in &path.steps {
            if let Axis::Child(tag) = &step.axis {
                let member = node.member(&self.sample, self.profile)?;
                self.grower.child(node.element_mut(&mut self.sample)?, member, tag)?;
                let present = node.named(tag, &self.sample);
                for _ in present.len()..=position(step).unwrap_or(0).min(MOST_COPIES) {
                    self.duplicate(present.last()?);
                }
            }
            let found = self.step(&node, step);
            node = self.grower.rng.choice(found)?;
            conditions(step).for_each(|condition| self.make(condition, true, &node));
        }
        Some(node)
    }

    pub(super) fn duplicate(&mut self, node: &Address) -> Option<()> {
        let copy = node.element(&self.sample)?.clone();
        let siblings = &mut node.parent()?.element_mut(&mut self.sample)?.children;
        let last = siblings.iter().rposition(|sibling| sibling.tag == copy.tag)?;
        siblings.insert(last + 1, copy);
        Some(())
    }

    /// Takes `node` away. A rival takes a branch's place, and a mandatory part takes its parent along.
    pub(super) fn remove(&mut self, node: &Address) -> Option<()> {
        let (above, types) = (node.parent()?, self.profile.types());
        let member = node.member(&self.sample, self.profile)?;
        let declared = above.member(&self.sample, self.profile)?;
        let parent = above.element_mut(&mut self.sample)?;
        let namesakes = parent.children.iter().enumerate().filter(|(_, c)| declares(member, c));
        let indexes: Vec<_> = namesakes.map(|(index, _)| index).collect();
        let choice = choice_of(types, declared, member);
        let needed = (member.allowed().min as usize).max(usize::from(choice.is_some()));
        if member.is_attribute() && member.allowed().min == 0 {
            parent.attributes.retain(|attribute| attribute.name != member.tag);
        } else if indexes.len() > needed {
            parent.children.remove(*indexes.get(node.nth())?);
        } else {
            let rivals = choice.iter().flat_map(|choice| contents(types, choice)).filter(|rival| {
                types.is_live(rival) && !rival.tag.is_empty() && rival.tag != member.tag
            });
            let Some(rival) = self.grower.rng.choice(Vec::from_iter(rivals)) else {
                return self.remove(&above);
            };
            self.grower.child(parent, declared, &rival.tag)?;
        }
        Some(())
    }

    /// Gives `node` the first value that its type and `accepts` allow, of `hints` and of new ones.
    /// Those are drawn to match `pattern` too.
    pub(super) fn set(
        &mut self,
        node: &Address,
        hints: &[String],
        pattern: Option<&str>,
        accepts: &dyn Fn(&str) -> bool,
    ) -> Option<()> {
        let (member, types) = (node.member(&self.sample, self.profile)?, self.profile.types());
        let mut value = types.value(member)?;
        value.facets.patterns.extend(pattern.map(Into::into));
        let path = below(&node.parent()?.element(&self.sample)?.path, node.step());
        let site = Site { type_name: types.of(member)?.schema_name(), path: &path };
        let source = &mut self.grower.values;
        let found = (0..hints.len() + DRAWS).find_map(|index| {
            let kind =
                if index < hints.len() + DRAWS / 4 { Values::Plausible } else { Values::Random };
            let hint = hints.get(index).cloned();
            let text = hint.unwrap_or_else(|| source.draw(value.clone(), site, kind));
            (accepts(&text) && source.allows(value.clone(), &text)).then_some(text)
        });
        *node.value_mut(&mut self.sample)? = found?;
        Some(())
    }
}

/// The most copies that one edit makes of an element.
pub(super) const MOST_COPIES: usize = 1000;

/// How many new values are tried for one node.
const DRAWS: usize = 24;

/// The index from 0 that a step such as `Leg[2]` asks for.
fn position(step: &Step) -> Option<usize> {
    let [Expression::Number(number)] = &step.predicates[..] else { return None };
    number.as_str().parse::<usize>().ok()?.checked_sub(1)
}

/// The conditions in brackets, but not a position.
pub(super) fn conditions(step: &Step) -> impl Iterator<Item = &Expression> {
    step.predicates.iter().filter(|predicate| !matches!(predicate, Expression::Number(_)))
}
