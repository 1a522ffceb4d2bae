//! One design's permutations: the statistics of every scale from each, and their tally.

use super::components::Graph;
use super::design::Design;
use super::estimate::Fit;
use super::responses::Responses;
use super::settings::{ContrastSettings, Direction};
use super::systems::Systems;
use super::weights::{Weights, pair_ends};
use crate::base::error::{Problem, Result};
use crate::base::random::Random;
use crate::stats::linear::{critical_root_f, f_tail};
use serde::{Deserialize, Serialize};

/// Single precision must not part two arrangements whose statistics are equal.
const TIE: f32 = 1e-5;

/// What a permutation's statistic must reach to count as at least as extreme as this one.
pub fn bar(observed: f32) -> f32 {
    observed - TIE * observed.abs()
}

/// The pairs of nodes and of systems, which all comparisons share.
pub struct Layout {
    pub ends: Vec<[u16; 2]>,
    pub systems: Systems,
    pub system_pairs: Vec<[usize; 2]>,
    /// The pairs of nodes in each pair of systems.
    pub members: Vec<Vec<usize>>,
}

impl Layout {
    pub fn new(systems: Systems) -> Self {
        let ends = pair_ends(systems.labels.len());
        let (system_pairs, members) = systems.pairs(&ends);
        Self { ends, systems, system_pairs, members }
    }

    pub fn graph(&self) -> Graph<'_> {
        Graph { nodes: self.systems.labels.len(), ends: &self.ends }
    }

    /// Σ t² in each pair of systems.
    fn squares(&self, scores: &[f32]) -> Vec<f32> {
        let sum = |pairs: &Vec<usize>| {
            pairs.iter().map(|&pair| f64::from(scores[pair].powi(2))).sum::<f64>() as f32
        };
        self.members.iter().map(sum).collect()
    }
}

/// One arrangement's statistics over the whole network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extremes {
    /// Σ t².
    pub squares: f32,
    pub edge: f32,
    pub extent: f32,
    pub intensity: f32,
    pub threshold_free: f32,
}

/// Of some permutations. Tallies add up, in any order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub extremes: Vec<Extremes>,
    /// For each response, the permutations in which its score was as extreme as the observed one.
    pub responses: Vec<u32>,
    /// The same for each pair of systems and its Σ t².
    pub system_pairs: Vec<u32>,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.extremes.extend(other.extremes);
        for (own, more) in
            [(&mut self.responses, other.responses), (&mut self.system_pairs, other.system_pairs)]
        {
            own.resize(more.len().max(own.len()), 0);
            own.iter_mut().zip(more).for_each(|(count, more)| *count += more);
        }
    }
}

pub struct Comparison {
    pub design: Design,
    /// The pairs of nodes, then the mean weight of each pair of systems, then that of the whole network.
    pub responses: Responses,
    pub group_means: Vec<Vec<f64>>,
    pub direction: Direction,
    /// Of the components, as a score.
    pub threshold: f32,
    /// The observed order's scores, by the same arithmetic as the permutations'.
    pub scores: Vec<f32>,
    pub squares: Vec<f32>,
}

impl Comparison {
    pub fn new(
        design: Design,
        weights: Weights,
        layout: &Layout,
        settings: &ContrastSettings,
    ) -> Result<Self> {
        let pairs = layout.ends.len();
        let group_means = weights.means(pairs, &design.groups.codes, design.groups.names.len());
        let responses = Responses::new(&design, weights);
        if !(0..pairs).any(|pair| responses.is_tested(pair)) {
            let fault = "No pair of nodes both varies among the subjects and was measured in half of them.";
            return Err(Problem::new("networks", fault, "Check that each subject has a network of its own."));
        }
        let mut scores = Vec::new();
        responses.scores(&design, 1, None, |own| scores = own.to_vec());
        // An F passes the threshold as rarely as a t of either sign would.
        let (t, freedom) = (settings.component_threshold, design.freedom() as f64);
        let threshold = match design.terms() {
            1 => t,
            terms => critical_root_f(f_tail(t * t, 1.0, freedom), terms as f64, freedom),
        } as f32;
        let squares = layout.squares(&scores);
        Ok(Self { design, responses, group_means, direction: settings.direction, threshold, scores, squares })
    }

    /// Each subject's adjusted value, unless the response is not tested.
    pub fn adjusted(&self, response: usize) -> Option<Vec<f64>> {
        Some(Fit::of(&self.design, &self.responses, response)?.adjusted(response))
    }

    pub fn signs(&self) -> &'static [f32] {
        if self.design.terms() > 1 { &[1.0] } else { self.direction.signs() }
    }

    fn extremes(&self, layout: &Layout, scores: &[f32], squares: &[f32]) -> Extremes {
        let (graph, scores) = (layout.graph(), &scores[..layout.ends.len()]);
        let mut extremes = Extremes {
            squares: squares.iter().sum(),
            edge: self.direction.largest_extremity(scores),
            threshold_free: graph.largest_threshold_free(scores, self.signs()),
            ..Extremes::default()
        };
        let signs = self.signs().iter().filter(|_| extremes.edge > self.threshold);
        for component in signs.flat_map(|&sign| graph.components(scores, sign, self.threshold)) {
            extremes.extent = extremes.extent.max(component.pairs.len() as f32);
            extremes.intensity = extremes.intensity.max(component.intensity);
        }
        extremes
    }

    pub fn permute(&self, layout: &Layout, count: usize, random: &mut Random) -> Tally {
        let bars: Vec<_> = self.scores.iter().map(|&score| bar(self.direction.extremity(score))).collect();
        let mut tally = Tally {
            extremes: Vec::new(),
            responses: vec![0; bars.len()],
            system_pairs: vec![0; self.squares.len()],
        };
        self.responses.scores(&self.design, count, Some(random), |scores| {
            for ((count, &score), &bar) in tally.responses.iter_mut().zip(scores).zip(&bars) {
                *count += u32::from(self.direction.extremity(score) >= bar);
            }
            let squares = layout.squares(scores);
            for ((count, &own), &observed) in tally.system_pairs.iter_mut().zip(&squares).zip(&self.squares) {
                *count += u32::from(own >= bar(observed));
            }
            tally.extremes.push(self.extremes(layout, scores, &squares));
        });
        tally
    }
}
