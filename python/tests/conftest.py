import pytest

import coverslip


@pytest.fixture(autouse=True)
def _alone(monkeypatch):
    for name in ("JUPYTERHUB_SERVICE_PREFIX", "JUPYTERHUB_PUBLIC_URL", "COVERSLIP_PROXY"):
        monkeypatch.delenv(name, raising=False)
    yield
    coverslip.close_all()
