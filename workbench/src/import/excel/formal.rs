//! Translates a formal rule from MyStandards' controlled English. Words that are not known here
//! refuse the whole rule, so a part of one is never enforced alone.

use isotailor_codegen::Profile;
use isotailor_runtime::tables::Rule;

use super::{
    logic::{Logic, Nodes, Quantifier, literal, number},
    tree::Outline,
    words::Words,
};

const ORDERS: [(&str, &str); 4] = [
    ("strictly greater than", ">"),
    ("strictly less than", "<"),
    ("greater than or equal to", ">="),
    ("less than or equal to", "<="),
];

/// A rule's `each`, `when` and `require`. There is none if the removals leave no way to break it.
pub(super) fn translate(
    text: &str,
    outline: &Outline,
    base: &Profile,
) -> Result<Option<Rule>, String> {
    let mut words = Words::new(text);
    words.expect("For each")?;
    let scope_path = words.path()?;
    let scope = descend(outline, None, scope_path)?;
    words.expect(",")?;
    let scope_name = scope_path.rsplit('/').next().unwrap_or_default();
    let mut parser = Parser { words, outline, base, scope, scope_name };
    let (when, require) = parser.sentence()?;
    if !parser.words.is_done() {
        return Err(parser.words.puzzled());
    }
    let scope = &outline.nodes[scope];
    if scope.is_removed || when == Logic::Known(false) || require == Logic::Known(true) {
        return Ok(None);
    }
    let mut rule = Rule::default();
    rule.each = (!scope.path.is_empty()).then(|| scope.path.clone());
    rule.when = (when != Logic::Known(true)).then(|| when.into_text());
    rule.require = require.into_text();
    Ok(Some(rule))
}

fn descend(outline: &Outline, from: Option<usize>, path: &str) -> Result<usize, String> {
    let mut node = from;
    for step in path.split('/').filter(|step| !step.is_empty()) {
        let name = step.trim_start_matches('@').replace(' ', "");
        let child = outline.children.get(&(node, name));
        node = Some(*child.ok_or_else(|| format!("Full_View has no `{step}` for [{path}]"))?);
    }
    node.ok_or_else(|| "a path is empty".into())
}

/// Whether a clause says when the rule applies, or what it then demands.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Condition,
    Requirement,
}

struct Parser<'a> {
    words: Words<'a>,
    outline: &'a Outline,
    base: &'a Profile,
    scope: usize,
    scope_name: &'a str,
}

impl Parser<'_> {
    fn sentence(&mut self) -> Result<(Logic, Logic), String> {
        if self.words.take("if") {
            let when = self.clauses(Role::Condition)?;
            self.words.expect(", then")?;
            return Ok((when, self.clauses(Role::Requirement)?));
        }
        let require = self.clauses(Role::Requirement)?;
        let is_conditional = self.words.take("when");
        Ok((
            if is_conditional { self.clauses(Role::Condition)? } else { Logic::Known(true) },
            require,
        ))
    }

    /// A mix of `and` and `or` is refused, since nothing says which binds tighter.
    fn clauses(&mut self, role: Role) -> Result<Logic, String> {
        let mut clauses = vec![self.clause(role)?];
        let Some(word) = ["and", "or"].into_iter().find(|word| self.words.take(word)) else {
            return Ok(Logic::all(clauses));
        };
        clauses.push(self.clause(role)?);
        while self.words.take(word) {
            clauses.push(self.clause(role)?);
        }
        Ok(if word == "and" { Logic::all(clauses) } else { Logic::any(clauses) })
    }

    fn clause(&mut self, role: Role) -> Result<Logic, String> {
        if self.words.take("the following elements are mutually exclusive :") {
            return self.exclusion();
        }
        if self.words.take_any(&["there must be", "there is", "there are"]) {
            let quantifier = self.quantifier()?;
            return Ok(self.nodes()?.pass(quantifier, |_| Logic::Known(true)));
        }
        if self.words.take_any(&[
            "the following element(s)",
            "at least one occurrence of the following element(s)",
        ]) {
            return self.presence();
        }
        self.words.take("the value of");
        let (quantifier, nodes) = (self.quantifier()?, self.nodes()?);
        if quantifier == Quantifier::AtLeastOne
            && self.words.take_any(&["must be present", "is present"])
        {
            return Ok(nodes.present());
        }
        // "If every X is 'A'" is not meant to hold where there is no X.
        let needs_one = role == Role::Condition && quantifier == Quantifier::Every;
        if needs_one && !nodes.repeats {
            return self.predicate(&nodes, Quantifier::AtLeastOne, role);
        }
        let holds = self.predicate(&nodes, quantifier, role)?;
        Ok(if needs_one { Logic::all([nodes.present(), holds]) } else { holds })
    }

    fn quantifier(&mut self) -> Result<Quantifier, String> {
        let words = &mut self.words;
        let quantifier = if words.take("every") {
            Quantifier::Every
        } else if words.take("at least one") {
            Quantifier::AtLeastOne
        } else if words.take("maximum") {
            Quantifier::Between(0, words.count()?)
        } else if words.take("minimum") {
            Quantifier::Between(words.count()?, u32::MAX)
        } else {
            words.expect("between")?;
            let min = words.count()?;
            words.expect("and")?;
            Quantifier::Between(min, words.count()?)
        };
        let is_whole = words.take_any(&["occurrence of", "occurrences of"]);
        if is_whole { Ok(quantifier) } else { Err(words.puzzled()) }
    }

    fn presence(&mut self) -> Result<Logic, String> {
        let mut present = vec![self.nodes()?.present()];
        while self.words.take_before("and", '[') {
            present.push(self.nodes()?.present());
        }
        let needs_all = present.len() > 1;
        while !needs_all && self.words.take_before("or", '[') {
            present.push(self.nodes()?.present());
        }
        if !self.words.take_any(&["must be", "is (are)"]) {
            return Err(self.words.puzzled());
        }
        if self.words.take("absent") {
            present = present.into_iter().map(Logic::negated).collect();
        } else {
            self.words.expect("present")?;
        }
        Ok(if needs_all { Logic::all(present) } else { Logic::any(present) })
    }

    fn exclusion(&mut self) -> Result<Logic, String> {
        let mut paths = Vec::from_iter(self.nodes()?.path);
        while self.words.take_before(",", '[') {
            paths.extend(self.nodes()?.path);
        }
        let may_be_absent = self.words.take("and all may be absent");
        if !may_be_absent {
            self.words.expect("and one must be present")?;
        }
        Ok(match (&paths[..], may_be_absent) {
            ([] | [_], true) => Logic::Known(true),
            ([one, other], true) => Logic::Test(format!("not({one} and {other})")),
            ([], false) => Logic::Known(false),
            _ => {
                let each: Vec<_> =
                    paths.iter().map(|path| format!("number(boolean({path}))")).collect();
                Logic::Test(format!(
                    "{} {} 1",
                    each.join(" + "),
                    if may_be_absent { "<=" } else { "=" }
                ))
            }
        })
    }

    fn predicate(
        &mut self,
        nodes: &Nodes,
        quantifier: Quantifier,
        role: Role,
    ) -> Result<Logic, String> {
        let words = &mut self.words;
        let has = words.take_any(&["must have", "has"]);
        if has && words.take("the same value than") {
            return self.comparison(nodes, quantifier, true, role);
        }
        if has && words.take("a different value than") {
            return self.comparison(nodes, quantifier, false, role);
        }
        if has && words.take("value") {
            let is_negated = words.take_any(&[
                "not included in the following list",
                "NOT included in the following list",
            ]);
            let is_list = is_negated || words.take("included in the following list");
            let mut values = vec![words.quoted()?];
            while words.take_before("or", '\'') {
                values.push(words.quoted()?);
            }
            if !is_list {
                // The short form puts all its values within one pair of quotes.
                values = values.iter().flat_map(|value| value.split(" or ")).collect();
            }
            let spell = if nodes.is_number { number } else { literal };
            let values = values.into_iter().map(spell).collect::<Result<Vec<_>, _>>()?;
            let is_listed = |own: &str| {
                Logic::any(values.iter().map(|value| Logic::Test(format!("{own} = {value}"))))
            };
            return Ok(match (&nodes.path, quantifier, is_negated) {
                (Some(path), Quantifier::AtLeastOne, false) if values.len() == 1 => is_listed(path),
                (_, _, false) => nodes.pass(quantifier, is_listed),
                (_, _, true) => nodes.pass(quantifier, |own| is_listed(own).negated()),
            });
        }
        if !has && words.take_any(&["must comply", "complies"]) {
            words.expect("with the following XML pattern :")?;
            let pattern = literal(words.quoted()?)?;
            return Ok(
                nodes.pass(quantifier, |own| Logic::Test(format!("matches({own}, {pattern})")))
            );
        }
        let is = !has && words.take_any(&["must be", "is"]);
        let order = ORDERS.iter().find(|(phrase, _)| is && words.take(phrase));
        let (_, sign) = order.ok_or_else(|| words.puzzled())?;
        let bound = number(words.quoted()?)?;
        Ok(nodes.pass(quantifier, |own| Logic::Test(format!("{own} {sign} {bound}"))))
    }

    /// XPath compares two paths as "some pair", which gives "every pair" by negation. Any other mix
    /// of quantifiers puts one path within a predicate of the other.
    fn comparison(
        &mut self,
        left: &Nodes,
        quantifier: Quantifier,
        is_same: bool,
        role: Role,
    ) -> Result<Logic, String> {
        use Quantifier::{AtLeastOne, Every};
        let (mut others, right) = (self.quantifier()?, self.nodes()?);
        let needs_one = role == Role::Condition && others == Every;
        if needs_one && !right.repeats {
            others = AtLeastOne;
        }
        let (sign, opposite) = if is_same { ("=", "!=") } else { ("!=", "=") };
        let some = |left: Option<&str>, sign: &str, right: Option<&str>| match left.zip(right) {
            Some((left, right)) => Logic::Test(format!("{left} {sign} {right}")),
            None => Logic::Known(false),
        };
        let (own, other) = (left.path.as_deref(), right.path.as_deref());
        let against = |own: Option<&str>, other: Option<&str>| match others {
            Every => some(own, opposite, other).negated(),
            _ => some(own, sign, other),
        };
        let holds = match (quantifier, others) {
            (Every, Every) | (AtLeastOne, AtLeastOne) => against(own, other),
            (Every, Quantifier::Between(0 | 1, 1)) if is_same && own == other => {
                own.map_or(Logic::Known(true), |path| Logic::Test(format!("unique({path})")))
            }
            (Every | AtLeastOne, _)
                if !left.repeats && (left.absolute.is_some() || own.is_none()) =>
            {
                let matched = |each: &str| some(Some(each), sign, left.absolute.as_deref());
                let holds = right.pass(others, matched);
                match quantifier {
                    Every => Logic::any([left.present().negated(), holds]),
                    _ => Logic::all([left.present(), holds]),
                }
            }
            (_, Every | AtLeastOne) if right.absolute.is_some() || other.is_none() => {
                left.pass(quantifier, |each| against(Some(each), right.absolute.as_deref()))
            }
            _ => return Err("a rule cannot compare these two paths in this way".into()),
        };
        Ok(if needs_one && others == Every { Logic::all([right.present(), holds]) } else { holds })
    }

    /// A path starts at the scope's last step, or at `Full Message`.
    fn nodes(&mut self) -> Result<Nodes, String> {
        let written = self.words.path()?;
        let (first, rest) = written.split_once('/').unwrap_or((written, ""));
        let is_relative = first == self.scope_name;
        let index = match is_relative {
            true => descend(self.outline, Some(self.scope), rest)?,
            false => descend(self.outline, None, written)?,
        };
        let (node, scope) =
            (&self.outline.nodes[index], self.outline.nodes[self.scope].path.as_str());
        let place = self
            .base
            .place(&node.path)
            .ok_or_else(|| format!("the base schema has no {}", node.path))?;
        let from_root = format!("/{}", node.path.trim_start_matches('/'));
        let start = if is_relative { scope } else { "" };
        let path = match node.path.strip_prefix(start) {
            _ if node.path == scope => ".",
            Some(rest) if !start.is_empty() => rest.trim_start_matches('/'),
            _ if scope.is_empty() => &node.path,
            _ => &from_root,
        };
        let nodes = &self.outline.nodes;
        let steps = std::iter::successors(Some(index), |step| nodes[*step].parent);
        let mut steps = steps.take_while(|step| !is_relative || *step != self.scope);
        let repeats = steps.any(|step| nodes[step].repeats);
        Ok(Nodes {
            path: (!node.is_removed).then(|| path.into()),
            absolute: (!node.is_removed && start.is_empty()).then(|| from_root.clone()),
            repeats,
            is_number: place.value().is_some_and(|value| value.primitive.is_number()),
        })
    }
}
