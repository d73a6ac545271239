"""Compiles the core for each platform of the editor."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from ferrite import package

from . import ROOT, Failed, output_of, run

TARGETS = {
    "linux-x64": "x86_64-unknown-linux-gnu",
    "linux-arm64": "aarch64-unknown-linux-gnu",
    "windows-x64": "x86_64-pc-windows-msvc",
    "osx-x64": "x86_64-apple-darwin",
    "osx-arm64": "aarch64-apple-darwin",
}
OLDEST_GLIBC = "2.17"
_DEBIAN_RUSTC = "/usr/bin/rustc"
_FOLDER = ROOT / "target" / "platforms"
_LIBRARIES = {"linux": "lib_core.so", "windows": "_core.dll", "osx": "lib_core.dylib"}
_FLAGS = {
    "x86_64-pc-windows-msvc": "-Ctarget-feature=+crt-static",
    # Python's symbols come from the host that loads it.
    **dict.fromkeys(("x86_64-apple-darwin", "aarch64-apple-darwin"), "-Clink-arg=-undefined -Clink-arg=dynamic_lookup"),
}


def target_of(platform: str) -> str:
    """Only a Rust that runs on Microsoft's tools has their linker. Any other builds for Windows with MinGW."""
    if platform == "windows-x64" and not output_of("rustc", "--print", "host-tuple").endswith("-msvc"):
        return "x86_64-pc-windows-gnu"
    return TARGETS[platform]


def build(platform: str, address: str | None = None) -> dict[int, Path]:
    """Each binary, by a build of the editor that loads it. `address` is the repository that publishes them."""
    system, found = platform.partition("-")[0], {}
    if system == "osx" and sys.platform != "darwin":
        raise Failed(f"{platform} links only on macOS, with Apple's SDK")
    for build in [package.FIRST_WINDOWS_ABI3_BUILD, *([package.OLDEST_BUILD] if system == "windows" else [])]:
        is_abi3 = build == package.FIRST_WINDOWS_ABI3_BUILD
        features = [] if is_abi3 else ["--no-default-features"]
        cargo(
            platform, "build", "--package", "ferrite-bridge", "--release", *features, is_abi3=is_abi3, address=address
        )
        binary = made(platform, "release")
        found[build] = Path(shutil.copy(binary, binary.with_name(f"{build}-{binary.name}")))
        if system == "osx":
            # arm64 runs nothing unsigned, and stripping voids a signature.
            run(["codesign", "--force", "--sign", "-", found[build]])
    return found


def made(platform: str, profile: str) -> Path:
    return _FOLDER / target_of(platform) / profile / _LIBRARIES[platform.partition("-")[0]]


def variables_for(platform: str, address: str | None) -> dict[str, str]:
    """The environment of a build that must load on other people's machines."""
    target = target_of(platform)
    return {
        "CARGO_TARGET_DIR": str(_FOLDER),
        f"CARGO_TARGET_{target.upper().replace('-', '_')}_RUSTFLAGS": _FLAGS.get(target, ""),
        "CARGO_ZIGBUILD_PYTHON_PATH": sys.executable,
        "MACOSX_DEPLOYMENT_TARGET": "11.0" if platform == "osx-arm64" else "10.12",
        **({"FERRITE_REPOSITORY": address} if address else {}),
    }


def cargo(platform: str, verb: str, *arguments: str, is_abi3: bool = True, address: str | None = None) -> None:
    target, is_windows = target_of(platform), platform.startswith("windows")
    config = _FOLDER / f"python-{target}-{is_abi3}.txt"
    lines = ["implementation=CPython", "version=3.8", "shared=true", f"abi3={str(is_abi3).lower()}", "pointer_width=64"]
    if not config.exists():
        _FOLDER.mkdir(parents=True, exist_ok=True)
        config.write_text("\n".join(lines + [f"lib_name=python{3 if is_abi3 else 38}"] * is_windows), "utf-8")
    variables = variables_for(platform, address)
    variables.update(PYO3_BUILD_EXTENSION_MODULE="1", PYO3_CONFIG_FILE=str(config))
    # Zig links against an old glibc, and has macOS's C headers.
    uses_zig = platform.startswith("linux") or (platform.startswith("osx") and sys.platform != "darwin")
    command = ["cargo-zigbuild", "zigbuild" if verb == "build" else verb] if uses_zig else ["cargo", verb]
    command += ["--locked", "--target", f"{target}.{OLDEST_GLIBC}" if platform.startswith("linux") else target]
    if not any(Path(output_of("rustc", "--print", "target-libdir", "--target", target)).glob("libstd-*")):
        command, variables = [*command, "-Zbuild-std"], {**variables, **_debian_toolchain(target)}
    run([*command, *arguments], variables)


def _debian_toolchain(target: str) -> dict[str, str]:
    """It builds any target's standard library from source."""
    root = shutil.which(_DEBIAN_RUSTC) and output_of(_DEBIAN_RUSTC, "--print", "sysroot")
    if not root or not Path(root, "lib/rustlib/src/rust/library").is_dir():
        ways = f"run `rustup target add {target}`, or install Debian's rustc-web, cargo-web and rust-web-src"
        raise Failed(f"Rust lacks {target}; {ways}")
    path = os.pathsep.join([os.path.dirname(_DEBIAN_RUSTC), os.environ["PATH"]])
    return {"PATH": path, "CARGO": shutil.which("cargo", path=path) or "cargo", "RUSTC_BOOTSTRAP": "1"}
