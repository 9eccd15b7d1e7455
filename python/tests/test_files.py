import json
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
import tifffile
import zarr
from bioio import BioImage
from bioio.array_like_reader import ArrayLikeReader
from numpy.testing import assert_array_equal
from served import array, axes, channel_names, document, multiscale, noise, placement, request

from coverslip import view


def members(viewer):
    return {each["path"]: each["name"] for each in document(viewer)["attributes"]["collection"]["images"]}


def test_the_scenes_of_a_bioimage_are_a_collection_with_their_names_and_sizes(tmp_path):
    first, second = noise(2, 3, 20, 30), noise(10, 12, 3, dtype="uint8")
    with tifffile.TiffWriter(tmp_path / "a.ome.tif") as file:
        sizes = {"PhysicalSizeX": 0.25, "PhysicalSizeY": 0.5, "PhysicalSizeZ": 2}
        metadata = {"axes": "CZYX", "Name": "Stack", "Channel": {"Name": ["DAPI", "GFP"]}, **sizes}
        file.write(first, photometric="minisblack", metadata=metadata)
        file.write(second, photometric="rgb", metadata={"axes": "YXS", "Name": "Photo"})
    image = BioImage(tmp_path / "a.ome.tif")
    image.set_scene(1)
    viewer = view(image, labels=second[..., 0])
    assert image.current_scene_index == 1
    assert list(members(viewer).values()) == list(image.scenes)
    assert channel_names(viewer, "0") == ["DAPI", "GFP"]
    assert placement(viewer, "0")[0] == [1, 1, 2, 0.5, 0.25]
    assert_array_equal(array(viewer, "0/0")[0], first)
    assert_array_equal(array(viewer, "1/0")[0, 0, 0], second)
    assert axes(viewer, "1/labels/labels") == ["y", "x"]


def calibration(viewer):
    steps = zip(multiscale(viewer)["axes"], placement(viewer)[0], strict=True)
    return {axis["name"]: f"{step:g} {axis['unit']}" for axis, step in steps if "unit" in axis}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {"z": "0.2 micrometer", "y": "65 nanometer", "x": "65 nanometer"}),
        ({"scale": {"z": 3}}, {"z": "3 micrometer", "y": "65 nanometer", "x": "65 nanometer"}),
        ({"scale": 0.1}, {"z": "0.2 micrometer", "y": "0.1 micrometer", "x": "0.1 micrometer"}),
        ({"scale": 70, "units": "nm"}, {"z": "0.2 micrometer", "y": "70 nm", "x": "70 nm"}),
        ({"axes": "zctyx"}, {"y": "65 nanometer", "x": "65 nanometer"}),
    ],
)
def test_a_bioimage_keeps_its_units_and_all_that_is_not_given(tmp_path, options, expected):
    metadata = {"axes": "CZYX", "Channel": {"Name": ["DAPI", "GFP"]}, "PhysicalSizeZ": 0.2}
    metadata |= {"PhysicalSizeX": 65, "PhysicalSizeXUnit": "nm", "PhysicalSizeY": 65, "PhysicalSizeYUnit": "nm"}
    tifffile.imwrite(tmp_path / "a.ome.tif", noise(2, 5, 8, 9), metadata=metadata)
    viewer = view(BioImage(tmp_path / "a.ome.tif"), **options)
    assert calibration(viewer) == expected
    assert channel_names(viewer) == ["DAPI", "GFP"]


@pytest.mark.parametrize(
    ("step", "unit", "expected"),
    [
        (4, {"unit": "nanometer"}, {"y": "4 nanometer", "x": "4 nanometer"}),
        (1, {"unit": "micrometer"}, {"y": "1 micrometer", "x": "1 micrometer"}),
        (1, {}, {}),
    ],
)
def test_a_bioimage_of_ome_zarr_brings_its_levels_and_units_and_stays_at_its_level(tmp_path, step, unit, expected):
    named = [{"name": "t", "type": "time", "unit": "minute"}, *({"name": n, "type": "space", **unit} for n in "yx")]
    datasets = [
        {"path": str(by), "coordinateTransformations": [{"type": "scale", "scale": [5, step * by, step * by]}]}
        for by in (1, 2)
    ]
    ome = {"version": "0.5", "multiscales": [{"axes": named, "datasets": datasets}]}
    group = zarr.create_group(tmp_path / "a.ome.zarr", attributes={"ome": ome})
    for by in (1, 2):
        group.create_array(str(by), data=noise(2, 8 // by, 12 // by))
    image = BioImage(tmp_path / "a.ome.zarr")
    image.set_resolution_level(1)
    viewer = view(image)
    assert calibration(viewer) == {"t": "5 minute", **expected}
    assert_array_equal(array(viewer, "1")[:, 0, 0], noise(2, 4, 6))
    assert image.current_resolution_level == 1


def test_a_reader_of_bioio_may_lack_axes():
    assert axes(view(ArrayLikeReader(noise(8, 9, 3), dim_order="YXS"))) == ["y", "x", "s"]


def test_a_scene_that_cannot_be_read_fails_alone():
    class Damaged(BioImage):
        @property
        def dask_data(self):
            if self.current_scene_index == 1:
                raise OSError("truncated")
            return super().dask_data

    viewer = view(Damaged([noise(4, 5), noise(6, 7)]))
    assert_array_equal(array(viewer, "0/0")[0, 0, 0], noise(4, 5))
    assert "OSError: truncated" in json.loads(request(f"{viewer.data_url}/1/zarr.json").body)["detail"]


def test_a_bioimage_of_one_scene_is_an_image():
    viewer = view(
        BioImage(noise(2, 4, 5), dim_order="CYX"), channel_names=["a", "b"], scale=3, labels=BioImage(noise(4, 5))
    )
    assert_array_equal(array(viewer, "labels/labels/0")[0, 0, 0], noise(4, 5))
    assert channel_names(viewer) == ["a", "b"]
    assert placement(viewer)[0] == [1, 1, 1, 3, 3]


@pytest.mark.parametrize(
    ("asked", "status", "body"),
    [("2-4", 206, b"234"), ("8-", 206, b"89"), ("-3", 206, b"789"), ("-30", 206, b"0123456789"), ("10-", 416, b"")],
)
def test_a_file_is_served_by_ranges(tmp_path, asked, status, body):
    (tmp_path / "50% µ #1.nd2").write_bytes(b"0123456789")
    response = request(view(tmp_path / "50% µ #1.nd2").data_url, Range=f"bytes={asked}")
    assert (response.status, response.body) == (status, body)


def test_only_what_was_given_is_served(tmp_path):
    store = tmp_path / "a.zarr"
    zarr.create_array(store, data=noise(4, 4), zarr_format=2)
    (tmp_path / "private.txt").write_text("private")
    (store / "link").symlink_to(tmp_path / "private.txt")
    url = view(store / ".zarray").data_url
    response = request(f"{url}/.zarray")
    assert json.loads(response.body)["shape"] == [4, 4]
    assert response.getheader("Content-Security-Policy") == "sandbox"
    for path in ("/../private.txt", "/%2e%2e/private.txt", "/..%2Fprivate.txt", "", "/", "/%00"):
        assert request(url + path).status == 404
    assert request(url.replace("a.zarr", "private.txt")).status == 404
    assert b"leads out of a.zarr" in request(f"{url}/link").body


@pytest.mark.parametrize("options", [{}, {"bigtiff": True, "byteorder": ">"}])
def test_an_ome_tiff_brings_its_other_files_and_counts_once(tmp_path, options):
    xml = '<OME><UUID FileName="a.ome.tif"/><UUID FileName="b&amp;c.ome.tif"/><UUID FileName="../d.tif"/></OME>'
    folder = tmp_path / "day"
    folder.mkdir()
    for name in ("a.ome.tif", "b&c.ome.tif", "../d.tif"):
        tifffile.imwrite(folder / name, noise(2, 2), description=xml, metadata=None, **options)
    for name in ("t10.tif", "t9.tif", ".hidden.tif"):
        tifffile.imwrite(folder / name, noise(2, 2))
    zarr.create_array(folder / "more" / "z.zarr", data=np.ones((2, 2)))
    url = view(folder / "a.ome.tif").data_url
    assert [request(url.replace("a.ome", name)).status for name in ("b%26c.ome", "t9", "d")] == [200, 404, 404]
    assert list(members(view(folder))) == ["a.ome.tif", "more/z.zarr", "t9.tif", "t10.tif"]
    assert view(folder / "more").data_url.endswith("/more/z.zarr")


def test_a_zarr_group_on_disk_stands_for_its_path(tmp_path):
    group = zarr.create_group(tmp_path / "a.zarr").create_group("B", attributes={"well": {}})
    assert document(view(group))["attributes"] == {"well": {}}


def test_urls_are_passed_on_as_they_are():
    urls = ["https://data.test/a b.zarr?sig=1&v=%2B", "s3://bucket/b.zarr"]
    assert parse_qs(urlsplit(view(urls).url).query) == {"source": urls}


def test_a_path_with_nothing_to_show_is_refused(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.tif does not exist"):
        view(str(tmp_path / "absent.tif"))
    with pytest.raises(FileNotFoundError, match="No image was found"):
        view(tmp_path)
