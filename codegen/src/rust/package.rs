//! A set of messages as a crate, or as one file for a `build.rs`.

use std::{collections::HashSet, path::Path};

use isotailor_runtime::Envelope;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{
    RuntimeSource, docs,
    identifiers::Name,
    manifest::manifest,
    modules::{BANNER, Module, commented, format, invocation},
    roots::{header_module, layout_module, message_module},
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
pub(super) enum Form {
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
        let items = format!("{declarations}\npub use isotailor_runtime as runtime;\n\n{root}");
        output
            .add("src/lib.rs", format!("// {BANNER}\n\n{docs}\n{allowed}\n{}\n", items.trim_end()));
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
            let module = match profile.is_mt() {
                true => layout_module(name, profile, form),
                false => message_module(name, profile, header.map(|(module, _)| module), form),
            };
            (module, gate(name, form))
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
        for (name, profile) in self.messages.iter().filter(|(_, profile)| !profile.is_mt()) {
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
        if variants.is_empty() {
            return Ok(String::new());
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
