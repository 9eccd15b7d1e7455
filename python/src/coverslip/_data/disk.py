"""A file or a folder on disk, which the viewer reads for itself."""

import logging
import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path

from .companions import companions_of
from .entries import Entry, Folder, collection

_ZARR_FILES = ("zarr.json", ".zattrs", ".zarray", ".zgroup", ".zmetadata")
_IMAGE_FILE = re.compile(
    r"\.(zip|ozx|tiff?|tf[28]|btf|qptiff|svs|lsm|stk|ome|nd2|lif|czi|dv|r3d|mrcs?|rec|st|ali|ccp4|a?png|jpe?g|jfif|gif|webp|jpkl)$",
    re.IGNORECASE,
)
_MOST_IMAGES, _MOST_FOLDERS = 100_000, 20_000

_log = logging.getLogger("coverslip")


def _is_zarr(folder: Path) -> bool:
    return any(os.path.exists(folder / name) for name in _ZARR_FILES)


def _naturally(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.lower())]


def _images_in(root: Path) -> Iterator[Path]:
    """Files that make up one image count once, as their companion file if they have one."""
    parts: set[Path] = set()
    for top, folders, files in islice(os.walk(root), _MOST_FOLDERS):
        shown = sorted((name for name in folders if not name.startswith((".", "__MACOSX"))), key=_naturally)
        folders[:] = [name for name in shown if not _is_zarr(Path(top, name))]
        yield from (Path(top, name) for name in shown if name not in folders)
        for name in sorted(files, key=lambda name: (not name.endswith(".ome"), _naturally(name))):
            if _IMAGE_FILE.search(name) and not name.startswith(".") and Path(top, name) not in parts:
                parts |= companions_of(Path(top, name))
                yield Path(top, name)


class Share(Folder):
    """Stands for the folder above a path, of which only that path and its companions are served."""

    def __init__(self, given: Path) -> None:
        named = Path(os.path.abspath(given.expanduser()))
        target = named.parent if named.name in _ZARR_FILES else named
        archive = next((each for each in target.parents if each.suffix in (".zip", ".ozx") and each.is_file()), None)
        self._path = archive or target
        if not self._path.exists():
            raise FileNotFoundError(f"{given} does not exist.")
        self._real = self._path.resolve()
        self._has_warned = False
        self._is_collection = self._path.is_dir() and not _is_zarr(self._path)
        if self._is_collection:
            first = list(islice(_images_in(self._path), 2))
            if not first:
                raise FileNotFoundError(f"No image was found in {given}.")
            target = target if len(first) > 1 else first[0]
        #: The names that lead to what is opened.
        self.opening = target.relative_to(self._path.parent).parts

    @cached_property
    def _companions(self) -> set[Path]:
        return companions_of(self._path)

    def find(self, names: Sequence[str]) -> Entry:
        path = self._path.parent.joinpath(*names)
        if self._is_collection and path == self._path / "zarr.json":
            found = [each.relative_to(self._path).as_posix() for each in islice(_images_in(self._path), _MOST_IMAGES)]
            return collection(self._path.name, {each: each for each in sorted(found, key=_naturally)})
        if path.is_relative_to(self._path):
            root = self._real
        elif path in self._companions:
            root = self._path.parent.resolve().joinpath(*names)
        else:
            return None
        real = Path(os.path.realpath(path))
        if real.is_relative_to(root):
            return real
        if not self._has_warned:
            _log.warning(
                "%s leads to %s, which was not given. It is not served, nor is any other such link.", path, real
            )
        self._has_warned = True
        raise PermissionError(f"{path.name} is a link that leads out of {self._path.name}, and is not served.")
