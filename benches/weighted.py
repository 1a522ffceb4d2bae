"""Times the weighted models' sweeps in NumPy and SciPy. Reads a task as JSON, prints the result."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, ndtr, ndtri

Floats = NDArray[np.float64]
random = np.random.default_rng(1)


def contrast(p: Floats, mu: Floats, tau: Floats) -> Floats:
    """ln(D_in / D_out) as coefficients of: is zero, is not, the weight, and its square."""
    edge = np.log(p) + 0.5 * np.log(tau) - 0.5 * tau * mu**2
    both = np.array([np.log1p(-p), edge, tau * mu, -0.5 * tau])
    return np.asarray(both[:, 0] - both[:, 1])


def affiliation(weights: Floats, start: list[int], classes: int) -> Callable[[], None]:
    """Each node's classes are weighed at once, from one matrix of gains for the whole sweep."""
    nodes = len(weights)
    labels = np.array(start)
    sizes = np.bincount(labels, minlength=classes) + 1.0
    features = np.array([weights == 0, weights != 0, weights, weights**2]) * (1 - np.eye(nodes))
    features = features.reshape(4, -1)
    total = features.sum(axis=1) / 2

    def sweep() -> None:
        inside = features @ (labels[:, None] == labels).ravel() / 2
        zeros, edges, sums, squares = np.array([inside, total - inside]).T
        mean = sums / (edges + 0.1)
        tau = random.gamma(0.01 + edges / 2) / (0.01 + (squares - sums * mean) / 2)
        mu = random.normal(mean, ((edges + 0.1) * tau) ** -0.5)
        gains = contrast(random.beta(edges + 1, zeros + 1), mu, tau) @ features
        noise = random.gumbel(size=(nodes, classes))
        for node, row in enumerate(gains.reshape(nodes, nodes)):
            sizes[labels[node]] -= 1
            logs = np.bincount(labels, row, classes) + np.log(sizes) + noise[node]
            labels[node] = chosen = logs.argmax()
            sizes[chosen] += 1

    return sweep


def regression(weights: Floats, x: Floats) -> Callable[[], None]:
    """The thesis's sweep, with no loop. `weights` has a row for each pair and subjects as columns."""
    pairs, subjects = weights.shape
    covariance = np.linalg.inv(x.T @ x + np.eye(x.shape[1]) / 4)
    hat, root = x @ covariance, np.linalg.cholesky(covariance).T
    present = weights != 0
    features = np.array([~present, present, weights, weights**2])
    total = features.sum(axis=1)
    beta = np.zeros((pairs, x.shape[1]))
    p, tau = np.full((2, subjects), 0.5), np.ones((2, subjects))
    mu = np.array([[1.0], [-1.0]]) * np.ones(subjects)

    def sweep() -> None:
        means = beta @ x.T
        chances = ndtr(means)
        gains = np.einsum("kpm,km->pm", features, contrast(p, mu, tau))
        odds = expit(gains)
        weighed = odds * chances
        inside = random.random(means.shape) * (weighed + (1 - odds) * (1 - chances)) < weighed
        levels = random.random(means.shape) * np.where(inside, chances, 1 - chances)
        latents = means + (1 - 2.0 * inside) * ndtri(np.maximum(levels, 1e-300))
        beta[:] = latents @ hat + random.standard_normal(beta.shape) @ root
        tally = np.einsum("kpm,pm->km", features, inside.astype(float))
        zeros, edges, sums, squares = np.stack([tally, total - tally], axis=1)
        p[:] = random.beta(edges + 1, zeros + 1)
        precision = 0.1 + tau * edges
        centre, spread = tau * sums / precision, precision**-0.5
        for side, sign in enumerate([1, -1]):
            room = ndtr(sign * (centre[side] - mu[1 - side]) / spread[side])
            mu[side] = centre[side] - sign * spread[side] * ndtri(room * random.random(subjects))
        tau[:] = random.gamma(1 + edges / 2) / (0.2 + (squares - 2 * mu * sums + edges * mu**2) / 2)

    return sweep


def main() -> None:
    task = json.load(sys.stdin)
    weights = np.array(task["weights"], dtype=float)
    if task["work"] == "affiliation":
        sweep = affiliation(weights, task["labels"], task["classes"])
    else:
        sweep = regression(np.ascontiguousarray(weights.T), np.array(task["x"], dtype=float))
    for _ in range(task["sweeps"] // 4):
        sweep()
    start = time.perf_counter()
    for _ in range(task["sweeps"]):
        sweep()
    each = (time.perf_counter() - start) / task["sweeps"]
    print(json.dumps({"version": np.__version__, "each": each}))


if __name__ == "__main__":
    main()
