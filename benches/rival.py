"""Times graph-tool on one thread. Reads a task as JSON on standard input, and prints the result."""

import json
import sys
import time
from typing import Any

import graph_tool.all as gt


def gibbs(graph: Any, task: dict[str, Any]) -> dict[str, float]:
    blocks = graph.new_vertex_property("int", vals=task["labels"])
    state = gt.BlockState(graph, b=blocks, deg_corr=False)
    return timed_sweeps(state, task, {"dense": True, "multigraph": False})


def normal(graph: Any, task: dict[str, Any]) -> dict[str, float]:
    blocks = graph.new_vertex_property("int", vals=task["labels"])
    weights = graph.new_edge_property("double")
    weights.a = [weight for _, _, weight in task["edges"]]
    state = gt.BlockState(graph, b=blocks, deg_corr=False, recs=[weights], rec_types=["real-normal"])
    return timed_sweeps(state, task, {})


def timed_sweeps(state: Any, task: dict[str, Any], entropy: dict[str, bool]) -> dict[str, float]:
    state.gibbs_sweep(niter=task["steps"] // 20, entropy_args=entropy)
    start = time.perf_counter()
    state.gibbs_sweep(niter=task["steps"], entropy_args=entropy)
    return {"seconds": time.perf_counter() - start, "blocks": int(state.get_nonempty_B())}


def rewire(graph: Any, task: dict[str, Any]) -> dict[str, float]:
    blocks = graph.new_vertex_property("int", vals=task["labels"])
    start = time.perf_counter()
    rejected = gt.random_rewire(
        graph,
        model="constrained-configuration",
        block_membership=blocks,
        n_iter=task["steps"],
        edge_sweep=False,
    )
    return {"seconds": time.perf_counter() - start, "accepted": 1 - int(rejected) / task["steps"]}


def mixing(graph: Any, task: dict[str, Any]) -> dict[str, Any]:
    """The description length along four chains, each run for some seconds after half as long a burn-in."""
    plain, multiflip = task["mix"]
    chains, total = [], 0.0
    for _ in range(4):
        state = gt.minimize_blockmodel_dl(graph, state_args={"deg_corr": False})
        for seconds in (task["seconds"] / 2, task["seconds"]):
            # Adding up the changes spares it the cost of asking for the entropy.
            lengths, start = [state.entropy()], time.perf_counter()
            while time.perf_counter() - start < seconds:
                change = state.mcmc_sweep(niter=plain)[0] if plain else 0
                change += state.multiflip_mcmc_sweep(niter=multiflip)[0] if multiflip else 0
                lengths.append(lengths[-1] + change)
        total += time.perf_counter() - start
        chains.append([round(length, 6) for length in lengths])
    shortest = min(map(len, chains))
    # The chains are cut to one length, and the time in proportion.
    return {
        "chains": [chain[:shortest] for chain in chains],
        "seconds": total * 4 * shortest / sum(map(len, chains)),
    }


def minimise(graph: Any, task: dict[str, Any]) -> dict[str, float]:
    """The time of one minimisation, and the least description length after some more seconds of search."""
    start = time.perf_counter()
    state = gt.minimize_blockmodel_dl(graph, state_args={"deg_corr": False})
    seconds, length = time.perf_counter() - start, state.entropy()
    while time.perf_counter() - start < seconds + task["seconds"]:
        state.multiflip_mcmc_sweep(niter=40)
        state.multiflip_mcmc_sweep(niter=20, beta=float("inf"))
        length = min(length, state.entropy())
    return {"seconds": seconds, "length": length}


def main() -> None:
    task = json.load(sys.stdin)
    gt.openmp_set_num_threads(1)
    gt.seed_rng(task["seed"] + 1)
    graph = gt.Graph(directed=False)
    graph.add_vertex(task["nodes"])
    graph.add_edge_list([edge[:2] for edge in task["edges"]])
    work = {each.__name__: each for each in (gibbs, normal, rewire, mixing, minimise)}[task["work"]]
    print(json.dumps({"version": gt.__version__.split()[0], **work(graph, task)}))


if __name__ == "__main__":
    main()
