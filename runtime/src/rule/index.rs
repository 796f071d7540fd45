//! A set of nodes, looked up by value.

use std::hash::{BuildHasher, RandomState};

use compact_str::CompactString;
use hashbrown::HashTable;

use crate::tape::NodeId;

/// It holds ids and not their values, so that the set of a large message stays in the cache.
pub(super) struct Index {
    /// Each with a part of its hash, which spares fetching the values of near misses.
    nodes: HashTable<(NodeId, u32)>,
    hasher: RandomState,
}

impl Index {
    /// Keeps the first node of each value. The flag says whether any value came twice.
    pub(super) fn new(
        nodes: &[NodeId],
        value_of: impl Fn(NodeId) -> Option<CompactString>,
    ) -> (Self, bool) {
        let hasher = RandomState::new();
        let hash_of = |id| value_of(id).map(|value| hasher.hash_one(value));
        // With the hashes made first, the processor can wait for several slots at a time.
        let hashed = Vec::from_iter(nodes.iter().filter_map(|&id| Some((id, hash_of(id)?))));
        let mut table = HashTable::with_capacity(hashed.len());
        for &(id, hash) in &hashed {
            let is_same =
                |&(other, part): &_| part == part_of(hash) && value_of(other) == value_of(id);
            let rehash = |&(other, _): &_| hash_of(other).unwrap_or_default();
            table.entry(hash, is_same, rehash).or_insert((id, part_of(hash)));
        }
        let repeats = table.len() < hashed.len();
        (Self { nodes: table, hasher }, repeats)
    }

    /// Whether a node in the set has the value of `id`.
    pub(super) fn has_value_of(
        &self,
        id: NodeId,
        value_of: impl Fn(NodeId) -> Option<CompactString>,
    ) -> bool {
        let value = value_of(id);
        let Some(hash) = value.as_ref().map(|value| self.hasher.hash_one(value)) else {
            return false;
        };
        let is_same = |&(other, part): &_| part == part_of(hash) && value_of(other) == value;
        self.nodes.find(hash, is_same).is_some()
    }
}

/// The table itself uses the lowest and the highest bits.
fn part_of(hash: u64) -> u32 {
    (hash >> 24) as u32
}
