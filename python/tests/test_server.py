import gc
import json
import re
import subprocess
import sys
import threading
import weakref
from urllib.parse import urljoin, urlsplit

import dask.array as da
import numpy as np
import pytest
from served import array, noise, request

from coverslip import ViewerError, _proxy, view
from coverslip._http import server
from coverslip._http.jobs import Jobs

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec_WebSocket_Version": "13",
    "Sec_WebSocket_Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def lazy(compute):
    return da.zeros((2, 2), dtype="uint8").map_blocks(compute, meta=np.empty(0, "uint8"))


def test_each_viewer_has_a_secret_of_its_own_without_which_nothing_is_served():
    first, second = view(noise(2, 2)), view(noise(3, 3))
    [origin, secret], [_, other] = (
        re.match(r"(http://127\.0\.0\.1:\d+)/(\w{32})/", v.url).groups() for v in (first, second)
    )
    assert (array(first).shape, array(second).shape) == ((2, 2), (3, 3))
    for url in (f"{origin}/", f"{origin}/%C2%B5/", f"{first.data_url}/zarr.json".replace(secret, other)):
        assert request(url).status == 404


def test_it_answers_only_to_its_own_name_only_to_read_and_without_cors():
    url = f"{view(noise(2, 2)).data_url}/zarr.json"
    hosts = ["localhost:1", "[::1]", "other.test", "127.0.0.1.other.test", ""]
    assert [request(url, Host=host, X_Forwarded_Prefix="/").status for host in hosts] == [200, 200, 403, 403, 403]
    assert request(url, "PUT").status == 405
    assert request(url, Origin="https://other.test").getheader("Access-Control-Allow-Origin") is None


def test_only_its_own_page_may_open_the_socket():
    url = urljoin(view(noise(2, 2)).url, "socket")
    own = f"http://{urlsplit(url).netloc}"
    assert [request(url, Origin=origin, **UPGRADE).status for origin in (own, "http://localhost:1")] == [101, 403]
    assert request(url, Origin=own).status == 400


def test_there_is_no_chunk_outside_the_array():
    url = view(noise(2, 2)).data_url
    assert {request(f"{url}/{path}").status for path in ("0/c/1/0", "0/c/0", "0/c/-1/0", "1/c/0/0")} == {404}


def test_an_exception_in_a_chunk_is_sent_as_text_and_kept():
    viewer = view(lazy(lambda block: {}["plane 7"]))
    response = request(f"{viewer.data_url}/0/c/0/0")
    assert json.loads(response.body) == {"status": 500, "detail": "Python raised KeyError: 'plane 7'", "retry": False}
    assert isinstance(viewer.last_error, KeyError)


def test_a_slow_chunk_is_asked_for_again_but_computed_once(monkeypatch):
    done, calls = threading.Event(), []
    url = f"{view(lazy(lambda block: calls.append(1) or (done.wait(60) and block + 5))).data_url}/0/c/0/0"
    with monkeypatch.context() as patch:
        patch.setattr(server, "PATIENCE_SECONDS", 0.05)
        assert [json.loads(request(url).body)["retry"] for _ in range(2)] == [True, True]
    done.set()
    assert (request(url).body, calls) == (bytes([5] * 4), [1])


@pytest.mark.parametrize(("fails", "reloads"), [(False, False), (True, False), (False, True)])
def test_a_slow_chunk_that_ends_between_two_requests_is_kept_until_a_reload(monkeypatch, fails, reloads):
    done, calls = threading.Event(), []

    class Slow:
        shape, dtype = (2, 2), np.dtype("uint8")

        def __getitem__(self, region):
            calls.append(region)
            done.wait(60)
            if fails:
                raise OSError("timed out")
            return np.full((2, 2), 5, "uint8")

    viewer = view(Slow())
    url = f"{viewer.data_url}/0/c/0/0"
    with monkeypatch.context() as patch:
        patch.setattr(server, "PATIENCE_SECONDS", 0.05)
        assert request(url).status == 503
    done.set()
    jobs = viewer._server.jobs
    with jobs._changed:
        assert jobs._changed.wait_for(lambda: not jobs._running, 60)
    if reloads:
        request(viewer.url)
    assert (b"timed out" if fails else bytes([5] * 4)) in request(url).body
    assert len(calls) == (2 if reloads else 1)


def test_a_chunk_that_has_left_the_screen_is_not_started():
    assert Jobs(on_end=print).result("key", lambda: b"pixels", 60, is_wanted=lambda: False) is None


def test_close_frees_the_port_and_the_array():
    data = noise(2, 2)
    held = weakref.ref(data)
    with view(data) as viewer:
        array(viewer)[:]
        port = urlsplit(viewer.url).port
        with pytest.raises(OSError, match=f"Cannot listen on port {port}"):
            view(noise(2, 2), port=port)
    viewer.close()
    with pytest.raises(ConnectionError):
        request(viewer.url)
    with pytest.raises(ViewerError, match="closed"):
        viewer.get_view()
    view(noise(2, 2), port=port).close()
    del data
    for thread in threading.enumerate():
        if re.search("coverslip|process_request", thread.name):
            thread.join(60)
    gc.collect()
    assert held() is None


def test_without_a_page_there_is_no_view_to_get():
    with pytest.raises(ViewerError, match="No page shows this viewer"):
        view(noise(2, 2)).get_view(timeout=0)


def test_the_interpreter_exits_while_a_chunk_is_being_read_and_has_imported_nothing_heavy():
    script = """
import sys, threading, urllib.request, numpy, coverslip
reading = threading.Event()
class Endless:
    shape, dtype = (2, 2), numpy.dtype("uint8")
    def __getitem__(self, region):
        reading.set()
        threading.Event().wait()
url = coverslip.view(Endless()).data_url + "/0/c/0/0"
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
threading.Thread(target=opener.open, args=[url], daemon=True).start()
print(reading.wait(60), {"dask", "zarr", "xarray", "bioio", "IPython"} & set(sys.modules))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=True)
    assert (result.stdout, result.stderr) == ("True set()\n", "")


def test_on_a_hub_it_goes_through_the_proxy(monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/name/")
    viewer = view(noise(2, 2))
    assert f'src="/user/name/proxy/{urlsplit(viewer.data_url).port}/' in viewer._repr_html_()
    url = f"{viewer.data_url}/zarr.json"
    assert request(url, Host="hub.test", X_Forwarded_Prefix="/user/name/proxy/1").status == 200
    assert request(url, Host="other.test").status == 403
    assert view(noise(2, 2), proxy=False).url.startswith("http://127.0.0.1:")
    monkeypatch.setenv("JUPYTERHUB_PUBLIC_URL", "https://hub.test/user/name/")
    assert view(noise(2, 2)).url.startswith("https://hub.test/user/name/proxy/")


def test_on_a_hub_without_the_proxy_it_says_what_is_needed(monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/name/")
    monkeypatch.setattr(_proxy, "find_spec", lambda name: None)
    with pytest.warns(UserWarning, match="needs jupyter-server-proxy"):
        assert "needs jupyter-server-proxy" in view(noise(2, 2))._repr_html_()
