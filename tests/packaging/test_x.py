"""Which Pythons x.py finds, and what it runs on each."""

import importlib.util
import os
import shutil
import subprocess
import sys

import pytest

from support.releases import ROOT
from support.systems import with_sh

pytestmark = pytest.mark.packaging


@pytest.fixture
def x(monkeypatch):
    monkeypatch.delenv("CI", raising=False)
    spec = importlib.util.spec_from_file_location("x", ROOT / "x.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def pythons(x, tmp_path, monkeypatch):
    def pythons(platform, *folders):
        variables = {"PATH": os.pathsep.join(str(tmp_path / it) for it in folders), "PYENV_ROOT": str(tmp_path / "env")}
        with monkeypatch.context() as patch:
            patch.setattr(sys, "executable", str(tmp_path / "none"))
            return x.pythons(platform, variables)

    return pythons


def test_the_running_python_is_found(x, tmp_path):
    assert x.pythons(sys.platform, {"PYENV_ROOT": str(tmp_path)}) == {sys.version_info[:2]: sys.executable}


@pytest.mark.parametrize(
    "change",
    ["sys.maxsize = 2**31 - 1", "sys.implementation.name = 'pypy'", "sysconfig.get_config_var = lambda name: 1"],
)
def test_a_python_that_cannot_load_the_core_does_not_count(x, change):
    done = subprocess.run([sys.executable, "-c", f"import sys, sysconfig\n{change}\n{x.PROBE}"], capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"")


@with_sh
def test_on_windows_every_version_on_the_path_is_python_exe(pythons, tmp_path):
    new, old = "tools/Python/3.14.7/x64", "tools/Python/3.8.10/x64"
    program(tmp_path / "WindowsApps/python.exe", "echo Python was not found; exit 49")
    wanted = {
        (3, 14): program(tmp_path / new / "python.exe", "echo 14"),
        (3, 8): program(tmp_path / old / "python.exe", "echo 8"),
        (3, 9): program(tmp_path / "env/pyenv-win/versions/3.9.1/python.exe", "echo 9"),
    }
    assert pythons("win32", "WindowsApps", f"{new}/Scripts", new, old) == wanted


@with_sh
@pytest.mark.parametrize(
    "listing",
    [
        " -V:3.14 *        {new}\r\n -V:3.8-32        {narrow}\r\n -V:3.8           {old}\r\n -V:3.7  {older}\r\n",
        " -3.14-64       {new} *\n -3.8-32        {narrow}\n -3.8-64        {old}\n -3.6-64  C:/gone/python.exe\n",
    ],
)
def test_on_windows_the_launcher_knows_those_off_the_path(pythons, tmp_path, listing):
    scripts = {"new": "echo 14", "old": "echo 8", "older": "echo 7", "narrow": ""}
    paths = {name: program(tmp_path / "Program Files" / name / "python.exe", it) for name, it in scripts.items()}
    program(tmp_path / "Windows/py.exe", f"[ $1 = --list-paths ] && printf '%s' '{listing.format(**paths)}'")
    assert pythons("win32", "Windows") == {(3, 14): paths["new"], (3, 8): paths["old"]}


@with_sh
def test_a_shim_that_fails_hides_no_later_python(pythons, tmp_path):
    program(tmp_path / "shims/python3.14", "exit 127")
    (tmp_path / "shims/python3.12").touch()
    wanted = {
        (3, 14): program(tmp_path / "conda/python3.14", "echo 14"),
        (3, 8): program(tmp_path / "env/versions/3.8.18/bin/python3", "echo 8"),
    }
    assert pythons("linux", "shims", "conda") == wanted


@pytest.fixture
def run_tests(x, monkeypatch):
    """Gives each run of pytest as its environment, its marks and whether it is optimised."""

    def run_tests(minors, arguments=(), statuses=None):
        runs = []

        def run(*command, cwd=None, **variables):
            if "pytest" in command:
                runs.append((command[0].parent.name, command[-1], "PYTHONOPTIMIZE" in variables))
                if command[-1] in (statuses or {}):
                    raise x.Failed("pytest failed", statuses[command[-1]])

        monkeypatch.setattr(x, "pythons", lambda: {(3, minor): "python" for minor in minors})
        monkeypatch.setattr(x, "build", lambda _: ROOT / "venv")
        monkeypatch.setattr(x, "environment", lambda name, *_: ROOT / name)
        monkeypatch.setattr(x, "run", run)
        x.test(list(arguments))
        return runs

    return run_tests


def test_the_editor_tests_run_on_both_hosts_and_the_packaging_tests_once(run_tests, capsys):
    assert run_tests([8, 11, 14, 15]) == [
        ("venv", "packaging", False),
        ("venv-3.14", "not packaging", False),
        ("venv-3.8", "not packaging", True),
    ]
    assert capsys.readouterr().out == ""


def test_a_missing_host_is_named_and_ci_needs_the_old_one(x, run_tests, capsys, monkeypatch):
    assert [run[0] for run in run_tests([11, 13])] == ["venv", "venv-3.13"]
    assert [line.split()[1] for line in capsys.readouterr().out.splitlines()] == ["3.8,", "3.14,"]
    monkeypatch.setenv("CI", "true")
    assert [run[0] for run in run_tests([8, 13])] == ["venv", "venv-3.13", "venv-3.8"]
    with pytest.raises(x.Failed, match=r"3\.8 was not found"):
        run_tests([14])


def test_a_run_may_be_empty_only_if_arguments_chose_other_tests(x, run_tests):
    assert len(run_tests([14], ["tests/editor"], {"packaging": 5})) == 2
    for arguments, statuses in [([], {"packaging": 5}), (["-k", "x"], {"packaging": 5, "not packaging": 5})]:
        with pytest.raises(x.Failed, match="found no tests"):
            run_tests([14], arguments, statuses)
    with pytest.raises(x.Failed, match="pytest failed"):
        run_tests([14], ["tests"], {"packaging": 1})


@with_sh
@pytest.mark.parametrize(
    "micromamba, printed",
    [
        ('/bin/mkdir -p "$5/bin" && /bin/cp "$STAND_IN" "$5/bin/python3.14"', "x.py test\nprovided\n"),
        ("exit 1", "x.py test\n"),
        (None, "x.py test\n"),
    ],
)
def test_ci_provides_the_new_host_where_it_can_and_goes_on_where_not(tmp_path, micromamba, printed):
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")
    for name in ("ctags", "readtags", "curl", "git", "openssl", "patch"):
        program(tmp_path / "bin" / name, "")
    for name in ("dirname", "rm"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    program(tmp_path / "bin/python3", 'echo "$@"; python3.14 || true')
    if micromamba:
        program(tmp_path / "bin/micromamba", micromamba)
    variables = {"PATH": str(tmp_path / "bin"), "STAND_IN": program(tmp_path / "stand-in", "echo provided")}
    done = subprocess.run([shutil.which("bash"), tmp_path / ".ci/run"], env=variables, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, printed)
    assert ("could not be installed" in done.stderr) == (micromamba == "exit 1")
