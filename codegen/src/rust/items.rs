//! The declaration of one definition. Its logic is a line of macro, and lives in the runtime.

use isotailor_runtime::tables::{Occurs, Primitive, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::{
    definitions::{Definitions, Field, How, Id, Shape, base},
    docs,
    identifiers::Name,
    modules::{Part, invocation},
};

/// A definition, as it is written in one module.
pub(super) struct Item<'d> {
    pub definitions: &'d Definitions,
    pub id: Id,
    pub name: &'d Name,
    /// The first paragraphs of its docs.
    pub summary: Vec<String>,
    pub tags: Vec<&'d str>,
    /// Its children's types are in the module of its own name. A root's are beside it.
    pub is_root: bool,
    /// A sibling called `Option` hides the prelude's.
    pub is_option_hidden: bool,
    /// A message's header type.
    pub header: Option<TokenStream>,
}

/// The type of a value that has no definition to write.
pub(super) fn built_in(shape: &Shape) -> Option<TokenStream> {
    Some(match shape {
        Shape::Plain(Primitive::Boolean) => quote!(bool),
        Shape::Plain(primitive) => {
            let base = format_ident!("{}", base(*primitive));
            quote!(rt::#base)
        }
        Shape::Raw => quote!(rt::RawXml),
        Shape::Constant => quote!(()),
        _ => return None,
    })
}

impl Item<'_> {
    /// Its Rust items, which are set apart by blank lines.
    pub(super) fn declare(&self) -> Vec<Part> {
        let definition = &self.definitions.all[self.id];
        let (name, docs) = (self.name.upper(), self.docs());
        match &definition.shape {
            Shape::Struct(fields) => self.sequence(&docs, fields),
            Shape::Enum(variants) => self.choice(&docs, variants),
            Shape::Codes(codes) => self.codes(&docs, codes),
            Shape::Checked(value) => self.checked(&docs, value),
            Shape::Branch(only) => {
                let target = self.field_type(only);
                vec![Part::Items(quote!(#docs pub type #name = #target;))]
            }
            Shape::Plain(_) | Shape::Raw | Shape::Constant => Vec::new(),
        }
    }

    fn docs(&self) -> TokenStream {
        let definition = &self.definitions.all[self.id];
        let detail = match &definition.shape {
            Shape::Checked(value) if !value.facets.is_empty() => {
                Some(format!("Its value is {}.", docs::facets(&value.facets).join(", ")))
            }
            Shape::Branch(only) if !only.step.is_empty() => {
                Some(format!("This is its one branch, {}.", docs::code(&only.step)))
            }
            _ => None,
        };
        let is_branch = matches!(definition.shape, Shape::Branch(_));
        let of_branch =
            definition.field_notes.iter().filter(|_| is_branch).flat_map(docs::Notes::paragraphs);
        let notes = of_branch.chain(definition.notes.paragraphs());
        let comment = docs::comment(self.summary.iter().cloned().chain(detail).chain(notes));
        let alias = alias(self.tags.iter().copied(), &self.name.camel());
        quote!(#comment #alias)
    }

    fn option(&self) -> TokenStream {
        if self.is_option_hidden { quote!(std::option::Option) } else { quote!(Option) }
    }

    /// The type of one occurrence.
    fn item_type(&self, field: &Field) -> TokenStream {
        built_in(self.definitions.shape(field.definition)).unwrap_or_else(|| {
            let (module, name) = (self.name.lower(), field.name.upper());
            if self.is_root { quote!(#name) } else { quote!(#module::#name) }
        })
    }

    fn field_type(&self, field: &Field) -> TokenStream {
        let (item, option) = (self.item_type(field), self.option());
        match field.how {
            How::One | How::Value => item,
            How::Optional => quote!(#option<#item>),
            How::Flag => quote!(bool),
            How::List(Occurs { min, max }) => {
                let bounds = (min > 0 || max.is_some()).then_some(min).into_iter().chain(max);
                let bounds = bounds.map(Literal::u32_unsuffixed);
                quote!(rt::List<#item #(, #bounds)*>)
            }
        }
    }

    fn field_docs(&self, index: usize, field: &Field, own_name: &str) -> TokenStream {
        let (occurs, what) = match field.how {
            How::One | How::Value => (Occurs::ONE, ""),
            How::Optional => (Occurs::OPTIONAL, ""),
            How::Flag => (Occurs::OPTIONAL, " Whether it is there."),
            How::List(occurs) => (occurs, ""),
        };
        let summary = match (field.step.as_str(), self.definitions.shape(field.definition)) {
            _ if field.how == How::Value => "The element's own value.".into(),
            ("", Shape::Raw) => {
                format!("An element of another schema, as it was written, {occurs}.")
            }
            ("", _) => format!("A group with no tag of its own, {occurs}."),
            (step, _) => format!("{}, {occurs}.{what}", docs::code(step)),
        };
        let notes = self.definitions.all[self.id].field_notes[index].paragraphs();
        let (comment, alias) =
            (docs::comment([summary].into_iter().chain(notes)), alias([&*field.step], own_name));
        quote!(#comment #alias)
    }

    fn sequence(&self, docs: &TokenStream, fields: &[Field]) -> Vec<Part> {
        let (name, option) = (self.name.upper(), self.option());
        let declared = fields.iter().enumerate().map(|(index, field)| {
            let (docs, name) =
                (self.field_docs(index, field, field.name.as_str()), field.name.lower());
            let field_type = self.field_type(field);
            quote!(#docs pub #name: #field_type)
        });
        let header = self.header.iter().map(|header| {
            quote! {
                #[doc = " The business application header, `AppHdr`."]
                pub header: #option<#header>
            }
        });
        let default = fields.iter().all(|field| !is_mandatory(field)).then(|| quote!(Default,));
        let declared = header.chain(declared);
        let declaration = quote! {
            #docs
            #[derive(Clone, Debug, #default PartialEq, Eq)]
            #[non_exhaustive]
            pub struct #name { #(#declared),* }
        };
        let (new, setters) =
            (self.constructor(fields), fields.iter().filter_map(|field| self.setter(field)));
        let listed = fields.iter().map(|field| format!("{}: {}", field.name.lower(), how(field)));
        let rest = if self.header.is_some() { " ..header" } else { "" };
        let call = invocation("rt::sequence", &self.name.camel(), listed, rest);
        vec![
            Part::Items(declaration),
            Part::Items(quote!(impl #name { #new #(#setters)* })),
            Part::Macro(call),
        ]
    }

    fn constructor(&self, fields: &[Field]) -> TokenStream {
        let mut mandatory: Vec<_> = fields.iter().filter(|field| is_mandatory(field)).collect();
        if mandatory.is_empty() {
            return quote! {
                #[doc = " Makes one with nothing set."]
                pub fn new() -> Self { Self::default() }
            };
        }
        // An amount reads better as its value, then its currency.
        mandatory.sort_by_key(|field| field.how != How::Value);
        let (names, types) = (
            mandatory.iter().map(|f| f.name.lower()),
            mandatory.iter().map(|f| self.field_type(f)),
        );
        let values = fields.iter().map(|field| match (field.name.lower(), field.how) {
            (name, _) if is_mandatory(field) => quote!(#name),
            (name, How::Flag) => quote!(#name: false),
            (name, How::List(_)) => quote!(#name: rt::List::new()),
            (name, _) => quote!(#name: None),
        });
        let values = self.header.iter().map(|_| quote!(header: None)).chain(values);
        quote! {
            #[doc = " Makes one from its mandatory parts."]
            pub fn new(#(#names: #types),*) -> Self { Self { #(#values),* } }
        }
    }

    fn setter(&self, field: &Field) -> Option<TokenStream> {
        let (name, setter) = (field.name.lower(), field.name.prefixed("with"));
        let (parameter, value) = match field.how {
            _ if is_mandatory(field) => return None,
            How::Optional => (self.item_type(field), quote!(Some(value))),
            _ => (self.field_type(field), quote!(value)),
        };
        let doc = format!(" Sets `{}`.", field.name.as_str());
        Some(quote! {
            #[doc = #doc]
            #[must_use]
            pub fn #setter(mut self, value: #parameter) -> Self { self.#name = #value; self }
        })
    }

    fn choice(&self, docs: &TokenStream, variants: &[Field]) -> Vec<Part> {
        let (name, option) = (self.name.upper(), self.option());
        let is_unit = |variant: &Field| {
            variant.how == How::One
                && *self.definitions.shape(variant.definition) == Shape::Constant
        };
        let (mut declared, mut getters, mut listed) = (Vec::new(), Vec::new(), Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let (own, docs) =
                (variant.name.upper(), self.field_docs(index, variant, &variant.name.camel()));
            if is_unit(variant) {
                declared.push(quote!(#docs #own));
                listed.push(own.to_string());
                continue;
            }
            let (payload, how, getter) =
                (self.field_type(variant), how(variant), variant.name.prefixed("as"));
            let doc = format!(" The content, if this is [`Self::{own}`].");
            declared.push(quote!(#docs #own(#payload)));
            listed.push(format!("{own}: {how}"));
            getters.push(quote! {
                #[doc = #doc]
                pub fn #getter(&self) -> #option<&#payload> { if let Self::#own(value) = self { Some(value) } else { None } }
            });
        }
        let empty = variants
            .iter()
            .find(|variant| !is_mandatory(variant))
            .map(|variant| variant.name.upper());
        let empty = empty.map(|variant| format!(" else {variant}")).unwrap_or_default();
        let mut items = vec![
            quote!(#docs #[derive(Clone, Debug, PartialEq, Eq)] pub enum #name { #(#declared),* }),
        ];
        items.extend((!getters.is_empty()).then(|| quote!(impl #name { #(#getters)* })));
        let call = invocation("rt::choice", &self.name.camel(), listed, &empty);
        items.into_iter().map(Part::Items).chain([Part::Macro(call)]).collect()
    }

    fn codes(&self, docs: &TokenStream, codes: &[(Name, String)]) -> Vec<Part> {
        let name = self.name.upper();
        let declared = codes.iter().map(|(variant, code)| {
            let (doc, alias) =
                (format!(" {}", docs::code(code)), alias([code.as_str()], &variant.camel()));
            let variant = variant.upper();
            quote!(#[doc = #doc] #alias #variant)
        });
        let listed = codes
            .iter()
            .map(|(variant, code)| format!("{} = {}", variant.upper(), Literal::string(code)));
        vec![
            Part::Items(
                quote!(#docs #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)] pub enum #name { #(#declared),* }),
            ),
            Part::Macro(invocation("rt::codes", &self.name.camel(), listed, "")),
        ]
    }

    fn checked(&self, docs: &TokenStream, value: &Value) -> Vec<Part> {
        let (name, base) = (self.name.upper(), format_ident!("{}", base(value.primitive)));
        let head = format!("{name}({base}): {:?}", value.primitive);
        let order = (!value.primitive.is_temporal()).then(|| quote!(PartialOrd, Ord,));
        let facets = value.facets.entries().flat_map(|(key, values)| {
            values.into_iter().map(move |value| format!("{key} = {}", Literal::string(&value)))
        });
        vec![
            Part::Items(
                quote!(#docs #[derive(Clone, PartialEq, Eq, #order Hash)] pub struct #name(rt::#base);),
            ),
            Part::Macro(invocation("rt::value", &head, facets, "")),
        ]
    }
}

fn is_mandatory(field: &Field) -> bool {
    matches!(field.how, How::One | How::Value | How::List(Occurs { min: 1.., .. }))
}

fn how(field: &Field) -> &'static str {
    match field.how {
        How::One => "one",
        How::Optional => "optional",
        How::List(_) => "list",
        How::Flag => "flag",
        How::Value => "value",
    }
}

/// Lets rustdoc's search find an item by its tags. An alias must differ from the item's name.
fn alias<'a>(tags: impl IntoIterator<Item = &'a str>, own_name: &str) -> Option<TokenStream> {
    let is_usable = |tag: &&str| {
        !tag.is_empty()
            && !tag.eq_ignore_ascii_case(own_name)
            && tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    // An element and an attribute may share a tag, and rustc warns of an alias that is repeated.
    let mut seen = std::collections::HashSet::new();
    let tags = tags.into_iter().map(|tag| tag.trim_start_matches('@')).filter(is_usable);
    let tags: Vec<_> = tags.filter(|tag| seen.insert(*tag)).collect();
    match tags[..] {
        [] => None,
        [tag] => Some(quote!(#[doc(alias = #tag)])),
        _ => Some(quote!(#[doc(alias(#(#tags),*))])),
    }
}
