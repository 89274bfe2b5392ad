"""Rank tests of generated score tables, by SciPy and statsmodels."""

import json
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats
from statsmodels.stats.multitest import multipletests


def wilcoxon(differences: np.ndarray) -> list[float] | None:
    kept = differences[differences != 0]
    if len(kept) < 6:
        return None
    untied = len(set(np.abs(kept))) == len(differences)
    result = stats.wilcoxon(kept, method="exact" if untied and len(kept) <= 50 else "approx")
    if untied or len(kept) > 13:
        return [result.statistic, result.pvalue]
    # The exact method of wilcoxon assumes no ties, so every choice of signs is tried instead.
    signed = np.sign(kept) * stats.rankdata(np.abs(kept))
    flips = stats.permutation_test((signed,), np.sum, permutation_type="samples", n_resamples=np.inf)
    return [result.statistic, flips.pvalue]


def compare(points: np.ndarray, scale: int) -> dict[str, Any]:
    """Tests whole numbers, whose differences tie exactly, and hands over fractions."""
    n, k = points.shape
    ranks = stats.rankdata(-points, axis=1).mean(axis=0)
    chi, p = stats.friedmanchisquare(*points.T)
    f = (n - 1) * chi / (n * (k - 1) - chi)
    error = np.sqrt(k * (k + 1) / (6 * n))
    z = (ranks[1:] - ranks[0]) / error
    raw = 2 * stats.norm.sf(np.abs(z))
    adjusted = [multipletests(raw, method=m)[1] for m in ("bonferroni", "holm", "simes-hochberg", "hommel")]
    return {
        "scores": (points / scale).tolist(),
        "ranks": ranks.tolist(),
        "friedman": [chi, p],
        "iman": [f, stats.f.sf(f, k - 1, (k - 1) * (n - 1))],
        "control": {f"m{i + 1}": row.tolist() for i, row in enumerate(np.column_stack([z, raw, *adjusted]))},
        "critical": stats.studentized_range.ppf(0.95, k, np.inf) / np.sqrt(2) * error,
        "pairs": {
            f"m{a} m{b}": {
                "wilcoxon": wilcoxon(points[:, a] - points[:, b]),
                "u": list(stats.mannwhitneyu(points[:, a], points[:, b])),
            }
            for a, b in combinations(range(k), 2)
        },
    }


def main() -> None:
    rng = np.random.default_rng(1)
    tables = []
    for cases, methods, scale in [
        (4, 3, 10**6), (6, 4, 10**6), (8, 5, 10**6), (9, 12, 10**6), (50, 3, 10**6), (51, 3, 10**6),
        (7, 4, 50), (13, 6, 20), (30, 8, 20), (60, 3, 50),
    ]:
        scores = rng.uniform(0.5, 0.7, (cases, 1)) + rng.normal(np.linspace(0.06, 0, methods), 0.05, (cases, methods))
        tables.append(compare(np.round(scores * scale), scale))
    Path(__file__).with_suffix(".json").write_text(json.dumps(tables) + "\n")


main()
