"""Who is answered, and for what."""

import os
import re
from urllib.parse import unquote

# Windows also parts a path at "\", and names streams with ":".
_NOT_PLAIN = re.compile(r"^\.{0,2}$|[/\0]" + (r"|[\\:]|^[. ]+$" if os.name == "nt" else ""))


def is_loopback(host: str) -> bool:
    """
    A stranger's page can point a name of its own at this machine, and so become of one origin with the server. It
    cannot do that with these. The port does not count, as a tunnel may change it.
    """
    return re.fullmatch(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?", host, re.IGNORECASE) is not None


def names_in(target: str) -> list[str] | None:
    """The names in a request's path, or `None` if one is not plain. A path that ends in "/" ends in an empty name."""
    names = [unquote(name) for name in target.partition("?")[0].split("/")[1:]]
    checked = names[:-1] if names[-1:] == [""] else names
    return None if not checked or any(_NOT_PLAIN.search(name) for name in checked) else names
