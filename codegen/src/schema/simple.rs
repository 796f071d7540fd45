//! Reads the types of values: built-in types, facets and simple content.

use isotailor_runtime::{
    Pattern, ValueCheck,
    tables::{Content, Facets, Member, Primitive, Type, TypeId, Value},
};
use xsd_parser::models::schema::xs;
use xsd_parser_types::xml::Value as Xml;

use super::{
    consistency,
    xsd::{Read, Reader, unsupported},
};

type Facet = (&'static str, &'static str);

/// Built-in types that XML Schema derives from a supported one, with the facets that do it.
const DERIVED: &[(&str, Primitive, &[Facet])] = &[
    ("normalizedString", Primitive::String, &[("white_space", "replace")]),
    ("token", Primitive::String, &[("white_space", "collapse")]),
    ("positiveInteger", Primitive::Integer, &[("min_inclusive", "1")]),
    ("nonNegativeInteger", Primitive::Integer, &[("min_inclusive", "0")]),
    (
        "int",
        Primitive::Integer,
        &[("min_inclusive", "-2147483648"), ("max_inclusive", "2147483647")],
    ),
    (
        "long",
        Primitive::Integer,
        &[("min_inclusive", "-9223372036854775808"), ("max_inclusive", "9223372036854775807")],
    ),
];

impl<'x> Reader<'x> {
    pub(super) fn built_in(&mut self, name: &str) -> Read<TypeId> {
        let derived = DERIVED.iter().find(|entry| entry.0 == name).map(|entry| (entry.1, entry.2));
        let Some((primitive, narrowing)) = derived.or(Primitive::named(name).map(|p| (p, &[][..])))
        else {
            return unsupported(&format!("the type xs:{name}"));
        };
        let mut facets = Facets::default();
        narrowing.iter().try_for_each(|(key, value)| facets.set(key, value))?;
        let content = Content::Value(Box::new(Value { primitive, facets }));
        Ok(self.types.add(Type { name: format!("xs:{name}"), content, members: Vec::new() }))
    }

    pub(super) fn plain_value(&self, id: TypeId) -> Read<Value> {
        let value = self.types[id].value().filter(|_| self.types[id].members.is_empty());
        value.cloned().ok_or_else(|| format!("{} is not a simple type", self.types[id].name))
    }

    pub(super) fn simple_type(
        &mut self,
        name: &str,
        simple: &'x xs::SimpleBaseType,
    ) -> Read<Value> {
        use xs::{RestrictionContent as R, SimpleBaseTypeContent as C};
        let restriction =
            match simple.content.iter().find(|content| !matches!(content, C::Annotation(_))) {
                Some(C::Restriction(restriction)) => restriction,
                Some(C::List(_)) => return unsupported("xs:list"),
                _ => return unsupported("xs:union"),
            };
        let base = restriction.base.as_ref().map(|base| self.named_type(base)).transpose()?;
        let mut base = base.map(|base| self.plain_value(base)).transpose()?;
        let mut facets = Facets::default();
        for content in &restriction.content {
            match content {
                R::Annotation(_) => {}
                R::SimpleType(inner) => base = Some(self.simple_type(name, inner)?),
                R::Facet(facet) => self.facet(name, facet, &mut facets)?,
            }
        }
        // Patterns of one step are alternatives, and those of different steps must all match.
        if facets.patterns.len() > 1 {
            facets.patterns = vec![facets.patterns.join("|")];
        }
        narrowed(base.ok_or("a restriction has no base")?, facets)
    }

    fn facet(&mut self, owner: &str, facet: &xs::Facet, facets: &mut Facets) -> Read<()> {
        use xs::Facet as F;
        let (keys, facet): (&[&str], _) = match facet {
            F::Enumeration(code) => {
                documented_name(code.annotation.as_ref())
                    .into_iter()
                    .for_each(|name| self.names.add_code(owner, &code.value, &name));
                return facets.set("codes", &code.value);
            }
            F::Pattern(pattern) => return facets.set("pattern", &pattern.value),
            F::Length(facet) => (&["min_length", "max_length"], facet),
            F::MinLength(facet) => (&["min_length"], facet),
            F::MaxLength(facet) => (&["max_length"], facet),
            F::TotalDigits(facet) => (&["total_digits"], facet),
            F::FractionDigits(facet) => (&["fraction_digits"], facet),
            F::MinInclusive(facet) => (&["min_inclusive"], facet),
            F::MinExclusive(facet) => (&["min_exclusive"], facet),
            F::MaxInclusive(facet) => (&["max_inclusive"], facet),
            F::MaxExclusive(facet) => (&["max_exclusive"], facet),
            F::WhiteSpace(facet) => (&["white_space"], facet),
            F::Assertion(_) => return unsupported("xs:assertion"),
            F::ExplicitTimezone(_) => return unsupported("xs:explicitTimezone"),
        };
        if let Some((key, _)) = facets.entries().find(|(key, _)| keys.contains(key)) {
            return Err(format!("the facet {key} is given twice"));
        }
        keys.iter().try_for_each(|key| facets.set(key, facet.value.trim()))
    }

    pub(super) fn simple_content(
        &mut self,
        name: &str,
        simple: &'x xs::SimpleContent,
    ) -> Read<(Content, Vec<Member>)> {
        use xs::{ExtensionTypeContent as E, SimpleContentContent as C};
        let Some(C::Extension(extension)) =
            simple.content.iter().find(|c| !matches!(c, C::Annotation(_)))
        else {
            return unsupported("xs:restriction within xs:simpleContent");
        };
        let base = self.named_type(&extension.base)?;
        let Type { content: content @ Content::Value(_), mut members, .. } =
            self.types[base].clone()
        else {
            return Err("simple content extends a type that holds elements".into());
        };
        for part in &extension.content {
            match part {
                E::Annotation(_) => {}
                E::Attribute(attribute) => members.extend(self.attribute(name, attribute)?),
                E::AnyAttribute(_) => return unsupported("xs:anyAttribute"),
                E::AttributeGroup(_) => return unsupported("xs:attributeGroup"),
                _ => return unsupported("anything but attributes in xs:extension"),
            }
        }
        Ok((content, members))
    }

    /// The type of an element or attribute that may have a `fixed` value.
    pub(super) fn with_fixed(&mut self, id: TypeId, fixed: Option<&str>) -> Read<TypeId> {
        let Some(fixed) = fixed else { return Ok(id) };
        let mut copy = self.types[id].clone();
        let Content::Value(value) = &mut copy.content else {
            return unsupported("`fixed` on elements");
        };
        ValueCheck::new((**value).clone()).check(fixed).map_err(|error| error.to_string())?;
        value.facets.fixed = Some(value.white_space().apply(fixed).into());
        Ok(self.types.add(copy))
    }

    pub(super) fn name_tag(&mut self, tag: &str, annotation: Option<&xs::Annotation>) {
        documented_name(annotation).into_iter().for_each(|name| self.names.add_tag(tag, &name));
    }
}

fn narrowed(mut value: Value, mut facets: Facets) -> Read<Value> {
    if value.primitive != Primitive::String {
        // Every other type collapses white space, and may only say so again.
        facets.white_space = None;
    }
    let plain = ValueCheck::new(Value { primitive: value.primitive, facets: Facets::default() });
    if let Some(codes) = &mut facets.codes {
        let mut seen = std::collections::HashSet::new();
        codes.iter_mut().for_each(|code| *code = value.white_space().apply(code).into());
        codes.retain(|code| seen.insert(code.clone()));
    }
    for (key, texts) in facets.entries() {
        if !value.primitive.takes(key) {
            return Err(format!(
                "the facet {key} does not apply to xs:{}",
                value.primitive.as_str()
            ));
        }
        for text in &texts {
            match key {
                "pattern" => Pattern::check(text).map_err(|error| error.to_string())?,
                _ if key == "codes" || key.ends_with("clusive") => {
                    plain.check(text).map_err(|e| e.to_string())?
                }
                _ => {}
            }
        }
    }
    consistency::check(&value, &facets)?;
    value.narrow(&facets);
    if value.facets.codes.as_ref().is_some_and(Vec::is_empty) {
        return Err("an enumeration leaves no value of its base".into());
    }
    Ok(value)
}

/// The business name in an enriched XSD: `<xs:documentation source="Name">`.
fn documented_name(annotation: Option<&xs::Annotation>) -> Option<String> {
    annotation?.content.iter().find_map(|content| {
        let xs::AnnotationContent::Documentation(documentation) = content else { return None };
        let is_name = documentation
            .attributes
            .iter()
            .any(|(key, value)| *key.0 == *b"source" && *value.0 == *b"Name");
        let text = documentation.values.iter().find_map(|value| match value {
            Xml::Text(text) => text.decode().ok(),
            _ => None,
        });
        text.filter(|_| is_name).map(|name| name.split_whitespace().collect())
    })
}
