"""The thesis's adaptive Gibbs sampler in vectorised NumPy, with no loop over rows or columns.

Reads a task as JSON on standard input, and prints the result. Like the engine, it draws all loadings
through one eigendecomposition. It shares no code with the engine, so its figures also check it.
"""

import json
import math
import sys
import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ALPHA, SPIKE = 5.0, 0.05
SLAB_SHAPE, SLAB_RATE = 2.0, 2.0
NOISE_SHAPE, NOISE_RATE = 1.0, 0.3


class Sampler:
    def __init__(self, table: Array, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.table = table - table.mean(axis=0)
        rows, variables = table.shape
        self.scores: Array = self.random.standard_normal((rows, variables + 1))
        self.loadings: Array = np.zeros((variables, variables + 1))
        self.precisions: Array = np.ones(variables)
        self.variances: Array = np.ones(variables + 1)
        self.weights: Array = np.full(variables + 1, 1 / (variables + 1))
        self.active = np.ones(variables + 1, dtype=np.bool_)

    def draw_model(self) -> None:
        table, random = self.table, self.random
        deviations = np.sqrt(self.variances)
        scaled = self.scores * deviations
        values, vectors = np.linalg.eigh(scaled.T @ scaled)
        spread = 1 / (1 + np.outer(self.precisions, values))
        centres = spread * self.precisions[:, None] * (table.T @ scaled @ vectors)
        drawn = centres + np.sqrt(spread) * random.standard_normal(spread.shape)
        self.loadings = (drawn @ vectors.T) * deviations

        residuals = table - self.scores @ self.loadings.T
        rates = NOISE_RATE + np.einsum("ij,ij->j", residuals, residuals) / 2
        self.precisions = random.standard_gamma(NOISE_SHAPE + len(table) / 2, len(rates)) / rates

        weighted = self.loadings * self.precisions[:, None]
        root = np.linalg.inv(np.linalg.cholesky(np.eye(len(values)) + self.loadings.T @ weighted))
        self.scores = (table @ (weighted @ root.T) + random.standard_normal(self.scores.shape)) @ root

    def draw_prior(self) -> None:
        random = self.random
        variables, columns = self.loadings.shape
        squares = np.einsum("jh,jh->h", self.loadings, self.loadings)
        shape, rates = SLAB_SHAPE + variables / 2, SLAB_RATE + squares / 2
        spike = -(variables * math.log(SPIKE) + squares / SPIKE) / 2
        constant = math.lgamma(shape) - math.lgamma(SLAB_SHAPE) + SLAB_SHAPE * math.log(SLAB_RATE)
        slab = constant - shape * np.log(rates)
        logs = np.log(self.weights) + np.where(np.tri(columns, dtype=np.bool_), spike[:, None], slab[:, None])
        positions = (logs + random.gumbel(size=logs.shape)).argmax(axis=1)

        counts = np.bincount(positions, minlength=columns)
        pieces = random.beta(1 + counts, ALPHA + columns - counts.cumsum())
        pieces[-1] = 1
        pieces[1:] *= np.cumprod(1 - pieces[:-1])
        self.weights = pieces
        self.active = positions > np.arange(columns)
        self.variances = np.where(self.active, rates / random.standard_gamma(shape, columns), SPIKE)

    def adapt(self) -> None:
        active, weights = self.active, self.weights
        if (~active).sum() > 1:
            self.weights = np.append(weights[active], weights[~active].sum())
            self.scores, self.variances = self.scores[:, active], self.variances[active]
        elif len(active) <= self.table.shape[1]:
            piece = self.random.beta(1, ALPHA)
            self.weights = np.append(weights[:-1], [weights[-1] * piece, weights[-1] * (1 - piece)])
        else:
            return
        self.scores = np.column_stack([self.scores, self.random.standard_normal(len(self.table))])
        self.variances = np.append(self.variances, SPIKE)


def main() -> None:
    task = json.load(sys.stdin)
    sampler = Sampler(np.array(task["table"], dtype=np.float64), task["seed"])
    counts = []
    start = time.perf_counter()
    for cycle in range(1, task["cycles"] + 1):
        sampler.draw_model()
        sampler.draw_prior()
        counts.append(sampler.active.sum())
        if cycle >= 500 and sampler.random.random() < math.exp(-1 - 0.0005 * cycle):
            sampler.adapt()
    seconds = time.perf_counter() - start
    factors = float(np.mean(counts[task["burnIn"] :]))
    print(json.dumps({"version": np.__version__, "seconds": seconds, "activeFactors": factors}))


if __name__ == "__main__":
    main()
