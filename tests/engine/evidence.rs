//! The evidence and the other summaries of a whole fit, against enumeration.

use crate::oracle::{Case, all_partitions, assert_close, eight_node_cases, settings};
use blocklens::base::random::{Purpose, stream};
use blocklens::models::block::evidence::clamped::ClampedRun;
use blocklens::models::block::evidence::{Evidence, EvidenceSource, normaliser};
use blocklens::models::block::model::Model;
use blocklens::models::block::run::Run;
use blocklens::models::block::settings::{EvidenceMethod, FitSettings};
use blocklens::models::block::summary::{Findings, Summary, search};
use blocklens::models::block::testing::{FittedPosterior, test_partitions};
use blocklens::partition::{Partition, Sample};
use rand::RngExt;
use statrs::function::beta::ln_beta;

pub struct Fitted {
    pub summary: Summary,
    pub co_clustering: Vec<f32>,
}

fn fit(case: &Case, settings: &FitSettings) -> (Fitted, Evidence) {
    fit_model(&case.model(), settings)
}

pub fn fit_model(model: &Model, settings: &FitSettings) -> (Fitted, Evidence) {
    let sample = |chain| {
        let mut run = Run::new(model, settings, chain);
        run.run_to(settings.burn_in + settings.sweeps);
        run.record
    };
    let records: Vec<_> = (0..settings.chains).map(sample).collect();
    let findings = Findings::new(model, settings, &records, &[]);
    let summary = findings.summarise(model, &records, &[], &search(settings, &records, &[]));
    let clamp = |chain| {
        let mut run = ClampedRun::new(model, settings, &findings.main_run, chain);
        run.advance(usize::MAX);
        run.ordinate()
    };
    let needed = findings.main_run.needs_clamped_runs(settings.evidence);
    let ordinates: Vec<_> = (0..settings.chains).filter(|_| needed).map(clamp).collect();
    let evidence = findings.main_run.conclude(settings.evidence, &ordinates);
    (Fitted { summary, co_clustering: findings.co_clustering }, evidence)
}

pub const METHODS: [(EvidenceMethod, EvidenceSource); 2] =
    [(EvidenceMethod::Visited, EvidenceSource::Visited), (EvidenceMethod::Clamped, EvidenceSource::Clamped)];

#[test]
fn each_method_matches_enumeration() {
    for case in eight_node_cases() {
        let exact = case.log_evidence();
        for (method, source) in METHODS {
            let (_, evidence) = fit(&case, &settings(1, 5000, method));
            assert!(evidence.reliable && evidence.method == source, "{evidence:?}");
            assert_close(evidence.log, exact, (4.0 * evidence.error.unwrap()).min(0.1));
            assert!(evidence.floor <= exact);
        }
    }
}

#[test]
fn stated_errors_match_the_scatter_over_seeds() {
    let case = &eight_node_cases()[3];
    let exact = case.log_evidence();
    for (method, _) in METHODS {
        let squared = |seed| {
            let (_, evidence) = fit(case, &settings(seed, 400, method));
            ((evidence.log - exact) / evidence.error.unwrap()).powi(2)
        };
        // The 0.1% and 99.9% points of χ² with 40 degrees of freedom.
        let sum: f64 = (1..=40).map(squared).sum();
        assert!((17.9..73.4).contains(&sum), "{method:?}: {sum}");
    }
}

/// With every pair missing the likelihood is 1, so the posterior is the prior and ln p(Y) = 0.
fn diffuse_case(attribute: Option<Vec<usize>>) -> Case {
    let missing = (0..30).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    Case {
        nodes: 30,
        edges: Vec::new(),
        missing,
        shapes: (1.0, 1.0),
        degree_corrected: false,
        prior: "dm:3,4".parse().unwrap(),
        attribute,
    }
}

#[test]
fn a_diffuse_posterior_is_handed_to_clamped_runs() {
    for attribute in [None, Some((0..30).map(|node| node % 3).collect())] {
        let (_, evidence) = fit(&diffuse_case(attribute), &settings(1, 2000, EvidenceMethod::Auto));
        assert!(evidence.reliable && evidence.method == EvidenceSource::Clamped, "{evidence:?}");
        assert_close(evidence.log, 0.0, 4.0 * evidence.error.unwrap());
        assert!(evidence.floor < -2.0, "the visited set should be far from complete: {evidence:?}");
    }
}

#[test]
fn without_an_estimate_there_is_only_the_floor_and_no_bayes_factor() {
    let case = diffuse_case(None);
    let (findings, evidence) = fit(&case, &settings(1, 300, EvidenceMethod::Visited));
    assert!(!evidence.reliable && evidence.error.is_none() && evidence.log == evidence.floor);
    let fitted = FittedPosterior {
        estimate: findings.summary.estimate.labels,
        radius: 1.0,
        evidence,
        prior_odds: 1.0,
    };
    let outside = [("one".into(), Partition::new(&[0; 30]))];
    let test = &test_partitions(&case.model(), 1, &fitted, &Sample::new([&outside[0].1]), &outside).tests[0];
    assert_eq!((test.two_log_bayes_factor, test.posterior_probability), (None, None));
    assert!(test.two_log_bayes_factor_floor < 0.0);
}

#[test]
fn the_attributes_normaliser_matches_enumeration() {
    for case in eight_node_cases().into_iter().filter(|case| case.attribute.is_some()) {
        let exact = all_partitions(8).iter().map(|z| case.log_prior(z).exp()).sum::<f64>().ln();
        let found = normaliser::estimate(&case.model(), 1);
        assert_close(found.log, exact, 4.0 * found.error);
        assert!(found.error < 0.01);
    }
}

#[test]
fn summaries_match_enumeration() {
    let case = &eight_node_cases()[2];
    let exact = case.posterior();
    let (Fitted { summary, co_clustering }, _) = fit(case, &settings(3, 10_000, EvidenceMethod::Auto));
    let expect = |value: &dyn Fn(&Partition) -> f64| {
        let [first, second] =
            [1, 2].map(|power| exact.iter().map(|(z, p)| p * value(z).powi(power)).sum::<f64>());
        (first, 4.0 * ((second - first * first).max(0.0) / summary.diagnostics.ess).sqrt() + 1e-6)
    };
    let check = |found: f64, value: &dyn Fn(&Partition) -> f64| {
        let (expected, tolerance) = expect(value);
        assert_close(found, expected, tolerance);
    };
    check(summary.mean_log_likelihood, &|z| case.log_likelihood(z));
    check(summary.estimate.expected_vi, &|z| z.vi(&Partition::new(&summary.estimate.labels)));
    for blocks in 1..=5 {
        check(summary.block_count[&blocks.to_string()], &|z| f64::from(z.blocks() == blocks));
    }
    for (cell, &share) in co_clustering.iter().enumerate() {
        check(share.into(), &|z| f64::from(z.block_of(cell / 8) == z.block_of(cell % 8)));
    }
    assert_close(summary.best_log_joint, case.log_joint(&exact[0].0), 1e-9);
}

#[test]
fn the_permutation_p_value_matches_all_arrangements() {
    let case = &eight_node_cases()[2];
    let outside = Partition::new(&[0, 0, 0, 1, 1, 1, 1, 0]);
    let alike: Vec<_> = all_partitions(8).into_iter().filter(|z| z.sizes() == [4, 4]).collect();
    let as_likely = alike.iter().filter(|z| case.log_likelihood(z) >= case.log_likelihood(&outside) - 1e-9);
    let exact = as_likely.count() as f64 / alike.len() as f64;
    let (findings, evidence) = fit(case, &settings(1, 2000, EvidenceMethod::Auto));
    let factor = (evidence.log - case.log_likelihood(&outside)).exp();
    let fitted = FittedPosterior {
        estimate: findings.summary.estimate.labels,
        radius: 1.0,
        evidence,
        prior_odds: 3.0,
    };
    let test =
        &test_partitions(&case.model(), 1, &fitted, &Sample::new(&alike), &[("z".into(), outside)]).tests[0];
    assert_close(test.permutation_p, exact, 4.0 * (exact * (1.0 - exact) / 999.0).sqrt());
    assert_close(test.posterior_probability.unwrap(), 3.0 / (3.0 + factor), 1e-9);
}

#[test]
fn waic_matches_quadrature_over_the_block_probabilities() {
    let case = Case { shapes: (2.0, 3.0), ..eight_node_cases()[0].clone() };
    let mut random = stream(1, Purpose::Chain, 0);
    let draws: Vec<_> = (0..5).map(|_| Partition::new(&[0; 8].map(|_| random.random_range(0..3)))).collect();
    let pointwise = |(u, v, edge): (usize, usize, bool)| {
        let mut moments = [0.0; 3];
        for z in &draws {
            let (a, b) = case.shapes(z)[z.block_of(u)][z.block_of(v)];
            for theta in (0..20_000).map(|step| (f64::from(step) + 0.5) / 20_000.0) {
                let weight = ((a - 1.0) * theta.ln() + (b - 1.0) * (1.0 - theta).ln() - ln_beta(a, b)).exp()
                    / 100_000.0;
                let p = if edge { theta } else { 1.0 - theta };
                moments
                    .iter_mut()
                    .zip([p, p.ln(), p.ln().powi(2)])
                    .for_each(|(sum, value)| *sum += weight * value);
            }
        }
        -2.0 * (moments[0].ln() - (moments[2] - moments[1].powi(2)))
    };
    assert_close(
        case.model().predictive().waic(&Sample::new(&draws)).unwrap(),
        case.outcomes().into_iter().map(pointwise).sum(),
        1e-5,
    );
}
