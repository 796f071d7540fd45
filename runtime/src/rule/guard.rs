//! Most rules are about elements or codes that most messages lack. A guard lists what a message
//! must hold for a rule to fail, so that one pass over the tape dismisses nearly all rules.

use super::{Axis, Comparison, Expression, Function, Origin, Path, Type, compile::Compiled};
use crate::validator::{Symbol, Symbols};

/// An element or attribute of this tag, with this value if one is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Need<'e> {
    pub step: &'e str,
    value: Option<&'e str>,
}

/// Each clause must be met by one of its needs. Later clauses tend to be the rarer ones.
pub(super) type Clauses<'e> = Vec<Vec<Need<'e>>>;

/// What a message must hold for `expression` to be `outcome` somewhere in it.
pub(super) fn needs(expression: &Expression, outcome: bool) -> Clauses<'_> {
    let all =
        |parts| <&[Expression]>::into_iter(parts).flat_map(|part| needs(part, outcome)).collect();
    let any = |parts| {
        let rarest = <&[Expression]>::into_iter(parts).map(|part| needs(part, outcome).pop());
        Vec::from_iter(rarest.collect::<Option<Vec<_>>>().map(|clauses| clauses.concat()))
    };
    match (expression, outcome) {
        (Expression::Call(Function::Not, negated), _) => needs(&negated[0], !outcome),
        (Expression::Call(Function::Boolean, same), _) => needs(&same[0], outcome),
        (Expression::And(parts), true) | (Expression::Or(parts), false) => all(parts),
        (Expression::And(parts), false)
        | (Expression::Or(parts) | Expression::Union(parts), true) => any(parts),
        (Expression::Path(path), true) => of_path(path),
        (Expression::Compare(how, pair), true)
            if pair.iter().all(|side| side.result() != Type::Boolean) =>
        {
            let nodes = pair.iter().filter(|side| side.result() == Type::Nodes);
            let valued =
                (*how == Comparison::Equal).then(|| with_value(&pair[0], &pair[1])).flatten();
            nodes.flat_map(|side| needs(side, true)).chain(valued.map(|need| vec![need])).collect()
        }
        _ => Vec::new(),
    }
}

fn of_path(path: &Path) -> Clauses<'_> {
    let tested = |predicates| {
        <&[Expression]>::into_iter(predicates)
            .filter(|test| test.result() != Type::Number)
            .flat_map(|test| needs(test, true))
    };
    let mut clauses = match &path.origin {
        Origin::Nodes(nodes, predicates) => {
            needs(nodes, true).into_iter().chain(tested(predicates)).collect()
        }
        _ => Vec::new(),
    };
    for step in &path.steps {
        if let Axis::Child(step) = &step.axis {
            clauses.push(vec![Need { step, value: None }]);
        }
        clauses.extend(tested(&step.predicates));
    }
    clauses
}

/// A boolean has two spellings, so its value is no guide.
fn with_value<'e>(nodes: &'e Expression, literal: &'e Expression) -> Option<Need<'e>> {
    let (Expression::Path(path), Expression::Text(value)) = (nodes, literal) else { return None };
    let Axis::Child(step) = &path.steps.last()?.axis else { return None };
    (!matches!(&**value, "true" | "false")).then_some(Need { step, value: Some(value) })
}

const TAGS: usize = 256;
const ALL: usize = 1024;

/// What a message holds. Different things may share a mark, which only lets a rule run in vain.
pub(super) struct Marks([bool; ALL]);

impl Marks {
    pub(super) fn new() -> Self {
        let mut marks = [false; ALL];
        marks[0] = true;
        Self(marks)
    }

    #[inline]
    pub(super) fn set(&mut self, symbol: Symbol, value: Option<&str>) {
        self.0[mark(symbol, value)] = true;
    }
}

#[inline]
fn mark(symbol: Symbol, value: Option<&str>) -> usize {
    let Some(value) = value else { return usize::from(symbol) % TAGS };
    let start = value
        .as_bytes()
        .first_chunk()
        .map_or(value.len() as u32, |start| u32::from_le_bytes(*start));
    TAGS + ((u64::from((start ^ u32::from(symbol)).wrapping_mul(0x9e37_79b1))
        * (ALL - TAGS) as u64)
        >> 32) as usize
}

/// Clauses as marks, the rarest first.
pub(super) struct Guard(Vec<Box<[u16]>>);

impl Guard {
    pub(super) fn new(mut clauses: Clauses<'_>, symbols: &mut Symbols) -> Compiled<Self> {
        clauses.sort_by_key(|clause| clause.iter().all(|need| need.value.is_some()));
        let mut marks = Vec::new();
        for clause in clauses.into_iter().rev() {
            let own = clause.iter().map(|need| {
                let symbol = if need.value.is_some() {
                    symbols.watch(need.step)
                } else {
                    symbols.intern(need.step)
                };
                Ok(mark(symbol?, need.value) as u16)
            });
            let own = own.collect::<Compiled<Box<_>>>()?;
            if !marks.contains(&own) {
                marks.push(own);
            }
        }
        Ok(Self(marks))
    }

    /// A mark without which the guard is not met, if there is a single one.
    pub(super) fn key(&self) -> Key {
        let single = self.0.iter().find_map(|clause| <[u16; 1]>::try_from(&clause[..]).ok());
        // Mark zero is always set.
        Key(single.map_or(0, |[mark]| mark))
    }

    pub(super) fn is_met(&self, marks: &Marks) -> bool {
        self.0.iter().all(|clause| clause.iter().any(|mark| Key(*mark).is_in(marks)))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Key(u16);

impl Key {
    #[inline]
    pub(super) fn is_in(self, marks: &Marks) -> bool {
        marks.0[usize::from(self.0) % ALL]
    }
}
