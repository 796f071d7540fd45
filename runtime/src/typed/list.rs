//! A list that always has an allowed number of items.

use std::{
    fmt,
    ops::{Deref, DerefMut},
};

use super::{Content, Node, Visitor, Visits};

/// The `MAX` of a [`List`] with no upper bound.
pub const UNBOUNDED: usize = usize::MAX;

/// Between `MIN` and `MAX` items. It dereferences to a slice.
///
/// ```
/// use isotailor_runtime::List;
///
/// let mut pair: List<_, 1, 2> = ["one"].into();
/// pair.try_push("two")?;
/// assert!(pair.try_push("three").is_err());
/// # Ok::<(), isotailor_runtime::BoundsError>(())
/// ```
///
/// An array of the wrong length does not compile:
///
/// ```compile_fail,E0080
/// let none: isotailor_runtime::List<u8, 1, 2> = [].into();
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct List<T, const MIN: usize = 0, const MAX: usize = UNBOUNDED>(Vec<T>);

/// A [`List`] would have had too few or too many items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a list of {length} items must have {} {bound}", if length < bound { "at least" } else { "at most" })]
pub struct BoundsError {
    length: usize,
    bound: usize,
}

impl<T, const MIN: usize, const MAX: usize> List<T, MIN, MAX> {
    pub(super) fn unchecked(items: Vec<T>) -> Self {
        Self(items)
    }

    fn check(length: usize) -> Result<(), BoundsError> {
        let bound = length.clamp(MIN, MAX);
        if length == bound { Ok(()) } else { Err(BoundsError { length, bound }) }
    }

    /// Collects `items`, if there is an allowed number of them.
    pub fn try_from_iter(items: impl IntoIterator<Item = T>) -> Result<Self, BoundsError> {
        Vec::from_iter(items).try_into()
    }

    /// Adds an item, unless the list is full.
    pub fn try_push(&mut self, item: T) -> Result<(), BoundsError> {
        Self::check(self.0.len() + 1).map(|()| self.0.push(item))
    }

    /// Takes the last item, unless there would be too few left.
    pub fn pop(&mut self) -> Option<T> {
        if self.0.len() > MIN { self.0.pop() } else { None }
    }

    /// The items, with no bounds on them.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T, const MIN: usize> List<T, MIN> {
    /// Adds an item to a list that has no upper bound.
    pub fn push(&mut self, item: T) {
        self.0.push(item);
    }
}

impl<T, const MAX: usize> List<T, 0, MAX> {
    /// An empty list.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Keeps the items that `keep` accepts.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }
}

impl<T, const MAX: usize> Default for List<T, 0, MAX> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, const MIN: usize, const MAX: usize, const N: usize> From<[T; N]> for List<T, MIN, MAX> {
    fn from(items: [T; N]) -> Self {
        const { assert!(MIN <= N && N <= MAX, "the guideline does not allow this many items") };
        Self(items.into())
    }
}

impl<T, const MIN: usize, const MAX: usize> TryFrom<Vec<T>> for List<T, MIN, MAX> {
    type Error = BoundsError;

    fn try_from(items: Vec<T>) -> Result<Self, BoundsError> {
        Self::check(items.len()).map(|()| Self(items))
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Vec::from_iter(items))
    }
}

impl<T, const MIN: usize> Extend<T> for List<T, MIN> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.extend(items);
    }
}

impl<T, const MIN: usize, const MAX: usize> Deref for List<T, MIN, MAX> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const MIN: usize, const MAX: usize> DerefMut for List<T, MIN, MAX> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T, const MIN: usize, const MAX: usize> IntoIterator for List<T, MIN, MAX> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T, const MIN: usize, const MAX: usize> IntoIterator for &'a List<T, MIN, MAX> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, T, const MIN: usize, const MAX: usize> IntoIterator for &'a mut List<T, MIN, MAX> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

impl<T: fmt::Debug, const MIN: usize, const MAX: usize> fmt::Debug for List<T, MIN, MAX> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A choice whose last branch repeats.
impl<T: Content, const MIN: usize, const MAX: usize> Content for List<T, MIN, MAX> {
    fn read(node: Node<'_>) -> Self {
        node.fields().list()
    }

    fn visit<'a>(&'a self, visitor: &mut dyn Visitor<'a>) {
        Visits::new(visitor, 0).list(self);
    }
}
