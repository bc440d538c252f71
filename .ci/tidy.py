"""Runs clang-tidy on every source and header.

Usage: tidy.py FOLDER [UNIT...], where FOLDER takes the generated units.

clang-tidy parses all of Boost and Eigen in every translation unit, so the sources are joined into
two: the library with its tests, and the programs with the Python bindings. It walks every
instantiation, so the drivers are instantiated once, for double, and otherwise only declared.
"""

import os
import re
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nanobind
from check_headers import package_flags

ROOT = Path(__file__).resolve().parent.parent
UNITS = {"library": ["include", "tests"], "programs": ["examples", "benchmarks", "python/src"]}
SCALARS = {
    "double": "cmath",
    "long double": "cmath",
    "ssf::DoubleDouble": "ssf/numerics/double_double.hpp",
    "boost::multiprecision::cpp_bin_float_50": "boost/multiprecision/cpp_bin_float.hpp",
}
FLAGS = [
    "-std=c++20",
    "-Wall",
    "-Wextra",
    "-fdelayed-template-parsing",  # skips the templates that nothing uses
    "-Wno-unknown-warning-option",
    "-Wno-delayed-template-parsing-in-cxx20",
    "-Wno-deprecated-declarations",  # libstdc++'s stable_sort uses one
    # What CMake defines for one source or another.
    '-DSSF_VERSION=""',
    '-DSSF_PROGRAM=""',
    '-DSSF_MPIRUN=""',
    '-DSSF_RELEASED_SWEEPS=""',
    '-DSSF_STORED_FILES=""',
    "-DSSF_CLI_HAS_MPI",
    "-DSSF_MODULE=_extension",
    f"-isystem{nanobind.include_dir()}",
    f"-isystem{sysconfig.get_path('include')}",
    *(f"-I{ROOT / name}" for name in ["include", "tests", "examples/cli", "benchmarks"]),
]


def declarations(unit: str) -> str:
    """The extern templates that keep a unit from instantiating the drivers."""
    text = (ROOT / "cmake/instantiations.hpp.in").read_text().replace("#pragma once", "")
    return "".join(
        text.replace("@type@", scalar).replace("@type_header@", header)
        for scalar, header in SCALARS.items()
        if (unit, scalar) != ("library", "double")
    )


def unit_text(folders: list[str]) -> str:
    """Includes every file. A whole program goes into a namespace, after what it includes."""
    lines = []
    paths = [path for name in folders for path in sorted((ROOT / name).rglob("*.[ch]pp"))]
    for index, path in enumerate(paths):
        text = path.read_text()
        if re.search(r"^int main\(", text, re.MULTILINE):
            lines += re.findall(r'^#include (?:<.+>|"calibration/.+")', text, re.MULTILINE)
            lines += [f"namespace program_{index} {{", f'#include "{path}"', "}"]
        else:
            lines.insert(0 if path.suffix == ".hpp" else len(lines), f'#include "{path}"')
    return "\n".join(lines) + "\n"


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)

    def check(name: str) -> bool:
        unit = folder / f"{name}.cpp"
        unit.write_text(declarations(name) + unit_text(UNITS[name]))
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(unit)]
        command += ["--", *FLAGS, *package_flags("eigen3"), *package_flags("ompi-c")]
        return subprocess.run(command, check=False).returncode == 0

    with ThreadPoolExecutor(int(os.environ.get("JOBS", "1"))) as pool:
        results = list(pool.map(check, sys.argv[2:] or UNITS))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
