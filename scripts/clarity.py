"""Fits models/clarity.toml, which decides whether a transcript was heard well enough to be `sure`.

    python scripts/clarity.py REPORT.jsonl... > models/clarity.toml

The reports are those of benchmarks/hearing.py, on practice speech whose lines scripts/phrasing.py was not
given. Never give it check lines.
"""

import json
import sys
from pathlib import Path

import numpy as np

BAR = 0.7  # the check of rivals has caught most mishearings before this one is made
PENALTY = 1.0  # on standardised weights


def fit(signs: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Logistic regression by Newton's method: the intercept, then a weight for each sign."""
    mean, spread = signs.mean(axis=0), signs.std(axis=0) + 1e-6
    x = np.column_stack([np.ones(len(signs)), (signs - mean) / spread])
    weights, penalty = np.zeros(x.shape[1]), np.diag([1e-3, *[PENALTY] * signs.shape[1]])
    for _ in range(30):
        p = 1 / (1 + np.exp(-x @ weights))
        weights += np.linalg.solve((x.T * p * (1 - p)) @ x + penalty, x.T @ (right - p) - penalty @ weights)
    return np.array([weights[0] - weights[1:] @ (mean / spread), *weights[1:] / spread])


def main() -> None:
    lines = [json.loads(line) for name in sys.argv[1:] for line in Path(name).read_bytes().splitlines()]
    weighed = [line for line in lines if line.get("signs")]
    names = list(weighed[0]["signs"])
    signs = np.array([[line["signs"][name] for name in names] for line in weighed])
    right = np.array([line["heard_right"] for line in weighed], float)
    wrong = int((1 - right).sum())
    intercept, *weights = fit(signs, right)
    print(f"# Made by scripts/clarity.py from {len(right)} recordings, {wrong} of them misheard.")
    print(f"intercept = {intercept:.3f}\nsure = {BAR}\n\n[weights]")
    for name, weight in zip(names, weights, strict=True):
        print(f"{name} = {weight:.3f}")


if __name__ == "__main__":
    main()
