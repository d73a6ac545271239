"""What linters cannot know: that the workflow agrees with the code that it calls."""

import re
import shlex

import pytest
import yaml

from ferrite_release.__main__ import parse
from ferrite_release.binaries import TARGETS
from support.releases import ROOT

pytestmark = pytest.mark.packaging
WORKFLOW = yaml.safe_load((ROOT / ".github/workflows/release.yml").read_text("utf-8"))
JOBS = WORKFLOW["jobs"]
STEPS = [step for job in JOBS.values() for step in job["steps"]]


def test_every_platform_is_packaged_with_the_workspaces_rust():
    assert [row["platform"] for row in JOBS["package"]["strategy"]["matrix"]["include"]] == list(TARGETS)
    assert f'rust-version = "{WORKFLOW["env"]["RUST"]}"' in (ROOT / "Cargo.toml").read_text("utf-8")


def test_actions_and_other_repositories_are_pinned_to_commits():
    pins = [step["uses"].partition("@")[2] for step in STEPS if "uses" in step]
    pins += [step["with"].get("ref", "") for step in STEPS if "repository" in step.get("with", {})]
    assert [pin for pin in pins if not re.fullmatch("[0-9a-f]{40}", pin)] == []


def test_each_call_of_x_is_one_that_it_takes():
    text = "\n".join(step.get("run", "") for step in STEPS)
    text = text.replace("$ADDRESS", "https://host.test/o/n").replace("$PLATFORM", "osx-x64")
    calls = [shlex.split(call) for call in re.findall(r"x\.py (.+)", text) if call != "test"]
    commands = [parse(call).command for call in calls]
    assert commands == ["check-tag", "package", "self-check", "stage", "gather", "publish"]


def test_only_a_tag_publishes_and_only_after_every_other_job():
    def before(name):
        needs = JOBS[name].get("needs", [])
        needs = [needs] if isinstance(needs, str) else needs
        return set(needs).union(*map(before, needs))

    assert before("publish") == set(JOBS) - {"publish"}
    assert JOBS["publish"]["if"] == "github.ref_type == 'tag'"
    assert [name for name, job in JOBS.items() if "permissions" in job] == ["publish"]
