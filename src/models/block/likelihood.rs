//! What a sampler needs from a collapsed likelihood:
//!
//! ln p(Y | z) = constant + Σ_{h ≤ k} term(s_hk) + g(s),
//!
//! where s_hk is a sum over the node pairs of block pair hk, and g a term over the whole partition.

use super::allocation::Allocation;
use super::prediction::Predictive;
use crate::data::Graph;
use std::fmt::Debug;
use std::ops::{Add, Sub};

/// A sufficient statistic that can observe and forget. Its default is the empty sum.
pub trait Statistic: Copy + Default + Debug + PartialEq + Add<Output = Self> + Sub<Output = Self> {}

impl<T: Copy + Default + Debug + PartialEq + Add<Output = T> + Sub<Output = T>> Statistic for T {}

pub trait Likelihood: Predictive + Sized + 'static {
    /// Summed over the node pairs of a block pair.
    type Pair: Statistic;

    /// The term over the whole partition, or `()` if there is none.
    type Whole: PartitionTerm<Self>;

    /// Whether a statistic has two directions, so that `flipped` and `folded` change it.
    const DIRECTED: bool = false;

    /// Whether `upper_bound` holds. Such a likelihood is undirected, and has no `own` statistics and no `Whole`.
    const HAS_BOUND: bool = false;

    /// Whether `ln_rates` and `gain_at` are given. The same holds of such a likelihood.
    const HAS_RATES: bool = false;

    /// Moves use its edges to aim.
    fn graph(&self) -> &Graph;

    /// In a two-mode network, the nodes of the first side. No block holds nodes of both.
    fn rows(&self) -> Option<usize> {
        None
    }

    /// Whether the likelihood ignores a node altogether, so that the prior alone places it.
    fn leaves_out(&self, _node: usize) -> bool {
        false
    }

    /// A statistic as its other block sees it.
    fn flipped(statistic: Self::Pair) -> Self::Pair {
        statistic
    }

    /// A statistic whose two blocks have become one, so that its directions share their parameters.
    fn folded(statistic: Self::Pair) -> Self::Pair {
        statistic
    }

    /// Writes the node's statistic with the other allocated nodes of each slot into `links`.
    fn gather(&self, node: usize, allocation: &Allocation, links: &mut [Self::Pair]);

    /// What a node adds to its own block's statistic besides its link, where blocks have terms of their own.
    fn own(&self, _node: usize) -> Option<Self::Pair> {
        None
    }

    /// The part of ln p(Y | z) that no partition changes.
    fn constant(&self) -> f64 {
        0.0
    }

    /// A block pair's term; 0 for the empty statistic.
    fn term(&self, statistic: Self::Pair) -> f64;

    /// The most that any term can gain by taking in this link.
    fn upper_bound(&self, _link: Self::Pair) -> f64 {
        f64::INFINITY
    }

    /// The logarithms of a block pair's parameters, at their posterior mean.
    fn ln_rates(&self, _statistic: Self::Pair) -> [f64; 2] {
        [0.0; 2]
    }

    /// What a term would gain by taking in this link, if its parameters were known.
    fn gain_at(_ln_rates: [f64; 2], _link: Self::Pair) -> f64 {
        0.0
    }

    /// How many links with one block are worth remembering the gains of. With any, the likelihood is undirected,
    /// has no `own` statistics and no `Whole`, and gives a term for a statistic that holds a link twice.
    fn kinds_of_link(&self) -> usize {
        0
    }

    /// With fewer slots, gains are quicker to work out than to look up.
    fn fewest_remembered_slots(&self) -> usize {
        0
    }

    /// A number below `kinds_of_link`. Links that share one displace each other.
    fn kind_of_link(&self, _node: usize, _link: Self::Pair) -> usize {
        0
    }

    /// Writes the term of each statistic.
    #[inline(always)]
    fn row_terms(&self, statistics: &[Self::Pair], terms: &mut [f64]) {
        row_terms(statistics, terms, |statistic| self.term(statistic));
    }

    /// How much each of a row's `terms` would gain by taking in the same link.
    #[inline(always)]
    fn cell_gains(&self, statistics: &[Self::Pair], link: Self::Pair, terms: &[f64], gains: &mut [f64]) {
        cell_gains(statistics, link, terms, gains, |statistic| self.term(statistic));
    }

    /// Given the row of a node's own slot, what each slot's cell with that one would gain if the node moved to it.
    /// Returns the gain of staying.
    #[inline(always)]
    fn leaving_gains(
        &self,
        statistics: &[Self::Pair],
        links: &[Self::Pair],
        terms: &[f64],
        home: usize,
        gains: &mut [f64],
    ) -> f64 {
        leaving_gains(statistics, links, terms, home, gains, |statistic| self.term(statistic))
    }

    /// How much a row of `terms` would gain if each statistic took in its link. This is the hot loop.
    fn gain(&self, statistics: &[Self::Pair], links: &[Self::Pair], terms: &[f64]) -> f64 {
        row_gain(statistics, links, terms, |statistic| self.term(statistic))
    }
}

/// The statistics of every pair of slots, some of which may be empty.
#[derive(Clone, Copy)]
pub struct BlockPairs<'a, T> {
    pub cells: &'a [T],
    pub row_length: usize,
    pub slots: usize,
}

impl<'a, T> BlockPairs<'a, T> {
    #[inline(always)]
    pub fn row(&self, slot: usize) -> &'a [T] {
        &self.cells[slot * self.row_length..][..self.slots]
    }
}

/// A part of ln p(Y | z) that is no sum over block pairs, with whatever it keeps to score moves quickly.
/// The defaults are those of a term that is always 0.
#[allow(unused_variables)]
pub trait PartitionTerm<L: Likelihood>: Clone + Default {
    /// Catches up with the statistics. If `only` is given, no other slot's row and column changed.
    fn update(&mut self, likelihood: &L, pairs: BlockPairs<L::Pair>, only: Option<usize>) {}

    fn value(&self) -> f64 {
        0.0
    }

    /// The change if an unallocated node with these links joined one slot, or the other.
    fn joining(&mut self, likelihood: &L, node: usize, links: &[L::Pair], slots: [usize; 2]) -> [f64; 2] {
        [0.0; 2]
    }

    /// Adds to each slot's gain the value with the node in it, less the value without the node, which is in `home`.
    fn add_gains(&mut self, likelihood: &L, node: usize, links: &[L::Pair], home: usize, gains: &mut [f64]) {}

    /// The change if two blocks became one.
    fn merging(&self, likelihood: &L, pairs: BlockPairs<L::Pair>, slots: [usize; 2]) -> f64 {
        0.0
    }
}

impl<L: Likelihood> PartitionTerm<L> for () {}

#[inline(always)]
pub fn row_gain<T: Statistic>(statistics: &[T], links: &[T], terms: &[f64], term: impl Fn(T) -> f64) -> f64 {
    let mut gain = 0.0;
    for ((&statistic, &link), before) in statistics.iter().zip(links).zip(terms) {
        gain += term(statistic + link) - before;
    }
    gain
}

#[inline(always)]
pub fn row_terms<T: Statistic>(statistics: &[T], terms: &mut [f64], term: impl Fn(T) -> f64) {
    for (own, &statistic) in terms.iter_mut().zip(statistics) {
        *own = term(statistic);
    }
}

#[inline(always)]
pub fn cell_gains<T: Statistic>(
    statistics: &[T],
    link: T,
    terms: &[f64],
    gains: &mut [f64],
    term: impl Fn(T) -> f64,
) {
    for ((gain, &statistic), before) in gains.iter_mut().zip(statistics).zip(terms) {
        *gain = term(statistic + link) - before;
    }
}

#[inline(always)]
pub fn leaving_gains<T: Statistic>(
    statistics: &[T],
    links: &[T],
    terms: &[f64],
    home: usize,
    gains: &mut [f64],
    term: impl Fn(T) -> f64,
) -> f64 {
    let (mut staying, own) = (0.0, links[home]);
    for (((gain, &statistic), &link), with) in gains.iter_mut().zip(statistics).zip(links).zip(terms) {
        let without = term(statistic - link);
        staying += with - without;
        *gain = term(statistic - link + own) - without;
    }
    staying
}
