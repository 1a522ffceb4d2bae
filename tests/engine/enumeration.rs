//! Every kind of move against the exact posterior over the 4,140 partitions of 8 nodes.

use crate::oracle::{Case, LARGEST_DEVIATION, assert_close, eight_node_cases, largest_deviation, settings};
use blocklens::base::random::{Purpose, stream};
use blocklens::models::block::chain::{Sampler, Turns};
use blocklens::models::block::settings::{EvidenceMethod, FitSettings};
use blocklens::models::block::tempering::Tempering;
use blocklens::partition::Partition;
use blocklens::stats::{mean, variance};
use std::collections::HashMap;

pub fn deviation(exact: &[(Partition, f64)], draws: usize, mut draw: impl FnMut() -> Partition) -> f64 {
    let total: f64 = exact.iter().map(|(_, probability)| probability).sum();
    let positions: HashMap<_, _> = exact.iter().map(|(partition, _)| partition).zip(0..).collect();
    let probabilities: Vec<_> = exact.iter().map(|(_, probability)| probability / total).collect();
    (0..1000).for_each(|_| _ = draw());
    largest_deviation(&probabilities, draws, || positions[&draw()])
}

fn sampler(case: &Case) -> Box<dyn Sampler> {
    case.model().sampler(&Partition::new(&[0; 8]), stream(1, Purpose::Chain, 0))
}

fn check_moves(step: fn(&mut dyn Sampler)) {
    for case in eight_node_cases() {
        let mut sampler = sampler(&case);
        let found = deviation(&case.posterior(), 200_000, || {
            step(sampler.as_mut());
            sampler.partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors for {case:?}");
    }
}

/// For the shortcuts of the Bernoulli likelihood, which `prepare` turns on, against the posterior raised to a power.
fn check_shortcut(name: &str, power: f64, prepare: impl Fn(&mut dyn Sampler), step: fn(&mut dyn Sampler)) {
    for case in eight_node_cases().into_iter().filter(|case| !case.degree_corrected) {
        let powered: Vec<_> = case.posterior().into_iter().map(|(z, p)| (z, p.powf(power))).collect();
        let mut sampler = sampler(&case);
        prepare(sampler.as_mut());
        sampler.temper(power);
        let found = deviation(&powered, 100_000, || {
            step(sampler.as_mut());
            sampler.partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors {name} for {case:?}");
    }
}

#[test]
fn gibbs_sweeps_match() {
    check_moves(|sampler| sampler.step_nodes(8));
}

#[test]
fn screened_sweeps_match_however_often_a_bound_is_drawn() {
    // At a margin of 0, every block but the best so far is bounded.
    for (margin, power) in [(0.0, 1.0), (1.5, 0.6)] {
        check_shortcut(
            &format!("at margin {margin}"),
            power,
            |own| own.screen(margin),
            |own| own.step_nodes(8),
        );
    }
}

#[test]
fn split_merge_alone_matches() {
    check_moves(|sampler| (0..4).for_each(|_| _ = sampler.split_or_merge()));
}

#[test]
fn reallocations_match() {
    // A reallocation keeps the number of blocks, so it needs an occasional split or merge.
    check_moves(|sampler| {
        sampler.split_or_merge();
        (0..4).for_each(|_| _ = sampler.reallocate());
    });
}

#[test]
fn proposals_by_known_rates_match_however_rough_they_are() {
    // At a size of 1 both slots are always scored so, and at 3 often only one.
    for (size, power) in [(1, 1.0), (3, 0.6)] {
        check_shortcut(
            &format!("from size {size}"),
            power,
            |own| own.rate_from(size),
            |own| {
                (0..3).for_each(|_| _ = own.split_or_merge());
                own.reallocate();
            },
        );
    }
}

#[test]
fn all_moves_together_match_with_and_without_tempering() {
    for (case, temperatures) in eight_node_cases().iter().flat_map(|case| [(case, 1), (case, 3)]) {
        let mut settings = settings(1, 0, EvidenceMethod::Auto);
        settings.temperatures = temperatures;
        let mut tempering =
            Tempering::new(&case.model(), &settings, &Partition::new(&[0; 8]), stream(2, Purpose::Chain, 0));
        let found = deviation(&case.posterior(), 50_000, || {
            tempering.sweep(tempering.sweeps < 500);
            tempering.cold().partition()
        });
        assert!(
            found < LARGEST_DEVIATION,
            "{found} standard errors at {temperatures} temperatures for {case:?}"
        );
    }
}

#[test]
fn a_tuned_chain_matches_whatever_it_learned() {
    // A short burn-in leaves most partitions out of the set that jumps keep to, and a long one tempers more.
    for (case, burn_in) in eight_node_cases().iter().flat_map(|case| [(case, 80), (case, 900)]) {
        let settings = FitSettings { tuned: true, ..settings(1, 0, EvidenceMethod::Auto) };
        let mut tempering =
            Tempering::new(&case.model(), &settings, &Partition::new(&[0; 8]), stream(3, Purpose::Chain, 0));
        (0..burn_in).for_each(|_| tempering.sweep(true));
        tempering.settle(burn_in);
        let found = deviation(&case.posterior(), 60_000, || {
            tempering.sweep(false);
            tempering.cold().partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors after {burn_in} sweeps for {case:?}");
    }
}

#[test]
fn sweeps_match_when_nodes_sit_out() {
    for case in eight_node_cases() {
        let mut sampler = sampler(&case);
        let mut turns: Vec<_> = (0..8).map(|node| Turns { rest: node % 4, ..Turns::default() }).collect();
        let found = deviation(&case.posterior(), 100_000, || {
            sampler.step_due(&mut turns, false);
            sampler.partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors for {case:?}");
    }
}

#[test]
fn a_tempered_chain_matches_the_powered_posterior() {
    for case in eight_node_cases() {
        let powered: Vec<_> =
            case.posterior().into_iter().map(|(z, probability)| (z, probability.powf(0.6))).collect();
        let mut sampler = sampler(&case);
        sampler.temper(0.6);
        let found = deviation(&powered, 100_000, || {
            sampler.step_nodes(3);
            sampler.split_or_merge();
            sampler.reallocate();
            sampler.partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors for {case:?}");
    }
}

fn agrees_on(nodes: &[usize], first: &Partition, second: &Partition) -> bool {
    let restricted =
        |z: &Partition| Partition::new(&nodes.iter().map(|&node| z.block_of(node)).collect::<Vec<_>>());
    restricted(first) == restricted(second)
}

#[test]
fn a_clamped_chain_matches_the_restricted_posterior_and_its_scans_are_unbiased() {
    let target = Partition::new(&[0, 0, 0, 1, 1, 2, 2, 1]);
    let order = [2, 0, 4, 6, 7, 5];
    for case in eight_node_cases() {
        let mut exact = case.posterior();
        exact.retain(|(z, _)| agrees_on(&order[..3], z, &target));
        let mut sampler = sampler(&case);
        sampler.clamp(&target, &order[..3]);
        let mut weights = Vec::new();
        let found = deviation(&exact, 100_000, || {
            sampler.step_nodes(3);
            sampler.split_or_merge();
            sampler.reallocate();
            weights.push(sampler.scan_towards(&target, &order[3..])[2].exp());
            sampler.partition()
        });
        assert!(found < LARGEST_DEVIATION, "{found} standard errors for {case:?}");

        let mass =
            |nodes| exact.iter().filter(|(z, _)| agrees_on(nodes, z, &target)).map(|(_, p)| p).sum::<f64>();
        let batches: Vec<_> = weights.chunks(1000).skip(1).map(mean).collect();
        assert_close(mean(&batches), mass(&order) / mass(&[]), 4.0 * (variance(&batches) / 100.0).sqrt());
    }
}

#[test]
fn the_check_catches_a_slightly_wrong_prior() {
    let case = &eight_node_cases()[2];
    let mut sampler = sampler(&Case { prior: "dp:1.65".parse().unwrap(), ..case.clone() });
    let found = deviation(&case.posterior(), 200_000, || {
        sampler.step_nodes(8);
        sampler.partition()
    });
    assert!(found > LARGEST_DEVIATION, "only {found} standard errors");
}
