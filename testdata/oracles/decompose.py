"""Wavelet components by PyWavelets and a spline by SciPy, of simulated signals."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pywt
from scipy.interpolate import CubicSpline
from scipy.signal import argrelextrema

WAVELETS = ["haar", *(f"db{n}" for n in range(2, 11)), *(f"sym{n}" for n in range(4, 9))]


def listed(values: np.ndarray) -> list[float]:
    return [float(f"{v:.11g}") for v in values]


def components(x: np.ndarray, wavelet: str, levels: int) -> dict[str, Any]:
    whole = pywt.wavedec(x - x.mean(), wavelet, "symmetric", levels)
    alone = [[c * (i == kept) for i, c in enumerate(whole)] for kept in range(levels + 1)]
    rebuilt = np.concatenate([pywt.waverec(c, wavelet, "symmetric")[: len(x)] for c in alone])
    return {"wavelet": wavelet, "levels": levels, "samples": len(x), "components": listed(rebuilt)}


def envelope(x: np.ndarray) -> np.ndarray:
    """The upper envelope, with the end knots that docs/signals.md describes."""
    peaks = argrelextrema(x, np.greater)[0]
    ends = [
        max(x[end], x[near] + min(1, (end - near) / (near - far)) * (x[near] - x[far]))
        for end, near, far in [(0, peaks[0], peaks[1]), (len(x) - 1, peaks[-1], peaks[-2])]
    ]
    return CubicSpline([0, *peaks, len(x) - 1], [ends[0], *x[peaks], ends[1]], bc_type="natural")(np.arange(len(x)))


def main() -> None:
    x = np.round(np.random.default_rng(2).normal(size=125), 4)
    cases = [components(x[:37], wavelet, 2) for wavelet in WAVELETS]
    cases += [components(x, "db4", 3), components(x[:64], "sym5", 4), components(x[:8], "db10", 3)]
    mode = x - x.mean()
    for _ in range(10):
        mode = mode - (envelope(mode) - envelope(-mode)) / 2
    values = {"x": listed(x), "dwt": cases, "imf1": listed(mode)}
    Path(__file__).with_suffix(".json").write_text(json.dumps(values, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
