"""A BioIO `BioImage`: its scenes, their levels, channel names and pixel sizes."""

import math
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

from .axes import Hints, Stated
from .entries import Branch, Failed, Folder, collection
from .image import Image, image_of


def is_bioimage(data: Any) -> bool:
    # Asking the class runs none of the properties, which read the file.
    return all(hasattr(type(data), name) for name in ("scenes", "set_scene", "dask_data", "physical_pixel_sizes"))


def _pyramid(source: Any) -> list[Any]:
    levels = getattr(source, "resolution_levels", ())
    if not levels:
        return [source.dask_data]
    arrays = []
    for level in reversed(levels):
        source.set_resolution_level(level)
        arrays.append(source.dask_data)
    return arrays


def _unit(source: Any, axis: str, size: float) -> str | None:
    """Some readers pass on a file's number as it is, and leave its unit in the metadata."""
    # This reads the metadata of every axis, of which any may be at fault.
    with suppress(Exception):
        if (unit := getattr(source.dimension_properties, axis).unit) is not None:
            return str(unit)
    field = "time_increment" if axis == "T" else f"physical_size_{axis.lower()}"
    with suppress(AttributeError, LookupError):
        pixels = source.metadata.images[source.current_scene_index].pixels
        if getattr(pixels, field) == size:
            return str(getattr(pixels, f"{field}_unit").name).lower()
    return None


def _stated(source: Any) -> Stated:
    sizes = {axis: getattr(source.physical_pixel_sizes, axis, None) for axis in "ZYX"}
    if getattr(source.dims, "T", 1) > 1:
        sizes["T"] = getattr(source, "time_interval", None)
    stated = {}
    for axis, size in sizes.items():
        if isinstance(size, timedelta):
            stated[axis] = size.total_seconds(), "second"
        elif size:
            unit = _unit(source, axis, size)
            # Readers give 1 for an image that was never calibrated.
            if unit or axis == "T" or any(sizes[each] not in (None, 1) for each in "ZYX"):
                stated[axis] = float(size), unit or ("second" if axis == "T" else "micrometer")
    return {axis.lower(): (abs(size), unit) for axis, (size, unit) in stated.items() if 0 < abs(size) < math.inf}


def _scene(source: Any, name: str, given: Hints, labels: Any) -> Image:
    """The current scene. Its pixel sizes are those of the finest level, at which `_pyramid` leaves it."""
    pyramid, order = _pyramid(source), source.dims.order
    hints = replace(given, axes=given.axes or order)
    # What the file says of an axis holds unless the caller makes it another.
    kept = {own.lower() for own, axis in zip(order, given.axes or order, strict=False) if own.lower() == axis.lower()}
    if given.channel_names is None and "c" in kept and not ("S" in order and source.dims.C == 1):
        hints = replace(hints, channel_names=source.channel_names)
    return image_of(pyramid, name, hints, labels, {axis: v for axis, v in _stated(source).items() if axis in kept})


def folder_of(source: Any, name: str | None, hints: Hints, labels: Any) -> Folder:
    """
    Labels lie over the current scene. Every scene is described now and left lazy, since to change the scene later, from
    the server's thread, would change what the caller's own code reads.
    """
    scenes, current = [str(scene) for scene in source.scenes], source.current_scene_index
    level = getattr(source, "current_resolution_level", 0)
    members: dict[str, Folder] = {}
    try:
        for i, scene in enumerate(scenes):
            try:
                source.set_scene(i)
                title = name if name and len(scenes) == 1 else scene
                members[str(i)] = _scene(source, title, hints, labels if i == current else None)
            except Exception as error:
                if i == current:
                    raise
                members[str(i)] = Failed(error)
    finally:
        source.set_scene(current)
        if getattr(source, "current_resolution_level", 0) != level:
            source.set_resolution_level(level)
    if len(scenes) == 1:
        return members["0"]
    return Branch(members, collection(name or "Scenes", dict(zip(members, scenes, strict=True))))
