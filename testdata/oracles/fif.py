"""Small simulated FIF files as MNE writes them, with the values that it reads back."""

import base64
import json
import tempfile
from pathlib import Path
from typing import Any

import mne
import numpy as np

RATE = 100.0
NAMES = ["C3", "a name of over fifteen letters", "eye", "STI 014"]


def simulate(samples: int, first: int, dated: bool) -> mne.io.RawArray:
    data = np.random.default_rng(1).normal(0, 2e-5, (len(NAMES), samples))
    data[3] = 0
    data[3, 20:23], data[3, 50], data[3, 51] = 1, 2, 1
    info = mne.create_info(NAMES, RATE, ["eeg", "eeg", "eog", "stim"])
    info["bads"] = [NAMES[1]]
    for channel in info["chs"][:3]:
        channel["cal"] = 1e-8
    raw = mne.io.RawArray(data, info, first_samp=first)
    raw.set_meas_date(1_600_000_000 if dated else None)
    return raw.set_annotations(mne.Annotations([0.1, 0.4], [0.25, 0], ["rest: eyes", "Größe"]))


def raw_values(path: Path) -> dict[str, Any]:
    raw = mne.io.read_raw_fif(path)
    notes = raw.annotations
    events = [
        {"onset": onset - raw.first_time, "duration": float(duration), "label": label}
        for onset, duration, label in zip(notes.onset, notes.duration, notes.description)
    ]
    for sample, _, code in mne.find_events(raw, consecutive=True, shortest_event=1):
        events.append({"onset": (sample - raw.first_samp) / RATE, "duration": 0, "label": str(code)})
    return {"signals": (raw.get_data()[:3] * 1e6).round(7).tolist(), "events": sorted(events, key=lambda e: e["onset"])}


def epochs_values(path: Path) -> dict[str, Any]:
    epochs = mne.read_epochs(path)
    names = {code: name for name, code in epochs.event_id.items()}
    events = [
        {"onset": i * len(epochs.times) / RATE - epochs.tmin, "duration": 0, "label": names[code]}
        for i, code in enumerate(epochs.events[:, 2])
    ]
    return {"signals": (np.hstack(epochs.get_data())[:3] * 1e6).round(7).tolist(), "events": events}


def main() -> None:
    mne.set_log_level("ERROR")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for fmt in ("short", "int", "single", "double"):
            simulate(60, 250, fmt != "int").save(folder / f"{fmt}_raw.fif", fmt=fmt, buffer_size_sec=0.25)
        mne.concatenate_raws([simulate(60, 0, True), simulate(60, 0, True)]).save(folder / "joined_raw.fif")
        simulate(300, 0, True).save(folder / "split_raw.fif", buffer_size_sec=0.5, split_size=2**20 + 5000)
        events = np.array([[20, 0, 1], [50, 0, 2], [70, 0, 1]])
        epochs = mne.Epochs(simulate(100, 0, True), events, {"left": 1, "right": 2}, -0.05, 0.1, baseline=None)
        epochs.save(folder / "trials-epo.fif")
        files = {path.name: base64.b64encode(path.read_bytes()).decode() for path in sorted(folder.iterdir())}
        values = {path.name: raw_values(path) for path in sorted(folder.glob("*_raw.fif"))}
        values["trials-epo.fif"] = epochs_values(folder / "trials-epo.fif")
    Path(__file__).with_suffix(".json").write_text(json.dumps({"files": files, "values": values}) + "\n")


if __name__ == "__main__":
    main()
