"""Features of simulated signals by SciPy and NumPy."""

import json
from pathlib import Path

import numpy as np
from scipy import signal, stats

RATE = 250


def lempel_ziv(x: np.ndarray) -> float:
    text = "".join("01"[int(v)] for v in x > np.median(x))
    phrases = start = 0
    for end in range(1, len(text) + 1):
        if text[start:end] not in text[: end - 1] or end == len(text):
            phrases, start = phrases + 1, end
    return phrases * np.log2(len(x)) / len(x)


def hurst(x: np.ndarray) -> float:
    sizes = [len(x) >> k for k in range(20) if len(x) >> k >= min(8, len(x) // 2)]
    ratios = []
    for size in sizes:
        blocks = x[: len(x) // size * size].reshape(-1, size)
        walks = np.cumsum(blocks - blocks.mean(axis=1, keepdims=True), axis=1)
        ratios.append(np.mean(np.ptp(walks, axis=1) / blocks.std(axis=1)))
    return stats.linregress(np.log(sizes), np.log(ratios)).slope


def features(x: np.ndarray) -> list[float]:
    frequencies, power = signal.periodogram(x, RATE, detrend=False)
    edges = frequencies[np.searchsorted(np.cumsum(power) / power.sum(), [0.5, 0.95])]
    moments = [np.sqrt(np.mean(x**2)), x.var(), stats.skew(x), stats.kurtosis(x)]
    return [*moments, lempel_ziv(x), stats.entropy(x**2, base=2), *edges, hurst(x)]


def main() -> None:
    rng = np.random.default_rng(3)
    signals = [rng.normal(size=n) for n in [8, 63, 64, 65, 125, 128, 129, 192, 211]]
    signals += [np.cumsum(rng.normal(size=500)), rng.exponential(size=125), rng.integers(-2, 3, size=250) * 1.0]
    signals += [np.sin(np.arange(n) * 0.3) for n in [125, 700]]
    cases = [{"x": x.tolist(), "features": features(x)} for x in (np.round(x, 4) for x in signals)]
    Path(__file__).with_suffix(".json").write_text(json.dumps({"rate": RATE, "cases": cases}, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
