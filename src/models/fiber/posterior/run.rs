//! A chain of either model from its start, and what the chains together say of the blocks.

use super::additive::Additive;
use super::beta::Beta;
use super::{Model, Sampler};
use crate::base::error::{Problem, Result};
use crate::base::random::{Purpose, Random, stream};
use crate::data::Network;
use crate::models::block::chain::Draw;
use crate::models::block::convergence::{Agreement, Diagnostics, diagnose};
use crate::models::block::prior::Prior;
use crate::models::block::run::Record;
use crate::models::fiber::FiberModel;
use crate::models::fiber::settings::{check_block_count, check_samples};
use crate::models::weighted::schedule::{Run, check_schedule};
use crate::models::weighted::start::spectral_start;
use crate::models::weighted::weights::Weights;
use crate::partition::estimate::minimum_vi;
use crate::partition::{Partition, Sample};
use crate::stats::thinned::Thinned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::rc::Rc;
use tsify::Tsify;

const KEPT_DRAWS: usize = 1 << 13;
/// For each chain; larger networks keep fewer partitions.
const KEPT_LABELS: usize = 1 << 21;
/// Unless told otherwise, a chain keeps as many sweeps as meet about this many pairs of nodes.
const USUAL_PAIRS: usize = 100_000_000;
/// The chains are compared with a point estimate from this many draws.
const SEARCHED_DRAWS: usize = 100;

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LatentRequest {
    pub model: FiberModel,
    /// The most blocks, unless their number is unknown.
    #[tsify(optional)]
    pub blocks: Option<usize>,
    pub samples: usize,
    #[tsify(optional)]
    pub sweeps: Option<usize>,
    #[tsify(optional)]
    pub burn_in: Option<usize>,
    #[tsify(optional)]
    pub chains: Option<usize>,
    pub seed: u64,
}

#[derive(Clone, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LatentSettings {
    pub model: FiberModel,
    pub prior: String,
    /// Of the fibers, over all draws.
    pub samples: usize,
    pub sweeps: usize,
    pub burn_in: usize,
    pub chains: usize,
    pub seed: u64,
}

impl LatentRequest {
    pub fn settle(self, network: &Network) -> Result<LatentSettings> {
        let nodes = network.names.len();
        let prior = match self.blocks {
            Some(most) => {
                Prior::DirichletMultinomial { beta: 1.0, most: check_block_count("latent", most, nodes)? }
            }
            None => Prior::Gnedin { gamma: 0.5 },
        };
        let usual = (USUAL_PAIRS / nodes.pow(2) / 100 * 100).clamp(200, 5000);
        Ok(LatentSettings {
            model: self.model,
            prior: prior.to_string(),
            samples: self.samples,
            sweeps: self.sweeps.unwrap_or(usual),
            burn_in: self.burn_in.unwrap_or((usual / 5).max(100)),
            chains: self.chains.unwrap_or(4),
            seed: self.seed,
        })
    }
}

impl Model {
    pub fn read(network: &Network, settings: &LatentSettings) -> Result<Self> {
        check_schedule(settings.sweeps, settings.burn_in, settings.chains)?;
        check_samples(settings.samples)?;
        if settings.model == FiberModel::Er {
            return Err(Problem::new("model", "The plain model has its own sampler.", "Use fit."));
        }
        network.check_binary()?;
        Ok(Self::new(&network.multigraph()?, settings.prior.parse()?))
    }

    /// g_uv − d_u d_v / 2m, in which blocks show apart from degrees.
    fn modularity_matrix(&self) -> Weights {
        let total: f64 = (0..self.nodes()).map(|node| self.degree(node)).sum();
        let mut linked = vec![false; self.nodes()];
        Weights::from_fn(self.nodes(), |u, v| {
            if v == u + 1 {
                linked.fill(false);
                self.neighbours[u].iter().for_each(|&other| linked[other] = true);
            }
            f64::from(linked[v]) - self.degree(u) * self.degree(v) / total
        })
    }
}

pub struct LatentRun {
    model: Rc<Model>,
    sampler: Box<dyn Sampler>,
    random: Random,
    /// The sweeps that are still to be discarded.
    burn_in: usize,
    record: Record,
}

impl LatentRun {
    /// Chains start with √n blocks or a part of that, since blocks merge more readily than they split.
    pub fn new(model: Rc<Model>, settings: &LatentSettings, index: usize) -> Self {
        let mut random = stream(settings.seed, Purpose::Latent, index);
        let blocks = (1 + model.nodes().isqrt() * (4 - index % 4) / 4).min(model.most_blocks);
        let sampler: Box<dyn Sampler> = if settings.model == FiberModel::Beta {
            let start = Partition::new(&spectral_start(&model.modularity_matrix(), blocks, &mut random));
            Box::new(Beta::start(&model, start.labels().iter().map(|&label| label.into()).collect()))
        } else {
            Box::new(Additive::start(&model, blocks))
        };
        let best = Draw { partition: Partition::new(sampler.labels()), log_joint: f64::NEG_INFINITY };
        let draws = Thinned::new((KEPT_LABELS / model.nodes()).min(KEPT_DRAWS));
        let record = Record { scores: Thinned::new(KEPT_DRAWS), draws, best };
        Self { model, sampler, random, burn_in: settings.burn_in, record }
    }
}

impl Run for LatentRun {
    type Record = Record;

    fn step(&mut self) {
        self.sampler.sweep(&self.model, &mut self.random);
        if self.burn_in > 0 {
            self.burn_in -= 1;
            return;
        }
        let score = self.sampler.score(&self.model);
        let draw = || Draw { partition: Partition::new(self.sampler.labels()), log_joint: score.log_joint };
        if score.log_joint > self.record.best.log_joint {
            self.record.best = draw();
        }
        self.record.scores.offer(|| score);
        self.record.draws.offer(draw);
    }

    fn burn_in_level(&self) -> Option<f64> {
        (self.burn_in > 0).then(|| self.sampler.score(&self.model).log_joint)
    }

    fn end_burn_in(&mut self) {
        self.burn_in = 0;
    }

    fn record(&self) -> Record {
        let Record { scores, draws, best } = &self.record;
        Record { scores: scores.clone(), draws: draws.clone(), best: best.clone() }
    }
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(hashmap_as_object)]
pub struct LatentSummary {
    pub block_count: BTreeMap<String, f64>,
    pub diagnostics: Diagnostics,
}

pub fn summarise(settings: &LatentSettings, records: &[Record]) -> LatentSummary {
    let counts: Vec<_> =
        records.iter().flat_map(|record| &record.scores.items).map(|own| own.blocks).collect();
    let mut block_count = BTreeMap::new();
    counts.iter().for_each(|blocks| *block_count.entry(blocks.to_string()).or_insert(0.0) += 1.0);
    block_count.values_mut().for_each(|share| *share /= counts.len() as f64);
    let draws: Vec<_> = records.iter().flat_map(Record::partitions).collect();
    let sample = Sample::new(draws.iter().copied().step_by(draws.len().div_ceil(SEARCHED_DRAWS)));
    let estimate = minimum_vi(&sample, &mut stream(settings.seed, Purpose::Search, 0));
    LatentSummary { block_count, diagnostics: diagnose(records, Agreement::of(records), &estimate, 0.0) }
}
