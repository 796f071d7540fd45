//! An element or attribute at one path. Nested groups and an extension's `Document` have no place,
//! just as paths leave them out.

use std::{borrow::Cow, rc::Rc};

use isotailor_runtime::tables::{Content, Member, Occurs, Restriction, Term, Type, Value};

use super::Profile;
use crate::error::suggest;

/// An element or attribute at one path of a [`Profile`].
#[derive(Clone)]
pub struct Place<'p> {
    profile: &'p Profile,
    member: &'p Member,
    path: Rc<str>,
    parent: Option<Rc<Place<'p>>>,
    /// The members' indexes from the parent's type down to this member.
    hops: Vec<usize>,
    /// The member whose type lists this one.
    holder: Option<&'p Member>,
}

/// Why a path leads nowhere.
pub(super) struct Miss {
    /// The bytes of the path that are at fault.
    pub step: std::ops::Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl<'p> Place<'p> {
    pub(super) fn root(profile: &'p Profile) -> Self {
        let document = profile.document();
        let root = profile.types().stand_in(document);
        let hops = if root.is_some() { vec![0] } else { Vec::new() };
        Self {
            profile,
            member: root.unwrap_or(document),
            path: "".into(),
            parent: None,
            hops,
            holder: None,
        }
    }

    pub(super) fn header(profile: &'p Profile, member: &'p Member) -> Self {
        Self {
            profile,
            member,
            path: "/AppHdr".into(),
            parent: None,
            hops: Vec::new(),
            holder: None,
        }
    }

    /// Its path, as a guideline writes it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its XML tag.
    pub fn tag(&self) -> &'p str {
        &self.member.tag
    }

    /// The last step of its path: its tag, after `@` for an attribute.
    pub fn step(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Its business name.
    pub fn name(&self) -> Cow<'p, str> {
        self.profile.dictionary.name(self.tag())
    }

    /// The other names that guidelines give it.
    pub fn synonyms(&self) -> &'p [String] {
        self.profile.synonyms_at(self.path()).unwrap_or_default()
    }

    /// Its entry in the tables, with the schema's multiplicity.
    pub fn member(&self) -> &'p Member {
        self.member
    }

    /// Its type, with the schema's facets.
    pub fn declared_type(&self) -> Option<&'p Type> {
        self.profile.types().of(self.member)
    }

    /// What guidelines say of it, inherited ones first.
    pub fn restrictions(&self) -> &'p [Restriction] {
        &self.member.restrictions
    }

    /// Its multiplicity after restrictions. For a branch, that is once the branch is chosen.
    pub fn occurs(&self) -> Occurs {
        self.member.allowed()
    }

    /// The type of its value after restrictions, if it has a value.
    pub fn value(&self) -> Option<Value> {
        self.profile.types().value(self.member)
    }

    /// Whether a guideline removes it, or an element that holds it.
    pub fn is_removed(&self) -> bool {
        self.removed_at().is_some()
    }

    pub(super) fn removed_at(&self) -> Option<&Self> {
        self.parent().and_then(Self::removed_at).or(self.member.is_removed().then_some(self))
    }

    /// Whether it is a branch of a choice.
    pub fn is_branch(&self) -> bool {
        self.holder_type().is_some_and(|holder| holder.content == Content::Choice)
    }

    pub(super) fn holder(&self) -> Option<&'p Member> {
        self.holder
    }

    fn holder_type(&self) -> Option<&'p Type> {
        self.profile.types().of(self.holder?)
    }

    /// For the root element of an extension, the extension's id.
    pub fn extension(&self) -> Option<&'p str> {
        self.holder?.message().filter(|_| self.parent.is_some() && self.hops.len() > 1)
    }

    /// The element that holds it.
    pub fn parent(&self) -> Option<&Self> {
        self.parent.as_deref()
    }

    /// Its attributes and elements in order, removed ones too.
    pub fn children(&self) -> Vec<Self> {
        self.children_where(&|_| true)
    }

    fn children_where(&self, is_wanted: &dyn Fn(&Member) -> bool) -> Vec<Self> {
        let (mut children, parent) =
            (Vec::new(), std::cell::LazyCell::new(|| Rc::new(self.clone())));
        self.profile.each_child(self.member, &mut Vec::new(), &mut |holder, member, hops| {
            if is_wanted(member) {
                let separator = if self.path.is_empty() { "" } else { "/" };
                let sign = if member.is_attribute() { "@" } else { "" };
                let path = [self.path(), separator, sign, &member.tag].concat().into();
                let (parent, holder) = (Some(Rc::clone(&parent)), Some(holder));
                children.push(Self {
                    profile: self.profile,
                    member,
                    path,
                    parent,
                    hops: hops.into(),
                    holder,
                });
            }
        });
        children
    }

    /// Several versions of one extension can each have a child of one tag.
    pub(super) fn children_named(&self, step: &str) -> Vec<Self> {
        let (is_attribute, tag) = step.strip_prefix('@').map_or((false, step), |tag| (true, tag));
        self.children_where(&|member| member.tag == tag && member.is_attribute() == is_attribute)
    }

    /// This place and all below it that are not removed, each parent before its children.
    pub fn and_below(&self) -> Vec<Self> {
        let (mut places, mut pending) = (Vec::new(), vec![self.clone()]);
        while let Some(place) = pending.pop() {
            pending.extend(place.children_where(&|member| !member.is_removed()).into_iter().rev());
            places.push(place);
        }
        places
    }

    /// The members' indexes from the outermost element down to this one.
    pub(super) fn route(&self) -> Vec<usize> {
        let mut route = self.parent().map(Self::route).unwrap_or_default();
        route.extend(&self.hops);
        route
    }

    /// What to say of a `step` that none of this place's children has.
    pub(super) fn miss(&self, step: &str) -> (String, Option<String>) {
        let children = self.children();
        let here = if self.path.is_empty() { self.tag() } else { self.path() };
        let by_name = children.iter().find(|child| child.name() == step || child.tag() == step);
        let similar = suggest(step, children.iter().map(Self::step));
        let help = match (by_name, similar) {
            (Some(child), _) => Some(format!("did you mean `{}`?", child.step())),
            (None, Some(help)) if help.ends_with('?') => Some(help),
            (None, listed) => {
                let below =
                    self.and_below().into_iter().skip(1).filter(|place| place.step() == step);
                let moved = below.min_by_key(|place| place.path.len());
                moved.map(|place| format!("did you mean `{}`?", place.path())).or(listed)
            }
        };
        (format!("{here} has no `{step}` in {}", self.profile.message()), help)
    }
}

impl std::fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Place").field(&self.path).finish()
    }
}

impl Profile {
    fn each_child<'p>(
        &'p self,
        holder: &'p Member,
        hops: &mut Vec<usize>,
        visit: &mut dyn FnMut(&'p Member, &'p Member, &[usize]),
    ) {
        for (index, member) in self.types().of(holder).iter().flat_map(|t| &t.members).enumerate() {
            hops.push(index);
            match member.term {
                Term::Any(_) => {}
                Term::Group(_) => self.each_child(member, hops, visit),
                _ if member.namespace.is_some() => self.each_child(member, hops, visit),
                _ => visit(holder, member, hops),
            }
            hops.pop();
        }
    }

    /// The places at `path`. There are several only within several versions of an extension.
    pub(super) fn resolve(&self, path: &str) -> Result<Vec<Place<'_>>, Miss> {
        let (mut places, rest) = match path.strip_prefix("/AppHdr") {
            Some(rest) if rest.is_empty() || rest.starts_with('/') => {
                let header =
                    self.header().ok_or_else(|| Miss::of_header(0..path.len() - rest.len()))?;
                (vec![header], rest.strip_prefix('/').unwrap_or(rest))
            }
            _ => (vec![self.root()], path),
        };
        let mut start = path.len() - rest.len();
        for step in rest.split('/').filter(|_| !rest.is_empty()) {
            let next: Vec<_> = places.iter().flat_map(|place| place.children_named(step)).collect();
            if next.is_empty() {
                let (message, help) = places[0].miss(step);
                return Err(Miss {
                    step: start..start + step.len(),
                    message,
                    help: self.shorter(path).or(help),
                });
            }
            (places, start) = (next, start + step.len() + 1);
        }
        Ok(places)
    }

    /// The help for a path that is written as a finding would give it.
    fn shorter(&self, path: &str) -> Option<String> {
        let steps = path.split('/').map(|step| step.split('[').next().unwrap_or(step));
        let steps: Vec<_> = steps.filter(|step| !step.is_empty() && *step != "Document").collect();
        let below_root = steps.strip_prefix(&[self.root().tag()]).map(|steps| steps.join("/"));
        let mut guesses =
            below_root.into_iter().chain([steps.join("/"), format!("/{}", steps.join("/"))]);
        let exists = |guess: &str| {
            let (start, rest) = guess
                .strip_prefix("/AppHdr/")
                .map_or((Some(self.root()), guess), |r| (self.header(), r));
            start
                .and_then(|start| {
                    rest.split('/').try_fold(start, |place, step| place.children_named(step).pop())
                })
                .is_some()
        };
        guesses.find(|guess| exists(guess)).map(|guess| format!("did you mean `{guess}`?"))
    }
}

impl Miss {
    pub(super) fn of_header(step: std::ops::Range<usize>) -> Self {
        let help = "list one, as in `header = [\"head.001.001.02\"]`".to_owned();
        Self {
            step,
            message: "there is no header schema to check this path against".into(),
            help: Some(help),
        }
    }
}
