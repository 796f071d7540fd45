//! A set of nodes, looked up by value.

use std::hash::{BuildHasher, RandomState};

use compact_str::CompactString;
use hashbrown::HashTable;

use crate::tape::NodeId;

/// It holds ids and not their values, so that the set of a large message stays in the cache.
pub(super) struct Index {
    nodes: HashTable<NodeId>,
    hasher: RandomState,
}

impl Index {
    /// Keeps the first node of each value. The flag says whether any value came twice.
    pub(super) fn new(
        nodes: &[NodeId],
        value_of: impl Fn(NodeId) -> Option<CompactString>,
    ) -> (Self, bool) {
        let (mut table, hasher) = (HashTable::with_capacity(nodes.len()), RandomState::new());
        let mut repeats = false;
        for &id in nodes {
            let value @ Some(_) = value_of(id) else { continue };
            let hash = hasher.hash_one(&value);
            if table.find(hash, |&other| value_of(other) == value).is_some() {
                repeats = true;
            } else {
                table.insert_unique(hash, id, |&other| hasher.hash_one(value_of(other)));
            }
        }
        (Self { nodes: table, hasher }, repeats)
    }

    /// Whether a node in the set has the value of `id`.
    pub(super) fn has_value_of(
        &self,
        id: NodeId,
        value_of: impl Fn(NodeId) -> Option<CompactString>,
    ) -> bool {
        let value = value_of(id);
        self.nodes.find(self.hasher.hash_one(&value), |&other| value_of(other) == value).is_some()
    }
}
