//! Markov chain Monte Carlo over hierarchies, with probability ∝ exp(−description length).
//!
//! Each hierarchy counts once, however its blocks are numbered. It may have one level more than the start, or any
//! number fewer. A sweep visits each level in turn, with Gibbs steps and split–merge proposals.

use super::alignment::Overlaps;
use super::descent::Found;
use super::hierarchy::Hierarchy;
use super::model::Model;
use super::prediction::Rates;
use super::settings::HierarchySettings;
use super::split_merge::split_or_merge;
use super::state::State;
use super::sweep::gibbs_sweep;
use crate::base::random::{Purpose, Random, stream};
use serde::{Deserialize, Serialize};

/// The walks that suggest blocks to a node.
const WALKS: usize = 8;
const BLOCKS_PER_PROPOSAL: usize = 16;

pub struct Chain {
    pub model: Model,
    pub hierarchy: Hierarchy,
    pub length: f64,
    /// Of splits and merges, at each level below the top. They are fixed at the start, since a number that
    /// followed the state would bias the chain.
    proposals: Vec<usize>,
    random: Random,
}

/// Sweeps one level and those above it. Gives the description length, and its change.
fn sweep_levels(
    model: &Model,
    hierarchy: &mut Hierarchy,
    proposals: &[usize],
    random: &mut Random,
) -> (f64, f64) {
    let mut state = State::new(model, hierarchy, proposals[0]);
    let before = state.length;
    gibbs_sweep(&mut state, WALKS, random);
    (0..proposals[0]).for_each(|_| split_or_merge(&mut state, random));
    *hierarchy = state.hierarchy();
    let mut length = state.length;
    if proposals.len() > 1 {
        let mut upper = hierarchy.upper();
        length += sweep_levels(&model.above(&hierarchy.levels[0]), &mut upper, &proposals[1..], random).1;
        hierarchy.set_upper(upper);
    }
    (length, length - before)
}

impl Chain {
    pub fn new(model: Model, start: &Found, random: Random) -> Self {
        let mut hierarchy = start.hierarchy.clone();
        let proposals =
            hierarchy.blocks().iter().map(|blocks| blocks.div_ceil(BLOCKS_PER_PROPOSAL)).collect();
        hierarchy.levels.push(vec![0]);
        Self { model, hierarchy, length: start.length, proposals, random }
    }

    pub fn sweep(&mut self) {
        self.length = sweep_levels(&self.model, &mut self.hierarchy, &self.proposals, &mut self.random).0;
    }
}

/// What a chain's draws add up to.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub lengths: Vec<f64>,
    /// For each level of the start, the number of blocks in each draw.
    pub blocks: Vec<Vec<u32>>,
    /// For each level and node, the draws in which it was in its block of the start.
    pub stays: Vec<Vec<u32>>,
    pub pairs: Vec<(u32, u32)>,
    /// For each pair, the sum over the draws of the edges expected there, given the rest of the network.
    pub rates: Vec<f64>,
}

/// A chain from the best hierarchy, with its burn-in and its record.
pub struct Run {
    chain: Chain,
    start: Hierarchy,
    /// The edges that each of the record's pairs has.
    present: Vec<u32>,
    burn_in: usize,
    /// The ln joint after each sweep of the burn-in.
    pub burn_in_trace: Vec<f64>,
    pub record: Record,
}

impl Run {
    pub fn new(
        model: Model,
        start: &Found,
        pairs: Vec<(u32, u32)>,
        settings: &HierarchySettings,
        index: usize,
    ) -> Self {
        let depth = start.hierarchy.levels.len();
        Self {
            present: pairs.iter().map(|&(from, to)| model.graph.count(from as usize, to as usize)).collect(),
            record: Record {
                lengths: Vec::new(),
                blocks: vec![Vec::new(); depth],
                stays: vec![vec![0; model.graph.nodes]; depth],
                rates: vec![0.0; pairs.len()],
                pairs,
            },
            chain: Chain::new(model, start, stream(settings.seed, Purpose::Hierarchy, 2 * index + 1)),
            start: start.hierarchy.clone(),
            burn_in: settings.burn_in,
            burn_in_trace: Vec::new(),
        }
    }

    /// From now on the chain is one that was given so short a burn-in.
    pub fn end_burn_in(&mut self) {
        self.burn_in = self.burn_in_trace.len();
    }

    pub fn sweep(&mut self, count: usize) {
        for _ in 0..count {
            self.chain.sweep();
            match self.burn_in_trace.len() < self.burn_in {
                true => self.burn_in_trace.push(-self.chain.length),
                false => self.observe(),
            }
        }
    }

    fn observe(&mut self) {
        let (Chain { model, hierarchy, length, .. }, record) = (&self.chain, &mut self.record);
        record.lengths.push(*length);
        record
            .blocks
            .iter_mut()
            .zip(hierarchy.blocks())
            .for_each(|(trace, blocks)| trace.push(blocks as u32));
        let overlaps = Overlaps::new(&self.start, hierarchy);
        for (level, stays) in record.stays.iter_mut().enumerate() {
            stays
                .iter_mut()
                .zip(overlaps.matched(level, level))
                .for_each(|(stays, same)| *stays += u32::from(same));
        }
        let rates = Rates::new(model, hierarchy);
        for ((sum, &(from, to)), &present) in record.rates.iter_mut().zip(&record.pairs).zip(&self.present) {
            *sum += rates.between(from as usize, to as usize, present);
        }
    }
}

/// Each pair's expected edges, averaged over all the chains' draws; nothing if there are none.
pub fn mean_rates(records: &[Record]) -> Vec<f64> {
    let draws: usize = records.iter().map(|record| record.lengths.len()).sum();
    let pairs = if draws == 0 { 0 } else { records[0].pairs.len() };
    (0..pairs)
        .map(|pair| records.iter().map(|record| record.rates[pair]).sum::<f64>() / draws as f64)
        .collect()
}
