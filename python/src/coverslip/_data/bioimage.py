"""A BioIO `BioImage`: its scenes, their levels, channel names and pixel sizes."""

from dataclasses import replace
from typing import Any

from .axes import Hints
from .entries import Branch, Failed, Folder, collection
from .image import Image, image_of


def is_bioimage(data: Any) -> bool:
    # Asking the class runs none of the properties, which read the file.
    return all(hasattr(type(data), name) for name in ("scenes", "set_scene", "dask_data", "physical_pixel_sizes"))


def _pyramid(source: Any) -> list[Any]:
    levels = getattr(source, "resolution_levels", ())
    if len(levels) < 2:
        return [source.dask_data]
    arrays = []
    for level in reversed(levels):
        source.set_resolution_level(level)
        arrays.append(source.dask_data)
    return arrays


def _scene(source: Any, name: str, given: Hints, labels: Any) -> Image:
    """The current scene. Its pixel sizes are those of the finest level, at which `_pyramid` leaves it."""
    pyramid, order, stated = _pyramid(source), source.dims.order, source.physical_pixel_sizes
    sizes = {axis: abs(size) for axis in "ZYX" if axis in order and (size := getattr(stated, axis, None))}
    own = Hints(order, sizes, None, None if "S" in order and source.dims.C == 1 else source.channel_names)
    if "T" in order and source.dims.T > 1 and (interval := getattr(source, "time_interval", None)):
        seconds = interval.total_seconds() if hasattr(interval, "total_seconds") else interval
        own = replace(own, scale=sizes | {"T": abs(seconds)}, units={"T": "second"})
    if given.axes is not None:
        own = replace(own, scale=None, units=None, channel_names=None)
    if given.scale is not None:
        own = replace(own, units=None)
    return image_of(pyramid, name, replace(own, **{k: v for k, v in vars(given).items() if v is not None}), labels)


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
        if level:
            source.set_resolution_level(level)
    if len(scenes) == 1:
        return members["0"]
    return Branch(members, collection(name or "Scenes", dict(zip(members, scenes, strict=True))))
