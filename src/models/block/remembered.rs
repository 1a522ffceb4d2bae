//! Gibbs updates that reuse what earlier ones worked out.
//!
//! A node's gain in block k is a sum with one cell for each block l (ESBM 10), and a cell depends only on the
//! statistic of k and l and on the node's link with l. Few links occur, and a move changes only two blocks. So the cells
//! of each l and link are kept for all k at once, mended where blocks have changed, and added up two at a time.

use super::likelihood::Likelihood;
use super::state::{Slots, State};
use std::hint::select_unpredictable;
use wide::f64x2;

/// Cells that are older than this many changes are worked out afresh.
const HISTORY: usize = 32;
/// For each replica. Beyond it, cells would come from memory more slowly than from their formula.
const MOST_CELLS: usize = 1 << 17;
const MOST_SLOTS: usize = Slots::BITS as usize;

#[derive(Clone, Copy, Default)]
struct Column<P> {
    link: P,
    /// The count of changes when its cells were last right.
    changes: usize,
}

pub struct Cells<L: Likelihood> {
    /// For each slot, `Likelihood::kinds_of_link` of them.
    columns: Vec<Column<L::Pair>>,
    cells: Vec<[f64; 2]>,
    /// The pairs of cells in a column.
    width: usize,
    /// For the present node, where its columns start, and the slot and index of those that need mending.
    starts: [usize; MOST_SLOTS],
    outdated: [(usize, usize); MOST_SLOTS],
    changes: usize,
    /// At a count of changes modulo `HISTORY`, the slots that have changed since.
    since: [Slots; HISTORY],
}

impl<L: Likelihood> Cells<L> {
    pub fn new() -> Self {
        Self {
            columns: Vec::new(),
            cells: Vec::new(),
            width: 0,
            starts: [0; MOST_SLOTS],
            outdated: [(0, 0); MOST_SLOTS],
            changes: HISTORY,
            since: [0; HISTORY],
        }
    }

    #[inline]
    pub fn suit(state: &State<L>) -> bool {
        let (slots, kinds) = (state.slots(), state.model.likelihood.kinds_of_link());
        kinds > 0
            && slots >= state.model.likelihood.fewest_remembered_slots()
            && slots <= MOST_SLOTS
            && slots * slots * kinds <= MOST_CELLS
    }

    #[inline]
    fn catch_up(&mut self, state: &mut State<L>) {
        let changed = std::mem::take(&mut state.altered);
        if changed == 0 {
            return;
        }
        self.since.iter_mut().for_each(|slots| *slots |= changed);
        self.changes += 1;
        self.since[self.changes % HISTORY] = 0;
        if state.slots() > 2 * self.width {
            self.width = state.slots().div_ceil(2) + 1;
            self.columns = vec![Column::default(); 2 * self.width * state.model.likelihood.kinds_of_link()];
            self.cells = vec![[0.0; 2]; self.columns.len() * self.width];
        }
    }

    /// As `State::gains`.
    #[inline(always)]
    pub fn gains(&mut self, state: &mut State<L>, node: usize, home: usize, gains: &mut Vec<f64>) {
        self.catch_up(state);
        let (likelihood, links) = (&*state.model.likelihood, state.links());
        let slots = links.len();
        gains.resize(slots.next_multiple_of(2), 0.0);
        let (pairs, terms) = state.rows_of(home);
        let staying = likelihood.leaving_gains(pairs, links, terms, home, gains);
        let (count, outdated) = self.list_columns(state, node, home);
        if outdated > 0 {
            self.mend_columns(state, outdated);
        }
        add_columns(gains.as_chunks_mut::<2>().0, &self.cells, &self.starts[..count]);
        gains.truncate(slots);
        gains[home] = staying;
    }

    /// Fills `starts` and `outdated`, and gives their lengths. Which are outdated is too irregular for a branch.
    /// This and the next stand apart because wasm has few registers.
    #[inline(never)]
    fn list_columns(&mut self, state: &State<L>, node: usize, home: usize) -> (usize, usize) {
        let (likelihood, links) = (&*state.model.likelihood, state.links());
        let (kinds, columns, width, changes) =
            (likelihood.kinds_of_link(), &self.columns[..], self.width, self.changes);
        let (mut count, mut outdated) = (0, 0);
        for (slot, &link) in links[..links.len() - 1].iter().enumerate().filter(|&(slot, _)| slot != home) {
            let index = slot * kinds + likelihood.kind_of_link(node, link);
            let column = columns[index];
            self.starts[count % MOST_SLOTS] = index * width;
            self.outdated[outdated % MOST_SLOTS] = (slot, index);
            count += 1;
            outdated += usize::from((column.changes != changes) | (column.link != link));
        }
        (count, outdated)
    }

    #[inline(never)]
    fn mend_columns(&mut self, state: &State<L>, count: usize) {
        for &(slot, index) in &self.outdated[..count] {
            let (column, link) = (&mut self.columns[index], state.links()[slot]);
            let is_recent = (column.link == link) & (self.changes - column.changes < HISTORY);
            let stale = select_unpredictable(is_recent, self.since[column.changes % HISTORY], Slots::MAX);
            *column = Column { link, changes: self.changes };
            let cells = self.cells[index * self.width..].as_flattened_mut();
            mend(
                &*state.model.likelihood,
                state.rows_of(slot),
                link,
                &mut cells[..state.slots()],
                stale,
                slot,
            );
        }
    }
}

/// Several pairs of sums at a time, which stay in registers while the columns go by.
#[inline(never)]
fn add_columns(sums: &mut [[f64; 2]], cells: &[[f64; 2]], starts: &[usize]) {
    #[inline(always)]
    fn add<const PAIRS: usize>(sums: &mut [[f64; 2]], cells: &[[f64; 2]], starts: &[usize]) {
        let mut totals: [f64x2; PAIRS] = std::array::from_fn(|pair| f64x2::new(sums[pair]));
        for &start in starts {
            for (total, &cell) in totals.iter_mut().zip(&cells[start..start + PAIRS]) {
                *total += f64x2::new(cell);
            }
        }
        sums.iter_mut().zip(totals).for_each(|(sum, total)| *sum = total.to_array());
    }
    for (group, sums) in sums.chunks_mut(6).enumerate() {
        let cells = &cells[6 * group..];
        match sums.len() {
            1 => add::<1>(sums, cells, starts),
            2 => add::<2>(sums, cells, starts),
            3 => add::<3>(sums, cells, starts),
            4 => add::<4>(sums, cells, starts),
            5 => add::<5>(sums, cells, starts),
            _ => add::<6>(sums, cells, starts),
        }
    }
}

#[inline(always)]
fn mend<L: Likelihood>(
    likelihood: &L,
    (pairs, terms): (&[L::Pair], &[f64]),
    link: L::Pair,
    cells: &mut [f64],
    stale: Slots,
    slot: usize,
) {
    if stale & (1 << slot) != 0 {
        return likelihood.cell_gains(pairs, link, terms, cells);
    }
    let (terms, cells) = (&terms[..pairs.len()], &mut cells[..pairs.len()]);
    let mut stale = stale & (Slots::MAX >> (MOST_SLOTS - pairs.len()));
    while stale != 0 {
        let other = stale.trailing_zeros() as usize;
        cells[other] = likelihood.term(pairs[other] + link) - terms[other];
        stale &= stale - 1;
    }
}

/// By how much each node preferred its own block, in partitions that the chain has been in. A sharp posterior returns
/// to the same few again and again, and most updates then need no gains at all.
pub struct Margins(Vec<(u64, f64)>);

/// Partitions that are remembered for each node.
const PARTITIONS: usize = 8;

impl Margins {
    pub fn new(nodes: usize) -> Self {
        Self(vec![(0, f64::INFINITY); nodes * PARTITIONS])
    }

    /// The best other block's ln weight less that of the node's own, or infinity if that is not known.
    #[inline]
    pub fn entry(&mut self, node: usize, fingerprint: u64) -> &mut f64 {
        let nodes = self.0.len() / PARTITIONS;
        let entry = &mut self.0[(fingerprint >> 32) as usize % PARTITIONS * nodes + node];
        if entry.0 != fingerprint {
            *entry = (fingerprint, f64::INFINITY);
        }
        &mut entry.1
    }
}
