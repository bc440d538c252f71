"""The GIL, Ctrl-C, progress and the choice of instruction set."""

import os
import platform
import shutil
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import kerr_ssf
from kerr_ssf import KerrGeodesic

needs_qemu = pytest.mark.skipif(
    platform.machine() != "x86_64" or shutil.which("qemu-x86_64") is None,
    reason="needs x86-64 and qemu-user",
)

HARD = KerrGeodesic(0.9, 8, 0.7, 0.5)
PRECISE = {"tolerance": 1e-20, "precision": "double-double"}
SHORT_PROGRAM = """
import kerr_ssf
orbit = kerr_ssf.KerrGeodesic(0.9, 10, 0, 0.5)
for precision in "double", "double-double":
    force = kerr_ssf.self_force(orbit, tolerance=0.1, order=2, precision=precision)
    print(*force.at(chi=1).total().r)
print(kerr_ssf.instruction_set)
"""
# The same solution by an extension alone, which needs no NumPy until a result is read.
BARE_PROGRAM = """
import array, importlib, sys
sys.path.insert(0, sys.argv[1])
extension = importlib.import_module(sys.argv[2])
orbit, tolerance, l_max, order = [0.9, 10, 0, 0.5, 0, 0, 0, 0], 0.1, [False, 0], [True, 2]
numbers = [*orbit, tolerance, *l_max, *order, 0, 0]
words = array.array("d", [word for number in numbers for word in (number, 0)])
row = memoryview(words).cast("B").cast("d", (1, len(numbers), 2))
for library in extension.double, extension.double_double:
    force, tolerance_met = library.self_force(row, extension.Job(1), False)
    print(tolerance_met)
"""
OLDEST_PROCESSOR = ["qemu-x86_64", "-cpu", "qemu64"]


@pytest.mark.parametrize(
    "hours_of_work",
    [
        lambda: kerr_ssf.self_force(HARD, **PRECISE),
        lambda: kerr_ssf.flux(HARD, **PRECISE),
        lambda: kerr_ssf.waveform(HARD, **PRECISE),
        lambda: kerr_ssf.adiabatic_inspiral(HARD, **PRECISE),
        lambda: kerr_ssf.force_table(
            kerr_ssf.TableRegion(0.9, 8, 9, 0.6, 0.7, 0.5, 0.5), **PRECISE
        ),
        lambda: kerr_ssf.mode_amplitude(HARD, np.full(10**5, 50), 2, precision="double-double"),
    ],
)
def test_ctrl_c_stops_a_call(hours_of_work):
    """The signal comes from a Python thread, which runs only if the GIL is free."""
    threads = threading.active_count()
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            hours_of_work()
    finally:
        timer.cancel()
        timer.join()
        signal.signal(signal.SIGINT, before)
    assert threading.active_count() == threads


def test_progress_is_reported_and_can_stop_the_work():
    def stop(now):
        assert 0 < now.done <= now.total and now.l_max > 0
        raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        kerr_ssf.flux(HARD, progress=stop)


def test_a_bar_is_drawn_only_on_request(capsys):
    orbits = KerrGeodesic(0.5, [10, 12])
    kerr_ssf.self_force(orbits)
    assert capsys.readouterr() == ("", "")
    kerr_ssf.self_force(orbits, progress=True)
    assert "self_force: 100%" in capsys.readouterr().err


def test_an_error_in_other_losses_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        kerr_ssf.adiabatic_inspiral(HARD, other_losses=lambda orbit: 1 / 0)


def run_short_program(*launcher, **environment):
    command = [*launcher, sys.executable, "-c", SHORT_PROGRAM]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    *rows, instruction_set = done.stdout.splitlines()
    orbit = KerrGeodesic(0.9, 10, 0, 0.5)
    wanted = kerr_ssf.self_force(orbit, tolerance=0.1, order=2).at(chi=1).total().r.value
    assert [float(row.split()[0]) for row in rows] == pytest.approx([wanted] * 2, rel=1e-6)
    return instruction_set


def test_the_instruction_set_can_be_chosen():
    assert run_short_program(KERR_SSF_INSTRUCTION_SET="baseline") == "baseline"


@needs_qemu
@pytest.mark.parametrize(
    ("processor", "chosen"), [("SandyBridge", "baseline"), ("Haswell", "avx2")]
)
def test_the_build_suits_the_processor(processor, chosen):
    assert run_short_program("qemu-x86_64", "-cpu", processor) == chosen


def run_on_the_oldest_processor(*arguments, **environment):
    command = [*OLDEST_PROCESSOR, sys.executable, "-c", *arguments]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


@needs_qemu
def test_only_the_baseline_build_solves_on_the_oldest_processor():
    folder = os.path.dirname(kerr_ssf.__file__)
    done = run_on_the_oldest_processor(BARE_PROGRAM, folder, "_baseline")
    assert done.stdout.split() == ["True", "True"], done.stderr
    assert run_on_the_oldest_processor(BARE_PROGRAM, folder, "_avx2").returncode == -signal.SIGILL


@needs_qemu
@pytest.mark.skipif("OLD_NUMPY" not in os.environ, reason="OLD_NUMPY is a folder with numpy<2.4")
def test_the_package_runs_on_the_oldest_processor():
    old_numpy = {"PYTHONPATH": os.environ["OLD_NUMPY"]}
    if "OPENBLAS_CORETYPE" in os.environ:
        if run_on_the_oldest_processor("import numpy", **old_numpy).returncode == -signal.SIGILL:
            pytest.skip("OPENBLAS_CORETYPE makes NumPy itself crash on that processor")
    assert run_short_program(*OLDEST_PROCESSOR, **old_numpy) == "baseline"


@needs_qemu
def test_a_crash_of_numpy_on_the_oldest_processor_comes_with_advice():
    done = run_on_the_oldest_processor("import kerr_ssf")
    assert done.returncode == 0 or 'pip install "numpy<2.4"' in done.stderr
