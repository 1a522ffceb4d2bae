//! A partition with its running statistics and cached terms, and the small steps that change it.
//!
//! A step on a node starts with `gather`, which every score and move then reads.

use super::allocation::Allocation;
use super::likelihood::{BlockPairs, Likelihood, PartitionTerm};
use super::posterior::Posterior;
use crate::partition::{Label, Partition};
use std::rc::Rc;

/// Which slots have changed since the term over the whole partition was updated.
#[derive(Clone, Copy, PartialEq)]
enum Changed {
    Nothing,
    Slot(usize),
    Several,
}

/// A set of slots, as bits. Those beyond the last bit share it.
pub type Slots = u64;

pub struct State<L: Likelihood> {
    pub model: Rc<Posterior<L>>,
    pub allocation: Allocation,
    /// The target is the posterior raised to this power: 1, or less when tempered.
    pub power: f64,
    /// The row length of `pairs` and `terms`, which mirror across the diagonal and are zero beyond the slots.
    capacity: usize,
    pairs: Vec<L::Pair>,
    terms: Vec<f64>,
    /// For each slot, its sums of the attributes.
    attributes: Vec<i64>,
    /// The gathered node's statistic with each slot.
    links: Vec<L::Pair>,
    whole: L::Whole,
    changed: Changed,
    /// The slots whose statistics have changed since the remembered cells last caught up.
    pub altered: Slots,
}

impl<L: Likelihood> State<L> {
    /// Node `i` sits in slot `labels[i]`; every slot below `blocks` must get a node.
    pub fn new(model: Rc<Posterior<L>>, labels: &[Label], blocks: usize) -> Self {
        let mut state = Self {
            model,
            allocation: Allocation::new(labels.len()),
            power: 1.0,
            capacity: 0,
            pairs: Vec::new(),
            terms: Vec::new(),
            attributes: Vec::new(),
            links: Vec::new(),
            whole: L::Whole::default(),
            changed: Changed::Several,
            altered: Slots::MAX,
        };
        state.widen(blocks + 1);
        (0..=blocks).for_each(|_| state.add_slot());
        for (node, &label) in labels.iter().enumerate() {
            state.gather(node);
            state.assign(node, usize::from(label));
        }
        (0..blocks).for_each(|slot| state.refresh(slot));
        state
    }

    pub fn of(model: &Rc<Posterior<L>>, partition: &Partition) -> Self {
        Self::new(Rc::clone(model), partition.labels(), partition.blocks())
    }

    /// Copies without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.allocation.copy_from(&other.allocation);
        self.power = other.power;
        self.capacity = other.capacity;
        self.pairs.clone_from(&other.pairs);
        self.terms.clone_from(&other.terms);
        self.attributes.clone_from(&other.attributes);
        self.links.clone_from(&other.links);
        self.whole.clone_from(&other.whole);
        self.changed = other.changed;
        self.altered = other.altered;
    }

    pub fn partition(&self) -> Partition {
        Partition::from_labels(self.allocation.slots(), self.slots())
    }

    #[inline]
    pub fn slots(&self) -> usize {
        self.links.len()
    }

    #[inline]
    fn row<'a, T>(&self, matrix: &'a [T], slot: usize) -> &'a [T] {
        &matrix[slot * self.capacity..][..self.slots()]
    }

    /// A slot's statistics with each slot, and their terms.
    #[inline]
    pub fn rows_of(&self, slot: usize) -> (&[L::Pair], &[f64]) {
        (self.row(&self.pairs, slot), self.row(&self.terms, slot))
    }

    #[inline]
    pub fn links(&self) -> &[L::Pair] {
        &self.links
    }

    fn width(&self) -> usize {
        self.model.cohesion.as_ref().map_or(0, |cohesion| cohesion.width)
    }

    /// 0, or 1 for the columns of a two-mode network.
    #[inline]
    pub fn side(&self, node: usize) -> usize {
        self.model.likelihood.rows().map_or(0, |rows| usize::from(node >= rows))
    }

    /// The sizes of the blocks on one side.
    fn sizes_on(&self, side: usize) -> impl Iterator<Item = u32> {
        let slots = self.allocation.sizes().iter().enumerate();
        slots
            .filter(move |&(slot, &size)| size > 0 && self.side(self.allocation.representative(slot)) == side)
            .map(|(_, &size)| size)
    }

    /// ln of the weight for opening a block on a node's side, once `closed` of the present ones are gone.
    #[inline]
    pub fn ln_opening(&self, node: usize, closed: usize) -> f64 {
        let side = self.side(node);
        let blocks = if self.model.likelihood.rows().is_some() {
            self.sizes_on(side).count()
        } else {
            self.allocation.spare()
        };
        self.model.urns[side].ln_open[blocks - closed]
    }

    pub fn log_likelihood(&self) -> f64 {
        let rows = (0..self.slots()).map(|slot| self.row(&self.terms, slot)[slot..].iter().sum::<f64>());
        self.model.likelihood.constant() + rows.sum::<f64>() + self.whole.value()
    }

    /// ln p(z), plus the attributes' cohesions without their normalising constant.
    pub fn log_prior(&self) -> f64 {
        let cohesions = self.model.cohesion.iter().flat_map(|cohesion| {
            let blocks = self.attributes.chunks_exact(cohesion.width).zip(self.allocation.sizes());
            blocks.map(|(sums, &size)| cohesion.ln_block(size, |index| sums[index]))
        });
        let urns =
            self.model.urns.iter().enumerate().map(|(side, urn)| urn.log_probability(self.sizes_on(side)));
        urns.sum::<f64>() + cohesions.sum::<f64>()
    }

    pub fn log_target(&self) -> f64 {
        self.power * (self.log_likelihood() + self.log_prior())
    }

    #[inline]
    pub fn gather(&mut self, node: usize) {
        self.model.likelihood.gather(node, &self.allocation, &mut self.links);
    }

    /// ln of the prior weight for a node to join the others in `slot`, or to open it if there are
    /// none. `home` is the node's own slot, if it is allocated.
    #[inline(always)]
    pub fn ln_prior_weight(&self, node: usize, slot: usize, home: Option<usize>) -> f64 {
        let sizes = self.allocation.sizes();
        let own = u32::from(home == Some(slot));
        let size = sizes[slot] - own;
        let alone = home.is_some_and(|home| sizes[home] == 1);
        let weight = match size {
            // A node that is alone opens a block by staying.
            0 if alone && own == 0 => f64::NEG_INFINITY,
            0 => self.ln_opening(node, usize::from(alone)),
            _ if self.side(self.allocation.representative(slot)) != self.side(node) => f64::NEG_INFINITY,
            _ => self.model.urns[self.side(node)].ln_join[size as usize],
        };
        let Some(cohesion) = &self.model.cohesion else {
            return weight;
        };
        weight + cohesion.ln_joining(node, &self.attributes[slot * cohesion.width..], size, own == 1)
    }

    /// Turns a node's gains in each slot into its ln weights.
    #[inline(always)]
    pub fn add_prior_weights(&self, node: usize, home: usize, gains: &mut [f64]) {
        let (sizes, power) = (self.allocation.sizes(), self.power);
        if self.model.cohesion.is_some() || self.model.likelihood.rows().is_some() || sizes[home] == 1 {
            return self.add_any_prior_weights(node, home, gains);
        }
        let (urn, spare) = (&self.model.urns[0], sizes.len() - 1);
        let staying = power * (gains[home] + urn.ln_join[sizes[home] as usize - 1]);
        for (gain, &size) in gains[..spare].iter_mut().zip(sizes) {
            *gain = power * (*gain + urn.ln_join.get(size as usize).unwrap_or(&0.0));
        }
        gains[home] = staying;
        gains[spare] = power * (gains[spare] + urn.ln_open[spare]);
    }

    #[inline(never)]
    fn add_any_prior_weights(&self, node: usize, home: usize, gains: &mut [f64]) {
        for (slot, gain) in gains.iter_mut().enumerate() {
            *gain = self.power * (*gain + self.ln_prior_weight(node, slot, Some(home)));
        }
    }

    /// The gains in ln likelihood if the gathered, unallocated node joined one slot or the other.
    #[inline(always)]
    pub fn joining(&mut self, node: usize, slots: [usize; 2]) -> [f64; 2] {
        let whole = self.whole.joining(&self.model.likelihood, node, &self.links, slots);
        [self.row_gain(node, slots[0]) + whole[0], self.row_gain(node, slots[1]) + whole[1]]
    }

    /// That gain for one slot, without the term over the whole partition.
    #[inline(always)]
    pub fn row_gain(&self, node: usize, slot: usize) -> f64 {
        let (likelihood, (pairs, terms)) = (&*self.model.likelihood, self.rows_of(slot));
        likelihood.gain(pairs, &self.links, terms) + own_gain(likelihood, node, pairs[slot], self.links[slot])
    }

    /// For each slot, ln p(Y | the gathered node in it) − ln p(Y without the node), where the node
    /// is allocated in `home`. Each row is patched for the node's absence only while it is read, so
    /// nothing needs undoing when the node stays.
    #[inline]
    pub fn gains(&mut self, node: usize, home: usize, gains: &mut Vec<f64>) {
        let likelihood = &*self.model.likelihood;
        let links = &self.links[..];
        gains.resize(links.len(), 0.0);
        let mut staying = 0.0;
        for (slot, (gain, &link)) in gains.iter_mut().zip(links).enumerate() {
            let pairs = &mut self.pairs[slot * self.capacity..][..links.len()];
            let terms = &self.terms[slot * self.capacity..][..links.len()];
            let with = pairs[home];
            let without = with - if slot == home { inner(likelihood, node, link) } else { L::flipped(link) };
            let share = terms[home] - likelihood.term(without);
            staying += share;
            if slot != home {
                pairs[home] = without;
                *gain = likelihood.gain(pairs, links, terms)
                    + share
                    + own_gain(likelihood, node, pairs[slot], link);
                pairs[home] = with;
            }
        }
        gains[home] = staying;
        self.whole.add_gains(likelihood, node, links, home, gains);
    }

    /// The change in the ln target if two blocks became one.
    pub fn merge_gain(&self, first: usize, second: usize) -> f64 {
        let Posterior { likelihood, urns, cohesion } = &*self.model;
        let representative = self.allocation.representative(first);
        let urn = &urns[self.side(representative)];
        let sizes = self.allocation.sizes();
        let size = sizes[first] + sizes[second];
        let [ours, theirs] = [first, second].map(|slot| self.row(&self.pairs, slot));
        let mut gain = likelihood.term(ours[first] + theirs[second] + L::folded(ours[second]));
        for other in (0..self.slots()).filter(|&other| other != first && other != second) {
            gain += likelihood.term(ours[other] + theirs[other]);
        }
        gain += self.row(&self.terms, first)[second];
        gain += urn.ln_block[size as usize] - self.ln_opening(representative, 1);
        for slot in [first, second] {
            gain -= self.row(&self.terms, slot).iter().sum::<f64>();
            gain -= urn.ln_block[sizes[slot] as usize];
        }
        if let Some(cohesion) = cohesion {
            let [ours, theirs] = [first, second].map(|slot| &self.attributes[slot * cohesion.width..]);
            gain += cohesion.ln_block(size, |index| ours[index] + theirs[index])
                - cohesion.ln_block(sizes[first], |index| ours[index])
                - cohesion.ln_block(sizes[second], |index| theirs[index]);
        }
        let pairs = BlockPairs { cells: &self.pairs, row_length: self.capacity, slots: self.slots() };
        self.power * (gain + self.whole.merging(likelihood, pairs, [first, second]))
    }

    #[inline]
    fn alter(&mut self, slot: usize) {
        self.altered |= 1 << slot.min(Slots::BITS as usize - 1);
    }

    #[inline]
    fn mark(&mut self, slot: usize) {
        self.alter(slot);
        let is_only = self.changed == Changed::Nothing || self.changed == Changed::Slot(slot);
        self.changed = if is_only { Changed::Slot(slot) } else { Changed::Several };
    }

    #[inline]
    fn update_whole(&mut self) {
        let only = match std::mem::replace(&mut self.changed, Changed::Nothing) {
            Changed::Nothing => return,
            Changed::Slot(slot) => Some(slot),
            Changed::Several => None,
        };
        let pairs = BlockPairs { cells: &self.pairs, row_length: self.capacity, slots: self.links.len() };
        self.whole.update(&self.model.likelihood, pairs, only);
    }

    fn accumulate(&mut self, node: usize, slot: usize, joins: bool) {
        self.mark(slot);
        for (other, &link) in self.links.iter().enumerate() {
            let link = if other == slot { inner(&*self.model.likelihood, node, link) } else { link };
            let pair = self.pairs[slot * self.capacity + other];
            let pair = if joins { pair + link } else { pair - link };
            // On the diagonal these are one cell, which must end up unflipped.
            self.pairs[other * self.capacity + slot] = L::flipped(pair);
            self.pairs[slot * self.capacity + other] = pair;
        }
        self.accumulate_attributes(node, slot, joins);
    }

    #[inline(always)]
    fn accumulate_attributes(&mut self, node: usize, slot: usize, joins: bool) {
        if let Some(cohesion) = &self.model.cohesion {
            cohesion.accumulate(
                node,
                &mut self.attributes[slot * cohesion.width..],
                if joins { 1 } else { -1 },
            );
        }
    }

    /// Takes the gathered node out of its slot, whose terms then need a `refresh`.
    pub fn remove(&mut self, node: usize) {
        self.accumulate(node, self.allocation.slot_of(node), false);
        self.allocation.remove(node);
    }

    /// Removes all the nodes of a slot, whose terms then need a `refresh`.
    pub fn vacate(&mut self, slot: usize) {
        self.mark(slot);
        for other in 0..self.slots() {
            self.pairs[slot * self.capacity + other] = L::Pair::default();
            self.pairs[other * self.capacity + slot] = L::Pair::default();
        }
        let width = self.width();
        self.attributes[slot * width..][..width].fill(0);
        self.allocation.vacate(slot);
    }

    /// Puts the gathered, unallocated node in a slot, whose terms then need a `refresh`.
    pub fn assign(&mut self, node: usize, slot: usize) {
        self.accumulate(node, slot, true);
        self.allocation.assign(node, slot);
    }

    /// Terms come afresh from the statistics, so rounding never builds up.
    pub fn refresh(&mut self, slot: usize) {
        self.update_whole();
        self.refresh_row(slot);
        for other in 0..self.slots() {
            self.terms[other * self.capacity + slot] = self.terms[slot * self.capacity + other];
        }
    }

    #[inline(always)]
    fn refresh_row(&mut self, slot: usize) {
        let row = slot * self.capacity..slot * self.capacity + self.slots();
        self.model.likelihood.row_terms(&self.pairs[row.clone()], &mut self.terms[row]);
    }

    /// Puts the gathered, unallocated node in `slot`, one of two that are being filled. Until `finish_filling`, only
    /// their own rows are right, and of their terms only those of a slot that `is_scored`.
    #[inline(always)]
    pub fn fill(&mut self, node: usize, [slot, other]: [usize; 2], is_scored: [bool; 2]) {
        // A term over the whole partition reads every row.
        if size_of::<L::Whole>() > 0 {
            self.assign(node, slot);
            return self.refresh(slot);
        }
        let (likelihood, capacity) = (&*self.model.likelihood, self.capacity);
        let row = &mut self.pairs[slot * capacity..][..self.links.len()];
        let own = row[slot] + inner(likelihood, node, self.links[slot]);
        row.iter_mut().zip(&self.links).for_each(|(pair, &link)| *pair = *pair + link);
        row[slot] = own;
        let between = row[other];
        self.pairs[other * capacity + slot] = L::flipped(between);
        if is_scored[0] {
            self.refresh_row(slot);
            self.terms[other * capacity + slot] = self.terms[slot * capacity + other];
        } else if is_scored[1] {
            self.terms[other * capacity + slot] = likelihood.term(between);
        }
        self.accumulate_attributes(node, slot, true);
        self.allocation.assign(node, slot);
    }

    pub fn finish_filling(&mut self, slot: usize) {
        self.alter(slot);
        for other in (0..self.slots()).filter(|&other| other != slot) {
            self.pairs[other * self.capacity + slot] = L::flipped(self.pairs[slot * self.capacity + other]);
        }
        self.refresh(slot);
    }

    /// Moves the gathered node to another slot.
    pub fn relocate(&mut self, node: usize, slot: usize) {
        let home = self.allocation.slot_of(node);
        self.remove(node);
        self.update_whole();
        self.assign(node, slot);
        self.refresh(slot);
        self.refresh(home);
        self.tidy(home);
    }

    /// Restores the rule that only the last slot is empty, after nodes have left `source`.
    pub fn tidy(&mut self, source: usize) {
        let (sizes, spare) = (self.allocation.sizes(), self.allocation.spare());
        if sizes[source] == 0 {
            if sizes[spare] == 0 {
                self.drop_slot(spare);
            }
            self.drop_slot(source);
        } else if sizes[spare] == 0 {
            return;
        }
        self.add_slot();
        self.changed = Changed::Several;
        self.update_whole();
    }

    fn add_slot(&mut self) {
        if self.slots() == self.capacity {
            self.widen(self.capacity + self.capacity / 2 + 1);
        }
        self.alter(self.slots());
        self.allocation.add_slot();
        self.links.push(L::Pair::default());
        self.attributes.resize(self.slots() * self.width(), 0);
    }

    fn drop_slot(&mut self, slot: usize) {
        let (last, width) = (self.slots() - 1, self.width());
        self.alter(slot);
        swap_lines(&mut self.pairs, self.capacity, slot, last);
        swap_lines(&mut self.terms, self.capacity, slot, last);
        self.attributes.copy_within(last * width.., slot * width);
        self.attributes.truncate(last * width);
        self.allocation.drop_slot(slot);
        self.links.pop();
    }

    fn widen(&mut self, capacity: usize) {
        self.pairs = widened(&self.pairs, self.capacity, capacity);
        self.terms = widened(&self.terms, self.capacity, capacity);
        self.capacity = capacity;
    }
}

/// What a node adds to its own block's statistic.
#[inline(always)]
fn inner<L: Likelihood>(likelihood: &L, node: usize, link: L::Pair) -> L::Pair {
    L::folded(link) + likelihood.own(node).unwrap_or_default()
}

/// Corrects the gain of a block with itself, which was scored as if it took in the plain link.
#[inline(always)]
fn own_gain<L: Likelihood>(likelihood: &L, node: usize, statistic: L::Pair, link: L::Pair) -> f64 {
    match L::DIRECTED || likelihood.own(node).is_some() {
        true => {
            likelihood.term(statistic + inner(likelihood, node, link)) - likelihood.term(statistic + link)
        }
        false => 0.0,
    }
}

/// Swaps two rows of a square matrix, and the same two columns.
fn swap_lines<T>(matrix: &mut [T], capacity: usize, first: usize, second: usize) {
    (0..capacity).for_each(|column| matrix.swap(first * capacity + column, second * capacity + column));
    (0..capacity).for_each(|row| matrix.swap(row * capacity + first, row * capacity + second));
}

fn widened<T: Copy + Default>(matrix: &[T], old: usize, new: usize) -> Vec<T> {
    let mut wider = vec![T::default(); new * new];
    for row in 0..old {
        wider[row * new..][..old].copy_from_slice(&matrix[row * old..][..old]);
    }
    wider
}
