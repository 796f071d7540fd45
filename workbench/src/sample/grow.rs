//! Grows elements from the members of a profile, within their multiplicities.

use std::{collections::BTreeSet, ptr};

use fastrand::Rng;
use isotailor_codegen::Profile;
use isotailor_runtime::tables::{Member, Process, Term, Types, Wildcard};

use super::{
    Attribute, Element, Sample, Values,
    content::{FOREIGN_TAG, contents, declares, flattened, is_choice, members, route},
    element::below,
    values::{Site, ValueSource},
};

/// Roughly the most bytes that a message grows to, whatever its multiplicities ask for.
const MOST_BYTES: usize = 64 << 20;

/// Which optional parts a message gets.
pub(super) enum Extent {
    Bare,
    /// One in each element that would be empty without it.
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
    pub kind: Values,
    bytes: usize,
}

impl<'p> Grower<'p> {
    pub(super) fn new(profile: &'p Profile, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let values = ValueSource::new(profile.message(), rng.fork());
        Self { profile, types: profile.types(), rng, values, kind: Values::default(), bytes: 0 }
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
        if matches!(extent, Extent::Minimal)
            && element.value.is_none()
            && element.children.is_empty()
        {
            let is_plain =
                |first: &&Member| !first.is_attribute() && !self.is_shunned(first, &Extent::Full);
            if let Some(first) = self.types.live_members(member).find(is_plain) {
                self.repeat(&mut element, first, 1, extent);
            }
        }
        element
    }

    /// A new value for `member`, if its type holds one.
    fn value(&mut self, member: &'p Member, path: &str) -> Option<String> {
        let type_name = self.types.of(member)?.schema_name();
        let value =
            self.values.draw(self.types.value(member)?, Site { type_name, path }, self.kind);
        self.bytes += value.len();
        Some(value)
    }

    /// Appends the content of `holder`, which is `parent`'s member or a group within it.
    fn fill(&mut self, parent: &mut Element, holder: &'p Member, extent: &mut Extent) {
        if !is_choice(self.types, holder) {
            for member in members(self.types, holder) {
                self.repeat(parent, member, 0, extent);
            }
        } else if let Some(branch) = self.branch(&parent.path, holder, extent) {
            self.repeat(parent, branch, 1, extent);
        }
    }

    fn branch(&mut self, path: &str, choice: &'p Member, extent: &Extent) -> Option<&'p Member> {
        let mut branches: Vec<_> = self.types.live_members(choice).collect();
        prefer(&mut branches, |branch| !matches!(branch.term, Term::Any(_)));
        prefer(&mut branches, |branch| !self.is_shunned(branch, extent));
        match extent {
            Extent::Towards(paths) => prefer(&mut branches, |b| self.leads_to(paths, path, b)),
            // ISO lists the usual way to say a thing first, and a proprietary one last.
            Extent::Bare | Extent::Minimal => branches.truncate(1),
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
                    && !self.is_shunned(member, extent));
            if !is_wanted || self.bytes > MOST_BYTES {
                break;
            }
            self.append(parent, member, extent);
        }
    }

    /// Whether to add `member` once more, after `count` times.
    fn wants(&mut self, path: &str, member: &Member, count: u32, extent: &Extent) -> bool {
        match extent {
            Extent::Bare | Extent::Minimal => false,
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

    /// Whether `member` must hold a wildcard that is best left out. A strict one needs another
    /// schema's element, and a full message is meant to be checked in full.
    fn is_shunned(&self, member: &Member, extent: &Extent) -> bool {
        let is_forced = |inner: &Member| inner.allowed().min > 0 && self.is_shunned(inner, extent);
        match (&member.term, members(self.types, member)) {
            (Term::Any(any), _) => any.process == Process::Strict || matches!(extent, Extent::Full),
            (_, branches) if is_choice(self.types, member) => branches.iter().all(is_forced),
            (_, inner) => inner.iter().any(is_forced),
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
        if is_choice(self.types, holder) {
            let rivals = members(self.types, holder);
            parent.children.retain(|child| !rivals.iter().any(|rival| is_part(rival, child)));
        }
        let copies = if member.is_removed() { member.occurs.min } else { member.allowed().min };
        for _ in 0..copies.max(1) {
            self.append(parent, member, &mut Extent::Bare);
            if self.bytes > MOST_BYTES {
                break;
            }
        }
    }

    /// Makes sure that `sample` has `path`.
    pub(super) fn add<'s>(
        &mut self,
        sample: &'s mut Sample,
        path: &str,
    ) -> Option<&'s mut Element> {
        self.bytes = 0;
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

/// Keeps the preferred `options`, unless there are none.
fn prefer<T>(options: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if options.iter().any(&is_preferred) {
        options.retain(is_preferred);
    }
}
