"""Coarser pixels from finer ones, which may come in pieces that lie on no grid."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .arrays import Pixels, Region, Shape

#: Each with the position of its first pixel.
Pieces = Iterable[tuple[Shape, Pixels]]


def _placed(corner: Iterable[int], shape: Shape) -> Region:
    return tuple(slice(start, start + size) for start, size in zip(corner, shape, strict=True))


def pick(pieces: Pieces, factors: Shape, shape: Shape, dtype: np.dtype[Any]) -> Pixels:
    """The first of every `factors` pixels, so that no new value is made."""
    result = np.zeros(shape, dtype)
    for corner, pixels in pieces:
        pairs = list(zip(corner, factors, strict=True))
        picked = pixels[tuple(slice(-start % factor, None, factor) for start, factor in pairs)]
        result[_placed((-(-start // factor) for start, factor in pairs), picked.shape)] = picked
    return result


def _phases(start: int, length: int, factor: int) -> Iterator[tuple[slice, slice]]:
    """For every offset within a group of pixels: the groups that have it, and their pixels at that offset."""
    for offset in range(min(factor, length)):
        first = (start % factor + offset) // factor
        yield slice(first, first + len(range(offset, length, factor))), slice(offset, None, factor)


def _sums(pixels: Pixels, corner: Shape, factors: Shape) -> Pixels:
    for axis, (start, factor) in enumerate(zip(corner, factors, strict=True)):
        if factor > 1:
            shape, before = list(pixels.shape), (slice(None),) * axis
            shape[axis] = -(-(start % factor + shape[axis]) // factor)
            sums = np.zeros(shape)
            for groups, members in _phases(start, pixels.shape[axis], factor):
                sums[(*before, groups)] += pixels[(*before, members)]
            pixels = sums
    return pixels


def _counts(shape: Shape, corner: Shape, factors: Shape) -> Pixels:
    counts = np.ones(())
    for size, start, factor in zip(shape, corner, factors, strict=True):
        counts = np.multiply.outer(counts, _sums(np.ones(size), (start,), (factor,)))
    return counts


def average(pieces: Pieces, factors: Shape, shape: Shape, dtype: np.dtype[Any]) -> Pixels:
    """The mean of every `factors` pixels. NaN counts for nothing, or a few would blank a whole overview."""
    sums, counts = np.zeros(shape), np.zeros(shape)
    with np.errstate(invalid="ignore", over="ignore"):
        for corner, pixels in pieces:
            if dtype.kind == "f" and (absent := np.isnan(pixels)).any():
                pixels, count = np.where(absent, 0, pixels), _sums(~absent, corner, factors)
            else:
                count = _counts(pixels.shape, corner, factors)
            place = _placed((start // factor for start, factor in zip(corner, factors, strict=True)), count.shape)
            sums[place] += _sums(pixels, corner, factors)
            counts[place] += count
        means = sums / counts
    if dtype.kind != "f":
        # The greatest 64-bit integers round up to a float that is out of their range.
        means = np.rint(np.minimum(means, np.nextafter(float(np.iinfo(dtype).max), 0)))
    return means.astype(dtype)
