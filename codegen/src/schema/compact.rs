//! Puts tables in the one form that is written: only the types in use, each once, in order of name.

use std::collections::HashMap;

use isotailor_runtime::tables::{Member, Tables, Type, TypeId, Types};

/// Different types of one name are told apart as `Name`, `Name~2` and so on.
pub(crate) fn compact(tables: &mut Tables) {
    let mut merger = Merger {
        old: &tables.types,
        new: Types::default(),
        known: HashMap::new(),
        moved: HashMap::new(),
    };
    for outermost in [&mut tables.document].into_iter().chain(&mut tables.headers) {
        merger.merge(outermost);
    }
    let mut sorted: Vec<_> = merger.new.iter().map(|(id, merged)| (id, merged.clone())).collect();
    sorted.sort_by(|a, b| a.1.name.cmp(&b.1.name));

    let mut types = Types::default();
    let moved: HashMap<_, _> =
        sorted.into_iter().map(|(id, merged)| (id, types.add(merged))).collect();
    let follow = |member: &mut Member| {
        member.type_id().into_iter().for_each(|id| member.set_type(moved[&id]))
    };
    let mut namesakes = HashMap::new();
    for id in types.iter().map(|(id, _)| id).collect::<Vec<_>>() {
        types[id].members.iter_mut().for_each(follow);
        let nth = namesakes.entry(types[id].name.clone()).and_modify(|nth| *nth += 1).or_insert(1);
        if *nth > 1 {
            types[id].name += &format!("~{nth}");
        }
    }
    [&mut tables.document].into_iter().chain(&mut tables.headers).for_each(follow);
    tables.types = types;
}

struct Merger<'a> {
    old: &'a Types,
    new: Types,
    known: HashMap<Type, TypeId>,
    moved: HashMap<TypeId, TypeId>,
}

impl Merger<'_> {
    fn merge(&mut self, member: &mut Member) {
        let Some(old) = member.type_id() else { return };
        if !self.moved.contains_key(&old) {
            let mut copy =
                Type { name: self.old[old].schema_name().into(), ..self.old[old].clone() };
            copy.members.iter_mut().for_each(|member| self.merge(member));
            let new = *self.known.entry(copy).or_insert_with_key(|copy| self.new.add(copy.clone()));
            self.moved.insert(old, new);
        }
        member.set_type(self.moved[&old]);
    }
}
