//! The nested model: its search and its sampler, which JavaScript steps, and its summaries.

use super::{Outcome, from_js, pack, to_js, unpack, unpack_all};
use crate::data::Network;
use crate::models::block::run::Record as FlatRecord;
use crate::models::nested::certainty::standing;
use crate::models::nested::chain::{Record, Run, mean_rates};
use crate::models::nested::held_out::{self, Auc, HeldOut};
use crate::models::nested::prediction::suspects;
use crate::models::nested::search::{Restart, Search};
use crate::models::nested::settings::{HierarchyRequest, HierarchySettings, budget, multigraph};
use crate::models::nested::summary::{HierarchySummary, summarise};
use crate::stats::stopping::Standing;
use js_sys::{Float64Array, Uint8Array};
use std::rc::Rc;
use tsify::Ts;
use wasm_bindgen::prelude::*;

/// The draws of a flat fit that score held-out pairs.
const FLAT_DRAWS: usize = 100;

/// Checks the network and the settings before any time is spent on them.
#[wasm_bindgen(js_name = settleHierarchy)]
pub fn settle_hierarchy(network: &[u8], request: Ts<HierarchyRequest>) -> Outcome<Ts<HierarchySettings>> {
    Ok(to_js(&from_js(&request)?.settle(&unpack(network))?))
}

/// One restart.
#[wasm_bindgen]
pub struct HierarchySearch(Search);

#[wasm_bindgen]
impl HierarchySearch {
    #[wasm_bindgen(constructor)]
    pub fn new(network: &[u8], settings: Ts<HierarchySettings>, restart: usize) -> Outcome<Self> {
        Ok(Self(Search::new(&Rc::new(multigraph(&unpack(network))), &from_js(&settings)?, restart)))
    }

    /// One round. Gives the share of the work that is done, which is 1 only at the end.
    pub fn step(&mut self) -> f64 {
        self.0.step();
        if self.0.is_done() { 1.0 } else { self.0.progress().min(0.99) }
    }

    /// The best so far, packed.
    pub fn result(&self) -> Vec<u8> {
        pack(&self.0.result())
    }
}

/// One chain from the best of the restarts.
#[wasm_bindgen]
pub struct HierarchyChain(Run);

#[wasm_bindgen]
impl HierarchyChain {
    /// Given held-out pairs, it scores those; otherwise the likeliest missing and spurious edges.
    #[wasm_bindgen(constructor)]
    pub fn new(
        network: &[u8],
        settings: Ts<HierarchySettings>,
        restarts: Vec<Uint8Array>,
        held_out: Option<Vec<u8>>,
        chain: usize,
    ) -> Outcome<Self> {
        let (network, restarts): (Network, _) = (unpack(network), unpack_all(&restarts));
        let best = Restart::best(&restarts);
        let model = best.model(Rc::new(multigraph(&network)));
        let pairs = match held_out {
            Some(packed) => unpack::<HeldOut>(&packed).pairs,
            None => suspects(&network, &model, &best.found.hierarchy),
        };
        Ok(Self(Run::new(model, &best.found, pairs, &from_js(&settings)?, chain)))
    }

    pub fn sweep(&mut self, count: usize) {
        self.0.sweep(count);
    }

    #[wasm_bindgen(js_name = burnInTrace)]
    pub fn burn_in_trace(&self) -> Vec<f64> {
        self.0.burn_in_trace.clone()
    }

    #[wasm_bindgen(js_name = endBurnIn)]
    pub fn end_burn_in(&mut self) {
        self.0.end_burn_in();
    }

    /// The draws so far, packed.
    pub fn result(&self) -> Vec<u8> {
        pack(&self.0.record)
    }
}

#[wasm_bindgen(js_name = hierarchyBudget)]
pub fn hierarchy_budget(network: &[u8], usual: usize) -> usize {
    budget(&unpack(network), usual)
}

#[wasm_bindgen(js_name = hierarchyStanding)]
pub fn hierarchy_standing(records: Vec<Uint8Array>) -> Ts<Standing> {
    to_js(&standing(&unpack_all(&records)))
}

#[wasm_bindgen(js_name = summariseHierarchy)]
pub fn summarise_hierarchy(
    network: &[u8],
    settings: Ts<HierarchySettings>,
    restarts: Vec<Uint8Array>,
    records: Vec<Uint8Array>,
) -> Outcome<Ts<HierarchySummary>> {
    let (network, settings) = (unpack(network), from_js(&settings)?);
    let graph = Rc::new(multigraph(&network));
    Ok(to_js(&summarise(&network, &graph, &settings, &unpack_all(&restarts), &unpack_all(&records))?))
}

/// Hides a tenth of the edges.
#[wasm_bindgen(js_name = holdOut)]
pub fn hold_out(network: &[u8], seed: f64) -> Outcome<Vec<u8>> {
    Ok(pack(&held_out::hold_out(&unpack(network), seed as u64)?))
}

/// The network without the hidden edges.
#[wasm_bindgen(js_name = trainingNetwork)]
pub fn training_network(held_out: &[u8]) -> Vec<u8> {
    pack(&unpack::<HeldOut>(held_out).training)
}

/// From and to, for each hidden edge and then for as many pairs without one.
#[wasm_bindgen(js_name = heldOutPairs)]
pub fn held_out_pairs(held_out: &[u8]) -> Vec<u32> {
    unpack::<HeldOut>(held_out).pairs.into_iter().flat_map(<[u32; 2]>::from).collect()
}

#[wasm_bindgen(js_name = nestedScores)]
pub fn nested_scores(records: Vec<Uint8Array>) -> Vec<f64> {
    mean_rates(&unpack_all::<Record>(&records))
}

#[wasm_bindgen(js_name = flatScores)]
pub fn flat_scores(held_out: &[u8], records: Vec<Uint8Array>, degree_corrected: bool) -> Vec<f64> {
    let records: Vec<FlatRecord> = unpack_all(&records);
    let all: Vec<_> = records.iter().flat_map(FlatRecord::partitions).collect();
    let draws: Vec<_> =
        all.iter().step_by(all.len().div_ceil(FLAT_DRAWS).max(1)).map(|&draw| draw.clone()).collect();
    unpack::<HeldOut>(held_out).flat_scores(&draws, degree_corrected)
}

/// Each model's AUC, from its scores of the same held-out pairs.
#[wasm_bindgen(js_name = compareScores)]
pub fn compare_scores(models: Vec<Float64Array>) -> Vec<Ts<Auc>> {
    held_out::compare(&models.iter().map(Float64Array::to_vec).collect::<Vec<_>>())
        .iter()
        .map(to_js)
        .collect()
}
