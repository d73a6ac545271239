"""The module under test stands in for each platform's binary; `x.py cross` builds the real ones."""

import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from ferrite import _core, package
from ferrite_headless.editor.application import ARCH, PLATFORM
from ferrite_release import Failed, archives, imports, notices, repository, self_check, staging
from ferrite_release.binaries import TARGETS
from support.releases import ROOT, write_archive

pytestmark = pytest.mark.packaging


def binaries_in(path):
    return {name for name in zipfile.ZipFile(path).namelist() if name.startswith("native/")}


@pytest.mark.parametrize("platform", TARGETS)
def test_an_archive_has_the_binary_that_each_build_of_the_editor_looks_for(tmp_path, platform):
    path = write_archive(tmp_path, platform)
    with zipfile.ZipFile(path) as archive:
        names, folder = set(archive.namelist()), json.loads(archive.read("release.json"))["folder"]
        assert b'"ctrl+shift+,"' in archive.read("ctags/Default.sublime-keymap")
        assert set(json.loads(archive.read("messages.json")).values()) <= names
    wanted = {Path(package.binary_path(folder, *platform.split("-"), build)).as_posix() for build in (4171, 4200, 4205)}
    assert binaries_in(path) == wanted
    assert len(wanted) == 1 + platform.startswith("windows")
    assert {".no-sublime-package", ".python-version", "LICENSE", "LICENSE-THIRD-PARTY", "README.md"} <= names
    assert [name for name in names if name.endswith((".pyc", ".pyi")) or name == "__init__.py"] == []


def test_the_same_binary_gives_the_same_archive_and_another_gets_a_new_path(tmp_path):
    path = write_archive(tmp_path, "linux-x64")
    first, places = path.read_bytes(), binaries_in(path)
    assert write_archive(tmp_path, "linux-x64").read_bytes() == first
    assert binaries_in(write_archive(tmp_path, "linux-x64", b"two")).isdisjoint(places)


def test_an_archive_that_is_too_large_replaces_no_other(tmp_path, monkeypatch):
    first = write_archive(tmp_path, "osx-x64").read_bytes()
    monkeypatch.setattr(archives, "MOST_BYTES", 1000)
    with pytest.raises(Failed, match="the limit is 1,000"):
        write_archive(tmp_path, "osx-x64", b"two")
    assert (tmp_path / "osx-x64/Ferrite.sublime-package").read_bytes() == first


def test_the_limit_is_30_mb(tmp_path):
    noise = os.urandom(15_000_000)
    assert write_archive(tmp_path, "linux-x64", noise).stat().st_size > 15_000_000
    with pytest.raises(Failed, match="the limit is 30,000,000"):
        write_archive(tmp_path, "windows-x64", noise)


def test_an_unpacked_archive_works(desk, tmp_path, monkeypatch):
    # This module may be a debug build.
    monkeypatch.setattr(archives, "MOST_BYTES", 1 << 30)
    path = write_archive(tmp_path, f"{PLATFORM}-{ARCH}", Path(_core.__file__).read_bytes())
    zipfile.ZipFile(path).extractall(desk.data / "Packages/Ferrite")
    desk.packages = {}
    desk.files({"a.json": '{"a":1}'})
    desk.at("a.json")
    assert desk.command("basic_indent")["text"] == '{\n\t"a": 1\n}'


def test_the_self_check_tells_a_sound_archive_from_a_broken_one(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(archives, "MOST_BYTES", 1 << 30)
    self_check.check(write_archive(tmp_path, f"{PLATFORM}-{ARCH}", Path(_core.__file__).read_bytes()))
    assert "ok      cfml" in capsys.readouterr().out
    with pytest.raises(Failed, match="did not pass"):
        self_check.check(write_archive(tmp_path, f"{PLATFORM}-{ARCH}", b"no binary"))


def test_the_repository_lists_each_archive(tmp_path):
    paths = {platform: write_archive(tmp_path, platform) for platform in TARGETS}
    (entry,) = json.loads(repository.write(tmp_path).read_text())["packages"]
    assert {it["platforms"][0]: tmp_path / it["url"] for it in entry["releases"]} == paths
    assert {(it["version"], it["sublime_text"]) for it in entry["releases"]} == {(_core.__version__, ">=4171")}
    assert "homepage" not in entry


def test_the_editor_finds_each_staged_syntax_test_and_its_syntax(desk, tmp_path):
    write_archive(tmp_path, "linux-x64")
    staged = staging.stage(tmp_path, "linux-x64")
    assert (staged / ".git").is_dir()
    assert [path.name for path in staged.glob("tests/test*.py")] == ["test_self_check.py"]
    # The stand-in binary would not load.
    shutil.copytree(staged, desk.data / "Packages/Ferrite", ignore=shutil.ignore_patterns("plugin.py"))
    desk.packages = {}
    desk.step(wait=0)
    sublime = sys.modules["sublime"]
    found = [name for name in sublime.find_resources("syntax_test*") if name.startswith("Packages/Ferrite/")]
    assert found
    assert len(found) == len([path for path in (ROOT / "tests/syntax").rglob("*") if path.is_file()])
    for name in found:
        syntax = re.match(r'\S+ SYNTAX TEST .*?"(.+?)"', sublime.load_resource(name))[1]
        assert sublime.syntax_from_path(syntax), name


def test_staging_needs_an_archive(tmp_path):
    with pytest.raises(Failed, match="is no archive of Ferrite"):
        staging.stage(tmp_path, "linux-x64")


def test_the_notices_cover_what_is_linked_and_nothing_else():
    text = notices.text(TARGETS[f"{PLATFORM}-{ARCH}"])
    crates = {line.split()[0] for line in text.split("\n\n")[1].splitlines()}
    assert {"pyo3", "ring", "oxc_parser"} <= crates
    assert crates.isdisjoint({"syntect", "proptest", "syn", "ferrite-text"})
    assert "Permission is hereby granted" in text


def test_a_binary_that_asks_too_much_of_its_host_is_named():
    printed = "(NEEDED) Shared library: [libc.so.6]\nName: GLIBC_2.2.5\nName: GLIBC_2.17\n"
    assert imports.glibc_faults(printed) == []
    printed += "(NEEDED) Shared library: [libssl.so.3]\nName: GLIBC_2.28"
    assert imports.glibc_faults(printed) == ["needs libssl", "needs glibc 2.28"]
    assert imports.windows_faults(["kernel32.dll", "python38.dll"], "python38.dll") == []
    faults = ["needs python3.dll", "needs vcruntime140.dll", "does not import python38.dll"]
    assert imports.windows_faults(["python3.dll", "vcruntime140.dll"], "python38.dll") == faults
