import dask.array as da
import numpy as np
import pytest
import xarray as xr
import zarr
from numpy.testing import assert_allclose, assert_array_equal
from served import array, axes, channel_names, document, multiscale, noise, placement, request

from coverslip import view


@pytest.mark.parametrize("dtype", ["?", "i1", "u1", ">u2", "<i2", ">i4", "u4", "i8", ">u8", "f2", ">f4", "f8", "g"])
def test_every_type_keeps_its_values(dtype):
    data = (noise(2, 5, 600) % 50).astype(dtype)
    if data.dtype.kind in "iu":
        data[0, 0, :2] = np.iinfo(dtype).min, np.iinfo(dtype).max
    assert_array_equal(array(view(data))[:], data)


@pytest.mark.parametrize(
    "wrap",
    [
        np.asfortranarray,
        lambda data: np.repeat(data[::-1], 2, axis=2)[::-1, :, ::2],
        lambda data: da.from_array(data, chunks=(2, (7, 0, 500, 93), 50)),
        lambda data: zarr.create_array({}, data=data, chunks=(2, 200, 130), zarr_format=2),
        lambda data: zarr.create_array({}, data=data, chunks=(1, 100, 70), shards=(3, 200, 140)),
        lambda data: xr.DataArray(da.from_array(data, chunks=300)),
        lambda data: data.tolist(),
    ],
    ids=["fortran", "strided", "dask", "zarr 2", "zarr 3", "xarray", "lists"],
)
def test_every_kind_of_array_keeps_its_values(wrap):
    data = noise(3, 600, 140)
    assert_array_equal(array(view(wrap(data)))[:], data)


def test_true_is_served_as_one_whatever_byte_holds_it():
    mask = np.array([[0, 255], [1, 2]], "uint8").view(bool)
    assert request(f"{view(mask).data_url}/0/c/0/0").body == bytes([0, 1, 1, 1])


def test_masked_pixels_are_not_shown():
    assert_array_equal(array(view(np.ma.masked_equal([[1.0, 9], [2, 3]], 9)))[:], [[1, np.nan], [2, 3]])


@pytest.mark.parametrize(
    ("shape", "options", "names"),
    [
        ((8, 9), {}, "y x"),
        ((3, 8, 9), {}, "z y x"),
        ((8, 9, 3), {}, "y x s"),
        ((8, 9, 1), {}, "y x s"),
        ((8, 9, 1), {"channel_names": ["a"]}, "y x c"),
        ((2, 8, 9, 4), {}, "z y x s"),
        ((2, 5, 8, 9), {}, "c z y x"),
        ((2, 2, 2, 2, 2, 8, 9), {}, "dim_0 dim_1 t c z y x"),
        ((2, 8, 9), {"channel_names": ["a", "b"]}, "c y x"),
        ((8, 9, 2), {"channel_names": ["a", "b"]}, "y x c"),
        ((8, 9, 3), {"channel_names": ["a", "b", "c"]}, "y x c"),
        ((5, 2, 8, 9), {"channel_names": ["a", "b"]}, "z c y x"),
        ((8, 9, 3), {"axes": "XYT"}, "x y t"),
    ],
)
def test_axes_are_named_and_keep_their_order(shape, options, names):
    data = noise(*shape)
    viewer = view(data, **options)
    assert document(viewer, "0")["dimension_names"] == names.split()
    assert_array_equal(array(viewer)[:], data)


@pytest.mark.parametrize(
    ("sizes", "options", "types"),
    [
        ({"z": 5, "row": 8, "col": 9}, {}, ["space", "space", "space"]),
        ({"row": 8, "col": 9, "t": 5}, {}, ["space", "space", "time"]),
        ({"well": 5, "row": 8, "col": 9}, {}, [None, "space", "space"]),
        ({"well": 5, "z": 8, "x": 9}, {}, [None, "space", "space"]),
        ({"height": 8, "width": 9, "color": 3}, {}, ["space", "space", "channel"]),
        ({"row": 8, "col": 9, "stain": 2}, {"channel_names": ["a", "b"]}, ["space", "space", "channel"]),
        ({"row": 8, "col": 9, "marker": 2}, {}, ["space", "space", "channel"]),
    ],
)
def test_a_plane_of_other_names_than_x_and_y_is_found(sizes, options, types):
    coords = {"marker": ["CD3", "CD8"]} if "marker" in sizes else {}
    viewer = view(xr.DataArray(noise(*sizes.values()), coords, list(sizes)), labels=noise(8, 9), **options)
    assert [axis.get("type") for axis in multiscale(viewer)["axes"]] == types
    assert [sizes[name] for name in axes(viewer, "labels/labels")] == [8, 9]


@pytest.mark.parametrize(
    ("scale", "steps"),
    [(0.5, [1, 1, 0.5, 0.5]), ((2, 0.3, 0.4), [1, 2, 0.3, 0.4]), ({"Z": 2, "x": None}, [1, 2, 1, 1])],
)
def test_a_scale_goes_to_the_axes_of_space(scale, steps):
    assert placement(view(noise(2, 5, 8, 9), scale=scale))[0] == steps


def test_only_an_axis_with_a_scale_has_a_unit():
    def units(**options):
        return [axis.get("unit") for axis in multiscale(view(noise(2, 8, 9), **options))["axes"]]

    assert units() == [None, None, None]
    assert units(scale=2) == [None, "micrometer", "micrometer"]
    assert units(scale=(5, 2, 2), units="nanometer") == ["nanometer"] * 3


def test_an_xarray_brings_its_name_dimensions_and_even_coordinates():
    coords = {
        "time": np.array([0, 90], "timedelta64[s]"),
        "stain": ["DAPI", "GFP"],
        "Z": [0, 1, 5],
        "Y": [30, 20, 10, 0],
        "X": ("X", [100, 100.5, 101], {"units": "nm"}),
    }
    viewer = view(xr.DataArray(noise(2, 2, 3, 4, 3), coords, list(coords), name="Cells"))
    assert multiscale(viewer)["name"] == "Cells"
    assert axes(viewer) == ["time", "stain", "z", "y", "x"]
    assert [axis.get("unit") for axis in multiscale(viewer)["axes"]] == ["second", None, None, None, "nm"]
    assert channel_names(viewer) == ["DAPI", "GFP"]
    assert placement(viewer) == ([90, 1, 1, 10, 0.5], [0, 0, 0, 0, 100])


def test_a_scale_does_not_take_the_unit_of_the_coordinates_that_it_replaces():
    coords = {name: (name, [0, 1], {"units": "pixel"}) for name in "yx"}
    viewer = view(xr.DataArray(noise(2, 2), coords, list(coords)), scale=0.5)
    assert [axis["unit"] for axis in multiscale(viewer)["axes"]] == ["micrometer", "micrometer"]


def test_the_key_of_a_dask_array_is_no_title():
    assert multiscale(view(xr.DataArray(da.zeros((4, 4)))))["name"] == "Array"


def test_a_zarr_array_brings_its_dimension_names():
    v3 = zarr.create_array({}, data=noise(2, 8, 9), dimension_names=["t", "y", "x"])
    v2 = zarr.create_array({}, data=noise(2, 8, 9), zarr_format=2, attributes={"_ARRAY_DIMENSIONS": ["c", "y", "x"]})
    assert [axes(view(each))[0] for each in (v3, v2)] == ["t", "c"]


def test_a_list_is_a_pyramid_whose_levels_share_their_outer_corner():
    data = noise(2, 90, 100)
    viewer = view([data[:, ::3, ::3], data], scale=0.5)
    assert_array_equal(array(viewer, "1")[:], data[:, ::3, ::3])
    assert_allclose(placement(viewer, level=1), [[1, 1.5, 1.5], [0, 0.5, 0.5]])


@pytest.mark.parametrize(
    ("shape", "names"),
    [((5, 8, 9), "zyx"), ((8, 9), "yx"), ((4, 8, 9), "tyx"), ((4, 1, 5, 8, 9), "tczyx"), ((5, 4, 5), "zyx")],
)
def test_labels_take_the_axes_of_the_image_that_they_fit(shape, names):
    mask = noise(*shape)
    viewer = view(noise(4, 2, 5, 8, 9), labels=mask, scale=0.5)
    assert axes(viewer, "labels/labels") == list(names)
    assert placement(viewer, "labels/labels")[0][-1] == (0.5 if shape[-1] == 9 else 1)
    assert_array_equal(array(viewer, "labels/labels/0")[:], mask)


def test_labels_may_be_named_and_may_be_pyramids():
    mask = noise(8, 9)
    viewer = view(noise(8, 9, 3), labels={"nuclei": [mask, mask[::2, ::2]], "in/out": mask > 50})
    assert document(viewer, "labels")["attributes"]["ome"]["labels"] == ["nuclei", "in_out"]
    assert_array_equal(array(viewer, "labels/nuclei/1")[:], mask[::2, ::2])
    assert_array_equal(array(viewer, "labels/in_out/0")[:], mask > 50)


def test_a_dask_array_that_is_not_of_the_type_it_claims_is_not_cast():
    viewer = view(da.ones((4, 4), dtype="uint8").map_blocks(lambda block: block / 2, dtype="uint8"))
    assert b"says that it holds uint8, but gave float64" in request(f"{viewer.data_url}/0/c/0/0").body


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.zeros((2, 2), complex), {}, r"abs\(data\)"),
        (np.zeros((2, 2), "U1"), {}, "booleans, integers or floats"),
        (np.zeros(5), {}, r"shape is \(5,\)"),
        (np.zeros((0, 5)), {}, "empty"),
        (None, {}, "NoneType cannot be shown"),
        (xr.Dataset(), {}, "one of its arrays"),
        (zarr.group(), {}, "one of its arrays"),
        (da.ones((4, 4))[da.ones(4) > 0], {}, "compute_chunk_sizes"),
        ([noise(4, 4), noise(4, 4)], {}, "numpy.stack"),
        ([noise(3, 8, 9), noise(2, 8, 9)], {"axes": "cyx"}, "fewer channels"),
        ([noise(4, 4), np.zeros((2, 2))], {}, "one type"),
        (noise(4, 4), {"axes": "zyx"}, "one distinct name for each"),
        (noise(4, 4), {"scale": {"z": 1}}, "the axes are y, x"),
        (noise(4, 4), {"scale": (1, 2, 3)}, "does not fit"),
        (noise(4, 4), {"scale": 0}, "positive"),
        (noise(3, 8, 9), {"channel_names": ["a", "b"]}, "2 channel names"),
        (noise(8, 20), {"labels": noise(20, 8)}, "does not fit the image"),
        (noise(80, 80), {"labels": noise(70, 70)}, "does not fit the image"),
        (noise(4, 4), {"labels": np.zeros((4, 4))}, "astype"),
        ("image.tif", {"labels": noise(4, 4)}, "open it as an array"),
        (noise(4, 4), {"ui": "some"}, "minimal"),
    ],
)
def test_a_mistake_is_refused_with_its_cure(data, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        view(data, **options)
