//! Each design gives the textbook's statistic, and one that cannot be tested is refused by name.

use crate::support::*;
use blocklens::models::contrast::settings::{ContrastSettings, Direction, Variances, WeightScale};
use blocklens::models::contrast::weights::pair_ends;
use blocklens::stats::{mean, variance};
use statrs::distribution::{ContinuousCDF, StudentsT};

fn is_patient(subject: usize) -> bool {
    subject % 5 < 2
}

fn age(subject: usize) -> f64 {
    ((subject * 7) % 23) as f64 + 20.5
}

fn site(subject: usize) -> usize {
    subject % 3
}

/// Pair 1 lacks four subjects, and pair 2 a whole site.
fn clinic() -> Study {
    Study::noise(36, 5, 1)
        .with("group", |s| if is_patient(s) { "autism" } else { "control" })
        .with("age", age)
        .with("site", |s| ["a", "b", "c"][site(s)])
        .change(|s, pair, weight| match pair {
            1 if s % 9 == 1 => f64::NAN,
            2 if site(s) == 1 => f64::NAN,
            _ => weight + 0.1 * age(s) + f64::from(is_patient(s)),
        })
}

fn clinic_row(s: usize) -> Vec<f64> {
    vec![is_patient(s).into(), 1.0, age(s), (site(s) == 1).into(), (site(s) == 2).into()]
}

/// Both the reported score and the one that the permutations are compared with, under both kinds of variance.
fn check_scores(study: &Study, settings: &ContrastSettings, tested: usize, row: impl Fn(usize) -> Vec<f64>) {
    for variances in [Variances::Equal, Variances::Unequal] {
        let settings = ContrastSettings { variances, ..settings.clone() };
        let (report, contrast) = (study.run(&settings).main, study.start(&settings).unwrap());
        assert_eq!(report.freedom, least_squares(&study.pair(0), tested, &row).freedom);
        for (pair, t) in report.edges.t.iter().enumerate() {
            let oracle = least_squares(&study.pair(pair), tested, &row);
            let expected = if variances == Variances::Equal { oracle.score } else { oracle.robust };
            assert_close(t.unwrap(), expected);
            assert_close(contrast.comparisons[0].scores[pair].into(), expected);
            if let Some(difference) = &report.edges.difference {
                assert_close(difference[pair].unwrap(), oracle.coefficient);
            }
        }
    }
}

#[test]
fn two_groups_with_covariates_and_missing_pairs() {
    let settings = testing("group", &["age", "site"]);
    check_scores(&clinic(), &settings, 1, clinic_row);
    let report = clinic().run(&settings).main;
    assert_eq!((report.pairs.tested, report.pairs.incomplete), (10, 2));
    assert_eq!(report.term.levels, ["control", "autism"]);
}

#[test]
fn exchanging_within_sites_adjusts_for_them() {
    let settings = ContrastSettings { within: Some("site".into()), ..testing("group", &["age"]) };
    check_scores(&clinic(), &settings, 1, clinic_row);
}

#[test]
fn a_number_an_f_test_and_an_interaction() {
    let reordered =
        |order: &'static [usize]| move |s| order.iter().map(|&column| clinic_row(s)[column]).collect();
    check_scores(&clinic(), &testing("age", &["group", "site"]), 1, reordered(&[2, 0, 1, 3, 4]));
    let complete = clinic().change(|s, pair, weight| if pair == 2 { (s * s % 11) as f64 } else { weight });
    check_scores(&complete, &testing("site", &["group", "age"]), 2, reordered(&[3, 4, 0, 1, 2]));
    let settings = ContrastSettings { interaction: Some("age".into()), ..testing("group", &["site"]) };
    check_scores(&clinic(), &settings, 1, |s| {
        [vec![f64::from(is_patient(s)) * age(s)], clinic_row(s)].concat()
    });
}

#[test]
fn a_permuted_regressor_gets_its_own_least_squares() {
    let study = clinic();
    let contrast = study.start(&testing("group", &["age", "site"])).unwrap();
    let own = &contrast.comparisons[0];
    let regressors = own.design.regressors(Some(&mut random(5)));
    own.responses.scores(&own.design, 1, Some(&mut random(5)), |scores| {
        for (pair, &score) in scores[..10].iter().enumerate() {
            let row = |s: usize| [&[regressors[0][s]], &clinic_row(s)[1..]].concat();
            assert_close(score.into(), least_squares(&study.pair(pair), 1, row).score);
        }
    });
}

#[test]
fn a_flipped_residual_gets_its_own_least_squares() {
    let settings = ContrastSettings { variances: Variances::Unequal, ..testing("group", &["age", "site"]) };
    let study = clinic();
    let contrast = study.start(&settings).unwrap();
    let own = &contrast.comparisons[0];
    let signs = own.design.exchange.signs(&mut random(5));
    own.responses.scores(&own.design, 1, Some(&mut random(5)), |scores| {
        for (pair, &score) in scores[..10].iter().enumerate() {
            let mut flipped = study.pair(pair);
            let residuals = least_squares(&flipped, 1, |s| clinic_row(s)[1..].to_vec()).residuals;
            let known = flipped.iter_mut().zip(&signs).filter(|(weight, _)| !weight.is_nan());
            known.zip(residuals).for_each(|((weight, &sign), residual)| *weight = f64::from(sign) * residual);
            assert_close(score.into(), least_squares(&flipped, 1, clinic_row).robust);
        }
    });
}

#[test]
fn effects_and_adjusted_values_follow_the_model() {
    let study = clinic();
    for edge in study.run(&testing("group", &["age", "site"])).main.leading_edges {
        let oracle = least_squares(&study.pair(edge.pair), 1, clinic_row);
        let (effect, values) = (edge.measure.effect, edge.measure.values);
        assert_close(effect.size.estimate, oracle.coefficient / oracle.deviation);
        let critical = StudentsT::new(0.0, 1.0, oracle.freedom as f64).unwrap().inverse_cdf(0.975);
        assert_close(effect.difference.unwrap().high, oracle.coefficient * (1.0 + critical / oracle.score));
        let of = |patient| {
            mean(&(0..36).filter(|&s| is_patient(s) == patient).filter_map(|s| values[s]).collect::<Vec<_>>())
        };
        assert_close(of(true) - of(false), oracle.coefficient);
    }
}

#[test]
fn unequal_variances_give_welchs_test() {
    let study = Study::noise(30, 8, 2)
        .with("group", |s| if s < 8 { "patient" } else { "control" })
        .change(|s, _, weight| if s < 8 { 3.0 * weight } else { weight });
    let report = study.run(&ContrastSettings { variances: Variances::Unequal, ..testing("group", &[]) }).main;
    let welch = |pair| {
        let weights = study.pair(pair);
        let (a, b) = (variance(&weights[..8]) / 8.0, variance(&weights[8..]) / 22.0);
        let t = (mean(&weights[..8]) - mean(&weights[8..])) / (a + b).sqrt();
        (t, (a + b).powi(2) / (a * a / 7.0 + b * b / 21.0))
    };
    let mut freedoms: Vec<_> = (0..28).map(|pair| welch(pair).1).collect();
    freedoms.sort_by(f64::total_cmp);
    for pair in 0..28 {
        let (t, freedom) = welch(pair);
        let law = StudentsT::new(0.0, 1.0, freedom.min(freedoms[14])).unwrap();
        assert_close(report.edges.t[pair].unwrap(), t);
        assert_close(report.edges.p_value[pair].unwrap(), 2.0 * law.sf(t.abs()));
    }
    assert!(report.warnings.is_empty());
    assert!(study.run(&testing("group", &[])).main.warnings[0].contains("\"patient\" have"));
}

fn visits(each: usize) -> Study {
    Study::noise(12 * each, 4, 3)
        .with("person", |s| s % 12)
        .with("visit", |s| ["before", "after", "later"][s / 12])
        .with("arm", |s| if s % 12 < 5 { "drug" } else { "placebo" })
        .change(|s, _, weight| weight + (s % 12) as f64)
}

fn paired(adjust: &[&str]) -> ContrastSettings {
    ContrastSettings { paired: Some("person".into()), ..testing("visit", adjust) }
}

#[test]
fn visits_are_compared_within_people() {
    let study = visits(2).change(|s, pair, weight| if (s, pair) == (3, 1) { f64::NAN } else { weight });
    let changes = |pair| (0..12).map(|s| study.pair(pair)[s + 12] - study.pair(pair)[s]).collect::<Vec<_>>();
    let plain = study.run(&paired(&["arm"])).main;
    let by_arm = study.run(&ContrastSettings { interaction: Some("arm".into()), ..paired(&[]) }).main;
    assert_eq!((plain.freedom, by_arm.freedom), (11, 10));
    assert!(plain.design_notes[0].contains("\"arm\" does not vary within \"person\""));
    for edge in plain.leading_edges {
        let oracle = least_squares(&changes(edge.pair), 1, |_| vec![1.0]);
        assert_close(edge.measure.t, oracle.score);
        assert_close(edge.measure.effect.size.estimate, oracle.coefficient / oracle.deviation);
        let between = least_squares(&changes(edge.pair), 1, |s| vec![(s < 5).into(), 1.0]);
        assert_close(by_arm.edges.t[edge.pair].unwrap(), between.score);
    }
    let (three, person) = (visits(3), |s: usize| (0..12).map(move |own| f64::from(s % 12 == own)));
    let row = |s: usize| [(s / 12 == 1).into(), (s / 12 == 2).into()].into_iter().chain(person(s)).collect();
    let report = three.run(&paired(&[]));
    assert_close(report.main.edges.t[0].unwrap(), least_squares(&three.pair(0), 2, row).score);
    assert_eq!(report.comparisons.iter().map(|own| own.freedom).collect::<Vec<_>>(), [11, 11, 11]);
}

#[test]
fn a_design_matrix_gives_what_its_contrast_means() {
    let mut study = clinic();
    study.table.columns.clear();
    let study =
        study.with("a", |s| u8::from(!is_patient(s))).with("b", |s| u8::from(is_patient(s))).with("c", age);
    let vector =
        |text: &str| ContrastSettings { test: None, contrast: Some(text.into()), ..testing("", &[]) };
    check_scores(&study, &vector("[-1, 1 0]"), 1, |s| clinic_row(s)[..3].into());
    check_scores(&study, &vector("-1 1 0; 0 0 1"), 2, |s| vec![is_patient(s).into(), age(s), 1.0]);
    assert_eq!(study.run(&vector("-1 1 0")).main.term.levels, ["a", "b"]);
    assert!(study.refusal(&vector("1 -1")).contains("2 weights for 3 columns"));

    let shifted = Study::noise(20, 4, 4).with("ones", |_| 1).change(|_, _, weight| weight + 1.0);
    check_scores(&shifted, &vector("1"), 1, |_| vec![1.0]);
    let report = shifted.run(&vector("1")).main;
    assert!(report.flips && report.whole.found);
}

#[test]
fn each_pair_of_groups_is_tested_alone_and_shares_the_error() {
    let study = Study::noise(30, 6, 5).with("strain", |s| ["x", "y", "z"][s % 3]);
    let study = study.change(|s, _, weight| weight + 2.0 * f64::from(s % 3 == 2));
    let report = study.run(&testing("strain", &[]));
    let found: Vec<_> =
        report.comparisons.iter().map(|own| (own.term.levels.join(""), own.whole.found)).collect();
    assert_eq!(found, [("xy".into(), false), ("xz".into(), true), ("yz".into(), true)]);
    let alone =
        study.run(&ContrastSettings { levels: vec!["z".into(), "x".into()], ..testing("strain", &[]) });
    assert_eq!(alone.main.edges.t, report.comparisons[1].edges.t);
    assert_close(report.comparisons[1].whole.p_value, 3.0 * alone.main.whole.p_value);
}

#[test]
fn what_is_missing_or_constant_is_counted() {
    let study = clinic().with("motion", |s| if s < 2 { String::new() } else { (s * s % 17).to_string() });
    let study = study.change(|s, pair, weight| match pair {
        3 => 0.1,
        4 if is_patient(s) => f64::NAN,
        _ => weight,
    });
    let report = study.run(&testing("group", &["motion"])).main;
    assert_eq!((report.subject_ids.len(), report.gaps[0].subjects.len()), (34, 2));
    assert_eq!((report.pairs.tested, report.pairs.constant, report.pairs.unmeasured), (8, 1, 1));
    let squares: Vec<_> = report.edges.t.iter().flatten().map(|t| t * t).collect();
    assert_close(report.whole.statistic, mean(&squares));
}

#[test]
fn what_cannot_be_tested_is_named() {
    let study = clinic()
        .with("ward", |s| if is_patient(s) { "north" } else { "south" })
        .with("scanner", |s| if is_patient(s) && s < 10 { "old" } else { "new" })
        .with("months", |s| 12.0 * age(s))
        .with("score", |s| if s == 4 { "high".into() } else { s.to_string() });
    let refusal = |settings: ContrastSettings, words: &str| {
        assert!(study.refusal(&settings).contains(words), "{}", study.refusal(&settings));
    };
    refusal(testing("group", &["age", "ward"]), "collinear with \"ward\".");
    refusal(
        ContrastSettings { within: Some("ward".into()), ..testing("group", &[]) },
        "collinear with \"ward\"",
    );
    refusal(testing("group", &["group"]), "both tested and adjusted for");
    refusal(testing("group", &["score"]), "\"high\", which cannot be read as a number");
    refusal(ContrastSettings { direction: Direction::Lower, ..testing("site", &[]) }, "no direction");
    refusal(
        ContrastSettings { reference: vec!["group=well".into()], ..testing("group", &[]) },
        "No subject has",
    );
    refusal(ContrastSettings { scale: WeightScale::Fisher, ..testing("group", &[]) }, "z values already");
    let between = ContrastSettings { test: Some("arm".into()), ..paired(&[]) };
    assert!(visits(2).refusal(&between).contains("does not vary within \"person\""));

    let warning = |study: &Study, settings| study.run(&settings).main.warnings.join(" ");
    assert!(warning(&study, testing("group", &["scanner"])).contains("\"scanner\" is \"old\", all subjects"));
    assert!(
        warning(&study, testing("group", &["age", "months"]))
            .contains("\"months\" is collinear with \"age\"")
    );
    assert!(
        warning(&study, ContrastSettings { permutations: 10, ..testing("group", &[]) }).contains("Too few")
    );
    assert!(
        warning(&Study::noise(6, 4, 1).with("group", |s| s % 2), testing("group", &[]))
            .contains("only 20 ways")
    );
}

#[test]
fn systems_are_fitted_to_the_mean_network_and_not_to_the_difference() {
    let ends = pair_ends(18);
    let is_inside = |pair: usize| ends[pair][0] % 3 == ends[pair][1] % 3;
    let study = Study::noise(20, 18, 6).with("group", |s| s % 2).with("other", |s| s / 10);
    let study = study.change(|_, pair, weight| weight + if is_inside(pair) { 12.0 } else { 8.0 });
    let labels =
        |column| study.run(&ContrastSettings { blocks: Vec::new(), ..testing(column, &[]) }).blocks.labels;
    let found = labels("group");
    assert!(
        ends.iter()
            .enumerate()
            .all(|(pair, &[i, j])| (found[i as usize] == found[j as usize]) == is_inside(pair))
    );
    assert_eq!(found, labels("other"));
}
