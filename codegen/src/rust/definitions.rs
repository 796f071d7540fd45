//! The Rust type of every place. Places that are restricted alike get the same definition.

use std::collections::HashMap;

use isotailor_runtime::{
    ValueCheck,
    tables::{Content, Facets, Member, Occurs, Primitive, Term, Types, Value},
};

use super::{
    docs::{self, Notes},
    identifiers::{Name, RESERVED_AT_ROOT, distinct},
};
use crate::Profile;

pub(super) type Id = usize;

/// All that decides whether two places can share a type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Struct(Vec<Field>),
    Enum(Vec<Field>),
    /// A choice with one branch left, which is that branch's type.
    Branch(Field),
    /// Each variant and its code.
    Codes(Vec<(Name, String)>),
    Checked(Value),
    /// A value that needs no facet beyond its built-in type.
    Plain(Primitive),
    Raw,
    /// There is nothing to set.
    Constant,
}

/// A field or a variant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Field {
    pub name: Name,
    /// Its tag, after `@` for an attribute. Empty if it has none.
    pub step: String,
    pub how: How,
    pub definition: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum How {
    One,
    Optional,
    List(Occurs),
    /// Optional and fixed.
    Flag,
    /// The value beside the attributes.
    Value,
}

pub(super) struct Definition {
    pub shape: Shape,
    /// ISO's name for the type of its first place, if that place has it unrestricted.
    pub iso_name: Option<String>,
    pub notes: Notes,
    /// One for each field.
    pub field_notes: Vec<Notes>,
}

impl Shape {
    pub(super) fn fields(&self) -> &[Field] {
        match self {
            Self::Struct(fields) | Self::Enum(fields) => fields,
            Self::Branch(only) => std::slice::from_ref(only),
            _ => &[],
        }
    }
}

/// Children come before their parents, and the root is last.
pub(super) struct Definitions {
    pub all: Vec<Definition>,
}

impl Definitions {
    pub(super) fn of_message(profile: &Profile) -> Self {
        Self::of(profile, profile.types(), profile.root().member(), true)
    }

    /// One header type serves all messages of a crate, so it has no message's restrictions.
    pub(super) fn of_header(profile: &Profile) -> Option<Self> {
        let id = profile.headers().next()?;
        let schema = profile.schemas()[1..].iter().find(|schema| schema.id() == id)?;
        Some(Self::of(profile, schema.types(), schema.document(), false))
    }

    fn of(profile: &Profile, types: &Types, root: &Member, is_message: bool) -> Self {
        let mut builder =
            Builder { profile, types, is_message, all: Vec::new(), ids: HashMap::new() };
        let (shape, notes) = builder.composite(root, "", true);
        // The root is never shared, since it alone has a header.
        builder.ids.clear();
        builder.intern(shape, notes, Some(root), "");
        Self { all: builder.all }
    }

    pub(super) fn root(&self) -> Id {
        self.all.len() - 1
    }

    pub(super) fn shape(&self, id: Id) -> &Shape {
        &self.all[id].shape
    }
}

struct Builder<'p> {
    profile: &'p Profile,
    types: &'p Types,
    is_message: bool,
    all: Vec<Definition>,
    ids: HashMap<Shape, Id>,
}

/// What the docs say of each field at one place.
type FieldNotes = Vec<Vec<String>>;

impl Builder<'_> {
    fn define(&mut self, member: &Member, path: &str) -> Id {
        let (types, has_members) = (self.types, self.types.live_members(member).next().is_some());
        let (shape, notes) = match (types.of(member), types.stand_in(member)) {
            (None, _) => (Shape::Raw, Vec::new()),
            _ if types.is_constant(member) => (Shape::Constant, Vec::new()),
            (_, Some(root)) if member.namespace.is_some() => {
                return self.define(root, &below(path, root));
            }
            (Some(declared), _) if declared.value().is_some() && !has_members => {
                (self.value(member), Vec::new())
            }
            _ => self.composite(member, path, false),
        };
        self.intern(shape, notes, Some(member), path)
    }

    /// The value beside an element's attributes has no `member` of its own.
    fn intern(
        &mut self,
        shape: Shape,
        field_notes: FieldNotes,
        member: Option<&Member>,
        path: &str,
    ) -> Id {
        let declared = member.and_then(|member| self.types.of(member));
        let id = *self.ids.entry(shape).or_insert_with_key(|shape| {
            let is_narrowed = member
                .iter()
                .flat_map(|member| &member.restrictions)
                .any(|restriction| !restriction.facets.is_empty());
            self.all.push(Definition {
                shape: shape.clone(),
                iso_name: declared
                    .map(|declared| declared.schema_name().into())
                    .filter(|_| !is_narrowed),
                notes: Notes::default(),
                field_notes: vec![Notes::default(); field_notes.len()],
            });
            self.all.len() - 1
        });
        let definition = &mut self.all[id];
        definition.notes.add(
            path,
            member.map(|member| docs::without_fields(self.types, member)).unwrap_or_default(),
        );
        definition
            .field_notes
            .iter_mut()
            .zip(field_notes)
            .for_each(|(notes, new)| notes.add(path, new));
        id
    }

    fn value(&self, member: &Member) -> Shape {
        let (Some(value), Some(declared)) = (self.types.value(member), self.types.of(member))
        else {
            return Shape::Raw;
        };
        match (value.primitive, &value.facets.codes) {
            (Primitive::String, Some(codes)) => {
                let check = ValueCheck::new(value.clone());
                let codes: Vec<_> = codes.iter().filter(|code| check.check(code).is_ok()).collect();
                // Every code of the schema has its say, so that removing one renames no other.
                let all = declared.value().and_then(|value| value.facets.codes.as_ref());
                let all: Vec<_> = all.map_or(codes.clone(), |all| all.iter().collect());
                let name = |code: &&String| {
                    let name = self.profile.dictionary().code(&declared.name, code).unwrap_or(code);
                    (Name::new(name).avoiding(&[]), code.to_string())
                };
                let named = distinct(all.iter().map(name).collect()).into_iter().zip(all);
                let kept: Vec<_> = named
                    .filter(|(_, code)| codes.contains(code))
                    .map(|(n, c)| (n, c.clone()))
                    .collect();
                if kept.is_empty() { Shape::Checked(value) } else { Shape::Codes(kept) }
            }
            (Primitive::Boolean, _) => Shape::Plain(Primitive::Boolean),
            (primitive, _) if value.facets == Facets::default() && is_own_base(primitive) => {
                Shape::Plain(primitive)
            }
            _ => Shape::Checked(value),
        }
    }

    fn composite(&mut self, parent: &Member, path: &str, is_root: bool) -> (Shape, FieldNotes) {
        let types = self.types;
        let Some(declared) = types.of(parent) else { return (Shape::Raw, Vec::new()) };
        let is_choice = declared.content == Content::Choice;
        let reserved = if is_root && self.is_message { RESERVED_AT_ROOT } else { &[] };
        let reserved = if declared.value().is_some() { &["value"] } else { reserved };
        let wanted = declared.members.iter().map(|member| {
            let tag = member.message().unwrap_or(&member.tag).to_owned();
            (Name::new(&self.business_name(member)).avoiding(reserved), tag)
        });
        let (mut fields, mut notes) = (Vec::new(), Vec::new());
        for (member, name) in declared.members.iter().zip(distinct(wanted.collect())) {
            if !types.is_live(member) || (!is_choice && types.is_implied(member)) {
                continue;
            }
            let (own, occurs) = (below(path, member), member.allowed());
            let how = match occurs {
                Occurs::ONE => How::One,
                Occurs::OPTIONAL if types.is_constant(member) => How::Flag,
                Occurs::OPTIONAL => How::Optional,
                _ => How::List(occurs),
            };
            let tagged =
                types.stand_in(member).filter(|_| member.namespace.is_some()).unwrap_or(member);
            fields.push(Field {
                name,
                step: below("", tagged),
                how,
                definition: self.define(member, &own),
            });
            let synonyms = self
                .profile
                .synonyms_at(&own)
                .filter(|_| self.is_message && !member.tag.is_empty());
            notes.push(docs::of_field(types, member, synonyms.unwrap_or_default()));
        }
        if declared.value().is_some() && types.fixed(parent).is_none() {
            let definition = self.intern(self.value(parent), Vec::new(), None, path);
            fields.push(Field {
                name: Name::new("value"),
                step: String::new(),
                how: How::Value,
                definition,
            });
            notes.push(Vec::new());
        }
        let shape = match <[Field; 1]>::try_from(fields) {
            Ok([only]) if is_choice => Shape::Branch(only),
            Ok(only) => Shape::Struct(only.into()),
            Err(fields) if is_choice => Shape::Enum(fields),
            Err(fields) => Shape::Struct(fields),
        };
        (shape, notes)
    }

    /// A nested group is named after its first members in the schema, so restricting it keeps the name.
    fn business_name(&self, member: &Member) -> String {
        match (&member.term, self.types.stand_in(member)) {
            (Term::Any(_), _) => "Other".into(),
            (Term::Group(id), _) => {
                let group = &self.types[*id];
                let names: Vec<_> =
                    group.members.iter().take(2).map(|member| self.business_name(member)).collect();
                names.join(if group.content == Content::Choice { " Or " } else { " And " })
            }
            (_, Some(root)) if member.namespace.is_some() => self.business_name(root),
            _ => self.profile.dictionary().name(&member.tag).into(),
        }
    }
}

/// The path of `member` in a parent at `path`.
fn below(path: &str, member: &Member) -> String {
    if member.tag.is_empty() || member.namespace.is_some() {
        return path.into();
    }
    let (separator, sign) =
        (if path.is_empty() { "" } else { "/" }, if member.is_attribute() { "@" } else { "" });
    format!("{path}{separator}{sign}{}", member.tag)
}

/// The runtime's type that holds values of `primitive`.
pub(super) fn base(primitive: Primitive) -> String {
    match primitive {
        Primitive::Decimal | Primitive::Integer => "Decimal".into(),
        temporal if temporal.is_temporal() => format!("{temporal:?}"),
        _ => "Text".into(),
    }
}

fn is_own_base(primitive: Primitive) -> bool {
    matches!(primitive, Primitive::String | Primitive::Decimal) || primitive.is_temporal()
}
