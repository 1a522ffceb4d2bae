//! The test on one fiber, a step at a time: a pilot measures the walk's mixing, then samples follow.
//!
//! Two walks leave the observed graph, and a Pólya urn picks which gives the next sample. Laid end to
//! end they are one reversible chain with the observed graph at a uniform place, so the p-value is
//! valid however the walk mixes (Besag and Clifford's serial test), and wherever the run is stopped:
//! p = (1 + #{samples with GoF at least the observed}) / (1 + samples), for equation 6 of Karwa et al.

use super::Fiber;
use super::fitted::Forced;
use super::outcome::{Check, FiberOutcome, Statistic, Status, WalkReport};
use super::statistics::{residual_eigenvalue, triangles};
use super::walk::Walk;
use crate::base::random::{Random, below, branch};
use crate::stats::diagnostics::effective_size;
use std::collections::HashSet;
use std::rc::Rc;

const PILOT_POINTS: usize = 200;
/// A pilot that is fewer than 20 autocorrelation times long is repeated with a wider thinning.
const LONGEST_PILOT_TIME: f64 = 10.0;
/// The widest thinning, as a multiple of the first.
const MOST_WIDENING: usize = 64;
/// With fewer graphs than this, no p-value can reach a third of 5%.
const FEWEST_GRAPHS: usize = 60;

#[derive(Clone, Copy)]
struct Point {
    statistics: [f64; 3],
    overlap: f64,
}

enum Stage {
    Pilot { walk: Box<Walk>, series: [Vec<f64>; 2] },
    Sampling,
}

pub struct SerialTest {
    pub fiber: Rc<Fiber>,
    forced: Forced,
    stage: Stage,
    /// Proposals between two points.
    thinning: usize,
    observed: Point,
    directions: [(Walk, Vec<Point>); 2],
    graphs: HashSet<u64>,
    random: Random,
}

fn first_thinning(fiber: &Fiber) -> usize {
    fiber.observed.size().max(32)
}

/// How much the graph shares with the observed one. It is the last thing that a walk forgets.
fn overlap(walk: &Walk) -> f64 {
    walk.graph.edges().map(|(u, v)| f64::from(walk.fiber.observed.count(u, v))).sum()
}

fn measure(walk: &mut Walk) -> Point {
    walk.statistic.refresh(&walk.fiber, &walk.graph);
    let statistics =
        [walk.statistic.value, triangles(&walk.graph), residual_eigenvalue(&walk.fiber, &walk.graph)];
    Point { statistics, overlap: overlap(walk) }
}

/// The same for any order of the edges.
fn fingerprint(walk: &Walk) -> u64 {
    let scramble = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    walk.graph
        .edges()
        .map(|(u, v)| scramble(scramble(scramble(((u as u64) << 32) | v as u64))))
        .fold(0, u64::wrapping_add)
}

impl SerialTest {
    pub fn new(fiber: Fiber, mut random: Random) -> Self {
        let fiber = Rc::new(fiber);
        let [mut pilot, first, second] = [0; 3].map(|_| Walk::new(&fiber, branch(&mut random)));
        Self {
            forced: fiber.fitted.forced(&fiber.blocks),
            thinning: first_thinning(&fiber),
            observed: measure(&mut pilot),
            graphs: HashSet::from([fingerprint(&pilot)]),
            stage: Stage::Pilot { walk: Box::new(pilot), series: Default::default() },
            directions: [(first, Vec::new()), (second, Vec::new())],
            fiber,
            random,
        }
    }

    pub fn samples(&self) -> usize {
        self.directions[0].1.len() + self.directions[1].1.len()
    }

    /// Takes one point of the pilot, or one sample.
    pub fn step(&mut self) {
        let Stage::Pilot { walk, series } = &mut self.stage else {
            let direction = usize::from(
                below(&mut self.random, self.directions[0].1.len() + self.directions[1].1.len() + 2)
                    > self.directions[0].1.len(),
            );
            let (walk, points) = &mut self.directions[direction];
            walk.run(self.thinning);
            points.push(measure(walk));
            if self.graphs.len() < FEWEST_GRAPHS {
                self.graphs.insert(fingerprint(walk));
            }
            return;
        };
        walk.run(self.thinning);
        // Rounded, since a statistic that is constant on the fiber still drifts in its last digits.
        series[0].push((walk.statistic.value * 1e4).round());
        series[1].push(overlap(walk));
        if series[0].len() < PILOT_POINTS {
            return;
        }
        let time = std::mem::take(series)
            .into_iter()
            .map(|points| PILOT_POINTS as f64 / effective_size(&[points]))
            .fold(1.0, f64::max);
        let is_short = time > LONGEST_PILOT_TIME || walk.accepted < PILOT_POINTS as u64;
        let is_hopeless = self.fiber.fitted.is_all_forced();
        if is_short && !is_hopeless && self.thinning < MOST_WIDENING * first_thinning(&self.fiber) {
            self.thinning *= 4;
        } else {
            self.thinning = (self.thinning as f64 * time.min(LONGEST_PILOT_TIME)).ceil() as usize;
            self.stage = Stage::Sampling;
        }
    }

    pub fn outcome(&self) -> FiberOutcome {
        let [(_, backward), (_, forward)] = &self.directions;
        let points: Vec<_> = backward.iter().rev().chain(forward).collect();
        let check = |index: usize| {
            let values: Vec<_> = points.iter().map(|point| point.statistics[index]).collect();
            Check::new(Statistic::ALL[index], self.observed.statistics[index], &values)
        };
        let total =
            |count: fn(&Walk) -> u64| self.directions.iter().map(|(walk, _)| count(walk)).sum::<u64>() as f64;
        let samples = points.len();
        let ess = effective_size(&[points.iter().map(|point| point.overlap).collect()])
            .min(total(|walk| walk.accepted));
        let status = if self.fiber.fitted.is_all_forced() {
            Status::Single
        } else if ess < samples as f64 / 20.0 {
            Status::Stuck
        } else if self.graphs.len() < FEWEST_GRAPHS.min(samples / 2) {
            Status::Small
        } else {
            Status::Mixing
        };
        FiberOutcome {
            labels: self.fiber.blocks.numbered(),
            blocks: self.fiber.blocks.blocks(),
            forced: self.forced.clone(),
            checks: (0..Statistic::ALL.len()).map(check).collect(),
            status,
            walk: WalkReport {
                samples,
                thinning: self.thinning,
                accepted_share: total(|walk| walk.accepted) / total(|walk| walk.proposals).max(1.0),
                ess,
                few_graphs: (self.graphs.len() < FEWEST_GRAPHS).then_some(self.graphs.len()),
            },
        }
    }
}
