//! Makes a sample meet its profile's rules. The validator finds a broken rule, the rule's own
//! syntax suggests an edit, and the validator says whether that helped.

use std::{cell::OnceCell, collections::BTreeSet};

use isotailor_codegen::Profile;
use isotailor_runtime::{Finding, Limits, Reader, Validator, rule::Expression, tables::Rule};

use super::{Sample, Style, address::Address, editor::Editor, grow::Grower};

/// How often the broken rules are gone through. Mending one can break another.
const ROUNDS: usize = 9;

/// The most elements that an edit of the first round adds or removes, so a full sample stays full.
const SMALL_CHANGE: usize = 25;

/// A larger sample is left as it is, since the search would take minutes.
const MOST_ELEMENTS: usize = 20_000;

/// What is tried for a broken rule, and how often. Of one tactic's edits, the smallest goes first.
const PLAN: [(Tactic, usize); 5] = [
    (Tactic::Require, 5),
    (Tactic::Require, 5),
    (Tactic::Exempt, 3),
    (Tactic::Require, 5),
    (Tactic::Remove, 2),
];

#[derive(Clone, Copy)]
enum Tactic {
    /// Make `require` true.
    Require,
    /// Make `when` false, or a condition in `each`.
    Exempt,
    /// Remove what the finding is about.
    Remove,
}

pub(super) struct Repair<'p> {
    profile: &'p Profile,
    validator: OnceCell<Option<Validator>>,
}

impl<'p> Repair<'p> {
    pub(super) fn new(profile: &'p Profile) -> Self {
        Self { profile, validator: OnceCell::new() }
    }

    /// No edit takes the path `kept` away.
    pub(super) fn run(
        &self,
        grower: &mut Grower<'p>,
        sample: Sample,
        kept: Option<&str>,
    ) -> Sample {
        if self.profile.rules().is_empty() || sample.elements().count() > MOST_ELEMENTS {
            return sample;
        }
        let mut best = self.judge(sample);
        let mut current = best.clone();
        for round in 0..ROUNDS {
            for rule in self.profile.rules() {
                // Some rounds may trade one broken rule for another, to get out of a dead end.
                let may_trade = round % 4 == 2;
                for (tactic, times) in PLAN {
                    if current.breaks(rule) == 0 {
                        break;
                    }
                    let edits = (0..times).map(|_| self.edit(grower, &current, rule, tactic));
                    let mut edits: Vec<_> = edits.filter(|edit| *edit != current.sample).collect();
                    edits.retain(|edit| kept.is_none_or(|path| edit.paths().contains(path)));
                    let size = current.sample.elements().count();
                    let change = |edit: &Sample| edit.elements().count().abs_diff(size);
                    edits.retain(|edit| round > 0 || change(edit) <= SMALL_CHANGE);
                    edits.sort_by_cached_key(change);
                    edits.dedup();
                    let mut judged = edits.into_iter().map(|edit| self.judge(edit));
                    let better = judged.find(|next| {
                        next.faults() < current.faults()
                            || (may_trade
                                && next.faults().0 <= current.faults().0
                                && next.breaks(rule) < current.breaks(rule))
                    });
                    current = better.unwrap_or(current);
                }
            }
            if current.rank() < best.rank() {
                best = current.clone();
            }
        }
        best.sample
    }

    fn judge(&self, sample: Sample) -> Judged {
        let validator = self.validator.get_or_init(|| self.profile.to_validator().ok());
        let mut limits = Limits::default();
        limits.findings = usize::MAX;
        let findings = validator.as_ref().and_then(|validator| {
            if self.profile.is_mt() {
                return Some(
                    validator.validate_tree(&sample.document.to_tree(), limits).findings().to_vec(),
                );
            }
            let xml = sample.to_xml(Style::COMPACT);
            let mut reader = Reader::from_bytes(validator, xml.as_bytes()).with_limits(limits);
            Some(reader.next_message()?.ok()?.report().findings().to_vec())
        });
        Judged { sample, findings: findings.unwrap_or_default() }
    }

    /// Tries `tactic` at every place that breaks `rule`.
    fn edit(
        &self,
        grower: &mut Grower<'p>,
        judged: &Judged,
        rule: &Rule,
        tactic: Tactic,
    ) -> Sample {
        let mut editor = Editor { profile: self.profile, grower, sample: judged.sample.clone() };
        let blamed: BTreeSet<_> = judged.of(rule).map(|f| Address::of_finding(f.path())).collect();
        let (each, when) = (parse(rule.each.as_deref()), parse(rule.when.as_deref()));
        let contexts = contexts(&editor, rule, each.as_ref(), &blamed);
        let make = |editor: &mut Editor, condition: &Expression, truth| {
            contexts.iter().rev().for_each(|context| editor.make(condition, truth, context));
        };
        match (tactic, when, each, parse(Some(&rule.require))) {
            (Tactic::Require, _, _, Some(require)) => make(&mut editor, &require, true),
            (Tactic::Exempt, Some(when), _, _) => make(&mut editor, &when, false),
            (Tactic::Exempt, None, Some(each), _) => editor.make(&each, false, &editor.root()),
            _ => {
                let are_there = blamed.iter().all(|node| node.element(&editor.sample).is_some());
                for node in if are_there { &blamed } else { &contexts }.iter().rev() {
                    editor.remove(node);
                }
            }
        }
        editor.sample
    }
}

/// Makes the guideline's `select` true, if it has one.
pub(super) fn select<'p>(profile: &'p Profile, grower: &mut Grower<'p>, sample: Sample) -> Sample {
    let mut editor = Editor { profile, grower, sample };
    if let Some(select) = parse(profile.layers().iter().rev().find_map(|l| l.select.as_deref())) {
        editor.make(&select, true, &editor.root());
    }
    editor.sample
}

fn parse(expression: Option<&str>) -> Option<Expression> {
    expression?.parse().ok()
}

/// Where `rule` was checked when it gave these findings. A finding can point below that, or aside.
fn contexts(
    editor: &Editor,
    rule: &Rule,
    each: Option<&Expression>,
    blamed: &BTreeSet<Address>,
) -> BTreeSet<Address> {
    let Some(each) = each else {
        let is_of_its_type = |node: &Address| {
            let member = node.member(&editor.sample, editor.profile);
            let declared = member.and_then(|member| editor.profile.types().of(member));
            declared.is_some_and(|declared| rule.types.iter().any(|t| t == declared.schema_name()))
        };
        let upwards = |node: &Address| std::iter::successors(Some(node.clone()), Address::parent);
        let context = |node| upwards(node).find(is_of_its_type).unwrap_or_else(|| editor.root());
        return blamed.iter().map(context).collect();
    };
    let all = editor.select(each, &editor.root());
    let around =
        |node: &Address| all.iter().filter(|context| node.is_within(context)).max().cloned();
    let found: Option<_> = blamed.iter().map(around).collect();
    found.unwrap_or_else(|| all.iter().cloned().collect())
}

#[derive(Clone)]
struct Judged {
    sample: Sample,
    findings: Vec<Finding>,
}

impl Judged {
    fn of(&self, rule: &Rule) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.rule() == Some(&rule.id))
    }

    fn breaks(&self, rule: &Rule) -> usize {
        self.of(rule).count()
    }

    /// The faults of structure, and the broken rules.
    fn faults(&self) -> (usize, usize) {
        let of_structure = self.findings.iter().filter(|f| f.rule().is_none() && f.is_error());
        (of_structure.count(), self.findings.iter().filter(|f| f.rule().is_some()).count())
    }

    /// Of two samples that both fall short, the one with fewer errors is the better.
    fn rank(&self) -> (usize, (usize, usize)) {
        (self.findings.iter().filter(|finding| finding.is_error()).count(), self.faults())
    }
}
