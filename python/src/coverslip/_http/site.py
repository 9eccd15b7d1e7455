"""The built site."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

PAGE_SCRIPT = _PACKAGE / "_http" / "page.js"

#: Python's own table comes from the system, which on Windows may call a script plain text.
MEDIA_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
}


def built_site() -> Path:
    """The wheel's copy; or in a clone, the folder that it is made from."""
    for folder in (_PACKAGE / "site", _PACKAGE.parent.parent.parent / "dist"):
        if (folder / "index.html").is_file():
            return folder
    raise FileNotFoundError("The site is not built. Run `npm run bundle` in the clone, then `pip install ./python`.")


def page_of(site: Path) -> bytes:
    """The viewer's own page, with our script ahead of its own."""
    script = f'<script type="module" src="./{PAGE_SCRIPT.name}"></script>'
    return (site / "index.html").read_bytes().replace(b"<script", script.encode() + b"<script", 1)
