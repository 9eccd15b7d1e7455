"""Prints, as JSON, what tifffile, BioIO and ome-zarr each find in the exports that are named."""

import hashlib
import json
import sys
import zipfile
from pathlib import Path
from typing import Any

import bioio_ome_tiff
import bioio_ome_zarr
import numpy as np
import ome_types
import tifffile
from bioio import BioImage
from ome_zarr.io import parse_url
from ome_zarr.reader import Reader

Findings = dict[str, Any]


def describe(array: Any, names: list[str]) -> Findings:
    values = np.asarray(array)
    return {
        "sizes": [
            [name.lower(), size]
            for name, size in zip(names, values.shape, strict=True)
            if size > 1
        ],
        "dtype": values.dtype.name,
        "digest": hashlib.sha256(values.tobytes()).hexdigest(),
    }


def with_tifffile(path: Path) -> Findings:
    with tifffile.TiffFile(path) as tiff:
        series = tiff.series[0]
        assert series.kind == "ome" and series.keyframe.is_tiled
        levels = [level.asarray() for level in series.levels]
        pixels = (
            ome_types.from_xml(str(tiff.ome_metadata), validate=True).images[0].pixels
        )
    plane = pixels.planes[0] if pixels.planes else None
    fields = {name: (f"physical_size_{name}", f"position_{name}") for name in "zyx"}
    fields["t"] = ("time_increment", "delta_t")
    return {
        **describe(levels[0], list(series.axes)),
        "levels": len(levels),
        "steps": {name: getattr(pixels, step) for name, (step, _) in fields.items()},
        "units": {
            name: getattr(pixels, f"{step}_unit").name.lower()
            for name, (step, _) in fields.items()
        },
        "origins": {
            name: getattr(plane, origin, 0) for name, (_, origin) in fields.items()
        },
        "names": [channel.name for channel in pixels.channels],
        "colors": [channel.color.as_hex(format="long") for channel in pixels.channels],
    }


def with_bioio(path: Path) -> Findings:
    image = BioImage(
        path,
        reader=bioio_ome_zarr.Reader
        if path.suffix == ".ozx"
        else bioio_ome_tiff.Reader,
    )
    scale = image.scale
    return {
        **describe(image.data, list(image.dims.order)),
        "steps": {"t": scale.T, "z": scale.Z, "y": scale.Y, "x": scale.X},
        "names": [str(name) for name in image.channel_names],
    }


def with_ome_zarr(path: Path) -> Findings:
    folder = path.with_suffix(".zarr")
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.comment)["ome"]["version"] == "0.5"
        archive.extractall(folder)
    node = next(iter(Reader(parse_url(folder))()))
    levels = [np.asarray(level) for level in node.data]
    axes = node.metadata["axes"]
    names = [axis["name"] for axis in axes]
    scale, translation = node.metadata["coordinateTransformations"][0]
    return {
        **describe(levels[0], names),
        "levels": len(levels),
        "steps": dict(zip(names, scale["scale"], strict=True)),
        "units": {axis["name"]: axis.get("unit") for axis in axes},
        "origins": dict(zip(names, translation["translation"], strict=True)),
        "names": node.metadata.get("channel_names"),
        "colors": [
            "#" + bytes(round(255 * v) for v in ramp[1]).hex()
            for ramp in node.metadata.get("colormap", [])
        ],
    }


def read_back(path: Path) -> dict[str, Findings]:
    readers = (
        {"ome-zarr": with_ome_zarr}
        if path.suffix == ".ozx"
        else {"tifffile": with_tifffile}
    )
    findings = {}
    for name, read in {**readers, "BioIO": with_bioio}.items():
        try:
            findings[name] = read(path)
        except ValueError as error:
            findings[name] = {"error": repr(error)}
    return findings


if __name__ == "__main__":
    print(json.dumps([read_back(Path(name)) for name in sys.argv[1:]]))
