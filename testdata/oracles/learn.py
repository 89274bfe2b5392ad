"""Writes learn.json: what scikit-learn (with LIBSVM) and NumPy make of generated data."""

import json
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import Ridge
from sklearn.metrics import balanced_accuracy_score
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier
from sklearn.utils.class_weight import compute_sample_weight

Array = NDArray[Any]
SELECTION_RIDGE = 0.01
TEST_ROWS = 8


def flat(values: Array) -> list[float]:
    return [float(f"{v:.7g}") for v in np.ravel(values)]


def generate(seed: int, cols: int, sizes: list[int]) -> tuple[Array, Array, Array]:
    """Correlated features in assorted units, with a spread that depends on the class."""
    random = np.random.default_rng(seed)
    classes = len(sizes)
    y = np.concatenate([random.permutation(np.repeat(range(classes), sizes)), np.arange(TEST_ROWS * classes) % classes])
    x = random.normal(size=(len(y), cols)) * random.uniform(0.7, 1.4, (classes, cols))[y]
    x = (x + 0.6 * random.normal(size=(classes, cols))[y] + random.normal(size=(len(y), 1))) * random.uniform(1, 9, cols)
    x = np.round(x + random.uniform(-20, 20, cols), 3)
    return x[: sum(sizes)], y[: sum(sizes)], x[sum(sizes) :]


def svms(z: Array, y: Array, test: Array) -> dict[str, Any]:
    unit = 1 / z.shape[1]
    kernels: dict[str, dict[str, Any]] = {
        "rbf-svm": {"kernel": "rbf", "gamma": 0.25 * unit},
        "linear-svm": {"kernel": "poly", "degree": 1, "gamma": unit, "coef0": 0},
        "poly-svm": {"kernel": "poly", "degree": 3, "gamma": unit, "coef0": 1},
    }
    out = {}
    for name, kernel in kernels.items():
        model = SVC(C=4, class_weight="balanced", tol=1e-7, decision_function_shape="ovo", **kernel).fit(z, y)
        # For two classes scikit-learn flips LIBSVM's sign.
        out[name] = flat(model.decision_function(test) * (-1 if y.max() == 1 else 1))
    if y.max() > 1:
        balanced = compute_sample_weight("balanced", y)
        columns = []
        for c in np.unique(y):
            side = y == c
            weight = balanced * len(y) / 2 / np.where(side, balanced[side].sum(), balanced[~side].sum())
            columns.append(SVC(C=4, tol=1e-7, **kernels["rbf-svm"]).fit(z, side, weight).decision_function(test))
        out["one-vs-rest"] = flat(np.column_stack(columns))
    return out


def held_out_score(model: SVC, z: Array, y: Array) -> float | None:
    """Balanced accuracy with row i in fold i mod 3.

    None where rounding leaves a coefficient just short of its bound: LIBSVM then takes its bias from that one row.
    """
    labels = np.empty_like(y)
    for fold in range(3):
        test = np.arange(len(y)) % 3 == fold
        labels[test] = model.fit(z[~test], y[~test]).predict(z[test])
        room = model.C * model.class_weight_[y[~test][model.support_]] - np.abs(model.dual_coef_)
        if np.any((room > 0) & (room < 1e-9)):
            return None
    return round(balanced_accuracy_score(y, labels), 7)


def grid(z: Array, y: Array) -> list[float | None]:
    return [
        held_out_score(SVC(C=c, gamma=gamma / z.shape[1], class_weight="balanced", break_ties=True, tol=1e-7), z, y)
        for gamma in [1 / 16, 1 / 4, 1, 4]
        for c in [1 / 4, 1, 4, 16, 64]
    ]


def probabilities(z: Array, y: Array, test: Array) -> dict[str, list[float]]:
    sizes = np.bincount(y)
    priors = np.full(len(sizes), 1 / len(sizes))
    models = {
        "lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto", priors=priors),
        "naive-bayes": GaussianNB(priors=priors, var_smoothing=1e-3),
    }
    out = {name: flat(model.fit(z, y).predict_proba(test)) for name, model in models.items()}
    votes = KNeighborsClassifier(5).fit(z, y).predict_proba(test) / sizes
    out["knn"] = flat(votes / votes.sum(axis=1, keepdims=True))
    # scikit-learn breaks ties between splits at random, so a tree is an oracle only where the seed does not matter.
    trees = [DecisionTreeClassifier(max_leaf_nodes=5, class_weight="balanced", random_state=s) for s in range(20)]
    answers = [tree.fit(z, y).predict_proba(test) for tree in trees]
    if all(np.allclose(answer, answers[0]) for answer in answers):
        out["tree"] = flat(answers[0])
    return out


def scatter(z: Array, y: Array) -> tuple[Array, list[Array], Array]:
    means = np.array([z[y == c].mean(axis=0) for c in np.unique(y)])
    within = [np.atleast_2d(np.cov(z[y == c].T, bias=True)) for c in np.unique(y)]
    return means, within, np.atleast_2d(np.cov(means.T, bias=True))


def bhattacharyya(z: Array, y: Array) -> float:
    means, within, _ = scatter(z, y)
    within = [w + SELECTION_RIDGE * np.eye(len(w)) for w in within]
    bound = 0.0
    for a, b in combinations(range(len(means)), 2):
        pooled, difference = (within[a] + within[b]) / 2, means[a] - means[b]
        logs = [np.linalg.slogdet(m)[1] for m in (pooled, within[a], within[b])]
        bound += np.exp(-difference @ np.linalg.solve(pooled, difference) / 8 - (logs[0] - (logs[1] + logs[2]) / 2) / 2)
    return -bound


def scatter_ratio(z: Array, y: Array) -> float:
    _, within, between = scatter(z, y)
    return float(np.trace(between) / (np.trace(np.mean(within, axis=0)) + SELECTION_RIDGE * z.shape[1]))


def regression(z: Array, y: Array) -> float:
    """The least value of ridge regression's objective for the class indicators, negated."""
    weight, targets = compute_sample_weight("balanced", y) / len(y), np.eye(y.max() + 1)[y]
    model = Ridge(alpha=SELECTION_RIDGE).fit(z, targets, weight)
    return -float(np.sum(weight @ (targets - model.predict(z)) ** 2) + SELECTION_RIDGE * np.sum(model.coef_**2))


def forward(z: Array, y: Array, merit: Callable[[Array, Array], float]) -> list[int]:
    """Forward selection that works every set's merit out afresh."""
    order: list[int] = []
    for _ in range(8):
        order.append(max((j for j in range(z.shape[1]) if j not in order), key=lambda j: merit(z[:, [*order, j]], y)))
    return order


def case(name: str, seed: int, cols: int, sizes: list[int]) -> dict[str, Any]:
    x, y, raw_test = generate(seed, cols, sizes)
    scaler = StandardScaler().fit(x)
    z, test = scaler.transform(x), scaler.transform(raw_test)
    _, within, between = scatter(x[:, :6], y)
    forest = RandomForestClassifier(2000, class_weight="balanced", random_state=0).fit(z, y)
    merits = {"bhattacharyya": bhattacharyya, "scatter-ratio": scatter_ratio, "regression": regression}
    return {
        "name": name,
        "classes": len(sizes),
        "x": {"rows": len(x), "cols": cols, "data": flat(x)},
        "y": y.tolist(),
        "test": {"rows": len(test), "cols": cols, "data": flat(raw_test)},
        "decisions": svms(z, y, test),
        "grid": grid(z, y),
        "probabilities": probabilities(z, y, test),
        "forest": flat(forest.predict_proba(test)) if len(set(sizes)) == 1 else None,
        "orders": {selector: forward(z, y, merit) for selector, merit in merits.items()},
        "j3": float(np.trace(np.linalg.solve(np.mean(within, axis=0), between))),
    }


def platt() -> dict[str, Any]:
    """Class-balanced cross-entropy against softened targets, minimised by SciPy."""
    random = np.random.default_rng(9)
    y = np.repeat([0, 1], [12, 40])
    decisions = np.round(random.normal(size=len(y)) + np.where(y == 0, 0.9, -0.3), 3)
    target, weight = np.where(y == 0, 13 / 14, 1 / 14), compute_sample_weight("balanced", y)

    def loss(line: Array) -> float:
        z = line[0] * decisions + line[1]
        return float(weight @ (np.logaddexp(0, z) - target * z))

    slope, offset = minimize(loss, [0, 0], tol=1e-10).x
    return {"decisions": flat(decisions), "y": y.tolist(), "slope": slope, "offset": offset}


def main() -> None:
    cases = [
        case("two classes", 1, 10, [70, 29]),
        case("four classes", 2, 12, [45, 25, 33, 20]),
        case("more features than rows", 3, 50, [14, 11, 12]),
        case("equal classes", 4, 9, [40, 40, 40]),
    ]
    text = json.dumps({"cases": cases, "platt": platt()}, separators=(",", ":"))
    Path(__file__).with_suffix(".json").write_text(text + "\n")


if __name__ == "__main__":
    main()
