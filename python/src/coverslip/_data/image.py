"""An array as an OME-Zarr image, with its labels."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .arrays import as_pyramid, levels_in
from .axes import Axis, Hints, Stated, channel_axis_of, channel_names_in, describe_axes, plane_of
from .cache import CACHE
from .entries import Document, Entry, Folder, group
from .labels import axes_of_labels
from .levels import Level, levels_of

#: The side of the region in which a costly image opens, in pixels.
_FIRST_LOOK = 1024


def _array_document(level: Level) -> Document:
    return {
        "zarr_format": 3,
        "node_type": "array",
        "shape": [axis.size for axis in level.axes],
        "data_type": level.array.dtype.name,
        "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": level.tile}},
        "chunk_key_encoding": {"name": "default"},
        "fill_value": False if level.array.dtype.kind == "b" else 0,
        "codecs": [{"name": "bytes", "configuration": {"endian": "little"}}],
        "dimension_names": [axis.name for axis in level.axes],
    }


def _transformations(level: Level) -> list[Document]:
    return [
        {"type": "scale", "scale": [axis.scale for axis in level.axes]},
        {"type": "translation", "translation": [axis.origin for axis in level.axes]},
    ]


def _multiscales(name: str, levels: Sequence[Level]) -> Document:
    """OME-Zarr 0.5, unless there are more axes than that allows."""
    axes = [
        {key: value for key, value in (("name", axis.name), ("type", axis.type), ("unit", axis.unit)) if value}
        for axis in levels[0].axes
    ]
    paths = {str(i): _transformations(level) for i, level in enumerate(levels)}
    multiscale: Document
    if len(axes) <= 5 and sum(axis.get("type") == "space" for axis in axes) <= 3:
        version, multiscale = "0.5", {"axes": axes}
    else:
        version, multiscale = "0.9.dev1", {"coordinateSystems": [{"name": "physical", "axes": axes}]}
        paths = {
            path: [
                {"type": "sequence", "transformations": steps, "input": {"path": path}, "output": {"name": "physical"}}
            ]
            for path, steps in paths.items()
        }
    datasets = [{"path": path, "coordinateTransformations": steps} for path, steps in paths.items()]
    return {"version": version, "multiscales": [{"name": name, **multiscale, "datasets": datasets}]}


@dataclass
class Image(Folder):
    name: str
    levels: list[Level]
    #: What its metadata has besides `multiscales`.
    extras: Document = field(default_factory=dict)
    #: By their folders. A label's name may be any text, so its folder is not always the same.
    labels: dict[str, "Image"] = field(default_factory=dict)

    def find(self, names: Sequence[str]) -> Entry:
        levels = {str(i): level for i, level in enumerate(self.levels)}
        match names:
            case ["zarr.json"]:
                return group({"ome": _multiscales(self.name, self.levels) | self.extras})
            case ["labels", "zarr.json"] if self.labels:
                return group({"ome": {"version": "0.5", "labels": list(self.labels)}})
            case ["labels", name, *rest] if name in self.labels:
                return self.labels[name].find(rest)
            case [path, "zarr.json"] if path in levels:
                return _array_document(levels[path])
            case [path, "c", *key] if path in levels and all(re.fullmatch("[0-9]{1,18}", part) for part in key):
                index = tuple(map(int, key))
                return (lambda: levels[path].read(index).tobytes()) if levels[path].has(index) else None
        return None

    def forget(self) -> None:
        for array in {level.array for level in self.levels}:
            CACHE.forget(array)
        for labels in self.labels.values():
            labels.forget()

    def first_view(self) -> Document:
        """Fitting a costly image to the screen would compute all of its plane, so it opens on its middle."""
        if not any(image.levels[-1].is_costly for image in (self, *self.labels.values())):
            return {}
        axes = self.levels[0].axes
        down, across = (axes[i] for i in plane_of(axes))
        # The viewer's world is in the unit of the axis across.
        if down.unit != across.unit:
            down = Axis(down.name, down.size, scale=across.scale)
        center = [axis.origin + axis.scale * (axis.size - 1) / 2 for axis in (across, down)]
        return {"camera": {"center": center, "size": [a.scale * min(a.size, _FIRST_LOOK) for a in (across, down)]}}


def _labels_over(axes: Sequence[Axis], name: str, data: Any) -> Image:
    # A BioImage stands for its current scene.
    pyramid = as_pyramid(data.xarray_dask_data if hasattr(type(data), "xarray_dask_data") else data)
    if pyramid[0].dtype.kind == "f":
        raise TypeError(
            f"Labels are whole numbers, but {name!r} holds {pyramid[0].dtype}. Convert it with astype(int)."
        )
    return Image(name, levels_of(pyramid, axes_of_labels(axes, pyramid[0], name), is_labels=True), {"image-label": {}})


def image_of(data: Any, name: str, hints: Hints, labels: Any, stated: Stated | None = None) -> Image:
    pyramid = as_pyramid(data)
    axes = describe_axes(levels_in(data)[0], pyramid[0], hints, stated or {})
    image = Image(name, levels_of(pyramid, axes, is_labels=False))
    at = channel_axis_of(axes)
    if captions := channel_names_in(hints) if at is None else axes[at].captions:
        image.extras = {"omero": {"channels": [{"label": caption} for caption in captions]}}
    layers = {} if labels is None else labels if isinstance(labels, Mapping) else {"labels": labels}
    for key, layer in layers.items():
        image.labels[folder_name(str(key), image.labels)] = _labels_over(axes, str(key), layer)
    return image


def folder_name(name: str, taken: Mapping[str, object]) -> str:
    folder = re.sub(r"[\x00-\x1f/\\:]|^[. ]|^$|^(?=zarr\.json$)", "_", name)
    return folder_name(f"{folder}_", taken) if folder in taken else folder
