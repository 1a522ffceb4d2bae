//! The fitted models and their boundaries, and the spectral methods.

use crate::oracle::assert_close;
use crate::walks::{Edges, MODELS, SIX_NODE_BLOCKS, all_graphs, fiber, fibers, margins, pairs};
use blocklens::base::random::{Purpose, below, stream};
use blocklens::data::simulate::{Design, simulate};
use blocklens::models::fiber::FiberModel;
use blocklens::models::fiber::lei::lei;
use blocklens::models::fiber::residuals::residuals;
use blocklens::models::fiber::settings::spectral_blocks;
use blocklens::models::fiber::walk::Walk;
use blocklens::models::fiber::{Fiber, multigraph::Multigraph};
use blocklens::partition::Partition;
use blocklens::stats::eigen::extreme_eigenvalues;
use blocklens::stats::tracy_widom::upper_tail;
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use nalgebra::DVector;
use std::rc::Rc;

/// By linear programming, the least or the most that a pair can hold in any real table with the
/// graph's statistics.
fn reach(
    edges: &Edges,
    blocks: &str,
    model: FiberModel,
    bound: f64,
    pair: usize,
    direction: OptimizationDirection,
) -> f64 {
    let all = pairs(blocks.len());
    let mut problem = Problem::new(direction);
    let variables: Vec<_> =
        (0..all.len()).map(|index| problem.add_var(f64::from(index == pair), (0.0, bound))).collect();
    for (place, total) in margins(edges, blocks, model).into_iter().enumerate() {
        let terms = all
            .iter()
            .zip(&variables)
            .map(|(&pair, &variable)| (variable, f64::from(margins(&[pair], blocks, model)[place])));
        let terms: Vec<_> = terms.filter(|term| term.1 > 0.0).collect();
        if !terms.is_empty() {
            problem.add_constraint(terms, ComparisonOp::Eq, total.into());
        }
    }
    problem.solve().unwrap().into_solution().unwrap().objective()
}

fn check_fit(edges: &Edges, blocks: &str, model: FiberModel, has_counts: bool) {
    let Fiber { fitted, .. } = fiber(edges, blocks, model, has_counts);
    let mut expected = [0.0; 27];
    for (index, (u, v)) in pairs(blocks.len()).into_iter().enumerate() {
        let mean = fitted.means[(u as usize, v as usize)];
        expected
            .iter_mut()
            .zip(margins(&[(u, v)], blocks, model))
            .for_each(|(sum, part)| *sum += mean * f64::from(part));
        let reach =
            |direction| reach(edges, blocks, model, if has_counts { 100.0 } else { 1.0 }, index, direction);
        let is_forced = reach(OptimizationDirection::Maximize) < 1e-6
            || (!has_counts && reach(OptimizationDirection::Minimize) > 1.0 - 1e-6);
        assert_eq!(
            fitted.variance(u as usize, v as usize) == 0.0,
            is_forced,
            "{model:?} on {blocks}: pair {u}, {v} of {edges:?}"
        );
    }
    expected
        .into_iter()
        .zip(margins(edges, blocks, model))
        .for_each(|(sum, total)| assert_close(sum, total.into(), 1e-8));
}

#[test]
fn fits_have_the_observed_statistics_and_force_what_linear_programming_forces() {
    let mut random = stream(1, Purpose::Simulation, 0);
    for blocks in ["aaaaaaa", "aaaabbb", "aaabbcc", "aabbccd"] {
        for (model, round) in MODELS.into_iter().flat_map(|model| (0..120).map(move |round| (model, round))) {
            let has_counts = round % 3 == 0;
            let mut edges: Edges = (0..3 + round / 4).map(|_| pairs(7)[below(&mut random, 21)]).collect();
            edges.sort_unstable();
            if !has_counts {
                edges.dedup();
            }
            check_fit(&edges, blocks, model, has_counts);
        }
    }
}

#[test]
fn the_additive_mle_exists_exactly_inside_its_polytope() {
    for blocks in &SIX_NODE_BLOCKS[..4] {
        let sizes = Partition::new(blocks.as_bytes()).sizes();
        for graphs in fibers(all_graphs(6), blocks, FiberModel::Additive) {
            let sums = &margins(&graphs[0], blocks, FiberModel::Additive)[7..];
            // Each block is in T, in S or in neither.
            let is_strict = |code: usize| {
                let total = |side: usize, value: &dyn Fn(usize) -> i32| -> i32 {
                    (0..sizes.len())
                        .filter(|&block| code / 3_usize.pow(block as u32) % 3 == side)
                        .map(value)
                        .sum()
                };
                let [(x_t, n_t), (x_s, n_s)] = [1, 2].map(|side| {
                    (total(side, &|block| sums[block].into()), total(side, &|block| sizes[block] as i32))
                });
                x_t - x_s < n_t * (5 - n_s)
            };
            let fiber = fiber(&graphs[0], blocks, FiberModel::Additive, false);
            let exists = fiber.fitted.forced(&fiber.blocks).pairs == 0;
            assert_eq!(
                exists,
                (1..3_usize.pow(sizes.len() as u32)).all(is_strict),
                "{blocks}: {:?}",
                graphs[0]
            );
        }
    }
}

#[test]
fn the_causes_of_a_missing_mle_are_named() {
    // Node 4 has no edge, and the second block none within it.
    let edges = [(0, 1), (1, 2), (2, 3), (0, 3), (0, 5), (1, 6), (2, 5), (3, 6)];
    let [plain, beta] = [FiberModel::Er, FiberModel::Beta].map(|model| {
        let fiber = fiber(&edges, "aaaaabb", model, false);
        fiber.fitted.forced(&fiber.blocks)
    });
    assert_eq!(
        (plain.pairs, plain.nodes.len(), beta.pairs, beta.nodes.as_slice()),
        (1, 0, 7, [4].as_slice())
    );
    for forced in [plain, beta] {
        assert_eq!(
            forced.block_pairs.iter().map(|pair| (pair.first, pair.second, pair.full)).collect::<Vec<_>>(),
            [(2, 2, false)]
        );
    }
}

fn planted(size: usize, within: f64, between: f64, seed: u64) -> (Multigraph, Partition) {
    let probabilities =
        (0..3).map(|h| (0..3).map(|k| if h == k { within } else { between }).collect()).collect();
    let network = simulate(&Design { sizes: vec![size; 3], probabilities, seed }).unwrap();
    (network.multigraph().unwrap(), Partition::new(&network.attributes[0].codes))
}

#[test]
fn spectral_clustering_finds_communities_and_their_opposite() {
    for (within, between) in [(0.6, 0.1), (0.05, 0.6)] {
        let (graph, truth) = planted(30, within, between, 1);
        assert_eq!(spectral_blocks(&graph, 3, 1).unwrap(), truth);
    }
}

#[test]
fn lanczos_agrees_with_the_full_spectrum() {
    for size in [2, 10, 40, 120] {
        let (graph, truth) = planted(size, 0.6, 0.3, 2);
        let matrix = Fiber::new(graph.clone(), truth, FiberModel::Er).fitted.residual_matrix(&graph);
        let (found, all) = (extreme_eigenvalues(&matrix), matrix.symmetric_eigenvalues());
        assert_close(found.0, all.min(), 1e-5);
        assert_close(found.1, all.max(), 1e-5);
    }
}

#[test]
fn residuals_by_edges_and_classes_are_those_of_the_whole_matrix() {
    // No edge joins the blocks in the second, so those pairs are forced.
    for (between, has_counts) in [(0.01, false), (0.0, false), (0.01, true)] {
        let (simple, truth) = planted(100, 0.05, between, 3);
        let doubled = simple.edges().take(if has_counts { 200 } else { 0 });
        let edges: Vec<_> = simple.edges().chain(doubled).map(|(u, v)| (u as u32, v as u32)).collect();
        let graph = Multigraph::new(simple.nodes, &edges, has_counts);
        for model in [FiberModel::Er, FiberModel::Additive, FiberModel::Beta] {
            let fiber = Rc::new(Fiber::new(graph.clone(), truth.clone(), model));
            let mut walk = Walk::new(&fiber, stream(1, Purpose::Bootstrap, 0));
            walk.run(5000);
            let (sparse, whole) =
                (fiber.fitted.residuals(&walk.graph), fiber.fitted.residual_matrix(&walk.graph));
            let vector = DVector::from_fn(graph.nodes, |node, _| (node as f64).sin());
            let mut product = DVector::repeat(graph.nodes, 1.0);
            sparse.multiply(&vector, 0.5, &mut product);
            let gap = (product - (&whole * &vector).add_scalar(0.5)).amax();
            assert!(gap < 1e-12, "{model:?}: {gap}");
            let (found, all) = (extreme_eigenvalues(&*sparse), whole.symmetric_eigenvalues());
            assert_close(found.0, all.min(), 1e-5);
            assert_close(found.1, all.max(), 1e-5);
        }
    }
}

#[test]
fn the_tracy_widom_law_has_its_published_quantiles() {
    for (quantile, tail) in [(-3.8954, 0.99), (-1.2686, 0.5), (0.4501, 0.1), (0.9793, 0.05), (2.0234, 0.01)] {
        assert_close(upper_tail(quantile), tail, 2e-5);
    }
    assert!(upper_tail(30.0) > upper_tail(1000.0) && upper_tail(1000.0) > 0.0);
}

#[test]
fn merged_blocks_show_in_leis_test_and_in_the_residuals() {
    let (graph, truth) = planted(40, 0.6, 0.2, 1);
    let merged = Partition::new(&(0..120).map(|node| node / 80).collect::<Vec<_>>());
    let [right, wrong] =
        [&truth, &merged].map(|blocks| lei(&graph, blocks, &mut stream(1, Purpose::Bootstrap, 0)).unwrap());
    assert!(right.asymptotic.p_value > 0.05 && right.bootstrap.p_value > 0.05, "{right:?}");
    assert!(wrong.asymptotic.p_value < 1e-9 && wrong.bootstrap.p_value < 1e-9, "{wrong:?}");
    let loading = residuals(&Fiber::new(graph, merged, FiberModel::Beta)).loading;
    assert!((0..80).all(|node| (loading[node] * loading[0] > 0.0) == (node < 40)));
}
