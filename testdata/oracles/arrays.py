"""Writes arrays.json: small simulated files as NumPy, SciPy, h5py and openpyxl save them, gzipped and in base64.

Channel c holds 10 * c + (s * s) % 7 at sample s.
"""

import base64
import datetime
import gzip
import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import openpyxl
from scipy.io import savemat

CHANNELS, POINTS, EPOCHS = 2, 8, 3
SIGNALS = 10.0 * np.arange(CHANNELS)[:, None] + np.arange(POINTS * EPOCHS) ** 2 % 7
# Trials by channels by samples.
CUBE = np.ascontiguousarray(SIGNALS.reshape(CHANNELS, EPOCHS, POINTS).transpose(1, 0, 2))
NAMES, LABELS = ["Cz", "Pz"], ["left", "right", "left"]


def saved(write: Callable[..., Any], *args: Any, **options: Any) -> bytes:
    buffer = io.BytesIO()
    write(buffer, *args, **options)
    return buffer.getvalue()


def numpy_files() -> dict[str, bytes]:
    files = {
        f"matrix/{dtype}{order}.npy": saved(np.save, SIGNALS.astype(dtype, order=order))
        for dtype in ["i1", "u1", "<i2", ">u2", ">i4", "<u4", "<i8", ">u8", "<f2", ">f2", "<f4", ">f4", "<f8", ">f8"]
        for order in "CF"
    }
    described = {"y": LABELS, "sfreq": 8.0, "ch_names": np.array(NAMES, "S")}
    return files | {
        "matrix/columns.npy": saved(np.save, SIGNALS.T.copy()),
        "matrix/version2.npy": saved(np.lib.format.write_array, SIGNALS, version=(2, 0)),
        "epochs/stored.npz": saved(np.savez, X=CUBE, **described),
        "epochs/channels-last.npz": saved(np.savez_compressed, X=CUBE.transpose(0, 2, 1).copy(), **described),
        "epochs/four.npz": saved(np.savez, X=np.asfortranarray(CUBE[:, None]), **described),
        "halves.npy": saved(np.save, np.array([-0.5, 2.0**-24, 65504, np.inf], "f2")),
        "pickle.npy": saved(np.save, np.array([{}], object)),
        "complex.npy": saved(np.save, SIGNALS * 1j),
        "mixed.npz": saved(np.savez, X=SIGNALS, info=np.array([{}], object)),
    }


def struct_array(rows: list[dict[str, Any]]) -> Any:
    return np.array([tuple(row.values()) for row in rows], [(name, object) for name in rows[0]])


def cell(items: list[Any]) -> Any:
    array = np.empty(len(items), object)
    for i, item in enumerate(items):
        array[i] = item
    return array


def put(group: h5py.Group, name: str, value: Any) -> Any:
    """Stores a value by the conventions of MAT version 7.3."""
    refs = group.file.require_group("#refs#")

    def references(items: Any) -> Any:
        return np.array([[put(refs, str(len(refs)), item).ref] for item in items], h5py.ref_dtype)

    if isinstance(value, dict):
        node, kind = group.create_group(name), "struct"
        for field, item in value.items():
            put(node, field, item)
    elif isinstance(value, str):
        node, kind = group.create_dataset(name, data=np.array([[ord(c)] for c in value], "u2")), "char"
    elif np.asarray(value).dtype.names:
        node, kind = group.create_group(name), "struct"
        for field in value.dtype.names:
            node[field] = references(value[field])
    elif np.asarray(value).dtype == object:
        node, kind = group.create_dataset(name, data=references(value)), "cell"
    else:
        data = np.atleast_2d(np.asarray(value, float)).T
        packing = {"chunks": tuple(min(n, 5) for n in data.shape), "compression": "gzip"} if data.size > 8 else {}
        node, kind = group.create_dataset(name, data=data, track_times=False, **packing), "double"
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def version73(variables: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM" + buffer.getvalue()[128:]


def matlab_files() -> dict[str, bytes]:
    counts = {"nbchan": CHANNELS, "srate": 8.0, "chanlocs": struct_array([{"labels": name} for name in NAMES])}
    events = [{"type": "cue", "latency": 1.0}] + [{"type": label, "latency": 3.0 + POINTS * i} for i, label in enumerate(LABELS)]
    epoched = counts | {"pnts": POINTS, "trials": EPOCHS, "xmin": -0.25, "event": struct_array(events), "data": CUBE.transpose(1, 2, 0)}
    joined = [{"type": 7.0, "latency": 5.0, "duration": 4.0}, {"type": "boundary", "latency": 10.5, "duration": np.nan}]
    continuous = counts | {"pnts": POINTS * EPOCHS, "trials": 1, "event": struct_array(joined), "data": "C:\\data\\first.fdt"}
    fieldtrip = {"trial": cell(list(CUBE / 1000)), "label": cell(NAMES), "fsample": 8.0, "trialinfo": np.array([[1.0], [2], [1]])}
    fieldtrip["hdr"] = {"label": cell(NAMES), "chanunit": cell(["mV", "mV"])}
    return {
        "epochs/struct.set": saved(savemat, {"EEG": epoched}, do_compression=True),
        "epochs/flat.set": saved(savemat, epoched),
        "epochs/hdf5.set": version73({"EEG": epoched}),
        "continuous.set": saved(savemat, {"EEG": continuous}),
        "fieldtrip.mat": version73({"data": fieldtrip}),
        "matrix/version4.mat": saved(savemat, {"note": "simulated", "z": np.ones((9, 9)) * 1j, "x": SIGNALS.astype("i2")}, format="4"),
        "matrix/version73.mat": version73({"x": SIGNALS}),
    }


def hdf5(buffer: io.BytesIO, libver: str, **options: Any) -> None:
    with h5py.File(buffer, "w", libver=libver) as file:
        file.create_dataset("run/x", data=SIGNALS.astype(">i2"), track_times=False, **options)


def workbook(buffer: io.BytesIO) -> None:
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active.append(["Simulated data"])
    sheet, start = book.create_sheet("Rest & task"), datetime.datetime(2024, 2, 29, 23, 59, 59)
    sheet.append(["Time", *NAMES, "Label"])
    for i, values in enumerate(SIGNALS.T):
        sheet.append([start + datetime.timedelta(seconds=i / 8), *values, "a < b" if i < POINTS else "µ"])
    sheet["B5"] = None
    other = book.create_sheet("Other")
    for values in SIGNALS.T:
        other.append(list(values))
    book.save(buffer)


def main() -> None:
    files = numpy_files() | matlab_files()
    files["matrix/filters.h5"] = saved(hdf5, "earliest", chunks=(1, 5), compression="gzip", shuffle=True, fletcher32=True)
    files["matrix/latest.h5"] = saved(hdf5, "latest")
    files["lzf.h5"] = saved(hdf5, "earliest", compression="lzf", scaleoffset=0)
    files["book.xlsx"] = saved(workbook)
    encoded = {name: base64.b64encode(gzip.compress(data, mtime=0)).decode() for name, data in files.items()}
    Path(__file__).with_suffix(".json").write_text(json.dumps(encoded, indent=0) + "\n")


if __name__ == "__main__":
    main()
