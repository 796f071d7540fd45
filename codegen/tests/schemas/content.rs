//! What an XSD's groups and facets let in, by XML Schema 1.0.

use isotailor_runtime::{Validator, tables::Tables};

use crate::{NAMESPACE, read, xsd, xsd_of_value};

fn accepts(xsd: &str, content: &str) -> bool {
    let schema = read(xsd).unwrap();
    let tables = Tables::new(schema.document().clone(), schema.types().clone());
    let message = format!("<Document xmlns='{NAMESPACE}'>{content}</Document>");
    Validator::new(tables).unwrap().validate(message).is_valid()
}

/// A letter is an element. `(` `)` is a sequence and `[` `]` a choice, which `<` `>` and `{` `}`
/// make optional.
fn model(shape: &str) -> String {
    let part = |sign| match sign {
        '(' => "<xs:sequence>".into(),
        '<' => "<xs:sequence minOccurs='0'>".into(),
        ')' | '>' => "</xs:sequence>".into(),
        '[' => "<xs:choice>".into(),
        '{' => "<xs:choice minOccurs='0'>".into(),
        ']' | '}' => "</xs:choice>".into(),
        tag => format!("<xs:element name='{tag}' type='xs:string'/>"),
    };
    xsd(&shape.chars().map(part).collect::<String>(), "")
}

#[test]
fn nested_groups_accept_exactly_their_language() {
    let rows: [(_, &[_]); 7] = [
        ("(a(bc))", &["abc"]),
        ("(a[bc])", &["ab", "ac"]),
        ("[a(bc)]", &["a", "bc"]),
        ("(<ab>c)", &["c", "abc"]),
        ("({ab}c)", &["c", "ac", "bc"]),
        ("[a<bc>]", &["", "a", "bc"]),
        ("<a[b<c>]>", &["", "a", "ab", "ac"]),
    ];
    let letters = || ["", "a", "b", "c"].into_iter();
    let words = letters()
        .flat_map(|x| letters().flat_map(move |y| letters().map(move |z| [x, y, z].concat())));
    for word in words.collect::<std::collections::BTreeSet<_>>() {
        let content: String = word.chars().map(|tag| format!("<{tag}/>")).collect();
        for (shape, language) in rows {
            assert_eq!(
                accepts(&model(shape), &content),
                language.contains(&&*word),
                "{shape} {word}"
            );
        }
    }
}

#[test]
fn facets_of_one_step_and_of_several_combine() {
    let either = "<xs:pattern value='a+'/><xs:pattern value='[bx]+'/>";
    let rows = [
        ("Short", either, "aaa", true),
        ("Short", either, "bb", true),
        ("Short", either, "ab", false),
        ("Short", either, "x", false),
        ("Short", either, "aaaa", false),
        ("xs:string", "<xs:length value='2'/>", "a", false),
        ("xs:string", "<xs:pattern value='&lt;&#9;'/>", "&lt;\t", true),
        ("xs:string", "<xs:pattern value='a\tb\r\nc'/>", "a b c", true),
        ("xs:token", "<xs:enumeration value=' a  b'/>", "a\nb ", true),
        ("xs:decimal", "<xs:enumeration value='1.0'/>", "01", true),
        ("xs:int", "", "2147483648", false),
    ];
    for (base, facets, text, is_valid) in rows {
        let found = accepts(&xsd_of_value(base, facets), &format!("<A>{text}</A>"));
        assert_eq!(found, is_valid, "{base} {facets} {text}");
    }
}

#[test]
fn an_xsd_saved_in_another_way_is_the_same_schema() {
    let clean = xsd_of_value("Short", "<xs:minLength value='1'/>");
    let forms = [
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace("xs:", "xsd:").replace("xmlns:xs", "xmlns:xsd").into_bytes(),
        clean.replace("><xs:", "><!-- note -->\n<xs:").into_bytes(),
    ];
    for form in forms {
        assert_eq!(read(form).unwrap(), read(&clean).unwrap());
    }
}
