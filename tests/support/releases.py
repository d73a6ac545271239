"""Archives and wheels around stand-in binaries."""

import zipfile
from pathlib import Path

from ferrite_release import archives

ROOT = Path(__file__).parent.parent.parent
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_17_x86_64.manylinux2014_x86_64",
    "linux-arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64",
    "windows-x64": "win_amd64",
    "osx-x64": "macosx_10_12_x86_64",
    "osx-arm64": "macosx_11_0_arm64",
}


def write_archive(dist, platform, content=b"one", check=lambda *_: None):
    (dist / "binary").write_bytes(content)
    builds = [4200, 4205] if platform.startswith("windows") else [4205]
    return archives.write(dist, platform, dict.fromkeys(builds, dist / "binary"), "notices", check)


def write_wheel(folder, platform, version):
    module = "ferrite/_core.pyd" if platform.startswith("windows") else "ferrite/_core.abi3.so"
    path, info = (
        folder / f"ferrite_sublime-{version}-cp38-abi3-{WHEEL_TAGS[platform]}.whl",
        f"ferrite_sublime-{version}",
    )
    files = {
        module: "abi3",
        f"{info}.dist-info/METADATA": f"Metadata-Version: 2.1\nName: ferrite-sublime\nVersion: {version}\n",
        f"{info}.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: false\n",
        f"{info}.dist-info/RECORD": f"{module},,\n{info}.dist-info/RECORD,,\n",
    }
    with zipfile.ZipFile(path, "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)
    return path
