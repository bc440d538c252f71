"""Describes the machine, the build and the peer."""

import os
import platform
import subprocess
from pathlib import Path

from . import peer
from .program import Bench
from .report import Table


def processor(key: str) -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.partition(":")[2].strip() for line in lines if line.startswith(key)), "")


def program_version(program: str) -> str:
    try:
        done = subprocess.run([program, "--version"], capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return done.stdout.partition("\n")[0]


def describe(bench: Bench) -> Table:
    flags = processor("flags").split()
    rows = [
        ["Processor", processor("model name") or platform.machine()],
        ["Vector units", ", ".join(f for f in ("sse2", "avx2", "fma", "avx512f") if f in flags)],
        ["Cores", str(os.cpu_count())],
        ["Load at the start", f"{os.getloadavg()[0]:.1f}"],
        ["System", f"{platform.system()} {platform.release()}"],
        ["Compiler", program_version(bench.cmake_setting("CMAKE_CXX_COMPILER"))],
        *(
            [name, bench.cmake_setting(name)]
            for name in ("CMAKE_BUILD_TYPE", "SSF_ARCH", "SSF_QUICK_BUILD")
        ),
        ["Program", program_version(str(bench.build / "ssf"))],
        ["pybhpt", peer.version()],
    ]
    return Table("Machine", ["Item", "Value"], rows)
