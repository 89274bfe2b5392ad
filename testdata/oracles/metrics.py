"""Classification metrics of generated answers, by scikit-learn."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from sklearn import metrics


def case(rng: np.random.Generator, count: int, shares: list[float], decimals: int) -> dict[str, Any]:
    classes = len(shares)
    truth = rng.choice(classes, count, p=shares)
    odds = np.exp(rng.normal(size=(count, classes)) + np.eye(classes)[truth])
    probabilities = np.round(odds / odds.sum(axis=1, keepdims=True), decimals)
    predicted = probabilities.argmax(axis=1)
    positives = [1] if classes == 2 else np.unique(truth).tolist()
    fpr, tpr, _ = metrics.roc_curve(truth == 1, probabilities[:, 1], drop_intermediate=False)
    return {
        "truth": truth.tolist(),
        "predicted": predicted.tolist(),
        "probabilities": probabilities.ravel().tolist(),
        "roc": np.column_stack([fpr, tpr]).tolist(),
        "scores": {
            "accuracy": metrics.accuracy_score(truth, predicted),
            "balanced_accuracy": metrics.balanced_accuracy_score(truth, predicted),
            "sensitivity": metrics.recall_score(truth, predicted, labels=positives, average="macro"),
            "specificity": np.mean([metrics.recall_score(truth != c, predicted != c) for c in positives]),
            "f1": metrics.f1_score(truth, predicted, labels=positives, average="macro"),
            "mcc": metrics.matthews_corrcoef(truth, predicted),
            "kappa": metrics.cohen_kappa_score(truth, predicted),
            "auroc": np.mean([metrics.roc_auc_score(truth == c, probabilities[:, c]) for c in positives]),
            "confusion": metrics.confusion_matrix(truth, predicted, labels=range(classes)).tolist(),
        },
    }


def main() -> None:
    rng = np.random.default_rng(1)
    shares = [[0.5, 0.5], [0.85, 0.15], [0.5, 0.3, 0.2], [0.2] * 5, [0.4, 0.3, 0.0, 0.3]]
    # One decimal makes many probabilities tie.
    cases = [case(rng, 80, share, decimals) for share in shares for decimals in (1, 4)]
    Path(__file__).with_suffix(".json").write_text(json.dumps(cases) + "\n")


main()
