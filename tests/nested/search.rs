use crate::support::*;
use blocklens::base::random::below;
use blocklens::data::{Attribute, Network};
use blocklens::models::nested::alignment::Overlaps;
use blocklens::models::nested::chain::Run;
use blocklens::models::nested::hierarchy::Hierarchy;
use blocklens::models::nested::prediction::suspects;
use blocklens::models::nested::search::{Restart, Search};
use blocklens::models::nested::settings::{HierarchyRequest, multigraph};
use blocklens::models::nested::summary::{HierarchySummary, summarise};
use blocklens::partition::{Partition, agreement::adjusted_rand};
use std::rc::Rc;

fn fit(network: &Network, test: &[&str]) -> HierarchySummary {
    let test = test.iter().map(|name| name.to_string()).collect();
    let settings = HierarchyRequest { seed: 1, test, ..Default::default() }.settle(network).unwrap();
    let graph = Rc::new(multigraph(network));
    let restarts: Vec<_> =
        (0..settings.restarts).map(|at| Search::new(&graph, &settings, at).finish()).collect();
    let best = Restart::best(&restarts);
    let run = |chain| {
        let model = best.model(Rc::clone(&graph));
        let pairs = suspects(network, &model, &best.found.hierarchy);
        let mut run = Run::new(model, &best.found, pairs, &settings, chain);
        run.sweep(settings.burn_in + settings.sweeps);
        run.record
    };
    summarise(network, &graph, &settings, &restarts, &[run(0), run(1)]).unwrap()
}

/// `chance` is in thousandths.
fn planted(nodes: usize, directed: bool, chance: impl Fn(usize, usize) -> usize) -> Network {
    let random = &mut generator(2);
    network(nodes, directed, |from, to| usize::from(below(random, 1000) < chance(from, to)))
}

fn likeness(labels: &[u32], truth: impl Fn(usize) -> usize) -> f64 {
    adjusted_rand(&Partition::new(labels), &Partition::new(&(0..labels.len()).map(truth).collect::<Vec<_>>()))
}

#[test]
fn two_planted_levels_are_found_and_described() {
    let mut network = planted(480, false, |u, v| {
        if u % 16 == v % 16 {
            500
        } else if u % 4 == v % 4 {
            60
        } else {
            2
        }
    });
    let regions = (0..480).map(|node| Some(["a", "b", "c", "d"][node % 4]));
    network.attributes.push(Attribute::new("region".into(), regions));
    let summary = fit(&network, &["region"]);
    assert_eq!(likeness(&summary.levels[0], |node| node % 16), 1.0);
    assert_eq!(summary.by_level[1].tests[0].adjusted_rand, 1.0);
    assert!(
        !summary.degree_corrected && summary.other_description_length.unwrap() > summary.description_length
    );
    let first = &summary.by_level[0];
    assert!(first.mean_certainty.unwrap() > 0.99 && first.shared == Some(1.0));
    for block in &first.blocks {
        assert_eq!(block.traits[0].value.as_deref(), network.attributes[0].value(block.typical[0]));
        assert_eq!((block.traits[0].within, block.traits[0].overall), (1.0, 0.25));
    }
    assert!(summary.missing_edges.iter().all(|pair| pair.from % 16 == pair.to % 16));
    assert!(summary.spurious_edges.iter().all(|pair| pair.from % 4 != pair.to % 4));
}

#[test]
fn blocks_without_edges_inside_are_found() {
    let paired = planted(1200, false, |u, v| if u % 8 == (v % 8) ^ 1 { 80 } else { 5 });
    assert!(likeness(&fit(&paired, &[]).levels[0], |node| node % 8) > 0.98);
    let cycle = planted(400, true, |u, v| if (u + 1) % 5 == v % 5 { 120 } else { 5 });
    assert!(likeness(&fit(&cycle, &[]).levels[0], |node| node % 5) > 0.98);
}

#[test]
fn uneven_degrees_call_for_the_correction() {
    let weight = |node: usize| 150.0 / (10.0 + node as f64 / 2.0);
    let chance = |u, v| (weight(u) * weight(v) * if u % 6 == v % 6 { 40.0 } else { 2.0 }) as usize;
    let summary = fit(&planted(600, false, chance), &[]);
    assert!(summary.degree_corrected);
    assert_eq!(summary.by_level[0].blocks.len(), 6);
}

#[test]
fn a_random_network_has_one_block() {
    let summary = fit(&planted(800, false, |_, _| 8), &[]);
    assert_eq!(summary.levels, [vec![1; 800]]);
    assert_eq!(summary.description_length, summary.one_block_description_length);
}

#[test]
fn the_smallest_networks_are_fitted() {
    for (nodes, directed) in [(2, false), (2, true), (3, false), (40, true)] {
        let summary = fit(&network(nodes, directed, |from, to| usize::from((from, to) == (0, 1))), &[]);
        assert!(summary.description_length.is_finite() && summary.spurious_edges.len() == 1);
    }
}

#[test]
fn blocks_are_matched_one_to_one() {
    let ours = Hierarchy { levels: vec![vec![0, 0, 0, 1, 1, 2, 2, 2], vec![0, 0, 1], vec![0, 0]] };
    let theirs = Hierarchy::flat(vec![1, 1, 1, 1, 1, 0, 0, 2]);
    let overlaps = Overlaps::new(&ours, &theirs);
    let matched = |level| overlaps.matched(level, 0).map(u8::from).collect::<Vec<_>>();
    assert_eq!(matched(0), [1, 1, 1, 0, 0, 1, 1, 0]);
    assert_eq!(matched(1), [1, 1, 1, 1, 1, 1, 1, 0]);
}
