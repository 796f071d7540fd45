//! Field 35B: an ISIN, then lines such as `/US/123456782` for other identifiers, then a description.

use isotailor_runtime::Tree;

use super::subfield;

pub(super) const TAG: &str = "35B";
pub(super) const NOTATION: &str = "[ISIN1!e12!c] [4*35x]";

pub(super) fn read(rest: &mut &str) -> Result<Tree, String> {
    let mut tree = Tree::default();
    if let Some(after) = rest.strip_prefix("ISIN ") {
        *rest = after;
        tree.children.push(Tree::new("ISIN").with_value(subfield::read("12!c", rest)?));
        if rest.is_empty() {
            return Ok(tree);
        }
        *rest = rest.strip_prefix('\n').ok_or("the line must end after the ISIN")?;
    } else if rest.starts_with("ISIN") {
        return Err("one space follows the word ISIN".into());
    }
    if !tree.children.is_empty() && rest.starts_with([':', '-']) {
        return Err("no line may start with `:` or `-`".into());
    }
    let text = subfield::read("4*35x", rest)?;
    let mut lines = text.split('\n').peekable();
    while let Some(other) = lines.peek().copied().and_then(other) {
        tree.children.push(other);
        lines.next();
    }
    let description = Vec::from_iter(lines).join("\n");
    let description =
        (!description.is_empty()).then(|| Tree::new("Description").with_value(description));
    tree.children.extend(description);
    Ok(tree)
}

fn other(line: &str) -> Option<Tree> {
    let [b'/', b'A'..=b'Z', b'A'..=b'Z', b'/', _, ..] = line.as_bytes() else { return None };
    let scheme = Tree::new("@Scheme").with_value(&line[1..3]);
    Some(Tree::new("Other").with_value(&line[4..]).with_child(scheme))
}

pub(super) fn write(tree: &Tree) -> String {
    let lines = tree.children.iter().map(|part| match (part.tag.as_str(), part.child("@Scheme")) {
        ("ISIN", _) => format!("ISIN {}", part.value),
        (_, Some(scheme)) => format!("/{}/{}", scheme.value, part.value),
        _ => part.value.clone(),
    });
    Vec::from_iter(lines).join("\n")
}
