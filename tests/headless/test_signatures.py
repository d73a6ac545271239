"""The headless API against sublime-text-stubs, and the core against its own stub."""

import ast
import enum
import inspect
import sysconfig
from pathlib import Path

import pytest

import ferrite
from ferrite import _core
from ferrite_headless.api import sublime, sublime_plugin

STUBS = Path(sysconfig.get_path("purelib"))


def declarations(body):
    found = {}
    for node in body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            found[node.name] = node
        elif isinstance(node, ast.Assign):
            found[node.targets[0].id] = node
        elif isinstance(node, ast.AnnAssign):
            found[node.target.id] = node
    return found


def declared_parameters(function):
    args = function.args
    positional = [arg.arg for arg in args.posonlyargs + args.args]
    required = len(positional) - len(args.defaults)
    found = [(name, index < required) for index, name in enumerate(positional)]
    found += [(arg.arg, default is None) for arg, default in zip(args.kwonlyargs, args.kw_defaults)]
    return [parameter for parameter in found if parameter[0] not in ("self", "cls")]


def actual_parameters(function):
    parameters = inspect.signature(function).parameters.values()
    return [(it.name, it.default is it.empty) for it in parameters if it.name != "self" and it.kind != it.VAR_KEYWORD]


def public(owner):
    return {name: value for name, value in inspect.getmembers(owner) if not name.startswith("_")}


def differences(owner, declared, prefix):
    for name, value in public(owner).items():
        node = declared.get(name)
        is_ours = getattr(value, "__module__", None) and value.__module__.startswith(("ferrite_headless.api", "_core"))
        if isinstance(value, enum.Enum) and node is not None and isinstance(node.value, ast.Constant):
            if value.value != node.value.value:
                yield f"{prefix}.{name} has another value"
        elif not (is_ours and callable(value)):
            continue
        elif node is None:
            yield f"{prefix}.{name} is not in the stub"
        elif inspect.isclass(value):
            members = declarations(node.body)
            for base in node.bases:
                members = {**declarations(getattr(declared.get(getattr(base, "id", "")), "body", [])), **members}
            yield from differences(value, members, f"{prefix}.{name}")
            if "__init__" in members and actual_parameters(value) != declared_parameters(members["__init__"]):
                yield f"{prefix}.{name}() takes {actual_parameters(value)}"
        elif actual_parameters(value) != declared_parameters(node):
            yield f"{prefix}.{name} takes {actual_parameters(value)}"


@pytest.mark.parametrize("module", [sublime, sublime_plugin])
def test_the_api_offers_nothing_that_the_real_one_lacks(module):
    name = module.__name__.rpartition(".")[2]
    declared = declarations(ast.parse((STUBS / f"{name}-stubs/__init__.pyi").read_text("utf-8")).body)
    assert list(differences(module, declared, name)) == []


def test_the_cores_stub_matches_the_binary():
    declared = declarations(ast.parse(Path(ferrite.__file__).with_name("_core.pyi").read_text("utf-8")).body)
    is_typed_dict = {
        name for name, node in declared.items() if "TypedDict" in "".join(map(ast.dump, getattr(node, "bases", [])))
    }
    assert set(public(_core)) == {name for name in declared if not name.startswith("_")} - is_typed_dict
    for name, value in public(_core).items():
        if inspect.isbuiltin(value):
            assert actual_parameters(value) == declared_parameters(declared[name]), name
        elif inspect.isclass(value) and issubclass(value, tuple):
            assert value._fields == tuple(declarations(declared[name].body)), name
        elif inspect.isclass(value) and not issubclass(value, Exception):
            body = [node for owner in reversed(value.__mro__[:-1]) for node in declared[owner.__name__].body]
            members = {key: node for key, node in declarations(body).items() if key[0] != "_"}
            assert set(public(value)) == set(members), name
            for key, method in public(value).items():
                if callable(method):
                    assert actual_parameters(method) == declared_parameters(members[key]), key
