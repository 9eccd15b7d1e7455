"""Lays a label image over an image: which of the image's axes it has, and at what scale."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from .arrays import Array
from .axes import Axis, plane_of, resampled, whole_factor


def _candidates(host: Sequence[Axis], labels: Array) -> Iterator[Sequence[Axis]]:
    """The sets of the image's axes that the labels may have, the likeliest first."""
    by_name = {axis.name.lower(): axis for axis in host}
    if labels.names and all(name.lower() in by_name for name in labels.names):
        yield [by_name[name.lower()] for name in labels.names]
        return
    plane = plane_of(host)
    others = sorted((i for i in range(len(host)) if i not in plane), key=lambda i: (host[i].type == "channel", -i))
    for chosen in combinations(others, len(labels.shape) - 2):
        yield [host[i] for i in sorted((*chosen, *plane))]


def axes_of_labels(host: Sequence[Axis], labels: Array, name: str) -> list[Axis]:
    plane = {host[i].name for i in plane_of(host)}
    for axes in _candidates(host, labels):
        pairs = list(zip(axes, labels.shape, strict=True))
        # Labels that are smaller in any other way are more likely a crop, which would be drawn in the wrong place.
        factors = [whole_factor(axis.size, size) for axis, size in pairs if axis.name in plane]
        others_fit = all(a.name in plane or size == a.size or (size == 1 and a.type == "channel") for a, size in pairs)
        if others_fit and len(factors) == 2 and factors[0] and factors[0] == factors[1]:
            return [resampled(axis, size, factors[0] if axis.name in plane else 1) for axis, size in pairs]
    sizes = ", ".join(f"{axis.name}={axis.size}" for axis in host)
    raise ValueError(f"The shape of {name!r}, {labels.shape}, does not fit the image, which has {sizes}.")
