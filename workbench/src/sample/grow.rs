//! Grows elements from the members of a profile, within their multiplicities.

use std::{collections::BTreeSet, ptr};

use fastrand::Rng;
use isotailor_codegen::Profile;
use isotailor_runtime::tables::{Content, Member, Primitive, Process, Term, Types, Wildcard};

use super::{
    Attribute, Element, Sample,
    content::{FOREIGN_TAG, contents, declares, flattened, members, route},
    element::below,
    values::{Site, ValueSource},
};

/// Roughly the most bytes that a message grows to, whatever its multiplicities ask for.
const MOST_BYTES: usize = 64 << 20;

/// Which optional parts a message gets.
pub(super) enum Extent {
    Minimal,
    Full,
    /// Each with this chance.
    Random(f64),
    /// Those that lead to these paths. A path leaves the set when it is reached.
    Towards(BTreeSet<String>),
}

pub(super) struct Grower<'p> {
    profile: &'p Profile,
    types: &'p Types,
    pub rng: Rng,
    pub values: ValueSource,
    bytes: usize,
}

impl<'p> Grower<'p> {
    pub(super) fn new(profile: &'p Profile, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let values = ValueSource::new(profile.message(), rng.fork());
        Self { profile, types: profile.types(), rng, values, bytes: 0 }
    }

    pub(super) fn message(&mut self, extent: &mut Extent) -> Sample {
        self.bytes = 0;
        self.values.start_message();
        let header = self.profile.header();
        let header = header.map(|header| self.element(header.member(), "/AppHdr".into(), extent));
        Sample { header, document: self.element(self.profile.document(), String::new(), extent) }
    }

    fn element(&mut self, member: &'p Member, path: String, extent: &mut Extent) -> Element {
        if let Extent::Towards(paths) = extent {
            paths.remove(&path);
        }
        self.bytes += size_of::<Element>() + path.len();
        let (namespace, value) = (member.namespace.clone(), self.value(member, &path));
        let mut element = Element { namespace, path, value, ..Element::new(&member.tag) };
        self.fill(&mut element, member, extent);
        element
    }

    /// A new value for `member`, if its type holds one.
    pub(super) fn value(&mut self, member: &'p Member, path: &str) -> Option<String> {
        let type_name = self.types.of(member)?.schema_name();
        let value = self.values.draw(self.types.value(member)?, Site { type_name, path });
        self.bytes += value.len();
        Some(value)
    }

    /// Appends the content of `holder`, which is `parent`'s member or a group within it.
    fn fill(&mut self, parent: &mut Element, holder: &'p Member, extent: &mut Extent) {
        if !self.is_choice(holder) {
            for member in members(self.types, holder) {
                self.repeat(parent, member, 0, extent);
            }
        } else if let Some(branch) = self.branch(&parent.path, holder, extent) {
            self.repeat(parent, branch, 1, extent);
        }
    }

    fn is_choice(&self, holder: &Member) -> bool {
        self.types.of(holder).is_some_and(|declared| declared.content == Content::Choice)
    }

    fn branch(&mut self, path: &str, choice: &'p Member, extent: &Extent) -> Option<&'p Member> {
        let mut branches: Vec<_> = self.types.live_members(choice).collect();
        prefer(&mut branches, |branch| !matches!(branch.term, Term::Any(_)));
        prefer(&mut branches, |branch| !self.needs_foreign_schema(branch));
        match extent {
            Extent::Towards(paths) => prefer(&mut branches, |b| self.leads_to(paths, path, b)),
            // ISO lists the usual way to say a thing first, and a proprietary one last.
            Extent::Minimal => branches.truncate(1),
            Extent::Full => prefer(&mut branches, |branch| !branch.tag.starts_with("Prtry")),
            Extent::Random(_) => {}
        }
        self.rng.choice(branches)
    }

    fn repeat(&mut self, parent: &mut Element, member: &'p Member, min: u32, extent: &mut Extent) {
        if !self.types.is_live(member) {
            return;
        }
        let occurs = member.allowed();
        for count in 0..occurs.max.unwrap_or(u32::MAX) {
            let is_wanted = count < occurs.min.max(min)
                || (self.wants(&parent.path, member, count, extent)
                    && !self.needs_foreign_schema(member));
            if !is_wanted || self.bytes > MOST_BYTES {
                break;
            }
            self.append(parent, member, extent);
        }
    }

    /// Whether to add `member` once more, after `count` times.
    fn wants(&mut self, path: &str, member: &Member, count: u32, extent: &Extent) -> bool {
        match extent {
            Extent::Minimal => false,
            Extent::Full => count == 0,
            Extent::Random(chance) => count < 3 && self.rng.f64() < chance / f64::from(count + 1),
            Extent::Towards(paths) => count < 2 && self.leads_to(paths, path, member),
        }
    }

    fn leads_to(&self, paths: &BTreeSet<String>, parent: &str, member: &Member) -> bool {
        let path = match member.term {
            Term::Any(_) => return false,
            Term::Attribute(_) => below(parent, &format!("@{}", member.tag)),
            Term::Element(_) if member.namespace.is_none() => below(parent, &member.tag),
            _ => return self.types.live_members(member).any(|m| self.leads_to(paths, parent, m)),
        };
        paths.contains(&path)
            || paths.range(format!("{path}/")..format!("{path}0")).next().is_some()
    }

    /// Whether `member` must hold a strict wildcard, which only another schema's element can fill.
    fn needs_foreign_schema(&self, member: &Member) -> bool {
        let needs = |inner: &Member| inner.allowed().min > 0 && self.needs_foreign_schema(inner);
        match (&member.term, members(self.types, member)) {
            (Term::Any(wildcard), _) => wildcard.process == Process::Strict,
            (_, branches) if self.is_choice(member) => branches.iter().all(needs),
            (_, inner) => inner.iter().any(needs),
        }
    }

    fn append(&mut self, parent: &mut Element, member: &'p Member, extent: &mut Extent) {
        match &member.term {
            Term::Group(_) => self.fill(parent, member, extent),
            Term::Any(wildcard) => {
                self.bytes += size_of::<Element>() + parent.path.len();
                let namespace = Some(self.foreign_namespace(wildcard));
                let path = parent.path.clone();
                parent.children.push(Element { namespace, path, ..Element::new(FOREIGN_TAG) });
            }
            Term::Attribute(_) => {
                let path = below(&parent.path, &format!("@{}", member.tag));
                let value = self.value(member, &path).unwrap_or_default();
                parent.attributes.push(Attribute { name: member.tag.clone(), value });
            }
            Term::Element(_) => {
                let is_root = ptr::eq(member, self.profile.root().member());
                let has_no_step = is_root || member.namespace.is_some();
                let path = if has_no_step {
                    parent.path.clone()
                } else {
                    below(&parent.path, &member.tag)
                };
                parent.children.push(self.element(member, path, extent));
            }
        }
    }

    fn foreign_namespace(&self, wildcard: &Wildcard) -> String {
        match wildcard.namespaces.first().map(String::as_str) {
            Some("##any" | "##other") | None => "urn:example:foreign".into(),
            Some("##targetNamespace") => {
                self.profile.document().namespace.clone().unwrap_or_default()
            }
            Some("##local") => String::new(),
            Some(namespace) => namespace.into(),
        }
    }

    /// The first child of `parent` at `step`, made if there is none. For an attribute, `parent`.
    pub(super) fn child<'e>(
        &mut self,
        mut parent: &'e mut Element,
        mut declared: &'p Member,
        step: &str,
    ) -> Option<(&'e mut Element, &'p Member)> {
        let mut holder = declared;
        for member in route(self.types, declared, step)? {
            self.put(parent, holder, member);
            let order = contents(self.types, declared);
            parent
                .children
                .sort_by_cached_key(|child| order.iter().position(|m| declares(m, child)));
            holder = member;
            if matches!(member.term, Term::Element(_)) {
                parent = parent.children.iter_mut().find(|child| declares(member, child))?;
                declared = member;
            }
        }
        Some((parent, holder))
    }

    /// Gives `parent` this member of `holder`, if it lacks it.
    fn put(&mut self, parent: &mut Element, holder: &'p Member, member: &'p Member) {
        let is_part = |whole: &'p Member, child: &Element| {
            flattened(self.types, whole).iter().any(|part| declares(part, child))
        };
        let is_there = parent.children.iter().any(|child| is_part(member, child))
            || (member.is_attribute() && parent.attributes.iter().any(|a| a.name == member.tag));
        if is_there {
            return;
        }
        if self.is_choice(holder) {
            let rivals = members(self.types, holder);
            parent.children.retain(|child| !rivals.iter().any(|rival| is_part(rival, child)));
        }
        let copies = if member.is_removed() { member.occurs.min } else { member.allowed().min };
        for _ in 0..copies.max(1) {
            if self.bytes <= MOST_BYTES {
                self.append(parent, member, &mut Extent::Minimal);
            }
        }
    }

    /// Points every IDREF at an ID of the message, which gets one if it has none.
    pub(super) fn link_references(&mut self, sample: &mut Sample) {
        let is_of = |primitive, declared: &isotailor_runtime::tables::Type| {
            declared.value().is_some_and(|value| value.primitive == primitive)
        };
        if !self.types.iter().any(|(_, declared)| is_of(Primitive::IdRef, declared)) {
            return;
        }
        let places = self.profile.root().and_below();
        let paths_of = |primitive| -> BTreeSet<&str> {
            let is_wanted = |declared| is_of(primitive, declared);
            let found = places.iter().filter(|place| place.declared_type().is_some_and(is_wanted));
            found.map(|place| place.path()).collect()
        };
        let (ids, references) = (paths_of(Primitive::Id), paths_of(Primitive::IdRef));
        let mut target = None;
        edit_values(sample, &ids, |id| drop(target.get_or_insert(id.clone())));
        let mut is_needed = false;
        edit_values(sample, &references, |_| is_needed = true);
        let nearest = ids.iter().min_by_key(|path| path.matches('/').count());
        if let (true, None, Some(path)) = (is_needed, &target, nearest) {
            self.add(sample, path);
            edit_values(sample, &ids, |id| drop(target.get_or_insert(id.clone())));
        }
        if let Some(target) = target {
            edit_values(sample, &references, |reference| reference.clone_from(&target));
        }
    }

    pub(super) fn add<'s>(
        &mut self,
        sample: &'s mut Sample,
        path: &str,
    ) -> Option<&'s mut Element> {
        let (mut element, mut member, steps) = match path.strip_prefix("/AppHdr") {
            Some(steps) => (sample.header.as_mut()?, self.profile.header()?.member(), steps),
            None => (sample.root_mut(), self.profile.root().member(), path),
        };
        for step in steps.split('/').filter(|step| !step.is_empty()) {
            (element, member) = self.child(element, member, step)?;
        }
        Some(element)
    }
}

fn edit_values(sample: &mut Sample, paths: &BTreeSet<&str>, mut edit: impl FnMut(&mut String)) {
    sample.edit_each(|element| {
        for attribute in &mut element.attributes {
            if paths.contains(&*below(&element.path, &format!("@{}", attribute.name))) {
                edit(&mut attribute.value);
            }
        }
        element.value.iter_mut().filter(|_| paths.contains(&*element.path)).for_each(&mut edit);
    });
}

/// Keeps the preferred `options`, unless there are none.
fn prefer<T>(options: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if options.iter().any(&is_preferred) {
        options.retain(is_preferred);
    }
}
