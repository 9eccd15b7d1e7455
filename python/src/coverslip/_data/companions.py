"""The other files of a multi-file OME-TIFF."""

import html
import re
import struct
from pathlib import Path

_OME_XML = re.compile(r"\.ome(\.xml)?$", re.IGNORECASE)
_TIFF = re.compile(r"\.(tiff?|tf[28]|btf)$", re.IGNORECASE)
_DESCRIPTION_TAG = 270
_MOST_BYTES = 2**28


def _description(path: Path) -> bytes:
    with path.open("rb") as file:
        if _OME_XML.search(path.name):
            return file.read(_MOST_BYTES)
        header = file.read(16)
        order = "<" if header.startswith(b"II") else ">"
        is_big = struct.unpack_from(f"{order}H", header, 2)[0] == 43
        word, count = ("Q", "Q") if is_big else ("I", "H")
        file.seek(struct.unpack_from(order + word, header, 8 if is_big else 4)[0])
        entry = struct.Struct(f"{order}HH{word}{word}")
        for _ in range(struct.unpack(order + count, file.read(struct.calcsize(count)))[0]):
            tag, _type, length, offset = entry.unpack(file.read(entry.size))
            if tag == _DESCRIPTION_TAG:
                file.seek(offset)
                return file.read(min(length, _MOST_BYTES))
    return b""


def _named_in(path: Path, attribute: str) -> list[Path]:
    """What a file says is not trusted: it can name only what lies in or under its own folder, and is not hidden."""
    try:
        xml = _description(path).decode("utf-8", "replace")
    except (OSError, ValueError, OverflowError, struct.error):
        return []
    values = {html.unescape(value) for _, value in re.findall(rf"""\s{attribute}\s*=\s*(["'])(.*?)\1""", xml)}
    paths = (re.split(r"[\\/]", re.sub(r"^\.[\\/]", "", value)) for value in sorted(values) if _may_be_part(value))
    return [path.parent.joinpath(*names) for names in paths if all(re.fullmatch(r"[^.:\0][^:\0]*", n) for n in names)]


def _may_be_part(name: str) -> bool:
    return bool(_TIFF.search(name) or _OME_XML.search(name))


def companions_of(path: Path) -> set[Path]:
    if not _may_be_part(path.name):
        return set()
    [master, *_] = _named_in(path, "MetadataFile") or [path]
    parts = _named_in(master, "FileName")
    # A lone file names itself, but perhaps by a name that it no longer has.
    return set() if master == path and _TIFF.search(path.name) and len(parts) < 2 else {master, *parts}
