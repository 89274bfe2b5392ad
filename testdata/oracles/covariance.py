"""Band power, tangent space, spatial patterns and logistic regression on simulated data, by SciPy and scikit-learn."""

import json
from pathlib import Path

import numpy as np
from scipy import fft, linalg
from sklearn.linear_model import LogisticRegression

RATE, SAMPLES, CHANNELS, WINDOWS, TRAINED = 100, 50, 5, 11, 9
BANK = [(1, 4), (4, 8), (8, 13), (13, 20), (20, 30), (30, 45)]
RHYTHMS = (8, 30)


def listed(values: object) -> list[float]:
    return [float(f"{v:.12g}") for v in np.ravel(values)]


def covariances(windows: np.ndarray, band: tuple[int, int]) -> tuple[np.ndarray, int]:
    """Covariances of the windows once filtered in time, and the number of coefficients in the band."""
    hz = np.arange(SAMPLES) * RATE / (2 * SAMPLES)
    inside = (hz >= band[0]) & (hz < band[1])
    filtered = fft.idct(fft.dct(windows) * inside)
    return filtered @ filtered.transpose(0, 2, 1) / SAMPLES, int(inside.sum())


def mean(matrices: np.ndarray) -> tuple[np.ndarray, float]:
    traces = np.trace(matrices, axis1=1, axis2=2)
    return (matrices / traces[:, None, None]).mean(axis=0), float(np.exp(np.log(traces).mean()))


def tangent(windows: np.ndarray, band: tuple[int, int]) -> np.ndarray:
    matrices, count = covariances(windows, band)
    shape, size = mean(matrices[:TRAINED])
    identity = np.eye(CHANNELS)
    whitener = linalg.inv(linalg.sqrtm(size * (shape + 1e-3 * shape * identity + 1e-6 / CHANNELS * identity)))
    shrinkage = CHANNELS / (CHANNELS + 2 * count)
    weights = np.where(identity == 1, 1, np.sqrt(2))
    rows = []
    for whitened in whitener @ matrices @ whitener:
        shrunk = (1 - shrinkage) * whitened + shrinkage * np.trace(whitened) / CHANNELS * identity
        rows.append((weights * linalg.logm(shrunk))[np.triu_indices(CHANNELS)])
    return np.array(rows)


def patterns(windows: np.ndarray, classes: int) -> np.ndarray:
    matrices, count = covariances(windows, RHYTHMS)
    labels = np.arange(TRAINED) % classes
    ridge = classes / (classes * CHANNELS + TRAINED * count) * np.eye(CHANNELS)
    shapes, sizes = zip(*(mean(matrices[:TRAINED][labels == k]) for k in range(classes)), strict=True)
    pooled = np.mean(shapes, axis=0) + ridge
    solved = shapes[:1] if classes == 2 else shapes
    filters = np.hstack([linalg.eigh(shape + ridge, pooled)[1][:, [-1, 0, -2, 1]] for shape in solved])
    power = np.einsum("ck,wcd,dk->wk", filters, matrices, filters) / np.exp(np.log(sizes).mean())
    return np.log(power + 1e-6)


def views(windows: np.ndarray) -> dict[str, object]:
    power = np.stack([np.diagonal(covariances(windows, band)[0], axis1=1, axis2=2) for band in BANK], axis=2)
    return {
        "Windows": listed(windows),
        "Cases": [
            {"View": "band-power", "Classes": 2, "X": listed(np.log(power))},
            {"View": "tangent", "Classes": 2, "X": listed(tangent(windows, RHYTHMS))},
            {"View": "tangent-bank", "Classes": 2, "X": listed(np.hstack([tangent(windows, band) for band in BANK]))},
            {"View": "csp", "Classes": 2, "X": listed(patterns(windows, 2))},
            {"View": "csp", "Classes": 3, "X": listed(patterns(windows, 3))},
        ],
    }


def logistic(random: np.random.Generator, sizes: list[int], columns: int, c: float) -> dict[str, object]:
    y = np.repeat(np.arange(len(sizes)), sizes)
    x = np.round(random.normal(size=(len(y), columns)) + 0.6 * random.normal(size=(len(sizes), columns))[y], 3)
    z = (x - x.mean(axis=0)) / x.std(axis=0)
    model = LogisticRegression(C=c / columns, class_weight="balanced", tol=1e-10, max_iter=10000).fit(z, y)
    return {"X": listed(x), "Y": y.tolist(), "C": c, "Probabilities": listed(model.predict_proba(z))}


def main() -> None:
    random = np.random.default_rng(4)
    windows = np.round(random.normal(size=(CHANNELS, CHANNELS)) @ random.normal(size=(WINDOWS, CHANNELS, SAMPLES)) * 10 + 30)
    values = {
        "Montages": [views(windows), views(5 * windows - windows.sum(axis=1, keepdims=True))],
        "Logistic": [logistic(random, [25, 10], 4, 4), logistic(random, [12, 20, 7], 5, 16), logistic(random, [6, 6], 40, 1)],
    }
    Path(__file__).with_suffix(".json").write_text(json.dumps(values, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
