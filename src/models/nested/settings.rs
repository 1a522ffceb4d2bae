//! The settings of a nested fit, and the networks that it takes.

use super::multigraph::Multigraph;
use crate::base::error::{Problem, Result, quoted};
use crate::base::range::within;
use crate::data::Network;
use crate::partition::{Label, Partition};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// Sums of counts are 32 bits wide.
const MOST_EDGES: f64 = 1e9;
const MOST_SWEEPS: usize = 1_000_000;
const MOST_RUNS: usize = 64;
/// A network of this many edges or more gets fewer restarts and sweeps by default.
const LARGE: usize = 300_000;
/// A small network gets as many sweeps as pass over about this many edges.
const USUAL_UPDATES: usize = 150_000;
/// Chains that choose their own length may go on until they have passed over this many.
const MOST_UPDATES: usize = 4 * USUAL_UPDATES;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum DegreeCorrection {
    Yes,
    No,
    /// Whichever gives the shorter description.
    #[default]
    Auto,
}

#[derive(Clone, Debug, Default, Deserialize, Tsify)]
#[serde(default, rename_all = "camelCase")]
pub struct HierarchyRequest {
    pub degree_correction: Option<DegreeCorrection>,
    pub restarts: Option<usize>,
    pub rounds: Option<usize>,
    pub sweeps: Option<usize>,
    pub burn_in: Option<usize>,
    pub chains: Option<usize>,
    /// Columns of the node table to compare with each level.
    pub test: Vec<String>,
    pub seed: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct HierarchySettings {
    pub degree_correction: DegreeCorrection,
    pub restarts: usize,
    /// Of annealing, in each restart.
    pub rounds: usize,
    pub sweeps: usize,
    pub burn_in: usize,
    pub chains: usize,
    pub test: Vec<String>,
    pub seed: u64,
}

impl HierarchyRequest {
    pub fn settle(&self, network: &Network) -> Result<HierarchySettings> {
        check(network)?;
        for name in &self.test {
            column(network, name)?;
        }
        let is_large = network.edges.len() >= LARGE;
        let sweeps = if is_large { 20 } else { sweeps_within(USUAL_UPDATES, network).clamp(40, 1000) };
        Ok(HierarchySettings {
            degree_correction: self.degree_correction.unwrap_or_default(),
            restarts: within(
                "restarts",
                self.restarts.unwrap_or(if is_large { 2 } else { 3 }),
                1..=MOST_RUNS,
            )?,
            rounds: within("rounds", self.rounds.unwrap_or(12), 2..=MOST_SWEEPS)?,
            sweeps: within("sweeps", self.sweeps.unwrap_or(sweeps), 1..=MOST_SWEEPS)?,
            burn_in: within("burn-in", self.burn_in.unwrap_or(sweeps / 5), 0..=MOST_SWEEPS)?,
            chains: within("chains", self.chains.unwrap_or(2), 1..=MOST_RUNS)?,
            test: self.test.clone(),
            seed: self.seed,
        })
    }
}

fn sweeps_within(updates: usize, network: &Network) -> usize {
    updates / (network.edges.len() + 3 * network.names.len()) / 10 * 10
}

/// The most sweeps that chains of their own length keep, given their usual number.
pub fn budget(network: &Network, usual: usize) -> usize {
    sweeps_within(MOST_UPDATES, network).clamp(usual, 4 * usual)
}

/// A column of the node table, to compare with the levels.
pub fn column(network: &Network, name: &str) -> Result<Partition> {
    let codes = network.complete_column(name)?;
    if network.attribute(name)?.levels.len() > usize::from(Label::MAX) {
        let (place, mend) =
            (format!("Column {}", quoted(name)), "Choose a column that sorts the nodes into groups.");
        return Err(Problem::new(place, "Nearly every node has a value of its own.", mend));
    }
    Ok(Partition::new(codes))
}

/// Refuses what is not one network of edges or counts.
pub fn check(network: &Network) -> Result<()> {
    if let Some(doubt) = &network.doubt {
        return Err(doubt.clone());
    }
    let refusal = |fault: &str, mend: &str| Problem::new(&network.source, fault, mend);
    if !network.layers.is_empty() {
        return Err(refusal("These are pooled networks.", "The nested model takes one subject at a time."));
    }
    if network.edges.is_empty() {
        return Err(refusal("The network has no edges.", "Give one that has some, or lower the threshold."));
    }
    if let Some(edge) = network.edges.iter().find(|edge| edge.weight < 1.0 || edge.weight.fract() != 0.0) {
        let fault =
            format!("The weight is {}, but the nested model needs edges or whole counts.", edge.weight);
        let place = network.pair_place((edge.from, edge.to));
        return Err(network.or_binarize(Problem::new(place, fault, "Choose which pairs count as edges.")));
    }
    if network.edges.iter().map(|edge| edge.weight).sum::<f64>() > MOST_EDGES {
        let fault = "The counts add up to more than a thousand million.";
        return Err(network.or_binarize(refusal(fault, "Choose which pairs count as edges.")));
    }
    Ok(())
}

/// Of a network that passed `check`. Its missing pairs count as having no edge.
pub fn multigraph(network: &Network) -> Multigraph {
    let mut pairs: Vec<_> =
        network.edges.iter().map(|edge| (edge.from, edge.to, edge.weight as u32)).collect();
    // The order of a file's lines must not change the result.
    pairs.sort_unstable();
    Multigraph::new(network.names.len(), network.directed, &pairs)
}
