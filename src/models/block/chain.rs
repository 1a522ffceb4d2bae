//! The collapsed Gibbs sampler (ESBM algorithm 1 and equation 9):
//!
//! P(z_v = h | Y, z_−v) ∝ P(z_v = h | z_−v) p(Y | z_v = h, z_−v) / p(Y_−v | z_−v).
//!
//! The first factor is the urn's (ESBM 11), times p(X_h) / p(X_h,−v) where there are attributes (ESBM 12).
//! The ratio has a factor for each block that v has pairs with (ESBM 10).

use super::categorical::{best_other, draw, is_settled};
use super::likelihood::Likelihood;
use super::posterior::Posterior;
use super::remembered::{Cells, Margins};
use super::screening::{MARGIN, Screen};
use super::state::State;
use crate::base::order::Order;
use crate::base::random::Random;
use crate::partition::Partition;
use crate::stats::{log_sum_exp, maximum};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tsify::Tsify;

/// Up to here every count is in the tables of ln Γ, and a block is summed in full faster than it is bounded or approximated.
const TABLED_NODES: usize = 360;
/// In a larger network, proposals take the rates of a block of this size as known: see `sequential`.
const RATED_SIZE: u32 = 32;

/// One node's update. Nodes are counted from 0, and blocks numbered from 1.
#[derive(Debug, Serialize, Tsify)]
pub struct NodeStep {
    pub node: usize,
    pub from: usize,
    pub to: usize,
    pub candidates: Vec<Candidate>,
}

/// `prior` × `likelihood` = `probability`. The first and the last each sum to 1 over the candidates.
#[derive(Debug, Serialize, Tsify)]
pub struct Candidate {
    pub block: usize,
    /// The other nodes in it; 0 for a new block.
    pub size: u32,
    pub prior: f64,
    pub likelihood: f64,
    pub probability: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Score {
    pub log_likelihood: f64,
    /// With attributes, this lacks the normalising constant of p(z | X).
    pub log_joint: f64,
    pub blocks: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Draw {
    pub partition: Partition,
    pub log_joint: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Regrouping {
    SplitOrMerge,
    Reallocation,
}

/// What became of a proposal to move whole blocks.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub is_accepted: bool,
    /// The nodes that it would have moved; in a split or a merge, the smaller part.
    pub nodes: usize,
    /// ln of its ratio of acceptance, or more where it was turned down on a bound.
    pub ln_ratio: f64,
}

/// How often a node has its turn, and what came of its turns.
#[derive(Clone, Copy, Default)]
pub struct Turns {
    /// The sweeps that it sits out between two turns, and before its next.
    pub rest: u8,
    pub waiting: u8,
    pub taken: f32,
    pub moves: f32,
}

impl Turns {
    #[inline]
    pub fn count(&mut self, has_moved: bool, is_counted: bool) {
        self.waiting = self.rest;
        if is_counted {
            self.taken += 1.0;
            self.moves += f32::from(u8::from(has_moved));
        }
    }
}

/// A chain, whatever its likelihood.
pub trait Sampler {
    /// The node whose turn is next; turns go round in the network's order.
    fn cursor(&self) -> usize;
    /// Takes the next node's turn, and reports on it.
    fn step_node(&mut self) -> NodeStep;
    /// Takes the turns of the next `count` nodes.
    fn step_nodes(&mut self, count: usize);
    /// Passes the turns of the next nodes, one for each tally, and takes those that are due in this sweep.
    fn step_due(&mut self, turns: &mut [Turns], is_counted: bool);
    /// Two nodes for `regroup`, drawn without regard to the partition.
    fn anchors(&mut self) -> [usize; 2];
    /// Proposes a move of the anchors' blocks.
    fn regroup(&mut self, kind: Regrouping, anchors: [usize; 2]) -> Attempt;
    /// Proposes to split a block or to merge two, and says whether that was accepted.
    fn split_or_merge(&mut self) -> bool {
        let anchors = self.anchors();
        self.regroup(Regrouping::SplitOrMerge, anchors).is_accepted
    }
    /// Proposes to allocate the nodes of two blocks afresh, and says whether that was accepted.
    fn reallocate(&mut self) -> bool {
        let anchors = self.anchors();
        self.regroup(Regrouping::Reallocation, anchors).is_accepted
    }
    /// For each slot, ln p(Y | the node in it), up to a constant; −∞ for a new block or one that it cannot join.
    fn likelihood_gains(&mut self, node: usize) -> Vec<f64>;
    /// Moves each node to its best block until none moves.
    fn climb(&mut self);
    /// Merges the best two blocks until no merge raises the joint.
    fn agglomerate(&mut self);
    /// From now on, bounds the blocks that lie this many nats below the best, if the likelihood allows it.
    fn screen(&mut self, margin: f64);
    /// From now on, proposals take the rates of a block of this size as known, if the likelihood allows it.
    fn rate_from(&mut self, size: u32);
    /// Moves to a partition, which must group any clamped nodes as they are.
    fn go_to(&mut self, partition: &Partition);
    /// Jumps to a partition, in which the `clamped` nodes will then keep their grouping.
    fn clamp(&mut self, partition: &Partition, clamped: &[usize]);
    /// For each prefix of `nodes`, an unbiased estimate (as a logarithm) of the probability that
    /// updating them in order would group them, with the clamped nodes, as `target` does.
    fn scan_towards(&mut self, target: &Partition, nodes: &[usize]) -> Vec<f64>;
    /// From now on, samples the posterior raised to this power.
    fn temper(&mut self, power: f64);
    fn partition(&self) -> Partition;
    /// Block numbers that stay the same while a block lives.
    fn labels(&self) -> Vec<usize>;
    fn score(&self) -> Score;
}

pub struct Chain<L: Likelihood> {
    pub(super) state: State<L>,
    /// Where proposals are tried, so that a rejection has nothing to undo.
    pub(super) trial: State<L>,
    pub(super) random: Random,
    pub(super) clamped: Vec<bool>,
    pub(super) rated_size: u32,
    cursor: usize,
    weights: Vec<f64>,
    /// It serves where there are too many blocks to remember their gains.
    screen: Option<Screen>,
    /// Absent where a test has asked for screening.
    cells: Option<Cells<L>>,
    margins: Margins,
}

impl<L: Likelihood> Chain<L> {
    pub fn new(model: &Rc<Posterior<L>>, start: &Partition, random: Random) -> Self {
        Self {
            state: State::of(model, start),
            trial: State::of(model, start),
            random,
            clamped: vec![false; start.nodes()],
            cursor: 0,
            weights: Vec::new(),
            screen: (start.nodes() > TABLED_NODES).then(|| Screen::new(MARGIN)),
            rated_size: if start.nodes() > TABLED_NODES { RATED_SIZE } else { u32::MAX },
            cells: Some(Cells::new()),
            margins: Margins::new(start.nodes()),
        }
    }

    #[inline]
    fn choose(&mut self, node: usize, home: usize) -> usize {
        let Self { state, weights, random, .. } = self;
        let cells = self.cells.as_mut().filter(|_| Cells::suit(state));
        if let (true, None, Some(screen)) = (L::HAS_BOUND, &cells, &mut self.screen) {
            return screen.choose(state, node, random);
        }
        let (margin, uniform) = (self.margins.entry(node, state.allocation.fingerprint()), random.random());
        if is_settled(state.slots(), state.power * *margin, uniform) {
            return home;
        }
        state.gather(node);
        match cells {
            Some(cells) => cells.gains(state, node, home, weights),
            None => state.gains(node, home, weights),
        }
        state.add_prior_weights(node, home, weights);
        let gap = best_other(weights, home) - weights[home];
        *margin = gap / state.power;
        if is_settled(weights.len(), gap, uniform) { home } else { draw(weights, uniform) }
    }

    /// Takes the turn of the node at the cursor, and says whether it moved.
    #[inline(never)]
    fn update(&mut self) -> bool {
        let node = self.cursor;
        let home = self.state.allocation.slot_of(node);
        let slot = if self.clamped[node] { home } else { self.choose(node, home) };
        if slot != home {
            self.state.relocate(node, slot);
        }
        slot != home
    }

    #[inline]
    fn pass_turn(&mut self) {
        self.cursor = if self.cursor + 1 == self.clamped.len() { 0 } else { self.cursor + 1 };
    }
}

/// Fills `weights` with the ln weight of each slot for a node, and returns the node's own slot.
#[inline]
fn conditional<L: Likelihood>(state: &mut State<L>, node: usize, weights: &mut Vec<f64>) -> usize {
    let home = state.allocation.slot_of(node);
    state.gather(node);
    state.gains(node, home, weights);
    state.add_prior_weights(node, home, weights);
    home
}

impl<L: Likelihood> Sampler for Chain<L> {
    fn cursor(&self) -> usize {
        self.cursor
    }

    fn step_node(&mut self) -> NodeStep {
        let node = self.cursor;
        let home = conditional(&mut self.state, node, &mut self.weights);
        let (state, weights) = (&self.state, &self.weights);
        let priors: Vec<_> =
            (0..weights.len()).map(|slot| state.ln_prior_weight(node, slot, Some(home))).collect();
        let (all_priors, all_weights) = (log_sum_exp(&priors), log_sum_exp(weights));
        let candidate = |slot: usize| {
            let (prior, probability) = (priors[slot] - all_priors, weights[slot] - all_weights);
            Candidate {
                block: state.allocation.number(slot),
                size: state.allocation.sizes()[slot] - u32::from(slot == home),
                prior: prior.exp(),
                likelihood: (probability - prior).exp(),
                probability: probability.exp(),
            }
        };
        let mut candidates: Vec<_> =
            (0..weights.len()).filter(|&slot| priors[slot].is_finite()).map(candidate).collect();
        candidates.order_by_key(|candidate| (candidate.size == 0, candidate.block));
        let from = state.allocation.number(home);
        self.step_nodes(1);
        let to = self.state.allocation.number(self.state.allocation.slot_of(node));
        NodeStep { node, from, to, candidates }
    }

    fn step_nodes(&mut self, count: usize) {
        for _ in 0..count {
            self.update();
            self.pass_turn();
        }
    }

    fn step_due(&mut self, turns: &mut [Turns], is_counted: bool) {
        for turns in turns {
            if turns.waiting > 0 {
                turns.waiting -= 1;
            } else {
                let has_moved = self.update();
                turns.count(has_moved, is_counted);
            }
            self.pass_turn();
        }
    }

    fn anchors(&mut self) -> [usize; 2] {
        self.draw_anchors()
    }

    fn regroup(&mut self, kind: Regrouping, anchors: [usize; 2]) -> Attempt {
        match kind {
            Regrouping::SplitOrMerge => self.try_split_or_merge(anchors),
            Regrouping::Reallocation => self.try_reallocation(anchors),
        }
    }

    fn likelihood_gains(&mut self, node: usize) -> Vec<f64> {
        let (state, mut gains) = (&mut self.state, Vec::new());
        state.gather(node);
        state.gains(node, state.allocation.slot_of(node), &mut gains);
        for (slot, gain) in gains.iter_mut().enumerate() {
            if slot == state.allocation.spare()
                || state.side(state.allocation.representative(slot)) != state.side(node)
            {
                *gain = f64::NEG_INFINITY;
            }
        }
        gains
    }

    fn climb(&mut self) {
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for node in 0..self.clamped.len() {
                let home = conditional(&mut self.state, node, &mut self.weights);
                let top = maximum(&self.weights);
                if let Some(slot) = self.weights.iter().position(|&weight| weight == top)
                    && top > self.weights[home] + 1e-6
                {
                    self.state.relocate(node, slot);
                    moved = true;
                }
            }
        }
    }

    fn agglomerate(&mut self) {
        while self.merge_best() {}
    }

    fn screen(&mut self, margin: f64) {
        (self.screen, self.cells) = (Some(Screen::new(margin)), None);
    }

    fn rate_from(&mut self, size: u32) {
        self.rated_size = size;
    }

    fn go_to(&mut self, partition: &Partition) {
        // The first node of each block marks where the others belong.
        let mut markers = Vec::with_capacity(partition.blocks());
        for node in 0..partition.nodes() {
            let allocation = &self.state.allocation;
            let home = allocation.slot_of(node);
            let slot = if let Some(&marker) = markers.get(partition.block_of(node)) {
                allocation.slot_of(marker)
            } else {
                let is_taken = markers.iter().any(|&marker| allocation.slot_of(marker) == home);
                markers.push(node);
                if is_taken { allocation.spare() } else { home }
            };
            if slot != home {
                self.state.gather(node);
                self.state.relocate(node, slot);
            }
        }
    }

    fn clamp(&mut self, partition: &Partition, clamped: &[usize]) {
        let power = self.state.power;
        self.state = State::of(&self.state.model, partition);
        self.state.power = power;
        self.clamped.fill(false);
        clamped.iter().for_each(|&node| self.clamped[node] = true);
    }

    fn scan_towards(&mut self, target: &Partition, nodes: &[usize]) -> Vec<f64> {
        self.trial.copy_from(&self.state);
        // A clamped or scanned node of each of the target's blocks marks where the others belong.
        let mut markers = vec![None; target.blocks()];
        for node in (0..target.nodes()).filter(|&node| self.clamped[node]) {
            markers[target.block_of(node)] = Some(node);
        }
        let mut ln_probability = 0.0;
        let scan = |&node: &usize| {
            let weights = &mut self.weights;
            let home = conditional(&mut self.trial, node, weights);
            ln_probability -= log_sum_exp(weights);
            let allocation = &self.trial.allocation;
            let slot = if let Some(marker) = markers[target.block_of(node)] {
                ln_probability += weights[allocation.slot_of(marker)];
                allocation.slot_of(marker)
            } else {
                // The first of its block may sit anywhere but with a marker.
                markers
                    .iter()
                    .flatten()
                    .for_each(|&marker| weights[allocation.slot_of(marker)] = f64::NEG_INFINITY);
                markers[target.block_of(node)] = Some(node);
                ln_probability += log_sum_exp(weights);
                draw(weights, self.random.random())
            };
            if slot != home {
                self.trial.relocate(node, slot);
            }
            ln_probability
        };
        nodes.iter().map(scan).collect()
    }

    fn temper(&mut self, power: f64) {
        self.state.power = power;
    }

    fn partition(&self) -> Partition {
        self.state.partition()
    }

    fn labels(&self) -> Vec<usize> {
        let allocation = &self.state.allocation;
        allocation.slots().iter().map(|&slot| allocation.number(usize::from(slot))).collect()
    }

    fn score(&self) -> Score {
        let log_likelihood = self.state.log_likelihood();
        Score {
            log_likelihood,
            log_joint: log_likelihood + self.state.log_prior(),
            blocks: self.state.allocation.spare(),
        }
    }
}
