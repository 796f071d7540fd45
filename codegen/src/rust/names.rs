//! What a place is called in the generated Rust.

use std::collections::BTreeMap;

use super::definitions::{Definitions, How, Id, Shape};
use crate::Profile;

/// How a program refers to one place, from within its message's module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RustName {
    /// The field or variant, such as `Message::pagination`. A choice's last branch has none.
    pub item: Option<String>,
    /// The path of its type, such as `pagination::PageNumber`. A fixed value has none.
    pub type_path: Option<String>,
    /// How the field holds that type: `T`, `Option<T>`, `List<T, 0, 45>` or `bool`.
    pub holder: String,
    /// For a list of codes, each code and its variant.
    pub codes: Vec<(String, String)>,
}

/// The Rust names of a profile's places by their paths, without the header's. A place that is
/// removed, or fixed and mandatory, has none.
pub fn rust_names(profile: &Profile) -> BTreeMap<String, RustName> {
    if profile.is_mt() {
        return BTreeMap::new();
    }
    let (definitions, mut names) = (Definitions::of_message(profile), BTreeMap::new());
    collect(&definitions, definitions.root(), ("", "Message", ""), &mut names);
    names
}

fn collect(
    definitions: &Definitions,
    id: Id,
    (path, owner, module): (&str, &str, &str),
    names: &mut BTreeMap<String, RustName>,
) {
    let shape = definitions.shape(id);
    for field in shape.fields() {
        let own = [path, &field.step]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("/");
        let (type_path, child) =
            (format!("{module}{}", field.name.upper()), definitions.shape(field.definition));
        let codes = match child {
            Shape::Codes(codes) => {
                codes.iter().map(|(name, code)| (code.clone(), name.camel())).collect()
            }
            _ => Vec::new(),
        };
        if !field.step.is_empty() {
            let item = match shape {
                Shape::Struct(_) => Some(format!("{owner}::{}", field.name.lower())),
                Shape::Enum(_) => Some(format!("{owner}::{}", field.name.upper())),
                _ => None,
            };
            let holder = match field.how {
                How::One | How::Value => "T".into(),
                How::Optional => "Option<T>".into(),
                How::Flag => "bool".into(),
                How::List(occurs) => {
                    format!(
                        "List<T, {}{}>",
                        occurs.min,
                        occurs.max.map(|max| format!(", {max}")).unwrap_or_default()
                    )
                }
            };
            let type_path = (*child != Shape::Constant).then(|| type_path.clone());
            names.insert(own.clone(), RustName { item, type_path, holder, codes });
        }
        collect(
            definitions,
            field.definition,
            (&own, &type_path, &format!("{module}{}::", field.name.lower())),
            names,
        );
    }
}
