//! Tables, prepared for reading.

mod slots;

use std::collections::{HashMap, HashSet};

pub(crate) use slots::{Holds, Role, Slot, SlotId};

use crate::{
    Catalog, Reader, Report,
    check::HeaderRestriction,
    fast::Steps,
    pattern::Patterns,
    rule::Rules,
    tables::{Member, Tables, TablesError},
};

/// A number for a tag that a rule names. Every other tag is zero.
pub(crate) type Symbol = u16;

#[derive(Default)]
pub(crate) struct Symbols {
    numbers: HashMap<String, Symbol>,
    /// Those whose values a rule compares with a literal.
    watched: HashSet<Symbol>,
}

impl Symbols {
    /// An attribute's `step` starts with `@`.
    pub(crate) fn intern(&mut self, step: &str) -> Result<Symbol, TablesError> {
        let next = Symbol::try_from(self.numbers.len() + 1)
            .map_err(|_| TablesError::new("the rules name over 65,535 different tags"))?;
        Ok(*self.numbers.entry(step.into()).or_insert(next))
    }

    pub(crate) fn watch(&mut self, step: &str) -> Result<Symbol, TablesError> {
        let symbol = self.intern(step)?;
        self.watched.insert(symbol);
        Ok(symbol)
    }

    pub(crate) fn of(&self, tag: &str, is_attribute: bool) -> Symbol {
        let symbol =
            if is_attribute { self.numbers.get(&format!("@{tag}")) } else { self.numbers.get(tag) };
        symbol.copied().unwrap_or(0)
    }
}

/// Checks messages of one version against its schema and, if it has one, a guideline.
///
/// Make one and share it: it is `Sync`, and costs far more to make than to use.
pub struct Validator {
    tables: Tables,
    pub(crate) slots: Vec<Slot>,
    pub(crate) document: SlotId,
    pub(crate) headers: Vec<SlotId>,
    pub(crate) symbols: Symbols,
    pub(crate) rules: Rules,
    pub(crate) header_restrictions: Vec<HeaderRestriction>,
    pub(crate) steps: Steps,
    /// No valid message or header nests deeper.
    pub(crate) height: usize,
    extensions: Vec<SlotId>,
    pub(crate) has_groups: bool,
    pub(crate) has_ids: bool,
}

impl Validator {
    /// Prepares `tables`. It fails only on tables that isotailor did not make.
    pub fn new(tables: Tables) -> Result<Self, TablesError> {
        let height = 1 + tables.types.check_nesting()?;
        let (mut symbols, mut patterns) = (Symbols::default(), Patterns::default());
        let rules = Rules::compile(&tables, &mut symbols)?;
        let header_restrictions = HeaderRestriction::compile(&tables, &mut symbols, &mut patterns)?;
        let slots::Layout { slots, document, headers } =
            slots::lay_out(&tables, &symbols, &mut patterns)?;
        let has_groups = slots.iter().any(|slot| slot.role == Role::Group);
        let has_ids = slots.iter().any(Slot::is_id_or_reference);
        Ok(Self {
            tables,
            steps: Steps::new(&slots),
            height,
            extensions: (0..)
                .zip(&slots)
                .filter(|(_, slot)| slot.is_extension)
                .map(|(id, _)| id)
                .collect(),
            slots,
            document,
            headers,
            symbols,
            rules,
            header_restrictions,
            has_groups,
            has_ids,
        })
    }

    /// The tables that it was made from.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    /// Checks an input that holds one message. For several, use a [`Reader`].
    pub fn validate(&self, xml: impl AsRef<[u8]>) -> Report {
        Reader::from_bytes(self, xml.as_ref()).only(|reading| reading.into_report())
    }

    #[inline]
    pub(crate) fn slot(&self, id: SlotId) -> &Slot {
        &self.slots[id as usize]
    }

    pub(crate) fn member(&self, slot: &Slot) -> &Member {
        slot.member_in(&self.tables)
    }

    /// The slots of `parent`'s own members, without those inside nested groups.
    pub(crate) fn members(&self, parent: &Slot) -> impl Iterator<Item = SlotId> + Clone + use<'_> {
        let end = parent.members.end;
        let within = move |id: SlotId| (id < end).then_some(id);
        std::iter::successors(within(parent.members.start), move |id| within(self.after(*id)))
    }

    /// The slot after `id` and, if it is a group, after its members.
    pub(crate) fn after(&self, id: SlotId) -> SlotId {
        let slot = self.slot(id);
        if slot.role == Role::Group { slot.members.end } else { id + 1 }
    }

    /// The ids of the extensions that it checks.
    pub(crate) fn extensions(&self) -> impl Iterator<Item = &Member> {
        self.extensions.iter().map(|id| self.member(self.slot(*id)))
    }
}

impl std::fmt::Debug for Validator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Validator")
            .field("message", &self.tables.message())
            .field("guideline", &self.tables.guideline)
            .finish_non_exhaustive()
    }
}

impl Catalog for Validator {
    fn candidate(&self, message: &str, nth: usize) -> Option<&Validator> {
        (nth == 0 && message == self.tables.message()).then_some(self)
    }

    fn messages(&self) -> Vec<&str> {
        vec![self.tables.message()]
    }
}
