//! The p-values against enumeration, and the level of every scale.

use crate::support::*;
use blocklens::models::contrast::report::ComparisonReport;
use blocklens::models::contrast::settings::{ContrastSettings, Variances};

const PERMUTATIONS: usize = 9999;

/// `rows` gives the design of each arrangement, the observed one first.
fn check_against_enumeration(study: &Study, settings: ContrastSettings, rows: &[Vec<Vec<f64>>]) {
    let report = study.run(&ContrastSettings { permutations: PERMUTATIONS, ..settings }).main;
    let squares = |rows: &Vec<Vec<f64>>| -> Vec<f64> {
        (0..6).map(|pair| least_squares(&study.pair(pair), 1, |s| rows[s].clone()).score.powi(2)).collect()
    };
    check_p_values(&report, &rows.iter().map(squares).collect::<Vec<_>>());
}

/// `all` gives every edge's t² in each arrangement, the observed one first.
fn check_p_values(report: &ComparisonReport, all: &[Vec<f64>]) {
    let check = |found: f64, observed: f64, statistic: fn(&Vec<f64>) -> f64| {
        let exact =
            all.iter().filter(|own| statistic(own) >= observed - 1e-9).count() as f64 / all.len() as f64;
        let error = (exact * (1.0 - exact) / PERMUTATIONS as f64).sqrt();
        assert!((found - exact).abs() <= 4.0 * error + 1e-4, "{found} against {exact}");
    };
    check(report.whole.p_value, all[0].iter().sum(), |own| own.iter().sum());
    for (p, &square) in report.edges.fwe_p_value.iter().zip(&all[0]) {
        check(p.unwrap(), square, |own| own.iter().copied().fold(0.0, f64::max));
    }
}

#[test]
fn p_values_are_those_of_all_arrangements() {
    let bit = |set: u32, s: usize| f64::from((set >> s) & 1);
    let study =
        Study::noise(8, 4, 1).with("group", |s| 1 - s % 2).with("person", |s| s / 2).with("home", |s| s / 4);
    let study = study.change(|s, _, weight| weight + bit(0x55, s));
    let arrangements = |block: usize| -> Vec<Vec<Vec<f64>>> {
        let is_even = |set: &u32| {
            (0..8)
                .step_by(block)
                .all(|first| ((set >> first) % (1 << block)).count_ones() as usize == block / 2)
        };
        let row = |set, s: usize| {
            [bit(set, s)].into_iter().chain((0..8 / block).map(|own| f64::from(s / block == own))).collect()
        };
        (0..256)
            .map(|set| set ^ 0x55)
            .filter(is_even)
            .map(|set| (0..8).map(|s| row(set, s)).collect())
            .collect()
    };
    let plain = testing("group", &[]);
    check_against_enumeration(&study, plain.clone(), &arrangements(8));
    check_against_enumeration(
        &study,
        ContrastSettings { within: Some("home".into()), ..plain.clone() },
        &arrangements(4),
    );
    check_against_enumeration(
        &study,
        ContrastSettings { paired: Some("person".into()), ..plain },
        &arrangements(2),
    );
}

#[test]
fn unequal_variances_flip_the_residuals_and_fit_the_whole_model_again() {
    let study = Study::noise(10, 4, 3).with("group", |s| u8::from(s < 4));
    let study = study.change(|s, pair, x| if (s, pair) == (9, 1) { f64::NAN } else { x + f64::from(s < 4) });
    let settings = ContrastSettings {
        variances: Variances::Unequal,
        permutations: PERMUTATIONS,
        ..testing("group", &[])
    };
    let moments = |values: &[f64]| {
        let n = values.len() as f64;
        let mean = values.iter().sum::<f64>() / n;
        (mean, values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (n * (n - 1.0)))
    };
    let welch_square = |signs: u32, pair: usize| {
        let known: Vec<_> = study.pair(pair).into_iter().filter(|x| !x.is_nan()).collect();
        let flipped =
            |(s, x): (usize, &f64)| (x - moments(&known).0) * [1.0, -1.0][(signs >> s) as usize & 1];
        let values: Vec<_> = known.iter().enumerate().map(flipped).collect();
        let (first, second) = (moments(&values[..4]), moments(&values[4..]));
        (first.0 - second.0).powi(2) / (first.1 + second.1)
    };
    let all: Vec<_> = (0..1024).map(|signs| (0..6).map(|pair| welch_square(signs, pair)).collect()).collect();
    check_p_values(&study.run(&settings).main, &all);
}

#[test]
fn batches_may_be_run_in_any_order_and_a_stop_equals_a_shorter_plan() {
    let study = Study::noise(20, 8, 2).with("group", |s| s % 2);
    let planned =
        |permutations| ContrastSettings { permutations, blocks: Vec::new(), ..testing("group", &[]) };
    let contrast = study.start(&planned(1000)).unwrap();
    let parts = [contrast.permute(2..3), contrast.permute(0..2)];
    let stopped = contrast.summarise(&contrast.merge(parts.into_iter()));
    assert_eq!(format!("{stopped:?}"), format!("{:?}", study.run(&planned(96))));
}

fn verdicts(report: &ComparisonReport) -> [bool; 8] {
    let edges = &report.edges.found;
    [
        report.whole.found,
        report.block_pairs.iter().any(|own| own.found),
        report.block_pairs.iter().any(|own| own.mean_found),
        report.components.iter().any(|own| own.found),
        report.components.iter().any(|own| own.intensity_found),
        !edges.threshold_free.is_empty(),
        !edges.fdr.is_empty(),
        !edges.fwe.is_empty(),
    ]
}

const SAMPLES: usize = 400;
/// 20 are expected, and more than this has a chance of 0.0002.
const MOST_FALSE: usize = 37;

fn findings(settings: &ContrastSettings, samples: usize, study: impl Fn(u64) -> Study) -> [usize; 8] {
    (0..samples as u64).fold([0; 8], |counts, seed| {
        let found = verdicts(&study(seed).run(&ContrastSettings { seed, ..settings.clone() }).main);
        std::array::from_fn(|scale| counts[scale] + usize::from(found[scale]))
    })
}

fn assert_level(settings: &ContrastSettings, study: impl Fn(u64) -> Study) {
    let counts = findings(settings, SAMPLES, study);
    assert!(counts.iter().all(|&count| count <= MOST_FALSE) && counts[0] >= 6, "{counts:?}");
}

/// Each subject's pairs share a part of their noise, as real ones do.
fn correlated(subjects: usize, seed: u64) -> Study {
    let shared = Study::noise(subjects, 2, seed + 1000).pair(0);
    Study::noise(subjects, 10, seed).change(|s, pair, weight| weight + shared[s] * (pair % 3) as f64 / 2.0)
}

#[test]
fn every_scale_holds_its_level_when_sites_differ_and_pairs_are_missing() {
    let study =
        |seed| {
            correlated(40, seed)
                .with("site", |s| s / 20)
                .with("group", |s| u8::from((s % 4 == 0) == (s < 20)))
                .change(|s, pair, x| {
                    if (s + pair) % 29 == 0 { f64::NAN } else { x * (1 + s / 20) as f64 + (s / 20) as f64 }
                })
        };
    assert_level(&ContrastSettings { within: Some("site".into()), ..testing("group", &[]) }, study);
    assert!(findings(&testing("group", &[]), 100, study)[0] > 15, "ignoring the sites must show");
}

#[test]
fn every_scale_holds_its_level_for_visits() {
    let study = |seed| correlated(24, seed).with("person", |s| s / 2).with("visit", |s| s % 2);
    assert_level(&ContrastSettings { paired: Some("person".into()), ..testing("visit", &[]) }, |seed| {
        study(seed).change(|s, pair, x| x * (1 + s / 8) as f64 + ((s / 2) * pair % 7) as f64)
    });
}

#[test]
fn every_scale_holds_its_level_when_the_small_group_varies_more() {
    let study = |seed| {
        correlated(48, seed)
            .with("group", |s| u8::from(s < 12))
            .change(|s, _, x| if s < 12 { 2.0 * x } else { x })
    };
    assert_level(&ContrastSettings { variances: Variances::Unequal, ..testing("group", &[]) }, study);
    assert!(findings(&testing("group", &[]), 100, study)[0] > 15, "the pooled t must fail here");
}

#[test]
fn edges_that_few_subjects_have_are_not_false_discoveries() {
    let study = |seed| {
        Study::noise(60, 20, seed).with("group", |s| u8::from(s < 6)).change(|_, _, x| f64::from(x > 1.8))
    };
    let counts = findings(&ContrastSettings { permutations: 1999, ..testing("group", &[]) }, 60, study);
    // The t distribution alone makes a discovery in most of these samples.
    assert!(counts[6] <= 9, "{counts:?}");
}

#[test]
fn every_scale_finds_a_planted_difference() {
    let study = |seed| {
        correlated(40, seed)
            .with("group", |s| s % 2)
            .change(|s, pair, x| x + 2.0 * f64::from(s % 2 == 1 && pair < 17))
    };
    assert_eq!(findings(&testing("group", &[]), 10, study), [10; 8]);
}
