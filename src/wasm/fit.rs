//! The steps of a fit that are plain functions of their arguments.

use super::{Outcome, from_js, pack, to_js, unpack, unpack_all};
use crate::base::error::{Result, quoted};
use crate::base::range::within;
use crate::data::{FLAT_NODES, Network};
use crate::models::block::evidence::{Evidence, MainRun};
use crate::models::block::family::Family;
use crate::models::block::likelihoods::FAMILIES;
use crate::models::block::model::Model;
use crate::models::block::resampling;
use crate::models::block::run::Record;
use crate::models::block::settings::{FitRequest, FitSettings, check_partition, column};
use crate::models::block::spatial::Space;
use crate::models::block::stopping;
use crate::models::block::summary::{self, Summary};
use crate::models::block::testing::{self, Appraisal, FittedPosterior, Tests};
use crate::models::block::verdict::{Figures, Verdict};
use crate::partition::Partition;
use crate::stats::convergence::FEWEST_SWEEPS;
use crate::stats::stopping::{Standing, is_burnt_in};
use js_sys::{Float64Array, Uint8Array};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The prior's recursion takes a step for each node and each number of blocks.
const LISTED_BLOCK_COUNTS: usize = 500;

#[derive(Serialize, Tsify)]
pub struct PriorBlocks {
    prior: String,
    mean: f64,
    /// Of 1, 2, … blocks.
    probabilities: Vec<f64>,
}

/// A column of the node table, or labels of its own.
#[derive(Deserialize, Tsify)]
pub struct OutsidePartition {
    name: String,
    #[serde(default)]
    labels: Option<Vec<String>>,
}

pub fn resolve(
    network: &Network,
    OutsidePartition { name, labels }: OutsidePartition,
) -> Result<(String, Partition)> {
    let partition = match labels {
        Some(labels) => check_partition(&quoted(&name), &labels, network.names.len())?,
        None => column(network, &name)?,
    };
    Ok((name, partition))
}

fn resolve_all(network: &Network, partitions: &[Ts<OutsidePartition>]) -> Outcome<Vec<(String, Partition)>> {
    partitions.iter().map(|partition| Ok(resolve(network, from_js(partition)?)?)).collect()
}

/// Checks a fit's settings and partitions before any time is spent on it.
#[wasm_bindgen]
pub fn settle(
    network: &[u8],
    request: Ts<FitRequest>,
    partitions: Vec<Ts<OutsidePartition>>,
) -> Outcome<Ts<FitSettings>> {
    let network = unpack(network);
    let settings = from_js(&request)?.settle(&network)?;
    resolve_all(&network, &partitions)?;
    Ok(to_js(&settings))
}

#[wasm_bindgen]
pub fn likelihoods() -> Vec<Ts<Family>> {
    FAMILIES.iter().map(to_js).collect()
}

/// The verdict of a test that was saved without one.
#[wasm_bindgen(js_name = partitionVerdict)]
pub fn partition_verdict(test: Ts<Figures>, prior_odds: f64) -> Outcome<Ts<Verdict>> {
    Ok(to_js(&from_js(&test)?.verdict(prior_odds)))
}

#[wasm_bindgen(js_name = fewestSweeps)]
pub fn fewest_sweeps() -> usize {
    FEWEST_SWEEPS
}

#[wasm_bindgen(js_name = priorBlocks)]
pub fn prior_blocks(nodes: usize, request: Ts<FitRequest>) -> Outcome<Ts<PriorBlocks>> {
    let prior = from_js(&request)?.prior(within("nodes", nodes, 2..=FLAT_NODES)?)?;
    Ok(to_js(&PriorBlocks {
        prior: prior.to_string(),
        mean: prior.expected_blocks(nodes),
        probabilities: prior.block_count(nodes, LISTED_BLOCK_COUNTS),
    }))
}

/// The network that the likelihood sees. A cohort's mean is far cheaper to hand to each chain than its subjects.
#[wasm_bindgen(js_name = modelledNetwork)]
pub fn modelled_network(network: &[u8], settings: Ts<FitSettings>) -> Outcome<Vec<u8>> {
    Ok(pack(&from_js(&settings)?.modelled(&unpack(network))))
}

#[wasm_bindgen]
pub struct Bootstrap(resampling::Bootstrap);

#[wasm_bindgen]
impl Bootstrap {
    #[wasm_bindgen(constructor)]
    pub fn new(cohort: &[u8], settings: Ts<FitSettings>) -> Outcome<Self> {
        Ok(Self(resampling::Bootstrap::new(unpack(cohort), &from_js(&settings)?)?))
    }

    /// The packed partition of one resample.
    pub fn draw(&self, index: usize) -> Vec<u8> {
        pack(&self.0.draw(index))
    }
}

/// The packed point estimate.
#[wasm_bindgen(js_name = searchEstimate)]
pub fn search_estimate(
    settings: Ts<FitSettings>,
    records: Vec<Uint8Array>,
    resamples: Vec<Uint8Array>,
) -> Outcome<Vec<u8>> {
    Ok(pack(&summary::search(&from_js(&settings)?, &unpack_all(&records), &unpack_all(&resamples))))
}

#[wasm_bindgen]
pub struct Findings {
    network: Network,
    settings: FitSettings,
    model: Model,
    records: Vec<Record>,
    resamples: Vec<Partition>,
    own: summary::Findings,
}

#[wasm_bindgen]
impl Findings {
    #[wasm_bindgen(constructor)]
    pub fn new(
        network: &[u8],
        settings: Ts<FitSettings>,
        records: Vec<Uint8Array>,
        resamples: Vec<Uint8Array>,
    ) -> Outcome<Self> {
        let (network, settings) = (unpack(network), from_js(&settings)?);
        let (model, records, resamples) =
            (Model::of(&network, &settings)?, unpack_all(&records), unpack_all(&resamples));
        let own = summary::Findings::new(&model, &settings, &records, &resamples);
        Ok(Self { network, settings, model, records, resamples, own })
    }

    pub fn summary(&self, estimate: &[u8]) -> Outcome<Ts<Summary>> {
        let mut summary = self.own.summarise(&self.model, &self.records, &self.resamples, &unpack(estimate));
        summary.annotate(&self.model, &self.network, &self.settings)?;
        Ok(to_js(&summary))
    }

    #[wasm_bindgen(js_name = mainRun)]
    pub fn main_run(&self) -> Vec<u8> {
        pack(&self.own.main_run)
    }

    #[wasm_bindgen(js_name = needsClampedRuns)]
    pub fn needs_clamped_runs(&self) -> bool {
        self.own.main_run.needs_clamped_runs(self.settings.evidence)
    }

    #[wasm_bindgen(js_name = coClustering)]
    pub fn co_clustering(&self) -> Vec<f32> {
        self.own.co_clustering.clone()
    }
}

#[wasm_bindgen(js_name = fitStanding)]
pub fn fit_standing(settings: Ts<FitSettings>, records: Vec<Uint8Array>) -> Outcome<Ts<Standing>> {
    Ok(to_js(&stopping::standing(&from_js(&settings)?, &unpack_all(&records))))
}

/// For any sampler whose diagnostics are at hand.
#[wasm_bindgen]
pub fn standing(is_converged: bool, ess: f64) -> Ts<Standing> {
    to_js(&Standing::new(is_converged, ess))
}

/// Each run of `chains` traces is of one model.
#[wasm_bindgen(js_name = isBurntIn)]
pub fn are_burnt_in(traces: Vec<Float64Array>, chains: usize) -> bool {
    traces.iter().map(Float64Array::to_vec).collect::<Vec<_>>().chunks(chains).all(is_burnt_in)
}

#[wasm_bindgen(js_name = concludeEvidence)]
pub fn conclude_evidence(
    settings: Ts<FitSettings>,
    main_run: &[u8],
    ordinates: Vec<Uint8Array>,
) -> Outcome<Ts<Evidence>> {
    let main_run: MainRun = unpack(main_run);
    Ok(to_js(&main_run.conclude(from_js(&settings)?.evidence, &unpack_all(&ordinates))))
}

#[wasm_bindgen(js_name = testPartitions)]
pub fn test_partitions(
    network: &[u8],
    settings: Ts<FitSettings>,
    fitted: Ts<FittedPosterior>,
    records: Vec<Uint8Array>,
    partitions: Vec<Ts<OutsidePartition>>,
    resamples: Option<Vec<Uint8Array>>,
) -> Outcome<Ts<Tests>> {
    let (network, settings) = (unpack(network), from_js(&settings)?);
    let partitions = resolve_all(&network, &partitions)?;
    let model = Model::of(&network, &settings)?;
    let records: Vec<Record> = unpack_all(&records);
    let resamples = unpack_all(&resamples.unwrap_or_default());
    let sample = summary::draws(&records, &resamples);
    Ok(to_js(&testing::test_partitions(&model, settings.seed, &from_js(&fitted)?, &sample, &partitions)))
}

#[wasm_bindgen(js_name = appraisePartition)]
pub fn appraise_partition(
    network: &[u8],
    settings: Ts<FitSettings>,
    partition: Ts<OutsidePartition>,
) -> Outcome<Ts<Appraisal>> {
    let (network, settings, OutsidePartition { name, labels }) =
        (unpack(network), from_js(&settings)?, from_js(&partition)?);
    let model = Model::of(&network, &settings)?;
    resolve(&network, OutsidePartition { name: name.clone(), labels: labels.clone() })?;
    let labels = match labels {
        Some(labels) => labels,
        None => {
            let column = network.attribute(&name)?;
            (0..model.nodes()).filter_map(|node| column.value(node)).map(String::from).collect()
        }
    };
    Ok(to_js(&testing::appraise(&model, Space::of(&network).as_ref(), settings.seed, &name, &labels)))
}
