"""One form for NumPy, Dask, Zarr and xarray arrays. They are told by their attributes, so none is imported."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
Region = tuple[slice, ...]
Shape = tuple[int, ...]

MOST_AXES = 32


@dataclass(frozen=True, eq=False)
class Array:
    source: Any
    shape: Shape
    #: The type that is served, which is little-endian.
    dtype: np.dtype[Any]
    #: The sizes of the chunks along each axis, if reading a pixel costs its whole chunk.
    chunks: tuple[Shape, ...] | None
    names: tuple[str, ...] | None

    def read(self, region: Region) -> Pixels:
        part = self.source[region]
        if hasattr(part, "compute"):
            part = part.compute()
        if isinstance(part, np.ma.MaskedArray):
            part = np.where(np.ma.getmaskarray(part), np.nan if self.dtype.kind == "f" else 0, part.data)
        pixels = np.asarray(part)
        wanted = tuple(len(range(*span.indices(size))) for span, size in zip(region, self.shape, strict=True))
        if pixels.shape != wanted:
            raise ValueError(f"A part of the array that should have the shape {wanted} has {pixels.shape}.")
        # Dask takes the type that it is told on trust, and a cast to that would show other values than were computed.
        if not np.can_cast(pixels.dtype, self.dtype, "same_kind" if self.dtype.kind == "f" else "safe"):
            with np.errstate(invalid="ignore"):
                if not np.array_equal(pixels.astype(self.dtype), pixels):
                    raise TypeError(f"The array says that it holds {self.dtype}, but gave {pixels.dtype}.")
        pixels = pixels.astype(self.dtype, copy=False)
        # To NumPy any byte but 0 is true, and Pillow's masks have 255. Zarr has only 1.
        return pixels.view(np.uint8) != 0 if self.dtype.kind == "b" else pixels


def is_xarray(data: Any) -> bool:
    return hasattr(data, "coords") and hasattr(data, "variable")


def _served_type(dtype: np.dtype[Any]) -> np.dtype[Any]:
    if dtype.kind == "c":
        raise TypeError("Complex numbers cannot be shown. View abs(data), data.real or numpy.angle(data).")
    if dtype.kind not in "biuf":
        raise TypeError(f"An array of {dtype} cannot be shown. It should hold booleans, integers or floats.")
    return np.dtype(f"<{dtype.kind}{min(dtype.itemsize, 8)}")


def _chunks_of(data: Any, shape: Shape) -> tuple[Shape, ...] | None:
    chunks = getattr(data, "chunks", None)
    if chunks is None and hasattr(data, "encoding"):
        # An xarray that is read lazily without Dask.
        chunks = data.encoding.get("chunks") or data.encoding.get("chunksizes")
    if not isinstance(chunks, tuple | list) or len(chunks) != len(shape):
        return None
    return tuple(
        tuple(int(each) for each in sizes if each)
        if isinstance(sizes, Sequence)
        else tuple(min(int(sizes), length - start) for start in range(0, length, sizes))
        for sizes, length in zip(chunks, shape, strict=True)
    )


def _names_of(data: Any) -> tuple[str, ...] | None:
    if is_xarray(data):
        names = tuple(map(str, data.dims))
        return None if all(name.startswith("dim_") for name in names) else names
    stored = getattr(getattr(data, "metadata", None), "dimension_names", None)
    stored = stored or getattr(data, "attrs", {}).get("_ARRAY_DIMENSIONS")
    return tuple(map(str, stored)) if stored is not None and len(stored) == len(data.shape) and all(stored) else None


def _is_lazy(data: Any) -> bool:
    return hasattr(data, "shape") and hasattr(data, "__getitem__") and isinstance(getattr(data, "dtype", 0), np.dtype)


def as_array(data: Any) -> Array:
    """Reads no pixel of anything that has a `shape`, a NumPy `dtype` and slicing."""
    if not _is_lazy(data):
        kind = type(data).__name__
        if hasattr(data, "keys"):
            raise TypeError(f"A {kind} cannot be shown. Give one of its arrays, or its path.")
        if not (isinstance(data, list | tuple) or hasattr(data, "__array__") or hasattr(data, "__array_interface__")):
            raise TypeError(f"A {kind} cannot be shown as an array.")
        data = np.asarray(data)
    dtype = _served_type(data.dtype)
    if any(np.isnan(size) for size in data.shape):
        raise ValueError("The array's shape is unknown. Call its compute_chunk_sizes() first.")
    shape = tuple(map(int, data.shape))
    if not 2 <= len(shape) <= MOST_AXES or 0 in shape:
        raise ValueError(f"An image needs 2 to {MOST_AXES} axes, none of them empty, but the shape is {shape}.")
    # An xarray's variable is sliced without its coordinates, and stays lazy whatever is behind it.
    source = data.variable if is_xarray(data) else data
    return Array(source, shape, dtype, _chunks_of(data, shape), _names_of(data))


def levels_in(data: Any) -> list[Any]:
    """A list of arrays is a pyramid, which is put in order from fine to coarse. Anything else is its only level."""
    if isinstance(data, list | tuple) and data and all(len(getattr(each, "shape", ())) >= 2 for each in data):
        return sorted(data, key=lambda level: -np.prod(level.shape, dtype=float))
    return [data]


def as_pyramid(data: Any) -> list[Array]:
    arrays = [as_array(level) for level in levels_in(data)]
    for finer, coarser in pairwise(arrays):
        if (
            finer.shape == coarser.shape
            or len(finer.shape) != len(coarser.shape)
            or np.less(finer.shape, coarser.shape).any()
        ):
            raise ValueError(
                f"A list is shown as a pyramid, but {coarser.shape} is no coarser level of {finer.shape}. "
                "To show arrays as channels or slices, join them with numpy.stack."
            )
        if finer.dtype != coarser.dtype:
            raise TypeError(
                f"The levels of a pyramid should have one type, but have {finer.dtype} and {coarser.dtype}."
            )
    return arrays
