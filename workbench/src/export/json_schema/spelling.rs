//! ECMA-262 patterns, without anchors, for XML Schema's types and for facets on numbers.

use isotailor_runtime::tables::Primitive;

const YEAR: &str = "-?(?:[1-9][0-9]{3,}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])";
const LEAP_YEAR: &str = "-?[0-9]*(?:[0-9]{2}(?:0[48]|[2468][048]|[13579][26])|\
                         (?:[02468][048]|[13579][26])00)";
const MONTH: &str = "(?:0[1-9]|1[0-2])";
const TIME: &str = r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)";
const ZONE: &str = "(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?";
const ZERO: &str = r"[+-]?0*\.?0*";

/// `total_digits` takes a branch for each place of the point.
const MOST_DIGITS: usize = 40;

/// Every spelling of a type. Text has no pattern, and XML names are left to the XML validator.
pub(super) fn of_type(primitive: Primitive) -> Option<String> {
    let days = format!(
        "(?:{MONTH}-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)"
    );
    let date = format!("(?:{YEAR}-{days}|{LEAP_YEAR}-02-29)");
    let digit = "[A-Za-z0-9+/] ?";
    Some(match primitive {
        Primitive::Boolean => "true|false|1|0".into(),
        Primitive::Decimal => r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)".into(),
        Primitive::Integer => "[+-]?[0-9]+".into(),
        Primitive::Date => format!("{date}{ZONE}"),
        Primitive::DateTime => format!("{date}T{TIME}{ZONE}"),
        Primitive::Time => format!("{TIME}{ZONE}"),
        Primitive::Year => format!("{YEAR}{ZONE}"),
        Primitive::YearMonth => format!("{YEAR}-{MONTH}{ZONE}"),
        Primitive::Month => format!("--{MONTH}{ZONE}"),
        Primitive::Binary => format!(
            "(?:(?:{digit}){{4}})*(?:(?:{digit}){{2}}[AEIMQUYcgkosw048] ?=|{digit}[AQgw] ?= ?=)?"
        ),
        _ => return None,
    })
}

/// Every spelling of any of `values`.
pub(super) fn one_of(primitive: Primitive, values: &[String]) -> Option<String> {
    let spellings = values.iter().map(|value| match primitive {
        Primitive::Boolean if primitive.equal(value, "true") => Some("true|1".into()),
        Primitive::Boolean => Some("false|0".into()),
        _ => primitive.is_number().then(|| number(value)),
    });
    spellings.collect::<Option<Vec<_>>>().map(|spellings| spellings.join("|"))
}

fn number(value: &str) -> String {
    let digits = value.trim_start_matches(['+', '-']);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let sign = if value.starts_with('-') { "-" } else { r"\+?" };
    match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
        ("", "") => ZERO.into(),
        (whole, "") => format!(r"{sign}0*{whole}(?:\.0*)?"),
        (whole, fraction) => format!(r"{sign}0*{whole}\.{fraction}0*"),
    }
}

/// The spellings of a number that meet a facet, if that is one of digits or a bound of zero.
pub(super) fn of_facet(primitive: Primitive, key: &str, text: &str) -> Option<String> {
    let is_zero = primitive.is_number() && primitive.equal(text, "0");
    let above_zero = r"0*(?:\.0*)?[1-9].*";
    Some(match key {
        "fraction_digits" => format!(r"[^.]*(?:\.[0-9]{{0,{text}}}0*)?"),
        "total_digits" => {
            let total = text.parse().ok().filter(|total| *total <= MOST_DIGITS)?;
            let splits = (0..=total).map(|fraction: usize| {
                format!(r"[0-9]{{0,{}}}(?:\.[0-9]{{0,{fraction}}}0*)?", total - fraction)
            });
            format!("[+-]?0*(?:{})", splits.collect::<Vec<_>>().join("|"))
        }
        "min_inclusive" if is_zero => format!("[^-]*|{ZERO}"),
        "max_inclusive" if is_zero => format!("-.*|{ZERO}"),
        "min_exclusive" if is_zero => format!(r"\+?{above_zero}"),
        "max_exclusive" if is_zero => format!("-{above_zero}"),
        _ => return None,
    })
}
