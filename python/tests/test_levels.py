import json
from urllib.parse import unquote, urlsplit

import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from served import array, counted, multiscale, noise, placement, request

from coverslip import view
from coverslip._data import blocks
from coverslip._data.cache import Cache

KINDS = pytest.mark.parametrize(
    "wrap", [np.asarray, lambda data: da.from_array(data, chunks=(5, 333))], ids=["numpy", "dask"]
)


@KINDS
def test_a_coarser_level_is_the_mean_also_at_a_ragged_edge_and_around_nan(wrap):
    data = noise(11, 2101, dtype="float32")
    data[0, 0] = np.nan
    padded = np.pad(data, [(0, 1), (0, 3)], constant_values=np.nan)
    viewer = view(wrap(data))
    assert_allclose(array(viewer, "2")[:], np.nanmean(padded.reshape(3, 4, 526, 4), axis=(1, 3)), 1e-6)
    assert placement(viewer, level=2) == ([4, 4], [1.5, 1.5])


@pytest.mark.parametrize("dtype", ["uint8", "int16", "int64", "uint64"])
def test_the_mean_of_the_greatest_integer_does_not_overflow(dtype):
    most = np.iinfo(dtype).max
    assert_allclose(array(view(np.full((4, 1100), most, dtype)), "1")[:], float(most))


@KINDS
def test_labels_are_never_averaged(wrap):
    mask = noise(11, 2101, dtype="uint64") + np.uint64(2**60)
    assert_array_equal(array(view(noise(11, 2101), labels=wrap(mask)), "labels/labels/2")[:], mask[::4, ::4])


def test_a_pyramid_that_ends_too_large_is_continued():
    data = noise(9, 6000)
    viewer = view([data, data[::3, ::3]])
    assert [placement(viewer, level=i)[0][1] for i in range(len(multiscale(viewer)["datasets"]))] == [1, 3, 6]


def test_an_overview_of_a_vast_array_without_chunks_reads_a_sample():
    viewer = view(np.broadcast_to(np.uint8(9), (10**6, 10**6)))
    assert_array_equal(array(viewer, "10")[:8, :8], 9)


def test_only_the_chunks_under_a_tile_are_computed_and_each_only_once():
    data, computed = counted((40, 8192, 8192), (8, 1024, 1024))
    viewer = view(data)
    levels = [array(viewer, str(i)) for i in range(4)]
    assert computed == []
    assert [levels[0][z, 1100, 5000] for z in (8, 9, 15)] == [7, 7, 7]
    assert levels[3][12, 1100 // 8, 5000 // 8] == 7
    assert computed == [(1, 1, 4)]


def test_a_chunk_too_large_to_keep_is_cut(monkeypatch):
    for name, value in {"_SLAB_BYTES": 200_000, "_PLANE_BYTES": 100_000, "_SQUARE_SIDE": 200}.items():
        monkeypatch.setattr(blocks, name, value)
    data = noise(5, 300, 450)
    assert_array_equal(array(view(da.from_array(data, chunks=-1)))[:], data)


def test_a_costly_plane_opens_on_its_middle():
    def first_view(side, **options):
        return json.loads(unquote(urlsplit(view(counted((side, side), 1000)[0], **options).url).fragment) or "{}")

    assert first_view(10_000) == {}
    assert first_view(100_000, scale=2) == {"camera": {"center": [99_999, 99_999], "size": [2048, 2048]}}
    assert first_view(100_000, view={"camera": None}) == {"camera": None}


def test_the_coarsest_level_of_a_costly_plane_keeps_its_contrast_and_costs_a_chunk_to_a_tile():
    data, computed = counted((100_000, 100_000), 1000)
    viewer = view(data.map_blocks(lambda block: block * (np.arange(1000) % 3 == 0), meta=np.empty(0, "uint8")))
    coarsest = array(viewer, str(len(multiscale(viewer)["datasets"]) - 1))
    assert set(coarsest.blocks[70, 31].ravel()) == {0, 7}
    assert computed == [(70, 31)]


def test_loading_the_page_again_reads_the_array_again():
    data, computed = counted((8, 8), 8)
    viewer = view(data)
    array(viewer)[:]
    request(viewer.url)
    array(viewer)[:]
    assert computed == [(0, 0), (0, 0)]


def test_the_cache_drops_what_was_used_longest_ago():
    cache, made = Cache(budget=20), []
    for key in "abacab":
        cache.get((cache, key), lambda key=key: made.append(key) or np.zeros(10, "uint8"))
    assert made == list("abcb")
