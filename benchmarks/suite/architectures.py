"""The same two forces, built for each instruction set."""

import statistics

from .program import GENERIC, ROOT, YARDSTICK, Bench, Orbit, run
from .report import Table, duration

ARCHITECTURES = {"This machine": "native", "AVX2": "x86-64-v3", "SSE2": "x86-64"}


def build(bench: Bench, architecture: str) -> str:
    """Builds studies/one_force.cpp. Without the shared drivers, only double is compiled."""
    folder = bench.build / "architectures" / architecture
    options = [f"-DSSF_ARCH={architecture}", "-DSSF_PRECOMPILE=OFF", "-DSSF_WITH_MPI=OFF"]
    if compiler := bench.cmake_setting("CMAKE_CXX_COMPILER"):
        options.append(f"-DCMAKE_CXX_COMPILER={compiler}")
    run(["cmake", "-S", str(ROOT), "-B", str(folder), *options])
    run(["cmake", "--build", str(folder), "--target", "study-one_force"])
    return str(folder / "benchmarks" / "studies" / "one_force")


def seconds(program: str, orbit: Orbit, tolerance: float, l_max: int, repeats: int) -> float:
    command = [program, *map(str, (orbit.e, orbit.x, tolerance, l_max))]
    return statistics.median(float(run(command).output.split()[0]) for _ in range(repeats))


def architectures(bench: Bench) -> Table:
    tolerance, l_max = bench.generic_tolerance, bench.yardstick_l_max
    rows = []
    for name, architecture in ARCHITECTURES.items():
        program = build(bench, architecture)
        circular = seconds(program, YARDSTICK, tolerance, l_max, repeats=9)
        generic = seconds(program, GENERIC, tolerance, 0, repeats=1)
        rows.append([name, f"`{architecture}`", duration(circular), duration(generic)])
    header = ["Build", "`SSF_ARCH`", f"{YARDSTICK}, l <= {l_max}", f"{GENERIC} at {tolerance:.0e}"]
    return Table("Instruction sets", header, rows)
