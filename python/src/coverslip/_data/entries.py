"""What a path on the server may stand for."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Document = dict[str, Any]
#: JSON, a file on disk, bytes that are yet to be computed, or nothing.
Entry = Document | Path | Callable[[], bytes] | None


class Folder(ABC):
    @abstractmethod
    def find(self, names: Sequence[str]) -> Entry:
        """`names` are plain: none is ".." or holds a separator."""

    def forget(self) -> None:
        """Drops whatever it has computed."""
        return


def group(attributes: Document) -> Document:
    return {"zarr_format": 3, "node_type": "group", "attributes": attributes}


def collection(name: str, members: Mapping[str, str]) -> Document:
    """`members` are names by their paths."""
    images = [{"path": path, "name": caption} for path, caption in members.items()]
    return group({"collection": {"name": name, "images": images}})


@dataclass
class Branch(Folder):
    children: Mapping[str, Folder]
    document: Document | None = None

    def find(self, names: Sequence[str]) -> Entry:
        if names and names[0] in self.children:
            return self.children[names[0]].find(names[1:])
        return self.document if list(names) == ["zarr.json"] else None

    def forget(self) -> None:
        for child in self.children.values():
            child.forget()


@dataclass
class Failed(Folder):
    """What could not be opened. It says why when it is looked into."""

    error: Exception

    def find(self, names: Sequence[str]) -> Entry:
        raise self.error
