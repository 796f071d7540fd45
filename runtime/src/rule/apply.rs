//! Applies a profile's rules to a message.

use super::{
    Axis, Expression, Function, Origin, Path, Type,
    compile::{Compiled, Compiler, Test},
    nodes::Nodes,
    run::{Context, Run},
};
use crate::{
    Finding, Kind,
    check::Faults,
    finding::quoted,
    tables::{Rule, Tables, TablesError},
    tape::{Node, NodeId, View},
    validator::Symbols,
};

pub(crate) struct Rules {
    /// One for each of the tables' rules.
    compiled: Vec<CompiledRule>,
    select: Option<Test>,
    has_type_rules: bool,
    read_the_header: bool,
}

struct CompiledRule {
    scope: Scope,
    when: Option<Test>,
    require: Test,
    blame: Blame,
    reads_the_header: bool,
}

enum Scope {
    Root,
    Each(Nodes),
    /// The slots of its types list it.
    Types,
}

/// Where a finding points.
enum Blame {
    Context,
    /// `require` is a plain path, which is missing.
    Missing(String),
    /// `require` is `not(path)`.
    Present(Nodes),
}

impl Rules {
    pub(crate) fn compile(tables: &Tables, symbols: &mut Symbols) -> Compiled<Self> {
        let mut compiler = Compiler::new(symbols);
        let compile = |rule: &Rule| {
            CompiledRule::new(rule, &mut compiler)
                .map_err(|error| TablesError::new(format!("rule {}: {error}", rule.id)))
        };
        let compiled = tables.rules.iter().map(compile).collect::<Compiled<Vec<_>>>()?;
        let select = tables.select.as_deref().map(|select| compiler.test(&parse(select)?));
        Ok(Self {
            select: select.transpose()?,
            has_type_rules: compiled.iter().any(|rule| matches!(rule.scope, Scope::Types)),
            read_the_header: compiled.iter().any(|rule| rule.reads_the_header),
            compiled,
        })
    }

    pub(crate) fn read_the_header(&self) -> bool {
        self.read_the_header
    }

    /// Whether the guideline has a `select`, and it holds.
    pub(crate) fn selects(&self, view: View<'_>) -> bool {
        let run = Run::new(view);
        self.select.as_ref().is_some_and(|select| select(&run, Context::at(run.root)))
    }

    pub(crate) fn check(&self, view: View<'_>, faults: &mut Faults) {
        let (run, written) = (Run::new(view), &view.validator.tables().rules);
        for (rule, written) in self.compiled.iter().zip(written) {
            match &rule.scope {
                Scope::Root => rule.check(&run, run.root, written, faults),
                Scope::Each(nodes) => nodes.for_each(&run, Context::at(run.root), |node| {
                    rule.check(&run, node, written, faults);
                }),
                Scope::Types => {}
            }
        }
        if self.has_type_rules {
            for id in
                (0..view.tape.nodes.len() as NodeId).filter(|id| !view.node(*id).is(Node::REMOVED))
            {
                for &index in view.slot(id).iter().flat_map(|slot| &slot.type_rules) {
                    self.compiled[index].check(&run, id, &written[index], faults);
                }
            }
        }
    }
}

fn parse(text: &str) -> Compiled<Expression> {
    text.parse().map_err(|error: super::SyntaxError| TablesError::new(error.message))
}

impl CompiledRule {
    fn new(rule: &Rule, compiler: &mut Compiler<'_>) -> Compiled<Self> {
        let (each, when) = (rule.each.as_deref().map(parse), rule.when.as_deref().map(parse));
        let (each, when, require) = (each.transpose()?, when.transpose()?, parse(&rule.require)?);
        let scope = match &each {
            _ if !rule.types.is_empty() => Scope::Types,
            Some(each) if each.result() == Type::Nodes => Scope::Each(compiler.nodes(each)?),
            Some(_) => return Err(TablesError::new("`each` is not a path")),
            None => Scope::Root,
        };
        let blame = match &require {
            Expression::Call(Function::Not, negated) if negated[0].result() == Type::Nodes => {
                Blame::Present(compiler.nodes(&negated[0])?)
            }
            other => plain_path(other).map_or(Blame::Context, Blame::Missing),
        };
        let mut is_header = |part: &Expression| {
            matches!(part, Expression::Path(Path { origin: Origin::Header, .. }))
        };
        Ok(Self {
            scope,
            reads_the_header: each
                .iter()
                .chain(&when)
                .chain([&require])
                .any(|e| e.any(&mut is_header)),
            when: when.as_ref().map(|when| compiler.test(when)).transpose()?,
            require: compiler.test(&require)?,
            blame,
        })
    }

    fn check(&self, run: &Run<'_>, node: NodeId, written: &Rule, faults: &mut Faults) {
        if faults.is_full() || (self.reads_the_header && run.view.tape.header().is_none()) {
            return;
        }
        let at = Context::at(node);
        run.undecided.set(false);
        let applies = self.when.as_ref().is_none_or(|when| when(run, at));
        if applies && !(self.require)(run, at) && !run.undecided.get() {
            self.report(run, node, written, faults);
        }
    }

    #[cold]
    fn report(&self, run: &Run<'_>, node: NodeId, rule: &Rule, faults: &mut Faults) {
        // A guideline's own rule stands in for a data type's that requires the same, so that one
        // fault has one finding, with the receiver's code.
        let all = &run.view.validator.tables().rules;
        let is_same = |id: &str| all.iter().any(|own| own.id == id && own.require == rule.require);
        if !rule.types.is_empty() && faults.rules_at(node).any(is_same) {
            return;
        }
        let mut message = match (&rule.message, &rule.when) {
            (Some(message), _) => message.clone(),
            (None, Some(when)) => format!("`{}` must hold where `{when}` does", rule.require),
            (None, None) => format!("`{}` must hold", rule.require),
        };
        if !run.view.value(node).is_empty() {
            message += &format!(" (found {})", quoted(run.view.value(node)));
        }
        let finding = Finding::new(Kind::Rule, rule.id.clone(), message)
            .with_severity(rule.severity)
            .citing(&rule.answer, &rule.source, Some(&rule.id));
        match &self.blame {
            Blame::Context => faults.at(node, finding),
            Blame::Missing(steps) => faults.below(node, steps.clone(), finding),
            Blame::Present(nodes) => {
                faults.at(nodes.first(run, Context::at(node)).unwrap_or(node), finding);
            }
        }
    }
}

/// The steps of a path that only goes down by tags. One into an extension is not plain, since a
/// finding's path would need its `Document`.
fn plain_path(expression: &Expression) -> Option<String> {
    let Expression::Path(Path { origin: Origin::Context, steps }) = expression else { return None };
    let tags = steps.iter().map(|step| match &step.axis {
        Axis::Child(tag) if step.predicates.is_empty() && tag != "Envlp" => Some(tag.as_str()),
        _ => None,
    });
    Some(tags.collect::<Option<Vec<_>>>()?.join("/"))
}
