//! The correlation likelihood against sequential predictive densities of the series themselves.

use crate::enumeration::deviation;
use crate::evidence::{METHODS, fit_model};
use crate::oracle::{Case, LARGEST_DEVIATION, PRIORS, all_partitions, assert_close, enumerated, settings};
use blocklens::base::random::{Purpose, Random, stream};
use blocklens::data::Network;
use blocklens::data::correlations::{Correlations, Flaw, Resemblance};
use blocklens::models::block::cohesion::Covariate;
use blocklens::models::block::model::Model;
use blocklens::models::block::resampling::{Bootstrap, mean_blocks};
use blocklens::models::block::settings::{EvidenceMethod, FitRequest};
use blocklens::models::block::specification::{Specification, default_for};
use blocklens::models::block::tempering::Tempering;
use blocklens::partition::Partition;
use blocklens::stats::log_sum_exp;
use blocklens::stats::ward::ward;
use libm::lgamma;
use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::StandardNormal;
use std::f64::consts::PI;

fn random(seed: u64) -> Random {
    stream(seed, Purpose::Simulation, 0)
}

pub fn network(nodes: usize, mut weight: impl FnMut(usize, usize) -> f64) -> Network {
    let mut network = Network::new("net", (0..nodes).map(|node| node.to_string()).collect(), Vec::new());
    (0..nodes).for_each(|u| (u + 1..nodes).for_each(|v| network.add(u, v, weight(u, v))));
    network
}

/// Of series in which each node has 0.4 of its variance from its block's signal.
fn correlations(labels: &[usize], points: usize, random: &mut Random) -> DMatrix<f64> {
    let mut noise = |columns| DMatrix::<f64>::from_fn(points, columns, |_, _| random.sample(StandardNormal));
    let (signals, mut series) = (noise(labels.len()), noise(labels.len()) * 0.6_f64.sqrt());
    for (mut column, &label) in series.column_iter_mut().zip(labels) {
        column += signals.column(label) * 0.4_f64.sqrt();
        column.normalize_mut();
    }
    series.transpose() * series
}

fn as_network(matrix: &DMatrix<f64>, change: impl Fn(f64) -> f64) -> Network {
    network(matrix.nrows(), |u, v| change(matrix[(u, v)]))
}

/// ln p of `points` observations whose scatter matrix is T R′, one observation at a time. The blocks' scaled sums
/// have a multivariate t, and so have the residuals within each block.
fn ln_density(matrix: &DMatrix<f64>, points: usize, z: &Partition) -> f64 {
    let (nodes, blocks, sizes) = (z.nodes(), z.blocks(), z.sizes());
    let root = (matrix * 0.99 + DMatrix::identity(nodes, nodes) * 0.01).cholesky().unwrap().l()
        * (points as f64).sqrt();
    let mut psi = DMatrix::from_diagonal(&DVector::from_fn(blocks, |k, _| 1.0 + 0.3 * (sizes[k] - 1) as f64));
    let (mut nu, mut shapes, mut sum) = (blocks as f64 + 2.0, vec![(2.0, 0.6); blocks], 0.0);
    for point in 0..points {
        let x = |node: usize| if point < nodes { root[(node, point)] } else { 0.0 };
        let members = |k: usize| (0..nodes).filter(move |&node| z.block_of(node) == k);
        let y = DVector::from_fn(blocks, |k, _| members(k).map(x).sum::<f64>() / (sizes[k] as f64).sqrt());
        let form = y.dot(&(psi.clone().try_inverse().unwrap() * &y));
        sum += lgamma((nu + 1.0) / 2.0)
            - lgamma((nu + 1.0 - blocks as f64) / 2.0)
            - blocks as f64 / 2.0 * PI.ln();
        sum -= psi.determinant().ln() / 2.0 + (nu + 1.0) / 2.0 * form.ln_1p();
        (psi, nu) = (psi + &y * y.transpose(), nu + 1.0);
        for (k, (a, b)) in shapes.iter_mut().enumerate() {
            let half = (members(k).map(|node| x(node).powi(2)).sum::<f64>() - y[k] * y[k]) / 2.0;
            let freedom = (sizes[k] - 1) as f64 / 2.0;
            sum += lgamma(*a + freedom)
                - lgamma(*a)
                - freedom * (2.0 * PI * *b).ln()
                - (*a + freedom) * (half / *b).ln_1p();
            (*a, *b) = (*a + freedom, *b + half);
        }
    }
    sum
}

/// Its last node may be one that was not measured.
struct Scan {
    matrix: DMatrix<f64>,
    points: usize,
    /// For the prior and the attribute.
    case: Case,
}

fn scans(nodes: usize, points: usize) -> Vec<Scan> {
    let scan = |(index, prior): (usize, &&str)| Scan {
        matrix: correlations(
            &(0..nodes - index / 3).map(|node| node % 3 / 2).collect::<Vec<_>>(),
            points,
            &mut random(index as u64),
        ),
        points,
        case: Case {
            nodes,
            edges: Vec::new(),
            missing: Vec::new(),
            shapes: (1.0, 1.0),
            degree_corrected: false,
            prior: prior.parse().unwrap(),
            attribute: (index % 2 == 1).then(|| (0..nodes).map(|node| node * node % 3).collect()),
        },
    };
    PRIORS.iter().enumerate().map(scan).collect()
}

impl Scan {
    fn model(&self) -> Model {
        let network = network(self.case.nodes, |u, v| self.matrix.get((u, v)).copied().unwrap_or(f64::NAN));
        let likelihood =
            Specification::settle(Some(&format!("correlation:{}", self.points)), &network).unwrap();
        let covariates: Vec<_> =
            self.case.attribute.iter().map(|values| Covariate::Categories(Partition::new(values))).collect();
        Model::new(&network, &likelihood, self.case.prior, &covariates)
    }

    fn log_likelihood(&self, z: &Partition) -> f64 {
        ln_density(&self.matrix, self.points, &Partition::new(&z.labels()[..self.matrix.nrows()]))
    }

    /// Every partition with its probability, likeliest first; and ln p(Y).
    fn exact(&self) -> (Vec<(Partition, f64)>, f64) {
        let all = all_partitions(self.case.nodes);
        let priors: Vec<_> = all.iter().map(|z| self.case.log_prior(z)).collect();
        let priors: Vec<_> =
            priors.into_iter().map(|prior| if prior.is_nan() { f64::NEG_INFINITY } else { prior }).collect();
        enumerated(all, &priors, |z| self.log_likelihood(z))
    }
}

#[test]
fn updates_equal_the_density_of_the_series() {
    for scan in scans(7, 10).into_iter().chain(scans(16, 20)) {
        let start = Partition::new(&(0..scan.case.nodes).map(|node| node % 3).collect::<Vec<_>>());
        let mut sampler = scan.model().sampler(&start, random(1));
        for _ in 0..150 {
            let (mut labels, step) = (sampler.labels(), sampler.step_node());
            let mut joint = |block: usize| {
                labels[step.node] = block;
                let z = Partition::new(&labels);
                scan.log_likelihood(&z) + scan.case.log_prior(&z)
            };
            let joints: Vec<_> = step.candidates.iter().map(|candidate| joint(candidate.block)).collect();
            for (candidate, joint) in step.candidates.iter().zip(&joints) {
                assert_close(candidate.probability, (joint - log_sum_exp(&joints)).exp(), 1e-6);
            }
            sampler.split_or_merge();
            sampler.reallocate();
            assert_close(sampler.score().log_likelihood, scan.log_likelihood(&sampler.partition()), 1e-6);
        }
    }
}

#[test]
fn the_posterior_and_the_evidence_match_enumeration() {
    for scan in scans(7, 10) {
        let (model, (exact, ln_evidence), start) = (scan.model(), scan.exact(), Partition::new(&[0; 7]));
        let mut sampler = model.sampler(&start, random(1));
        let by_nodes = deviation(&exact, 50_000, || {
            sampler.step_nodes(7);
            sampler.partition()
        });
        let by_blocks = deviation(&exact, 50_000, || {
            (0..6).for_each(|_| _ = sampler.split_or_merge());
            sampler.reallocate();
            sampler.partition()
        });
        let mut tempering = Tempering::new(&model, &settings(1, 0, EvidenceMethod::Auto), &start, random(2));
        let together = deviation(&exact, 10_000, || {
            tempering.sweep(tempering.sweeps < 500);
            tempering.cold().partition()
        });
        let found = [by_nodes, by_blocks, together];
        assert!(found.iter().all(|&found| found < LARGEST_DEVIATION), "{found:?} for {:?}", scan.case);
        for (method, source) in METHODS {
            let (_, evidence) = fit_model(&model, &settings(1, 1000, method));
            assert!(evidence.reliable && evidence.method == source, "{evidence:?}");
            assert_close(evidence.log, ln_evidence, (4.0 * evidence.error.unwrap() + 1e-6).min(0.1));
        }
    }
}

fn planted() -> Vec<usize> {
    (0..48).map(|node| [0, 0, 0, 1, 1, 2, 2, 3][node % 8]).collect()
}

#[test]
fn correlations_are_recognised_in_each_form_and_their_alterations_are_not() {
    let matrix = correlations(&planted(), 40, &mut random(1));
    let look = |change: fn(f64) -> f64| as_network(&matrix, change).resemblance();
    let rounded = |r: f64| (100.0 * r).round() / 100.0;
    for change in [|r| r, f64::atanh, rounded] {
        assert_eq!(default_for(&as_network(&matrix, change)).0, "correlation");
    }
    assert_eq!(look(f64::abs), Resemblance::Flawed(Flaw::AbsoluteValues));
    assert_eq!(look(|r| r.max(0.0)), Resemblance::Flawed(Flaw::Thresholded));
    assert_eq!(look(|r| if r.abs() < 0.1 { 0.0 } else { r }), Resemblance::Flawed(Flaw::Thresholded));
    assert_eq!(look(|r| (1e4 * r).sin()), Resemblance::Flawed(Flaw::Indefinite));
    assert_eq!(look(|r| 30.0 * r), Resemblance::Other);
    assert_eq!(look(|r| (12.0 * r - 12.0).exp()), Resemblance::Other);

    let coarse = Correlations::of(&as_network(&matrix, rounded));
    assert!(coarse.negative_eigenvalue.is_some_and(|value| value < -0.005) && !coarse.fisher);
    let mended = coarse.mended().matrix;
    assert!(mended.symmetric_eigenvalues().min() > -1e-9 && (mended - &matrix).amax() < 0.02);
}

#[test]
fn the_effective_length_of_independent_series_is_their_length() {
    for (labels, points) in [(planted(), 60), (planted(), 400), ((0..48).collect(), 150)] {
        let network = as_network(&correlations(&labels, points, &mut random(2)), |r| r);
        assert_close(Correlations::of(&network).effective_time_points() / points as f64, 1.05, 0.2);
    }
}

#[test]
fn wards_tree_is_that_of_greedy_merging() {
    let mut random = random(3);
    let points = DMatrix::<f64>::from_fn(3, 25, |_, _| random.random());
    let scatter =
        |members: &[usize]| points.select_columns(members).column_variance().sum() * members.len() as f64;
    let mut clusters: Vec<Vec<usize>> = (0..25).map(|point| vec![point]).collect();
    while clusters.len() > 1 {
        let cost = |&(a, b): &(usize, usize)| {
            scatter(&[&clusters[a][..], &clusters[b]].concat())
                - scatter(&clusters[a])
                - scatter(&clusters[b])
        };
        let pairs = (0..clusters.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let (a, b) = pairs.min_by(|x, y| cost(x).total_cmp(&cost(y))).unwrap();
        let gone = clusters.remove(b);
        clusters[a].extend(gone);
        let labels: Vec<_> =
            (0..25).map(|point| clusters.iter().position(|members| members.contains(&point))).collect();
        assert_eq!(Partition::new(&ward(&points, clusters.len())), Partition::new(&labels));
    }
}

#[test]
fn resampling_subjects_doubts_the_node_on_which_they_differ() {
    let mut random = random(4);
    let subject = |index: usize| {
        let mut labels = planted();
        labels[0] = index % 2;
        as_network(&correlations(&labels, 60, &mut random), |r| r)
    };
    let cohort = Network::pooled((0..12).map(subject)).unwrap();
    let settings = FitRequest { seed: 1, ..FitRequest::default() }.settle(&cohort).unwrap();
    assert!(settings.likelihood.starts_with("correlation:") && settings.resamples == Some(100));
    let bootstrap = Bootstrap::new(cohort, &settings).unwrap();
    let draws: Vec<_> = (0..20).map(|index| bootstrap.draw(index)).collect();
    // Every other node is sure of its block, which a report takes to mean 90% of the resamples.
    let truth = planted();
    for (u, v) in (1..48).flat_map(|u| (1..u).map(move |v| (u, v))) {
        let is_right = |z: &&Partition| (z.block_of(u) == z.block_of(v)) == (truth[u] == truth[v]);
        assert!(draws.iter().filter(is_right).count() >= 18, "nodes {u} and {v}");
    }
    // The node is in one block in half of the subjects, and in another in the rest.
    for mate in [1, 3] {
        let together = draws.iter().filter(|z| z.block_of(0) == z.block_of(mate)).count();
        assert!(together <= 10, "with node {mate} in {together} of 20");
    }
}

#[test]
fn a_cohorts_blocks_do_not_split_over_what_is_peculiar_to_each_pair() {
    let (labels, mut random) = (planted(), random(5));
    let means = DMatrix::<f64>::from_fn(
        48,
        48,
        |u, v| if labels[u] == labels[v] { 40.0 } else { 10.0 } + 8.0 * random.random::<f64>(),
    );
    let subject = |_| network(48, |u, v| random.sample(rand_distr::Poisson::new(means[(u, v)]).unwrap()));
    assert_eq!(mean_blocks((0..60).map(subject), 1).unwrap(), Partition::new(&labels));
}
