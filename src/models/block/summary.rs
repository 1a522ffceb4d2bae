//! The chains' records → everything that is reported about the posterior.

use super::convergence::{Agreement, Diagnostics, diagnose};
use super::evidence::MainRun;
use super::model::Model;
use super::prediction::{BlockPair, Prediction};
use super::resolution::{Resolution, resolution};
use super::run::Record;
use super::settings::FitSettings;
use super::specification::Specification;
use crate::base::error::Result;
use crate::base::random::{Purpose, stream};
use crate::data::Network;
use crate::partition::ball::{CredibleBall, credible_ball};
use crate::partition::clustering::{certainty, co_clustering};
use crate::partition::{Partition, Sample, estimate::minimum_vi};
use crate::stats::mean;
use serde::Serialize;
use std::collections::BTreeMap;
use tsify::Tsify;

/// No n × n array is made for more nodes than this.
const CO_CLUSTERING_NODES: usize = 2000;

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null, hashmap_as_object)]
pub struct Summary {
    pub estimate: Estimate,
    /// The posterior probability of each number of blocks that was drawn.
    pub block_count: BTreeMap<String, f64>,
    pub spread: PosteriorSpread,
    pub prior_expected_blocks: f64,
    pub credible_ball: CredibleBall,
    pub block_pairs: Vec<BlockPair>,
    /// Of the missing pairs, up to 50,000.
    pub predictions: Vec<Prediction>,
    pub mean_log_likelihood: f64,
    pub best_log_joint: f64,
    /// Null for `gaussian`, where zero is not special.
    pub misclassification: Option<f64>,
    pub waic: Option<f64>,
    /// The partitions that the summaries rest on, over all chains, after any thinning; or a cohort's resamples.
    pub draws: usize,
    pub diagnostics: Diagnostics,
    /// About the model; those about the data are the network's.
    pub notes: Vec<String>,
    /// Reasons to doubt the model.
    pub warnings: Vec<String>,
    /// For a likelihood that has one.
    pub resolution: Option<Resolution>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Estimate {
    /// In the network's node order. Blocks are numbered from 1, largest first.
    pub labels: Vec<usize>,
    pub blocks: usize,
    pub expected_vi: f64,
    /// For each node, the share of draws that put it in the counterpart of its block.
    pub certainty: Vec<f64>,
}

/// A node counts as sure of its block from this certainty on.
const SURE: f64 = 0.9;

/// How far the draws range, in two figures for a sentence.
#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PosteriorSpread {
    /// The equal-tailed 95% range of the number of blocks.
    pub fewest_blocks: usize,
    pub most_blocks: usize,
    /// The nodes whose certainty is at least `sureLevel`.
    pub sure_nodes: usize,
    pub sure_level: f64,
}

impl PosteriorSpread {
    pub fn new(block_count: &BTreeMap<String, f64>, certainty: &[f64]) -> Self {
        let shares: BTreeMap<usize, f64> =
            block_count.iter().filter_map(|(blocks, &share)| Some((blocks.parse().ok()?, share))).collect();
        let quantile = |level: f64| {
            let mut below = 0.0;
            let reaches = |&(_, share): &(&usize, &f64)| {
                below += share;
                below >= level
            };
            shares.iter().find(reaches).map_or(0, |(&blocks, _)| blocks)
        };
        Self {
            fewest_blocks: quantile(0.025),
            most_blocks: quantile(0.975),
            sure_nodes: certainty.iter().filter(|&&share| share >= SURE).count(),
            sure_level: SURE,
        }
    }
}

/// The half of the summaries that needs no estimate, so that another worker can search for that meanwhile.
pub struct Findings {
    /// Row by row; empty for a large network.
    pub co_clustering: Vec<f32>,
    pub main_run: MainRun,
    agreement: Agreement,
    predictions: Vec<Prediction>,
    waic: Option<f64>,
}

/// The partitions that the summaries rest on: a cohort's resamples, or else the chains' draws.
pub fn draws<'a>(records: &'a [Record], resamples: &'a [Partition]) -> Sample<'a> {
    if resamples.is_empty() {
        Sample::new(records.iter().flat_map(Record::partitions))
    } else {
        Sample::new(resamples)
    }
}

impl Summary {
    /// Adds what the likelihood has to say about the data.
    pub fn annotate(&mut self, model: &Model, network: &Network, settings: &FitSettings) -> Result<()> {
        let network = &*settings.modelled(network);
        let likelihood = Specification::settle(Some(&settings.likelihood), network)?;
        self.notes = likelihood.notes(network);
        self.warnings = likelihood.warnings(network);
        self.resolution =
            resolution(model, network, &likelihood, &Partition::new(&self.estimate.labels), settings.seed);
        Ok(())
    }
}

/// The partition of least expected VI.
pub fn search(settings: &FitSettings, records: &[Record], resamples: &[Partition]) -> Partition {
    minimum_vi(&draws(records, resamples), &mut stream(settings.seed, Purpose::Search, 0))
}

impl Findings {
    pub fn new(model: &Model, settings: &FitSettings, records: &[Record], resamples: &[Partition]) -> Self {
        let sample = draws(records, resamples);
        let drawn: Vec<_> = (0..model.nodes()).filter(|_| model.nodes() <= CO_CLUSTERING_NODES).collect();
        let agreement = Agreement::of(records);
        let mut main_run = MainRun::new(model, settings, records, &draws(records, &[]));
        main_run.converged = agreement.is_converged();
        Self {
            co_clustering: co_clustering(&sample, &drawn),
            main_run,
            agreement,
            predictions: model.predictive().predictions(&sample),
            waic: model.predictive().waic(&sample),
        }
    }

    /// Takes what `search` found.
    pub fn summarise(
        &self,
        model: &Model,
        records: &[Record],
        resamples: &[Partition],
        found: &Partition,
    ) -> Summary {
        let (sample, main_run) = (draws(records, resamples), &self.main_run);
        let estimate = model.with_left_out(&model.within_sides(found));
        let scores: Vec<_> = records.iter().flat_map(|record| &record.scores.items).collect();
        let mut counts = BTreeMap::new();
        let blocks: Vec<_> = match resamples {
            [] => scores.iter().map(|score| score.blocks).collect(),
            _ => resamples.iter().map(Partition::blocks).collect(),
        };
        blocks.iter().for_each(|&blocks| *counts.entry(blocks).or_insert(0.0) += 1.0);
        let diagnostics = diagnose(records, self.agreement, &estimate, main_run.normaliser.log);
        let block_count = counts
            .into_iter()
            .map(|(number, count)| (number.to_string(), count / blocks.len() as f64))
            .collect();
        let certainty = certainty(&sample, &estimate);
        Summary {
            spread: PosteriorSpread::new(&block_count, &certainty),
            estimate: Estimate {
                labels: estimate.numbered(),
                blocks: estimate.blocks(),
                expected_vi: sample.expected_vi(&estimate),
                certainty,
            },
            block_count,
            prior_expected_blocks: model.sides().map(|side| model.prior.expected_blocks(side.len())).sum(),
            credible_ball: credible_ball(&sample, &estimate),
            mean_log_likelihood: mean(&scores.iter().map(|score| score.log_likelihood).collect::<Vec<_>>()),
            best_log_joint: main_run.best.log_joint - main_run.normaliser.log,
            misclassification: model.predictive().misclassification(&estimate),
            block_pairs: model.predictive().block_pairs(&estimate),
            predictions: self.predictions.clone(),
            waic: self.waic,
            draws: sample.total,
            diagnostics,
            notes: Vec::new(),
            warnings: Vec::new(),
            resolution: None,
        }
    }
}
