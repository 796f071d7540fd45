//! A message as a tree of paths, with no type names in it. Two versions are compared on this.

mod alignment;

use std::{borrow::Cow, ops::Index};

pub(crate) use alignment::Alignment;
use isotailor_codegen::{Error, Library, Profile};
use isotailor_runtime::tables::{Content, Member, Tables, Term, Type, Types, Value, Wildcard};

/// A node's place in its [`Outline`]. A parent comes before its children.
pub(crate) type Id = usize;

/// Every path of a message and of its first header, removed ones too.
pub(crate) struct Outline<'t> {
    types: &'t Types,
    nodes: Vec<Node<'t>>,
    pub root: Id,
    pub header: Option<Id>,
}

/// An element or attribute at one path.
pub(crate) struct Node<'t> {
    /// As a guideline writes it.
    pub path: String,
    pub parent: Option<Id>,
    pub children: Vec<Id>,
    /// Owned where a header's restrictions had to be added.
    pub member: Cow<'t, Member>,
    pub declared: Option<&'t Type>,
    pub wildcards: Vec<&'t Wildcard>,
    /// Whether a valid message can hold it.
    pub is_live: bool,
    pub grouping: Grouping,
    /// One past the last node below it.
    end: Id,
}

/// What stands between an element and its parent.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Grouping {
    pub in_choice: bool,
    pub in_optional_group: bool,
}

impl Node<'_> {
    /// Its tag, after `@` for an attribute.
    pub(crate) fn step(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// The type of its value in the schema, if it has a value.
    pub(crate) fn schema_value(&self) -> Option<&Value> {
        self.declared?.value()
    }
}

impl<'t> Outline<'t> {
    pub(crate) fn new(tables: &'t Tables) -> Self {
        let (types, document) = (&tables.types, &tables.document);
        let mut outline = Self { types, nodes: Vec::new(), root: 0, header: None };
        if let Some(header) = tables.headers.first() {
            outline.header = Some(outline.add(header, "/AppHdr".into(), None, Grouping::default()));
            outline.restrict_header(tables);
        }
        let root = types.stand_in(document).unwrap_or(document);
        outline.root = outline.add(root, String::new(), None, Grouping::default());
        for id in outline.ids() {
            let node = &outline[id];
            outline.nodes[id].is_live = node.member.allowed().max != Some(0)
                && node.parent.is_none_or(|parent| outline[parent].is_live);
        }
        outline
    }

    fn add(&mut self, member: &'t Member, path: String, parent: Option<Id>, how: Grouping) -> Id {
        let id = self.nodes.len();
        self.nodes.push(Node {
            path,
            parent,
            children: Vec::new(),
            member: Cow::Borrowed(member),
            declared: self.types.of(member),
            wildcards: Vec::new(),
            is_live: true,
            grouping: how,
            end: id,
        });
        self.add_children(id, member, Grouping::default());
        self.nodes[id].end = self.nodes.len();
        id
    }

    fn add_children(&mut self, parent: Id, holder: &'t Member, mut how: Grouping) {
        let Some(declared) = self.types.of(holder) else { return };
        how.in_choice |= declared.content == Content::Choice;
        for member in &declared.members {
            match &member.term {
                Term::Any(wildcard) => self.nodes[parent].wildcards.push(wildcard),
                Term::Group(_) => {
                    let in_optional_group = how.in_optional_group || member.occurs.min == 0;
                    self.add_children(parent, member, Grouping { in_optional_group, ..how });
                }
                _ if member.namespace.is_some() => self.add_children(parent, member, how),
                _ => {
                    let above = self[parent].path.as_str();
                    let separator = if above.is_empty() { "" } else { "/" };
                    let sign = if member.is_attribute() { "@" } else { "" };
                    let path = [above, separator, sign, &member.tag].concat();
                    // Of several versions of one extension, the first stands for all.
                    let is_repeat = holder.namespace.is_some()
                        && self[parent].children.iter().any(|known| self[*known].path == path);
                    if !is_repeat {
                        let child = self.add(member, path, Some(parent), how);
                        self.nodes[parent].children.push(child);
                    }
                }
            }
        }
    }

    fn restrict_header(&mut self, tables: &Tables) {
        for (path, restriction) in &tables.header_restrictions {
            if let Some(id) = self.find(&format!("/AppHdr/{path}")) {
                self.nodes[id].member.to_mut().restrictions.push(restriction.clone());
            }
        }
    }

    pub(crate) fn ids(&self) -> std::ops::Range<Id> {
        0..self.nodes.len()
    }

    /// All that `id` holds, at any depth.
    pub(crate) fn below(&self, id: Id) -> std::ops::Range<Id> {
        id + 1..self[id].end
    }

    /// `id` and the elements that hold it, the nearest first.
    pub(crate) fn and_above(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |id| self[*id].parent)
    }

    pub(crate) fn child(&self, parent: Id, step: &str) -> Option<Id> {
        self[parent].children.iter().copied().find(|child| self[*child].step() == step)
    }

    pub(crate) fn find(&self, path: &str) -> Option<Id> {
        let (start, rest) = match path.strip_prefix("/AppHdr") {
            Some(rest) => (self.header?, rest),
            None => (self.root, path),
        };
        let mut steps = rest.split('/').filter(|step| !step.is_empty());
        steps.try_fold(start, |parent, step| self.child(parent, step))
    }

    /// The type of a node's value after restrictions, if it has a value.
    pub(crate) fn value(&self, id: Id) -> Option<Cow<'t, Value>> {
        let node = &self[id];
        if node.member.restrictions.is_empty() {
            return node.declared?.value().map(Cow::Borrowed);
        }
        self.types.value(&node.member).map(Cow::Owned)
    }
}

impl<'t> Index<Id> for Outline<'t> {
    type Output = Node<'t>;

    fn index(&self, id: Id) -> &Node<'t> {
        &self.nodes[id]
    }
}

/// A profile's tables, with the header that its paths were checked against even if it lists none.
pub(crate) fn tables_of(profile: &Profile, library: &Library) -> Result<Tables, Error> {
    let unlisted = profile.header().filter(|_| profile.headers().next().is_none());
    let Some(id) = unlisted.and_then(|header| header.member().message()) else {
        return Ok(profile.to_tables());
    };
    let mut profile = profile.clone();
    profile.add_header(&*library.schema(id)?);
    Ok(profile.to_tables())
}
