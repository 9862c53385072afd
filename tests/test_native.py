"""Runs the C tests, under the sanitizers and as the board's architecture."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

NATIVE = Path(__file__).parent.parent / "native"


def unavailable(reason: str) -> None:
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require(*tools: str) -> None:
    if missing := [tool for tool in tools if not shutil.which(tool)]:
        unavailable(f"needs {', '.join(missing)}")


def make(target: str, build: Path) -> None:
    command = ["make", "-C", str(NATIVE), target, f"BUILD={build}"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0 and "all passed" in run.stdout, run.stdout + run.stderr


def test_c_tests_pass_under_the_sanitizers(tmp_path: Path) -> None:
    require("make", "cc")
    probe = ["cc", "-fsanitize=address,undefined", "-xc", "-", "-o", str(tmp_path / "probe")]
    if subprocess.run(
        probe, input=b"int main(void) { return 0; }", capture_output=True, check=False
    ).returncode:
        unavailable("needs a compiler with ASan and UBSan")
    make("test-sanitized", tmp_path)


def test_c_tests_pass_on_aarch64(tmp_path: Path) -> None:
    require("make", "aarch64-linux-gnu-gcc", "qemu-aarch64-static")
    make("test-aarch64", tmp_path)


def test_the_writer_still_produces_the_fixture(tmp_path: Path) -> None:
    """A change of format needs a new version number, and then a new fixture."""
    subprocess.run(
        [sys.executable, NATIVE / "tests" / "make_fixture.py", tmp_path / "fresh.index"], check=True
    )
    assert (tmp_path / "fresh.index").read_bytes() == (NATIVE / "tests" / "fixture.index").read_bytes()
