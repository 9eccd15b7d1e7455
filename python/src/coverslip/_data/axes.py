"""What the axes of an array mean: as the caller says, else as the array says, else by convention."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from .arrays import Array, Shape, is_xarray

Scale = float | Sequence[float | None] | Mapping[str, float | None]
Units = str | Mapping[str, str]
#: The size of a pixel and its unit as a file has them, by the name of the axis.
Stated = Mapping[str, tuple[float, str]]

_SAMPLES = "s|rgba?|samples?"
_TYPES = {"[xyz]": "space", "t|time": "time", f"c|ch|channels?|{_SAMPLES}": "channel"}


@dataclass(frozen=True)
class Axis:
    name: str
    size: int
    type: str | None = None
    unit: str | None = None
    scale: float = 1.0
    #: Where the centre of the first pixel lies.
    origin: float = 0.0
    #: The names of the positions along it.
    captions: tuple[str, ...] = ()

    @property
    def is_samples(self) -> bool:
        return self.size in (3, 4) and re.fullmatch(_SAMPLES, self.name, re.IGNORECASE) is not None


@dataclass(frozen=True)
class Hints:
    """What is known about an array from outside it."""

    axes: str | Sequence[str] | None = None
    scale: Scale | None = None
    units: Units | None = None
    channel_names: Sequence[str] | None = None


def _tidy(name: str) -> str:
    return name.lower() if len(name) == 1 else name


def _ends_in_samples(shape: Sequence[int]) -> bool:
    """Whether the last axis is more likely those of a grey, RGB or RGBA pixel than the width of an image."""
    return len(shape) > 2 and shape[-1] in (1, 3, 4) and min(shape[-3:-1]) > 4


def _conventional_names(shape: Shape, channel_names: Sequence[str] | None) -> list[str]:
    """The end of t, c, z, y, x, as the viewer has it. Channel names make an axis of that size the channels."""
    last = len(shape) - 1
    has_samples = _ends_in_samples(shape)
    places = [last - 3, *range(last - 2, -1, -1)]
    places = [] if last < 2 or not channel_names else [last, *places] if has_samples else [*places, last]
    channel = next((i for i in places if i >= 0 and shape[i] == len(channel_names or ())), None)
    usual = "tzyxs" if has_samples and channel != last else "tczyx" if channel is None else "tzyx"
    count = len(shape) - (channel is not None)
    names = [f"dim_{i}" for i in range(count - len(usual))] + list(usual[-count:])
    if channel is not None:
        names.insert(channel, "c")
    return names


def plane_of(axes: Sequence[Axis]) -> tuple[int, int]:
    """The positions of the axes down and across, as the viewer chooses them."""
    names = [axis.name for axis in axes]
    merit = {"channel": 0, "space": 2}
    others = sorted(
        (i for i, name in enumerate(names) if name not in ("x", "y")), key=lambda i: merit.get(axes[i].type or "", 1)
    )
    across = names.index("x") if "x" in names else others.pop()
    return names.index("y") if "y" in names else others.pop(), across


def channel_axis_of(axes: Sequence[Axis]) -> int | None:
    """A lone channel of RGB pixels has its samples for channels."""
    found = [i for i, axis in enumerate(axes) if axis.type == "channel"]
    return next((i for i in found if axes[i].size > 1), found[0] if found else None)


def _named(shape: Shape, given: str | Sequence[str]) -> list[Axis]:
    names = [_tidy(name) for name in given]
    if len(names) != len(shape) or len(set(names)) != len(names):
        raise ValueError(f"axes={given!r} should have one distinct name for each axis of the shape {shape}.")
    axes = []
    for name, size in zip(names, shape, strict=True):
        kind = next((kind for pattern, kind in _TYPES.items() if re.fullmatch(pattern, name, re.IGNORECASE)), None)
        is_other = re.fullmatch(_SAMPLES, name, re.IGNORECASE) and size not in (3, 4)
        axes.append(Axis(name, size, None if is_other else kind))
    return axes


def _with_plane(axes: list[Axis], channel_names: Sequence[str] | None) -> list[Axis]:
    """Without x and y, the plane is the last two axes of no known kind, apart from channels that follow them."""
    axes = list(axes)
    free = [] if any(axis.name in ("x", "y") for axis in axes) else [i for i, a in enumerate(axes) if a.type is None]
    if len(free) > 2:
        sizes, last = [axes[i].size for i in free], axes[free[-1]]
        is_named = last.size == len(channel_names) if channel_names else bool(last.captions)
        if _ends_in_samples(sizes) or (is_named and last.size < min(sizes[-3:-1])):
            at = free.pop()
            if not channel_names and channel_axis_of(axes) is None:
                axes[at] = replace(last, type="channel")
    plane = free[-2:] if len(free) >= 2 else plane_of(axes)
    return [replace(axis, type="space") if i in plane else axis for i, axis in enumerate(axes)]


def _with_coordinate(axis: Axis, coordinate: Any) -> Axis:
    values = np.asarray(coordinate)
    if values.shape != (axis.size,):
        return axis
    if axis.type == "channel" or values.dtype.kind in "OSU":
        return replace(axis, captions=tuple(map(str, values.astype(str) if values.dtype.kind == "S" else values)))
    unit = coordinate.attrs.get("units") or coordinate.attrs.get("unit")
    if values.dtype.kind in "mM":
        values, unit = (values - values[0]) / np.timedelta64(1, "s"), "second"
    if axis.size < 2:
        return axis
    values = values.astype(float)
    step = (values[-1] - values[0]) / (axis.size - 1)
    if not step or not np.allclose(values, np.linspace(values[0], values[-1], axis.size), 0, abs(step) / 10):
        return axis
    # A negative scale would flip the picture, which is shown in the order of its indices.
    origin = float(values[0]) if step > 0 else 0.0
    return replace(axis, scale=abs(float(step)), origin=origin, unit=str(unit) if unit else None)


def _by_name(axes: Sequence[Axis], values: Mapping[str, Any], argument: str) -> dict[str, Any]:
    names = [axis.name for axis in axes]
    for name in values:
        if _tidy(name) not in names:
            raise ValueError(f"{argument}= names the axis {name!r}, but the axes are {', '.join(names)}.")
    return {_tidy(name): value for name, value in values.items() if value is not None}


def _scales(axes: Sequence[Axis], scale: Any) -> dict[str, float]:
    plane = [axes[i] for i in sorted(plane_of(axes))]
    if not isinstance(scale, Mapping):
        steps = [scale, scale] if isinstance(scale, Real) else list(scale)
        choices = [axes, [a for a in axes if a.type != "channel"], [a for a in axes if a.type == "space"], plane]
        chosen = next((each for each in choices if len(each) == len(steps)), None)
        if chosen is None:
            names = ", ".join(axis.name for axis in axes)
            raise ValueError(f"scale={scale!r} does not fit the axes {names}. Give it by name, as in {{'x': 0.5}}.")
        scale = {axis.name: step for axis, step in zip(chosen, steps, strict=True)}
    scales = {name: float(step) for name, step in _by_name(axes, scale, "scale").items()}
    if not all(0 < step < math.inf for step in scales.values()):
        raise ValueError(f"Every scale should be a positive number, but they are {scales}.")
    return scales


def _with_scale(axes: list[Axis], hints: Hints, stated: Stated) -> list[Axis]:
    axes = [replace(a, scale=stated[a.name][0], unit=stated[a.name][1]) if a.name in stated else a for a in axes]
    scales = {} if hints.scale is None else _scales(axes, hints.scale)
    spatial = [axis for axis in axes if axis.type == "space"]
    units = {axis.name: "micrometer" for axis in spatial if axis.name in scales}
    if isinstance(hints.units, str):
        sized = scales or stated
        units = {axis.name: hints.units for axis in spatial if not sized or axis.name in sized}
    elif hints.units:
        units |= _by_name(axes, hints.units, "units")
    return [
        replace(
            axis,
            scale=scales.get(axis.name, axis.scale),
            origin=0.0 if axis.name in scales else axis.origin,
            unit=units.get(axis.name, axis.unit),
        )
        for axis in axes
    ]


def _with_channels(axes: list[Axis], names: tuple[str, ...] | None) -> list[Axis]:
    """An axis of no known kind holds the channels if it has names, or as many positions as there are names."""
    at = channel_axis_of(axes)
    if at is None:
        fits = [axis.size == len(names) if names else bool(axis.captions) for axis in axes]
        at = next((i for i, axis in enumerate(axes) if axis.type is None and fits[i]), None)
    if names is not None and len(names) != (1 if at is None else axes[at].size):
        sizes = ", ".join(f"{axis.name}={axis.size}" for axis in axes)
        raise ValueError(f"There are {len(names)} channel names, but the axes are {sizes}. Check axes=.")
    return [replace(a, type="channel", captions=names or a.captions) if i == at else a for i, a in enumerate(axes)]


def channel_names_in(hints: Hints) -> tuple[str, ...] | None:
    names = hints.channel_names
    return None if names is None else (names,) if isinstance(names, str) else tuple(map(str, names))


def describe_axes(data: Any, array: Array, hints: Hints, stated: Stated) -> list[Axis]:
    channels = channel_names_in(hints)
    axes = _named(array.shape, hints.axes or array.names or _conventional_names(array.shape, channels))
    if is_xarray(data):
        pairs = zip(axes, data.dims, strict=True)
        axes = [_with_coordinate(axis, data.coords[dim]) if dim in data.coords else axis for axis, dim in pairs]
    return _with_scale(_with_channels(_with_plane(axes, channels), channels), hints, stated)


def whole_factor(size: int, coarser: int) -> int | None:
    """The factor by which `size` was divided, if it is a whole number and the rest was rounded."""
    ratio = size / coarser
    guesses = (2 ** max(0, round(math.log2(ratio))), max(1, round(ratio)))
    return next((factor for factor in guesses if abs(size / factor - coarser) < 1), None)


def resampled(axis: Axis, size: int, factor: float) -> Axis:
    """The same extent from the same outer corner, in pixels that are `factor` times as large."""
    return replace(axis, size=size, scale=axis.scale * factor, origin=axis.origin + axis.scale * (factor - 1) / 2)
