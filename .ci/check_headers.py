"""Compiles each public header alone, with warnings as errors.

Usage: check_headers.py FOLDER [all], where FOLDER takes the precompiled headers. With "all", the
internal headers are compiled alone too.

Most of the time would go into parsing Boost and Eigen. So a header is compiled on top of a
precompiled set of them, but only one that it includes anyway: no missing include is hidden.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent.parent / "include"
CONSTANTS = ("boost/math/constants/constants.hpp",)
EIGEN = ("Eigen/Core", "Eigen/Eigenvalues")
SETS = [CONSTANTS + EIGEN, CONSTANTS]  # the largest first


@cache
def reach(header: str) -> frozenset[str]:
    """The header, and all that it includes directly or through others of ours."""
    path = INCLUDE / header
    names = re.findall(r"^#include <(.+)>", path.read_text(), re.MULTILINE) if path.exists() else []
    return frozenset([header]).union(*map(reach, names))


def package_flags(package: str) -> list[str]:
    flags = subprocess.check_output(["pkg-config", "--cflags-only-I", package], text=True)
    return [flag.replace("-I", "-isystem", 1) for flag in flags.split()]


def compiles(headers: tuple[str, ...], flags: list[str]) -> bool:
    command = ["clang++", "-std=c++20", "-Wall", "-Wextra", "-Werror", f"-I{INCLUDE}"]
    source = "".join(f"#include <{header}>\n" for header in headers)
    command += [*package_flags("eigen3"), *flags, "-"]
    return subprocess.run(command, input=source, text=True, check=False).returncode == 0


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    files = {names: str(folder / f"{index}.pch") for index, names in enumerate(SETS)}

    def precompile(names: tuple[str, ...]) -> bool:
        return compiles(names, ["-xc++-header", "-fpch-instantiate-templates", "-o", files[names]])

    def check(header: str) -> bool:
        flags = ["-xc++", "-fsyntax-only"]
        if usable := [names for names in SETS if reach(header).issuperset(names)]:
            flags += ["-include-pch", files[usable[0]]]
        if "/mpi" in header:
            flags += package_flags("ompi-c")
        return compiles((header,), flags)

    headers = sorted(path.relative_to(INCLUDE).as_posix() for path in INCLUDE.rglob("*.hpp"))
    if sys.argv[2:] != ["all"]:
        headers = [header for header in headers if "detail/" not in header]
    with ThreadPoolExecutor(int(os.environ.get("JOBS", "1"))) as pool:
        if not all(pool.map(precompile, SETS)):
            return 1
        failed = [header for header, good in zip(headers, pool.map(check, headers)) if not good]
    print(
        f"{len(headers) - len(failed)} of {len(headers)} headers compile alone", *failed, sep="\n"
    )
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
