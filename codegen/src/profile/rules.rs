//! Checks one guideline's rules against the profile as it stands with that guideline. Each step of
//! each path must lead somewhere, so that no rule passes because it is stale.

use std::{collections::HashSet, ops::Range};

use isotailor_runtime::{
    Pattern, ValueCheck,
    rule::{Axis, Comparison, Expression, Function, Origin, Path, Step, Type},
    tables::Primitive,
};

use super::{Place, Profile, build::Builder, place::Miss};
use crate::{Guideline, Problem, error::suggest, guideline::Keys};

impl Builder<'_> {
    pub(super) fn add_rules(&mut self, layer: &Guideline) {
        self.problems.extend(self.profile.unresolved(layer));
        self.change_severities(layer);
        for (rule, keys) in layer.rules.iter().zip(&layer.spans.rules) {
            let rules = &mut self.profile.tables.rules;
            match rules.iter().position(|known| known.id == rule.id && !rule.id.is_empty()) {
                // A guideline may repeat what it inherits.
                Some(index) if rules[index] == *rule && self.rule_owners[index] != layer.name => {}
                Some(index) => {
                    let message =
                        format!("{} already has a rule `{}`", self.rule_owners[index], rule.id);
                    let help = "give this one another id; `[severity]` changes an inherited rule's severity";
                    self.problems
                        .push(layer.problem(keys.of("id"), message).with_help(help.to_owned()));
                }
                None => {
                    rules.push(rule.clone());
                    self.rule_owners.push(layer.name.clone());
                }
            }
        }
    }

    fn change_severities(&mut self, layer: &Guideline) {
        let is_layer = |key: &str| self.profile.layers.iter().any(|earlier| earlier.name == key);
        // A rule's own line counts over its guideline's, wherever they stand.
        let (whole, single): (Vec<_>, Vec<_>) =
            layer.severity.iter().partition(|(key, _)| is_layer(key));
        let rules = &mut self.profile.tables.rules;
        for (key, severity) in whole {
            let owned = rules.iter_mut().zip(&self.rule_owners).filter(|(_, owner)| *owner == key);
            owned.for_each(|(rule, _)| rule.severity = *severity);
        }
        for (id, severity) in single {
            match rules.iter_mut().find(|rule| rule.id == *id) {
                Some(rule) => rule.severity = *severity,
                None => {
                    let layers = self.profile.layers.iter().map(|earlier| earlier.name.as_str());
                    let help = suggest(id, layers.chain(rules.iter().map(|rule| rule.id.as_str())));
                    let message = format!("no inherited rule or guideline is called `{id}`");
                    self.problems
                        .push(layer.problem(layer.spans.severity.of(id), message).with_help(help));
                }
            }
        }
    }
}

impl Profile {
    fn unresolved(&self, layer: &Guideline) -> Vec<Problem> {
        let (root, mut problems) = (vec![self.root()], Vec::new());
        let mut check = |keys: &Keys, key: &str, text: &str, context: &Vec<_>| {
            let mut resolver = Resolver { profile: self, misses: Vec::new(), whole: 0..text.len() };
            let found = resolver.text(text, key == "each", context);
            problems.extend(resolver.misses.into_iter().map(|Miss { step, message, help }| {
                layer.problem(layer.within(keys.of(key), text, step), message).with_help(help)
            }));
            found
        };
        if let Some(select) = &layer.select {
            check(&layer.spans.top, "select", select, &root);
        }
        for (rule, keys) in layer.rules.iter().zip(&layer.spans.rules) {
            let context =
                rule.each.as_ref().map_or(root.clone(), |each| check(keys, "each", each, &root));
            if let Some(when) = &rule.when {
                check(keys, "when", when, &context);
            }
            check(keys, "require", &rule.require, &context);
        }
        problems
    }
}

/// Evaluates an expression over places in place of nodes.
struct Resolver<'p> {
    profile: &'p Profile,
    misses: Vec<Miss>,
    whole: Range<usize>,
}

impl<'p> Resolver<'p> {
    fn miss(&mut self, step: Range<usize>, message: impl Into<String>, help: Option<String>) {
        self.misses.push(Miss { step, message: message.into(), help });
    }

    fn text(&mut self, text: &str, needs_nodes: bool, context: &[Place<'p>]) -> Vec<Place<'p>> {
        match text.parse::<Expression>() {
            Ok(parsed) if needs_nodes && parsed.result() != Type::Nodes => {
                self.miss(self.whole.clone(), "`each` must be a path", None);
            }
            Ok(parsed) => return self.expression(&parsed, context),
            Err(error) => self.miss(error.span, error.message, None),
        }
        Vec::new()
    }

    /// Gives the places that a path can reach. None means that a miss has been noted already.
    fn expression(&mut self, expression: &Expression, context: &[Place<'p>]) -> Vec<Place<'p>> {
        if let Expression::Path(path) = expression {
            return self.path(path, context);
        }
        let operands: Vec<_> =
            expression.operands().iter().map(|e| self.expression(e, context)).collect();
        match expression {
            Expression::Union(_) => return distinct(operands.concat()),
            Expression::Compare(how, pair) => {
                self.comparison(*how, &pair[0], &operands[0], &pair[1]);
                self.comparison(*how, &pair[1], &operands[1], &pair[0]);
            }
            Expression::Call(function, arguments) => match (function, &arguments[..]) {
                (_, [_, mapped]) if function.maps_nodes() => {
                    let places = self.expression(mapped, &operands[0]);
                    self.needs_values(mapped, &places);
                }
                (Function::Not | Function::Boolean | Function::Count | Function::Name, _) => {}
                (Function::Matches, [text, Expression::Text(pattern)]) => {
                    self.needs_values(text, &operands[0]);
                    Pattern::new(pattern)
                        .err()
                        .into_iter()
                        .for_each(|e| self.miss(self.whole.clone(), e.to_string(), None));
                }
                _ => self.all_need_values(arguments, &operands),
            },
            Expression::Calculate(_, pair) => self.all_need_values(&pair[..], &operands),
            _ => {}
        }
        Vec::new()
    }

    fn span_of(&self, expression: &Expression) -> Range<usize> {
        match expression {
            Expression::Path(Path { steps, .. }) => steps.last().map(|step| step.span.clone()),
            _ => None,
        }
        .unwrap_or(self.whole.clone())
    }

    fn all_need_values(&mut self, operands: &[Expression], places: &[Vec<Place<'p>>]) {
        operands.iter().zip(places).for_each(|(nodes, places)| self.needs_values(nodes, places));
    }

    /// XPath would join all the text below an element. Here it would be empty, and pass in silence.
    fn needs_values(&mut self, nodes: &Expression, places: &[Place<'p>]) {
        if let Some(first) =
            places.first().filter(|_| places.iter().all(|place| place.value().is_none()))
        {
            let help = suggest("", first.children().iter().map(Place::step));
            self.miss(
                self.span_of(nodes),
                format!("{} holds elements, and has no value", first.tag()),
                help,
            );
        }
    }

    fn comparison(
        &mut self,
        how: Comparison,
        nodes: &Expression,
        places: &[Place<'p>],
        other: &Expression,
    ) {
        let Some(first) = places.first() else { return };
        if other.result() == Type::Boolean {
            let message = "comparing a path with a boolean only asks whether the element is there";
            return self.miss(
                self.span_of(nodes),
                message,
                Some("compare it with 'true' or 'false'".into()),
            );
        }
        self.needs_values(nodes, places);
        let (Comparison::Equal | Comparison::NotEqual, Expression::Text(literal)) = (how, other)
        else {
            return;
        };
        let refusal = |place: &Place<'_>| match place.value()? {
            value
                if value.primitive == Primitive::Boolean
                    && !matches!(&**literal, "true" | "false") =>
            {
                Some("in a rule, a boolean is 'true' or 'false'".into())
            }
            value => ValueCheck::new(value).check(literal).err().map(|error| error.to_string()),
        };
        if !literal.is_empty()
            && let Some(causes) = places.iter().map(refusal).collect::<Option<Vec<_>>>()
        {
            self.miss(
                self.span_of(nodes),
                format!("{} can never have this value: {}", first.tag(), causes[0]),
                None,
            );
        }
    }

    fn path(&mut self, path: &Path, context: &[Place<'p>]) -> Vec<Place<'p>> {
        let mut steps = &path.steps[..];
        let mut places = match &path.origin {
            Origin::Context => context.to_vec(),
            Origin::Header => {
                let header = self.profile.header();
                self.misses.extend(header.is_none().then(|| Miss::of_header(self.whole.clone())));
                header.into_iter().collect()
            }
            Origin::Nodes(nodes, predicates) => {
                let places = self.expression(nodes, context);
                predicates.iter().for_each(|predicate| drop(self.expression(predicate, &places)));
                places
            }
            Origin::Document => {
                let root = vec![self.profile.root()];
                let Some((first, rest)) = steps
                    .split_first()
                    .filter(|(s, _)| s.axis == Axis::Child(root[0].tag().into()))
                else {
                    self.miss(
                        self.whole.clone(),
                        format!("`/Document` is followed by `/{}`", root[0].tag()),
                        None,
                    );
                    return Vec::new();
                };
                first
                    .predicates
                    .iter()
                    .for_each(|predicate| drop(self.expression(predicate, &root)));
                steps = rest;
                root
            }
            _ => vec![self.profile.root()],
        };
        for step in steps {
            places = self.step(step, &places);
            step.predicates.iter().for_each(|predicate| drop(self.expression(predicate, &places)));
        }
        places
    }

    fn step(&mut self, step: &Step, from: &[Place<'p>]) -> Vec<Place<'p>> {
        let next = from.iter().flat_map(|place| match &step.axis {
            Axis::Parent => place.parent().cloned().into_iter().collect(),
            Axis::Descendants => place.and_below(),
            Axis::AnyChild => {
                place.children().into_iter().filter(|c| !c.member().is_attribute()).collect()
            }
            Axis::Child(tag) => place.children_named(tag),
            _ => vec![place.clone()],
        });
        let (removed, live): (Vec<_>, Vec<_>) = next.partition(|place| place.member().is_removed());
        if let (Some(first), true) = (from.first(), live.is_empty()) {
            let (message, help) = match (&step.axis, removed.first()) {
                (_, Some(removed)) => {
                    (format!("{} is removed, so a rule cannot find it", removed.path()), None)
                }
                (Axis::Child(tag), None) => first.miss(tag),
                _ => (format!("this step leads nowhere from {}", first.tag()), None),
            };
            self.miss(step.span.clone(), message, help);
        }
        distinct(live)
    }
}

fn distinct(mut places: Vec<Place<'_>>) -> Vec<Place<'_>> {
    let mut seen = HashSet::new();
    places
        .retain(|place| seen.insert((place.path().to_owned(), std::ptr::from_ref(place.member()))));
    places
}
