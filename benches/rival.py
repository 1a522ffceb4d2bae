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


def main() -> None:
    task = json.load(sys.stdin)
    gt.openmp_set_num_threads(1)
    gt.seed_rng(1)
    graph = gt.Graph(directed=False)
    graph.add_vertex(len(task["labels"]))
    graph.add_edge_list([edge[:2] for edge in task["edges"]])
    work = {"gibbs": gibbs, "normal": normal, "rewire": rewire}[task["work"]]
    print(json.dumps({"version": gt.__version__.split()[0], **work(graph, task)}))


if __name__ == "__main__":
    main()
