//! Where chains start. A start decides only how soon a chain arrives, never what it samples.

use super::model::Model;
use crate::partition::{Label, Partition};
use crate::random::{Random, below, branch};
use crate::stats::embedding::embedded_clusters;

/// From a random start, a larger network takes long to find its blocks, and each sweep is dear.
const RANDOM_START_NODES: usize = 1000;
/// Cutting too finely costs only merges, and it sets the chains apart.
const SPECTRAL_GROUPS: [usize; 4] = [40, 28, 56, 20];
/// Between rounds of merging, a sweep melts the cuts that fitted only noise.
const MERGING_ROUNDS: usize = 3;

pub fn starting_partition(model: &Model, chain: usize, random: &mut Random) -> Partition {
    match model.nodes() {
        ..=RANDOM_START_NODES => at_random(model, chain, random),
        _ => agglomerated(model, SPECTRAL_GROUPS[chain % 4], random),
    }
}

/// With about √n blocks, with one, with twice √n, and with half.
fn at_random(model: &Model, chain: usize, random: &mut Random) -> Partition {
    let (nodes, root) = (model.nodes(), model.nodes().isqrt());
    let blocks = [root, 1, 2 * root, root / 2][chain % 4].clamp(1, model.prior.most_blocks(nodes));
    model.within_sides(&Partition::new(&(0..nodes).map(|_| below(random, blocks)).collect::<Vec<_>>()))
}

/// Spectral clusters, merged for as long as that raises the joint.
fn agglomerated(model: &Model, groups: usize, random: &mut Random) -> Partition {
    let (nodes, edges) = (model.nodes(), &model.graph.edges);
    let groups = groups.min(model.prior.most_blocks(nodes));
    let clusters = embedded_clusters(nodes, |node| edges.of(node), groups, random);
    let labels: Vec<_> = clusters.into_iter().map(|cluster| cluster as Label).collect();
    let mut sampler =
        model.sampler(&model.within_sides(&Partition::from_labels(&labels, groups)), branch(random));
    for _ in 0..MERGING_ROUNDS {
        sampler.agglomerate();
        sampler.step_nodes(nodes);
    }
    sampler.agglomerate();
    sampler.partition()
}
