"""How a browser on another machine reaches a port of this one: through jupyter-server-proxy."""

import os
from importlib.util import find_spec
from urllib.parse import urlsplit

#: A kernel cannot tell where the browser is.
REMOTE_ADVICE = "If Jupyter runs on another machine, install jupyter-server-proxy and give proxy=True."


def proxy_template(given: str | bool | None) -> str | None:
    """The address of a port, with "{port}" in it; `None` where the browser is on this machine."""
    environment = os.environ
    if given is None:
        given = environment.get("COVERSLIP_PROXY") or "JUPYTERHUB_SERVICE_PREFIX" in environment
    if given is False:
        return None
    if given is True:
        # Without a public address this is only a path, which the notebook's page completes.
        public = urlsplit(environment.get("JUPYTERHUB_PUBLIC_URL", ""))
        origin = f"{public.scheme}://{public.netloc}" if public.netloc else ""
        return f"{origin}{environment.get('JUPYTERHUB_SERVICE_PREFIX', '').rstrip('/')}/proxy/{{port}}"
    if "{port}" not in given:
        raise ValueError(f"The proxy's address needs {{port}} in it, as in /proxy/{{port}}, but is {given!r}.")
    return given.rstrip("/")


def proxy_advice(template: str | None) -> str | None:
    """The Jupyter server may have packages that the kernel has not, so this is advice and not an error."""
    if template is None or not template.endswith("/proxy/{port}") or find_spec("jupyter_server_proxy"):
        return None
    return (
        "On a remote Jupyter server, Coverslip needs jupyter-server-proxy, which this kernel's environment lacks. "
        "If the viewer does not load, install it where the server runs, and restart the server."
    )
