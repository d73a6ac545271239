import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from ferrite import _core
from ferrite_release import ARCHIVE, Failed, publishing
from ferrite_release.binaries import TARGETS
from support.releases import ROOT, write_wheel
from support.systems import with_sh

pytestmark = pytest.mark.packaging
ADDRESS = "https://host.test/owner/ferrite"


def lay_out_builds(dist, version, wheel_version=None):
    for platform in TARGETS:
        (dist / platform).mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(dist / platform / ARCHIVE, "w") as archive:
            archive.writestr("release.json", json.dumps({"version": version}))
            archive.writestr("platform", platform)
        write_wheel(dist / platform, platform, wheel_version or version)


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """What would be run, for version 1.2.3."""
    lay_out_builds(tmp_path, "1.2.3")
    made = []
    monkeypatch.setattr(publishing, "version", lambda: "1.2.3")
    monkeypatch.setattr(publishing, "run", made.append)
    return made


def test_the_version_is_the_one_that_the_core_is_built_with():
    assert publishing.version() == _core.__version__


def test_the_listing_leads_each_platform_to_its_own_published_archive(tmp_path, calls):
    (tmp_path / "release").mkdir()
    (tmp_path / "release/stale.whl").touch()
    publishing.publish(tmp_path, "v1.2.3", ADDRESS)
    (command,) = calls
    assert command[:7] == ["gh", "release", "create", "v1.2.3", "--repo", ADDRESS, "--verify-tag"]
    assert f"{ADDRESS}/releases/latest/download/repository.json\n" in command[command.index("--notes") + 1]
    assert "--prerelease" not in command
    files = {path.name: path for path in command if not isinstance(path, str)}
    assert sorted(path.suffix for path in files.values()) == [".json"] + [".sublime-package"] * 5 + [".whl"] * 5
    (entry,) = json.loads(files["repository.json"].read_text())["packages"]
    assert (entry["homepage"], entry["issues"]) == (ADDRESS, f"{ADDRESS}/issues")
    assert [release["platforms"] for release in entry["releases"]] == [[platform] for platform in TARGETS]
    for release in entry["releases"]:
        folder, _, name = release["url"].rpartition("/")
        assert (folder, release["version"]) == (f"{ADDRESS}/releases/download/v1.2.3", "1.2.3")
        assert [zipfile.ZipFile(files[name]).read("platform").decode()] == release["platforms"]


def test_a_pre_release_does_not_take_the_stable_address(tmp_path, calls, monkeypatch):
    lay_out_builds(tmp_path, "1.2.3-rc.1", "1.2.3rc1")
    monkeypatch.setattr(publishing, "version", lambda: "1.2.3-rc.1")
    publishing.publish(tmp_path, "v1.2.3-rc.1", ADDRESS)
    (command,) = calls
    assert "--prerelease" in command
    assert "/releases/download/v1.2.3-rc.1/repository.json" in command[command.index("--notes") + 1]
    assert len(list(tmp_path.glob("release/ferrite_sublime-1.2.3rc1-*"))) == 5


@pytest.mark.parametrize("tag", ["1.2.3", "v1.2", "v1.2.30", "v1.2.3-rc.1", "main", ""])
def test_a_tag_that_is_not_the_version_is_refused(tmp_path, calls, tag):
    with pytest.raises(Failed, match=r"must be v1\.2\.3"):
        publishing.publish(tmp_path, tag, ADDRESS)
    assert calls == []


def without_wheel(folder):
    next(folder.glob("*.whl")).unlink()
    return folder


@pytest.mark.parametrize(
    "damage, said",
    [
        (lambda dist: shutil.rmtree(dist / "osx-arm64"), "osx-arm64 holds no archive"),
        (lambda dist: (dist / "osx-x64" / ARCHIVE).write_text("cut"), "is no archive of Ferrite"),
        (lambda dist: lay_out_builds(dist, "1.2.2"), "has version 1.2.2, not 1.2.3"),
        (lambda dist: without_wheel(dist / "windows-x64"), "windows-x64 holds 0 wheels"),
        (lambda dist: write_wheel(without_wheel(dist / "osx-x64"), "osx-x64", "1.2.30"), "osx-x64 holds 0 wheels"),
        (lambda dist: write_wheel(dist / "osx-x64", "osx-arm64", "1.2.3"), "osx-x64 holds 2 wheels"),
        (lambda dist: write_wheel(without_wheel(dist / "osx-x64"), "osx-arm64", "1.2.3"), "the same wheel"),
    ],
)
def test_nothing_is_published_unless_all_is_there(tmp_path, calls, damage, said):
    damage(tmp_path)
    with pytest.raises(Failed, match=said):
        publishing.publish(tmp_path, "v1.2.3", ADDRESS)
    assert calls == []


@pytest.mark.parametrize("address", ["", "/", "owner/name", "http://a.test/o/n", "https://a.test/o", f"{ADDRESS}.git"])
def test_an_address_must_be_a_repositorys(address):
    assert publishing.checked_address(f"{ADDRESS}/") == ADDRESS
    with pytest.raises(Failed, match="https://HOST/OWNER/NAME"):
        publishing.checked_address(address)


@with_sh
def test_the_jobs_that_build_nothing_need_neither_the_core_nor_rust(tmp_path):
    for name in ("python_shim", "tests/in_editor", "tests/syntax"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    shutil.copy(ROOT / "x.py", tmp_path)
    (tmp_path / "Cargo.toml").write_text('[workspace.package]\nrust-version = "1.95"\nversion = "1.2.3"\n')
    lay_out_builds(tmp_path / "dist", "1.2.3")
    (tmp_path / "gh").write_text('#!/bin/sh\necho "gh got $# arguments"\nexit "$GH_STATUS"\n')
    (tmp_path / "gh").chmod(0o755)

    def x(*arguments, gh_status="0"):
        variables = {**os.environ, "PATH": str(tmp_path), "GH_STATUS": gh_status}
        command = [sys.executable, "x.py", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)

    assert x("check-tag", "v1.2.3").returncode == 0
    assert x("stage", "osx-x64").returncode == 0
    assert x("gather", "--address", ADDRESS).stdout.count("Wrote ") == 11
    assert "gh got 21 arguments" in x("publish", "v1.2.3", "--address", ADDRESS).stdout
    for refused, said in [
        (x("check-tag", "v2.0.0"), "must be v1.2.3"),
        (x("gather", "--address", "nowhere"), "no repository's address"),
        (x("publish", "v1.2.3", "--address", ADDRESS, gh_status="1"), "gh failed"),
    ]:
        assert (refused.returncode, said in refused.stderr, "Traceback" in refused.stderr) == (1, True, False)
