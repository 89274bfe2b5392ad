"""Views of simulated windows by SciPy and NumPy."""

import json
from pathlib import Path

import numpy as np
from scipy import signal, stats

RATE = 64


def listed(values: object) -> list[float]:
    return [float(f"{v:.12g}") for v in np.ravel(values)]


def spectra(x: np.ndarray) -> np.ndarray:
    frames = [x[start : start + RATE] for start in range(0, max(0, len(x) - RATE) + 1, RATE // 16)]
    frequencies, density = signal.welch(frames, RATE, nperseg=min(len(x), RATE // 2), nfft=RATE // 2)
    return np.log(density.mean(axis=0)[(frequencies >= 8) & (frequencies <= 30)])


def hjorth(x: np.ndarray) -> list[float]:
    mobility = np.diff(x).std() / x.std()
    return [x.var(), mobility, np.diff(x, 2).std() / np.diff(x).std() / mobility]


def statistics(x: np.ndarray) -> list[float]:
    return [x.mean(), np.median(x), x.std(), x.min(), x.max(), stats.skew(x), stats.kurtosis(x)]


def correlogram(p: np.ndarray, q: np.ndarray) -> list[float]:
    cc, lags = signal.correlate(p, q, method="direct"), signal.correlation_lags(len(p), len(q))
    return [cc.max(), lags[cc.argmax()], lags @ cc / cc.sum(), cc.sum() / cc.max(), lags**2 @ cc / cc.sum()]


def parts(windows: np.ndarray, labels: np.ndarray) -> list[list[float]]:
    """The cross-correlation parts of one channel, trained on the first len(labels) windows."""
    train = windows[: len(labels)]
    means, spreads = train.mean(axis=1), train.std(axis=1)
    distances = np.abs(means[:, None] - [means[labels == k].mean() for k in range(3)])
    result = []
    for k in range(3):
        pool = np.flatnonzero((labels == k) & (spreads < np.median(spreads[labels == k])) & (distances.argmin(axis=1) == k))
        for row in pool[[distances[pool, k].argmin(), distances[pool, k].argmax()]]:
            x = np.array([correlogram(w, train[row]) for w in windows])
            lower, upper = np.percentile(x[: len(labels)], [25, 75], axis=0)
            x = np.clip(x, lower - 3 * (upper - lower), upper + 3 * (upper - lower))
            result.append(listed(np.c_[x, windows[:, windows.shape[1] // 2 :].mean(axis=1)]))
    return result


def main() -> None:
    rng = np.random.default_rng(4)
    x = np.round(rng.normal(size=150) + 3, 4)
    labels = np.arange(36) % 3
    windows = np.round(rng.normal(size=(42, 20)) + 0.3 * (np.arange(42) % 3 - 1)[:, None], 4)
    values = {
        "rate": RATE,
        "x": listed(x),
        "cases": [
            *({"view": "spectra", "samples": n, "row": listed(spectra(x[:n]))} for n in [20, 32, 48, 64, 150]),
            {"view": "hjorth", "samples": 150, "row": listed(hjorth(x))},
            {"view": "statistics", "samples": 150, "row": listed(statistics(x))},
            {"view": "slow-potentials", "samples": 150, "row": listed(x[RATE // 2 :].mean())},
            {"view": "slow-potentials", "samples": 20, "row": listed(x[10:20].mean())},
            {"view": "table", "samples": 8, "row": listed(x[:8].mean())},
        ],
        "windows": listed(windows),
        "parts": parts(windows, labels),
    }
    Path(__file__).with_suffix(".json").write_text(json.dumps(values, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
