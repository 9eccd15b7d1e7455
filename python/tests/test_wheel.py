import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

CLONE = Path(__file__).parents[2]


def build(clone, folder):
    command = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    return subprocess.run(command, cwd=clone / "python", capture_output=True, text=True, check=False)


def test_the_wheel_has_the_site_and_its_notices_but_no_samples(tmp_path):
    assert build(CLONE, tmp_path).returncode == 0
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name.removeprefix("coverslip/") for name in wheel.namelist()}
    assert {"site/index.html", "site/licenses.txt", "LICENSE", "py.typed", "_http/page.js"} <= names
    assert {f"site/assets/{file.name}" for file in (CLONE / "dist" / "assets").iterdir()} <= names
    assert not [name for name in names if name.startswith(("site/samples", "site/examples"))]


def test_an_unbuilt_clone_says_what_to_do(tmp_path):
    shutil.copytree(CLONE / "python", tmp_path / "python", ignore=shutil.ignore_patterns(".*"))
    shutil.copy(CLONE / "package.json", tmp_path)
    assert "Run `npm run bundle`" in build(tmp_path, tmp_path).stderr
