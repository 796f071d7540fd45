//! A set of messages as a crate, or as one file for a `build.rs`.

use std::{collections::HashSet, path::Path};

use isotailor_runtime::Envelope;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{
    RuntimeSource,
    definitions::{Definitions, How},
    docs,
    identifiers::Name,
    manifest::manifest,
    modules::{self, BANNER, Module, Part, commented, format, invocation},
};
use crate::{Error, Output, Problem, Profile};

/// ISO decides the names, sizes and number of arguments that these lints are about.
const ALLOWED: &str = "#[allow(\n    clippy::enum_variant_names,\n    clippy::large_enum_variant,\n    \
                       clippy::module_inception,\n    clippy::too_many_arguments\n)]\n";

/// Messages to generate together. Each becomes a module named after its guideline.
///
/// In a `build.rs`:
///
/// ```no_run
/// # fn main() -> Result<(), isotailor_codegen::Error> {
/// # let library = isotailor_codegen::Library::default();
/// let package = isotailor_codegen::Package::new(vec![library.profile("guidelines/cain.toml")?])?;
/// package.write_for_build_script("messages.rs")?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Package {
    messages: Vec<(Name, Profile)>,
    description: String,
    envelope: Option<(String, Vec<(String, String)>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Crate,
    OneFile,
}

impl Package {
    /// Fails if two guidelines would give one module name.
    pub fn new(profiles: Vec<Profile>) -> Result<Self, Error> {
        let name = |profile: &Profile| {
            let last =
                profile.name().unwrap_or(profile.message()).rsplit('/').next().unwrap_or_default();
            Name::new(last).avoiding(&[
                "lib", "header", "runtime", "envelope", "full", "serde", "jiff", "default",
            ])
        };
        let messages: Vec<_> =
            profiles.into_iter().map(|profile| (name(&profile), profile)).collect();
        let mut seen = HashSet::new();
        if let Some((name, _)) = messages.iter().find(|(name, _)| !seen.insert(name.camel())) {
            let problem = Problem::new(format!(
                "two guidelines would both be the module `{}`",
                name.as_str()
            ));
            return Err(problem
                .with_help("rename one, or generate a crate for each".to_owned())
                .into());
        }
        Ok(Self {
            messages,
            description: "ISO 20022 messages, restricted by usage guidelines".into(),
            envelope: None,
        })
    }

    /// Sets the first line of the crate's docs.
    #[must_use]
    pub fn with_description(self, description: &str) -> Self {
        Self { description: docs::one_line(description), ..self }
    }

    /// Adds a function `envelope` that gives this [`Envelope`]: its path, and its prefixes with
    /// their namespaces.
    pub fn with_envelope(
        self,
        path: &str,
        namespaces: Vec<(String, String)>,
    ) -> Result<Self, Error> {
        let declare = |envelope: Envelope, (prefix, uri): &(String, String)| {
            envelope.with_namespace(prefix, uri)
        };
        Envelope::new(path)
            .and_then(|bare| namespaces.iter().try_fold(bare, declare))
            .map_err(Problem::new)?;
        Ok(Self { envelope: Some((path.into(), namespaces)), ..self })
    }

    /// The files of a crate, with a feature for each message.
    pub fn to_crate(&self, name: &str, runtime: &RuntimeSource) -> Result<Output, Error> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        if !name.starts_with(|first: char| first.is_ascii_alphabetic())
            || !name.chars().all(is_plain)
        {
            return Err(Problem::new(format!(
                "`{name}` is no crate name: use letters, digits, `-` and `_`"
            ))
            .into());
        }
        let (mut output, mut declarations) = (Output::default(), String::new());
        for (module, features) in self.modules(Form::Crate) {
            let folder = Path::new("src").join(module.name.as_str());
            let body = module.render(Some((&mut output, &folder)))?;
            output.add(folder.with_extension("rs"), module.file(&body.text));
            let gate =
                format(&features.map(|features| quote!(#features struct S;)).unwrap_or_default())?;
            declarations += &format!("{}{};\n", gate.replace("struct S;\n", ""), module.heading());
        }
        for (name, profile) in &self.messages {
            output.add(
                format!("src/{}/tables.txt", name.as_str()),
                format!("# {BANNER}\n{}", profile.to_tables()),
            );
        }
        let (docs, root) = (commented("//!", &self.overview()), self.root_items(Form::Crate)?);
        let allowed = ALLOWED.replacen('#', "#!", 1);
        output.add("src/lib.rs", format!("// {BANNER}\n\n{docs}\n{allowed}\n{declarations}\npub use isotailor_runtime as runtime;\n\n{root}"));
        let features: Vec<_> = self.messages.iter().map(|(name, _)| feature(name)).collect();
        output.add("Cargo.toml", manifest(name, &self.description, &features, runtime));
        output.add("rustfmt.toml", format!("# {BANNER}\ndisable_all_formatting = true\n"));
        output.own("src");
        Ok(output)
    }

    /// One file for `include!`, with the tables in it and no features.
    pub fn to_module(&self) -> Result<String, Error> {
        let mut text = format!("// {BANNER}\n");
        for (module, _) in self.modules(Form::OneFile) {
            // A program uses few of a message's types, and need not export the others.
            text += &format!("\n{ALLOWED}#[allow(dead_code, unused_imports, unreachable_pub)]\n");
            text += &module.inline(&module.render(None)?.text);
        }
        Ok(text + "\n" + &self.root_items(Form::OneFile)?)
    }

    /// Writes [`Self::to_module`] to `file` in Cargo's `OUT_DIR`, and tells Cargo to run the build
    /// script again when a guideline's file changes.
    pub fn write_for_build_script(&self, file: &str) -> Result<(), Error> {
        let folder = std::env::var_os("OUT_DIR")
            .ok_or_else(|| Problem::new("OUT_DIR is not set: is this a build script?"))?;
        let layers = self.messages.iter().flat_map(|(_, profile)| profile.layers());
        for layer in layers.filter(|layer| Path::new(&layer.file).is_file()) {
            println!("cargo::rerun-if-changed={}", layer.file);
        }
        let mut output = Output::default();
        output.add(file, self.to_module()?);
        output.write(folder).map(drop)
    }

    /// Whether a file starts as every generated file does, and so may be replaced.
    pub fn is_generated(file: &[u8]) -> bool {
        String::from_utf8_lossy(&file[..file.len().min(200)]).contains(BANNER)
    }

    /// The header versions that are written, each with a profile that has it.
    fn headers(&self) -> Vec<(Name, &Profile)> {
        let mut headers = Vec::<(Name, &Profile)>::new();
        for (_, profile) in &self.messages {
            let Some(id) = profile.headers().next() else { continue };
            if headers.iter().all(|(_, known)| known.headers().next() != Some(id)) {
                headers.push((Name::new(if headers.is_empty() { "header" } else { id }), profile));
            }
        }
        headers
    }

    /// Each module, and the attribute that makes it depend on a feature.
    fn modules(&self, form: Form) -> Vec<(Module, Option<TokenStream>)> {
        let headers = self.headers();
        let messages = self.messages.iter().map(|(name, profile)| {
            let header = headers
                .iter()
                .find(|(_, known)| known.headers().next() == profile.headers().next());
            (
                message_module(name, profile, header.map(|(module, _)| module), form),
                gate(name, form),
            )
        });
        let modules = headers
            .iter()
            .filter_map(|(name, profile)| Some((header_module(name, profile)?, None)));
        messages.chain(modules).collect()
    }

    fn overview(&self) -> Vec<String> {
        let mut paragraphs = vec![
            format!("{}.", docs::text(self.description.trim_end_matches('.'))),
            "Each message is a module with a feature of its own, and none is on by default. `full` \
             turns on all of them. `serde`, `jiff` and `rust_decimal` add conversions."
                .into(),
        ];
        let line = |(name, profile): &(Name, Profile)| {
            format!(
                "`{}`: {} ({}).",
                feature(name),
                docs::text(profile.title()),
                docs::text(profile.message())
            )
        };
        paragraphs.extend(self.messages.iter().map(line));
        paragraphs
    }

    /// The enum of all messages, and the envelope.
    fn root_items(&self, form: Form) -> Result<String, Problem> {
        let (mut variants, mut listed) = (Vec::new(), Vec::new());
        for (name, profile) in &self.messages {
            let (gate, variant, module, id) =
                (gate(name, form), name.upper(), name.lower(), profile.message());
            let doc = docs::comment([format!("{}.", docs::text(profile.title()))]);
            variants.push(quote!(#doc #gate #variant(Box<#module::Message>)));
            let only = gate.map(|_| format!("#[cfg(feature = \"{}\")] ", feature(name)));
            listed.push(format!(
                "{}{variant}({module}::Message) = {}",
                only.unwrap_or_default(),
                Literal::string(id)
            ));
        }
        let header = match self.headers().first() {
            Some(_) => "header::BusinessApplicationHeader",
            None => "isotailor_runtime::typed::Untyped",
        };
        let unused = (form == Form::OneFile).then(|| quote!(#[allow(dead_code)]));
        let mut items = vec![quote! {
            #[doc = " Any one of these messages."]
            #[derive(Clone, Debug, PartialEq, Eq)]
            #[non_exhaustive]
            #unused
            pub enum AnyMessage { #(#variants),* }
        }];
        items.extend(self.envelope.iter().map(|(path, namespaces)| {
            let (prefixes, uris) =
                (namespaces.iter().map(|pair| &pair.0), namespaces.iter().map(|pair| &pair.1));
            let doc = docs::comment([
                format!("The envelope that these messages travel in, {}.", docs::code(path)),
                "Add its own fields with `with_field`, and give it to a message's `to_xml_with`."
                    .into(),
            ]);
            quote! {
                #doc
                pub fn envelope() -> isotailor_runtime::Envelope {
                    isotailor_runtime::Envelope::new(#path)
                        #(.and_then(|envelope| envelope.with_namespace(#prefixes, #uris)))*
                        .expect("the generator checked these names")
                }
            }
        }));
        let mut blocks = items.iter().map(format).collect::<Result<Vec<_>, _>>()?;
        blocks.insert(
            1,
            invocation("isotailor_runtime::release", &format!("AnyMessage({header})"), listed, ""),
        );
        Ok(blocks.join("\n"))
    }
}

fn feature(name: &Name) -> String {
    name.as_str().replace('_', "-")
}

fn gate(name: &Name, form: Form) -> Option<TokenStream> {
    let feature = feature(name);
    (form == Form::Crate).then(|| quote!(#[cfg(feature = #feature)]))
}

fn message_module(name: &Name, profile: &Profile, header: Option<&Name>, form: Form) -> Module {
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
    let (file, text) = (format!("{}/tables.txt", name.as_str()), profile.to_tables().to_string());
    let tables = if form == Form::Crate {
        format!("include_str!({file:?})")
    } else {
        Literal::string(&text).to_string()
    };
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

fn header_module(name: &Name, profile: &Profile) -> Option<Module> {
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
        "This is {}{}. Start at `Message`.",
        docs::text(profile.message()),
        guideline.unwrap_or_default()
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
