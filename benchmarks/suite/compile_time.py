"""The processor time that g++ takes over the README's example, today and in release 0.1.0."""

import re
import tempfile
from pathlib import Path

from .program import ROOT, Bench, processor_seconds
from .release import compiler, released_headers
from .report import Table, duration


def compile_time(bench: Bench) -> Table:
    example = re.findall(r"```cpp\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[0]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "main.cpp").write_text(example)
        processor_seconds(["cmake", "--install", str(bench.build), "--prefix", f"{folder}/new"])
        level = "-O0" if bench.quick else "-O2"
        command = [*compiler(), level, "-c", f"{folder}/main.cpp", "-o", f"{folder}/main.o"]
        ways = {
            "Release 0.1.0": [f"-I{released_headers(folder)}"],
            "`ssf::ssf`": [f"-I{folder}/new/include"],
            "`ssf::compiled`": [f"-I{folder}/new/include", "-DSSF_COMPILED"],
        }
        turns = [
            [processor_seconds(command + flags) for flags in ways.values()]
            for _ in range(1 if bench.quick else 2)
        ]
    times = [min(column) for column in zip(*turns)]
    rows = [[way, duration(time), f"{time / times[0]:.2f}"] for way, time in zip(ways, times)]
    return Table("Compiling the README's example", ["Headers", "Time", "Ratio"], rows)
