//! Moves of whole blocks, by sequential allocation (Dahl's SAMS). The papers' sampler has none.
//!
//! Two anchor nodes are drawn without regard to the partition. The other nodes of their blocks are
//! removed and allocated to one anchor or the other in random order, each by its conditional given the
//! nodes allocated so far. With q the probability of an allocation and π the joint, a split is accepted with
//! probability π′ / (π q), a merge with π′ q / π, and a reallocation of two blocks with π′ q / (π q′).
//! Clamped nodes never move.

use super::chain::{Attempt, Chain};
use super::likelihood::Likelihood;
use crate::base::random::below;
use rand::RngExt;
use rand::seq::SliceRandom;

const IMPOSSIBLE: Attempt = Attempt { is_accepted: false, nodes: 0, ln_ratio: f64::NEG_INFINITY };

impl<L: Likelihood> Chain<L> {
    pub(super) fn try_split_or_merge(&mut self, anchors: [usize; 2]) -> Attempt {
        let [first, second] = anchors.map(|node| self.state.allocation.slot_of(node));
        if anchors[0] == anchors[1] || self.clamped[anchors[1]] || self.are_across(anchors) {
            IMPOSSIBLE
        } else if first == second {
            self.try_split(anchors, first)
        } else {
            self.try_merge(anchors, [first, second])
        }
    }

    pub(super) fn try_reallocation(&mut self, anchors: [usize; 2]) -> Attempt {
        let slots = anchors.map(|node| self.state.allocation.slot_of(node));
        if slots[0] == slots[1] || self.are_across(anchors) {
            return IMPOSSIBLE;
        }
        let movers = self.remove_movers(anchors, &slots);
        let ln_new_proposal = self.allocate(&movers, slots, false);
        let ln_ratio = self.trial.log_target() - self.state.log_target() - ln_new_proposal;
        let threshold = self.threshold();
        let new_slots: Vec<_> = movers.iter().map(|&node| self.trial.allocation.slot_of(node)).collect();
        let moves = movers.iter().zip(&new_slots);
        let nodes = moves.filter(|&(&node, &slot)| self.state.allocation.slot_of(node) != slot).count();
        // The present allocation's probability can only lower the ratio, so most proposals end here.
        if ln_ratio <= threshold || nodes == 0 {
            return Attempt { is_accepted: false, nodes, ln_ratio };
        }
        self.remove(&movers, &slots);
        let ln_ratio = ln_ratio + self.allocate(&movers, slots, true);
        if ln_ratio > threshold {
            self.transfer(movers.into_iter().zip(new_slots), slots);
        }
        Attempt { is_accepted: ln_ratio > threshold, nodes, ln_ratio }
    }

    /// A step of search, not of sampling: says whether some merge raised the joint.
    pub(super) fn merge_best(&mut self) -> bool {
        let allocation = &self.state.allocation;
        let pairs = (0..allocation.spare()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let best = pairs
            .filter(|slots| !self.are_across(slots.map(|slot| allocation.representative(slot))))
            .map(|slots| (self.state.merge_gain(slots[0], slots[1]), slots))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, slots)) = best.filter(|best| best.0 > 0.0) else {
            return false;
        };
        self.merge(allocation.members(slots[1]).collect(), slots);
        true
    }

    fn merge(&mut self, leaving: Vec<usize>, slots: [usize; 2]) {
        self.transfer(leaving.into_iter().map(|node| (node, slots[0])), slots);
        self.state.tidy(slots[1]);
    }

    fn try_split(&mut self, anchors: [usize; 2], slot: usize) -> Attempt {
        let spare = self.state.allocation.spare();
        if self.state.ln_opening(anchors[0], 0) == f64::NEG_INFINITY {
            return IMPOSSIBLE;
        }
        let movers = self.remove_movers(anchors, &[slot]);
        self.remove(&anchors[1..], &[]);
        self.trial.assign(anchors[1], spare);
        self.trial.refresh(slot);
        self.trial.refresh(spare);
        let ln_proposal = self.allocate(&movers, [slot, spare], false);
        let ln_ratio = self.trial.log_target() - self.state.log_target() - ln_proposal;
        let nodes = smaller(self.trial.allocation.sizes(), [slot, spare]);
        let is_accepted = ln_ratio > self.threshold();
        if is_accepted {
            std::mem::swap(&mut self.state, &mut self.trial);
            self.state.tidy(slot);
        }
        Attempt { is_accepted, nodes, ln_ratio }
    }

    fn try_merge(&mut self, anchors: [usize; 2], slots: [usize; 2]) -> Attempt {
        let ln_ratio = self.state.merge_gain(slots[0], slots[1]);
        let (nodes, threshold) = (smaller(self.state.allocation.sizes(), slots), self.threshold());
        // The allocation's probability can only lower the ratio, so most proposals end here.
        if ln_ratio <= threshold {
            return Attempt { is_accepted: false, nodes, ln_ratio };
        }
        let leaving: Vec<_> = self.state.allocation.members(slots[1]).collect();
        if leaving.iter().any(|&node| self.clamped[node]) {
            return IMPOSSIBLE;
        }
        let movers = self.remove_movers(anchors, &slots);
        let ln_ratio = ln_ratio + self.allocate(&movers, slots, true);
        if ln_ratio > threshold {
            self.merge(leaving, slots);
        }
        Attempt { is_accepted: ln_ratio > threshold, nodes, ln_ratio }
    }

    /// A node, and either any node or one two steps away, which is likelier to be of its kind.
    pub(super) fn draw_anchors(&mut self) -> [usize; 2] {
        let (graph, random) = (self.state.model.likelihood.graph(), &mut self.random);
        let first = below(random, graph.nodes);
        let walks: bool = random.random();
        let mut step = |node| {
            let neighbours = graph.edges.of(node);
            (!neighbours.is_empty()).then(|| neighbours[below(random, neighbours.len())] as usize)
        };
        let near = if walks { step(first).and_then(&mut step) } else { None };
        [first, near.unwrap_or_else(|| below(random, graph.nodes))]
    }

    /// Whether two nodes lie on different sides of a two-mode network.
    fn are_across(&self, [first, second]: [usize; 2]) -> bool {
        self.state.side(first) != self.state.side(second)
    }

    /// The ln ratio that a proposal must exceed.
    fn threshold(&mut self) -> f64 {
        self.random.random::<f64>().ln()
    }

    /// Starts a trial in which the free nodes of `slots` are unallocated, and returns them shuffled.
    fn remove_movers(&mut self, anchors: [usize; 2], slots: &[usize]) -> Vec<usize> {
        let members = slots.iter().flat_map(|&slot| self.state.allocation.members(slot));
        let (stayers, mut movers): (Vec<_>, Vec<_>) =
            members.partition(|node| anchors.contains(node) || self.clamped[*node]);
        movers.shuffle(&mut self.random);
        self.trial.copy_from(&self.state);
        // Allocating the few that stay is cheaper than removing the many that move.
        slots.iter().for_each(|&slot| self.trial.vacate(slot));
        for node in stayers {
            self.trial.gather(node);
            self.trial.assign(node, self.state.allocation.slot_of(node));
        }
        slots.iter().for_each(|&slot| self.trial.refresh(slot));
        movers
    }

    fn remove(&mut self, nodes: &[usize], slots: &[usize]) {
        for &node in nodes {
            self.trial.gather(node);
            self.trial.remove(node);
        }
        slots.iter().for_each(|&slot| self.trial.refresh(slot));
    }

    /// Carries out accepted moves between two slots.
    fn transfer(&mut self, moves: impl Iterator<Item = (usize, usize)>, slots: [usize; 2]) {
        for (node, slot) in moves {
            self.state.gather(node);
            self.state.remove(node);
            self.state.assign(node, slot);
        }
        slots.into_iter().for_each(|slot| self.state.refresh(slot));
    }
}

fn smaller(sizes: &[u32], [first, second]: [usize; 2]) -> usize {
    sizes[first].min(sizes[second]) as usize
}
