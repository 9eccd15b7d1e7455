"""The levels that are served of a pyramid: those that were given, and coarser ones that are made when asked for."""

import math
from collections.abc import Sequence

import numpy as np

from .arrays import Array, Pixels, Region, Shape
from .axes import Axis, plane_of, resampled, whole_factor
from .blocks import Blocks
from .shrink import Pieces, average, pick

_TILE_SIDE = 512
#: Levels are added until a plane is no larger than this.
_COARSEST_SIDE = 1024
#: A tile of any level is made from about this much of a chunked array. So the tiles of coarse levels are small and
#: many, and the viewer, which goes by their number, does not take a look at the whole image for cheap.
_FOOTPRINT_SIDE = 1024
_LEAST_TILE_SIDE = 8
#: Without chunks, pixels are skipped where a tile would be made from more than this.
_SAMPLED_SIDE = 4096
#: A plane that costs more to compute is not opened whole.
_COSTLY_BYTES, _COSTLY_CHUNKS = 2**30, 4096


def _footprint(chunks: Shape) -> int:
    return max(chunks) * max(1, round(_FOOTPRINT_SIDE / max(chunks)))


def _tile_side(chunks: Shape | None, factor: int) -> int:
    if chunks is None:
        return _TILE_SIDE
    if factor == 1:
        return max(chunks) if 128 <= max(chunks) <= 1024 else _TILE_SIDE
    return min(_TILE_SIDE, math.ceil(_footprint(chunks) / factor))


def _next_factor(factor: int, array: Array, plane: tuple[int, int]) -> int:
    """Twice the last, or a little more if that keeps tiles from straddling chunks."""
    footprint = math.gcd(*(_footprint(array.chunks[i]) for i in plane)) if array.chunks else 0
    return next((each for each in range(2 * factor, 3 * factor) if footprint % each == 0), 2 * factor)


class Level:
    """An array with its plane shrunk by `factor`, in tiles."""

    def __init__(self, array: Array, axes: Sequence[Axis], factor: int, is_labels: bool) -> None:
        self.array = array
        self._plane = plane = plane_of(axes)
        self._factors = tuple(factor if i in plane else 1 for i in range(len(axes)))
        self._blocks = array.chunks and Blocks(array, array.chunks, plane)
        # A costly plane opens at full resolution, with the contrast of a coarse level, which a mean would narrow.
        self._is_averaged = factor > 1 and not (is_labels or array.dtype.kind == "b" or self.is_costly)
        self.axes = [resampled(a, math.ceil(a.size / by), by) for a, by in zip(axes, self._factors, strict=True)]
        self.tile = tuple(
            min(axis.size, _tile_side(array.chunks[i] if array.chunks else None, factor))
            if i in plane
            # The samples of a pixel lie side by side, and are shown together.
            else (axis.size if axis.is_samples and i > max(plane) else 1)
            for i, axis in enumerate(self.axes)
        )

    @property
    def can_shrink(self) -> bool:
        sides = [(self.axes[i].size, self.tile[i]) for i in self._plane]
        return any(size > _COARSEST_SIDE and tile > _LEAST_TILE_SIDE for size, tile in sides)

    @property
    def is_costly(self) -> bool:
        """Whether a whole plane takes long to compute."""
        if not (chunks := self.array.chunks):
            return False
        pixels = math.prod(sum(sizes) if i in self._plane else max(sizes) for i, sizes in enumerate(chunks))
        count = math.prod(len(chunks[i]) for i in self._plane)
        return count > _COSTLY_CHUNKS or (count > 16 and pixels * self.array.dtype.itemsize > _COSTLY_BYTES)

    def has(self, index: Shape) -> bool:
        return len(index) == len(self.tile) and all(
            at * side < axis.size for at, side, axis in zip(index, self.tile, self.axes, strict=True)
        )

    def read(self, index: Shape) -> Pixels:
        """A tile at the edge is padded, as Zarr has it."""
        region = tuple(
            slice(at * side * factor, min((at + 1) * side * factor, size))
            for at, side, factor, size in zip(index, self.tile, self._factors, self.array.shape, strict=True)
        )
        shape = tuple(len(range(span.start, span.stop, by)) for span, by in zip(region, self._factors, strict=True))
        pieces, factors = self._pieces(region)
        pixels = (average if self._is_averaged else pick)(pieces, factors, shape, self.array.dtype)
        return np.pad(pixels, [(0, side - size) for side, size in zip(self.tile, shape, strict=True)])

    def _pieces(self, region: Region) -> tuple[Pieces, Shape]:
        """The pixels that a tile is made from, and how much these are still to be shrunk."""
        if self._blocks:
            return self._blocks.pieces(region), self._factors
        left = tuple(min(by, _SAMPLED_SIDE // _TILE_SIDE if self._is_averaged else 1) for by in self._factors)
        spans = zip(region, self._factors, left, strict=True)
        sampled = tuple(slice(span.start, span.stop, factor // rest) for span, factor, rest in spans)
        return [((0,) * len(region), self.array.read(sampled))], left


def levels_of(pyramid: Sequence[Array], axes: Sequence[Axis], is_labels: bool) -> list[Level]:
    levels = []
    for array in pyramid:
        sizes = list(zip(axes, array.shape, strict=True))
        if any(axis.type == "channel" and size != axis.size for axis, size in sizes):
            raise ValueError(
                f"A list is shown as a pyramid, but {array.shape} has fewer channels than {pyramid[0].shape}. "
                "To show all their channels, join them with numpy.concatenate."
            )
        placed = [resampled(axis, size, whole_factor(axis.size, size) or axis.size / size) for axis, size in sizes]
        levels.append(Level(array, placed, 1, is_labels))
    factor = 1
    while levels[-1].can_shrink:
        factor = _next_factor(factor, pyramid[-1], plane_of(axes))
        levels.append(Level(pyramid[-1], placed, factor, is_labels))
    return levels
