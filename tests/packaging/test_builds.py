"""What is built and installed for each platform. Stand-ins take the place of cargo and maturin."""

import argparse
import base64
import csv
import hashlib
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from ferrite import _core, package
from ferrite_headless.cli import assemble, install
from ferrite_release import Failed, binaries, installing, wheels
from support.releases import write_wheel

pytestmark = pytest.mark.packaging
ADDRESS = "https://host.test/owner/ferrite"


@pytest.fixture
def rust(tmp_path, monkeypatch):
    """Its binary tells how it was built."""
    toolchain = argparse.Namespace(host="x86_64-pc-windows-msvc")
    (tmp_path / "libstd-0.rlib").touch()

    def cargo(command, variables):
        target = command[command.index("--target") + 1]
        profile = "release" if "--release" in command else "other"
        binary = Path(variables["CARGO_TARGET_DIR"], target, profile, "_core.dll")
        binary.parent.mkdir(parents=True, exist_ok=True)
        built = {
            "target": target,
            "abi3": "--no-default-features" not in command,
            "library": Path(variables["PYO3_CONFIG_FILE"]).read_text().rpartition("lib_name=")[2],
            "address": variables.get("FERRITE_REPOSITORY"),
        }
        binary.write_text(json.dumps(built))

    monkeypatch.setattr(binaries, "_FOLDER", tmp_path / "target")
    monkeypatch.setattr(binaries, "run", cargo)
    monkeypatch.setattr(binaries, "output_of", lambda *words: toolchain.host if "host-tuple" in words else tmp_path)
    return toolchain


def binary_for(data, platform, build):
    folder = data / "Packages/Ferrite"
    release = json.loads((folder / "release.json").read_text())["folder"]
    return folder / package.binary_path(release, *platform.split("-"), build)


@pytest.mark.parametrize("host", ["x86_64-pc-windows-msvc", "aarch64-pc-windows-msvc", "x86_64-pc-windows-gnu"])
def test_on_windows_install_gives_each_build_of_the_editor_its_binary(tmp_path, rust, host, capsys):
    rust.host = host
    assert installing.main(["--data-dir", str(tmp_path)], "windows") == 0
    for build, library in {4171: "python38", 4200: "python38", 4205: "python3"}.items():
        assert json.loads(binary_for(tmp_path, "windows-x64", build).read_text()) == {
            "target": host.replace("aarch64", "x86_64"),
            "abi3": library == "python3",
            "library": library,
            "address": None,
        }
    assert "or later" not in capsys.readouterr().out


@pytest.mark.parametrize("system", ["linux", "osx"])
def test_elsewhere_install_builds_nothing_more(tmp_path, rust, system):
    assert installing.main(["--data-dir", str(tmp_path)], system) == 0
    (binary,) = tmp_path.glob("Packages/Ferrite/native/*/*/*")
    assert binary.stat().st_size == Path(_core.__file__).stat().st_size
    assert not (tmp_path / "target").exists()


def test_install_leaves_a_folder_that_is_not_its_own(tmp_path, rust):
    (tmp_path / "Packages/Ferrite/mine").mkdir(parents=True)
    with pytest.raises(Failed, match="move it away"):
        installing.main(["--data-dir", str(tmp_path)], "windows")


def test_both_binaries_of_a_release_know_its_address(rust):
    built = binaries.build("windows-x64", ADDRESS)
    assert [json.loads(path.read_text())["address"] for path in built.values()] == [ADDRESS, ADDRESS]


@pytest.fixture
def write(tmp_path, rust, monkeypatch):
    def write(platform, check=lambda *_: None):
        def maturin(command, variables):
            assert variables["FERRITE_REPOSITORY"] == ADDRESS
            assert ("manylinux_2_17" in command) == ("--zig" in command) == platform.startswith("linux")
            write_wheel(Path(command[command.index("--out") + 1]), platform, "1.2.3")

        monkeypatch.setattr(wheels, "run", maturin)
        (tmp_path / "older").write_bytes(b"cp38")
        return wheels.write(tmp_path / "dist", platform, {package.OLDEST_BUILD: tmp_path / "older"}, check, ADDRESS)

    return write


def test_the_published_wheel_for_windows_installs_both_binaries(tmp_path, write, capsys):
    wheel = write("windows-x64")
    record = zipfile.ZipFile(wheel).read("ferrite_sublime-1.2.3.dist-info/RECORD").decode()
    digest = base64.urlsafe_b64encode(hashlib.sha256(b"cp38").digest()).decode().rstrip("=")
    assert [assemble.OLDER_WINDOWS_BINARY, f"sha256={digest}", "4"] in csv.reader(record.splitlines())
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--platform", "win_amd64"]
    subprocess.run([*pip, "--target", tmp_path / "site", wheel], check=True)

    def install_from_wheel():
        brought = assemble.own_binaries("windows-x64", tmp_path / "site/ferrite/_core.pyd")
        install.install(argparse.Namespace(data_dir=tmp_path, cfdocs=None), brought)
        return capsys.readouterr().out

    assert "or later" not in install_from_wheel()
    assert [binary_for(tmp_path, "windows-x64", build).read_text() for build in (4200, 4205)] == ["cp38", "abi3"]
    # As after `pip install .`
    (tmp_path / "site" / assemble.OLDER_WINDOWS_BINARY).unlink()
    assert "needs Sublime Text build 4205 or later" in install_from_wheel()


@pytest.mark.parametrize("platform", ["linux-arm64", "osx-arm64"])
def test_a_wheel_replaces_the_earlier_one_only_if_its_module_passes(tmp_path, write, platform):
    def refuse(module, _):
        raise Failed(f"{module.name} holds {module.read_text()}")

    folder = tmp_path / "dist" / platform
    folder.mkdir(parents=True)
    earlier = write_wheel(folder, platform, "1.2.2")
    with pytest.raises(Failed, match=r"_core\.abi3\.so holds abi3"):
        write(platform, refuse)
    assert list(folder.iterdir()) == [earlier]
    wheel = write(platform)
    assert list(folder.iterdir()) == [wheel]
    assert assemble.OLDER_WINDOWS_BINARY not in zipfile.ZipFile(wheel).namelist()
