//! The outermost module of each message and header.

use proc_macro2::Literal;
use quote::quote;

use super::{
    definitions::{Definitions, How},
    docs,
    identifiers::Name,
    modules::{self, Module, Part, invocation},
    package::Form,
};
use crate::Profile;

pub(super) fn message_module(
    name: &Name,
    profile: &Profile,
    header: Option<&Name>,
    form: Form,
) -> Module {
    let definitions = Definitions::of_message(profile);
    let summary = vec![format!(
        "The whole message: its header, and the content of {}.",
        docs::code(profile.root().tag())
    )];
    let header_type =
        header.map_or(quote!(rt::typed::Untyped), |_| quote!(BusinessApplicationHeader));
    let mut parts = modules::of_root(
        &definitions,
        &Name::new("Message"),
        summary,
        Some(quote!(rt::Header<#header_type>)),
    );
    let tables = tables(name, profile, form);
    let entries = [
        format!("header: {}", header_type.to_string().replace(' ', "")),
        format!("tables: {tables}"),
    ];
    parts.insert(3, Part::Macro(invocation("rt::message", "Message", entries, "")));
    let header = header.map(Name::lower);
    parts.splice(
        ..0,
        header
            .map(|module| Part::Items(quote!(pub use super::#module::BusinessApplicationHeader;))),
    );
    Module { name: name.clone(), is_public: true, docs: provenance(profile), parts }
}

/// An ISO 15022 message has no types of its own: `isotailor-mt` reads it, given the validator.
pub(super) fn layout_module(name: &Name, profile: &Profile, form: Form) -> Module {
    let tables = tables(name, profile, form);
    let validator = format!(
        "/// The validator, for the `Reader` of isotailor-mt.\n\
         pub fn validator() -> &'static rt::Validator {{\n    \
         static TABLES: rt::typed::Embedded = rt::typed::Embedded::new({tables});\n    \
         TABLES.validator()\n\
         }}\n"
    );
    let parts = vec![Part::Macro(validator)];
    Module { name: name.clone(), is_public: true, docs: provenance(profile), parts }
}

/// The expression for the text of a message's tables.
fn tables(name: &Name, profile: &Profile, form: Form) -> String {
    match form {
        Form::Crate => format!("include_str!(\"{}/tables.txt\")", name.as_str()),
        Form::OneFile => Literal::string(&profile.to_tables().to_string()).to_string(),
    }
}

pub(super) fn header_module(name: &Name, profile: &Profile) -> Option<Module> {
    let (definitions, id) = (Definitions::of_header(profile)?, profile.headers().next()?);
    let summary = vec![
        "The content of `AppHdr`. A message's `to_xml` checks its guideline's restrictions on it."
            .into(),
    ];
    let mut parts =
        modules::of_root(&definitions, &Name::new("BusinessApplicationHeader"), summary, None);
    let fields = definitions.shape(definitions.root()).fields();
    let field = |tag| {
        fields
            .iter()
            .find(|field| field.step == tag && field.how == How::One)
            .map(|field| field.name.lower())
    };
    let entries = [("id", "BizMsgIdr"), ("created", "CreDt")].into_iter();
    let entries = entries.map(|(key, tag)| {
        format!("{key}: {}", field(tag).map(|name| name.to_string()).unwrap_or_default())
    });
    parts
        .insert(3, Part::Macro(invocation("rt::header", "BusinessApplicationHeader", entries, "")));
    let docs = vec![format!("The business application header, {}.", docs::text(id))];
    Some(Module { name: name.clone(), is_public: true, docs, parts })
}

/// What a message's module is, and how far it can be trusted.
fn provenance(profile: &Profile) -> Vec<String> {
    let mut paragraphs = vec![format!("{}.", docs::text(profile.title()))];
    let guideline =
        profile.name().map(|name| format!(", restricted by the guideline {}", docs::code(name)));
    paragraphs.push(format!(
        "This is {}{}. Start at `{}`.",
        docs::text(profile.message()),
        guideline.unwrap_or_default(),
        if profile.is_mt() { "validator" } else { "Message" }
    ));
    for layer in profile.layers().iter().rev() {
        let name = docs::code(&layer.name);
        paragraphs.extend(
            layer.source.iter().map(|source| format!("Source of {name}: {}", docs::text(source))),
        );
        paragraphs.extend(
            layer
                .coverage
                .iter()
                .map(|coverage| format!("Coverage of {name}: {}", docs::text(coverage))),
        );
    }
    let rebuilt: Vec<_> = profile
        .schemas()
        .iter()
        .filter(|s| s.is_reconstructed())
        .map(|s| docs::text(s.id()))
        .collect();
    if !rebuilt.is_empty() {
        paragraphs.push(format!(
            "The facts of {} come from a schema that was reconstructed from public models, not \
             from the published XSD. If you have that, regenerate from it with `--xsd`.",
            rebuilt.join(" and ")
        ));
    }
    paragraphs
}
