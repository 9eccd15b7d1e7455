"""Reads a chunked array a block at a time, so that the tiles and slices cut from one chunk compute it only once."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, product

import numpy as np

from .arrays import Array, Pixels, Region, Shape
from .cache import CACHE

#: Smaller chunks are read together, since each read has a cost of its own.
_LEAST_SIDE = 128
#: A deeper chunk is kept as slabs, and a wider one as squares, so that the blocks of several channels fit in the cache.
_SLAB_BYTES = 2**27
_PLANE_BYTES = 2**29
_SQUARE_SIDE = 4096


def _edges(chunks: Shape, least: int, most: int) -> list[int]:
    edges, length = [0], sum(chunks)
    for size, end in zip(chunks, accumulate(chunks), strict=True):
        edges += range(end - size + most, end, most)
        if end - edges[-1] >= least or end == length:
            edges.append(end)
    return edges


class Blocks:
    def __init__(self, array: Array, chunks: tuple[Shape, ...], plane: tuple[int, int]) -> None:
        self._array = array
        most = [max(sizes) for sizes in chunks]
        if math.prod(most[i] for i in plane) * array.dtype.itemsize > _PLANE_BYTES:
            most = [min(size, _SQUARE_SIDE) if i in plane else size for i, size in enumerate(most)]
        for i in (i for i in range(len(most)) if i not in plane):
            most[i] = math.ceil(most[i] / math.ceil(math.prod(most) * array.dtype.itemsize / _SLAB_BYTES))
        self._edges = [_edges(sizes, _LEAST_SIDE if i in plane else 1, most[i]) for i, sizes in enumerate(chunks)]

    def pieces(self, region: Region) -> Iterator[tuple[Shape, Pixels]]:
        """The parts of a region, each with the position of its first pixel in that region."""
        spans = (
            range(bisect_right(edges, span.start) - 1, bisect_left(edges, span.stop))
            for edges, span in zip(self._edges, region, strict=True)
        )
        for index in product(*spans):
            starts = [edges[i] for edges, i in zip(self._edges, index, strict=True)]
            pairs = list(zip(region, starts, strict=True))
            within = tuple(slice(max(0, span.start - start), span.stop - start) for span, start in pairs)
            yield tuple(max(0, start - span.start) for span, start in pairs), self._block(index)[within]

    def _block(self, index: Shape) -> Pixels:
        region = tuple(slice(edges[i], edges[i + 1]) for edges, i in zip(self._edges, index, strict=True))
        # A view would keep all of the chunk that it was cut from.
        return CACHE.get((self._array, index), lambda: np.require(self._array.read(region), requirements="O"))
