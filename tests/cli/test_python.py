"""Reads and draws the program's output in Python. Usage: test_python.py PROGRAM"""

import importlib.util
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77  # The status that CMakeLists.txt tells CTest of.


class OutputInPython(unittest.TestCase):
    program = ""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.csv = Path(folder.name) / "out.csv"

    def compute(self, arguments: str, orbits: str = "") -> None:
        command = [self.program, *arguments.split(), "--output", str(self.csv)]
        subprocess.run(command, input=orbits, text=True, check=True)

    def drawn_texts(self) -> list[str]:
        """The figure's texts, which an SVG file repeats in its comments."""
        svg = self.csv.with_suffix(".svg")
        command = [sys.executable, str(ROOT / "examples/plot.py"), str(self.csv), f"--output={svg}"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return re.findall(r"<!-- (.*) -->", svg.read_text())

    def test_the_documented_line_of_numpy_reads_a_sweep(self) -> None:
        self.compute("orbit --orbits -", "name,a,p\nfirst,0,10\nrun #2,0,4\n")
        page = (ROOT / "docs/file-formats.md").read_text()
        (line,) = re.findall(r"^table = (numpy\..*)", page, re.MULTILINE)
        table = eval(line, {"numpy": importlib.import_module("numpy"), "path": self.csv})
        self.assertAlmostEqual(table["Omega_phi"][1], 4**-1.5, places=14)

    def test_panels_have_symbols_and_none_is_empty(self) -> None:
        self.compute("force --a 0.5 --p 12 --e 0.1 --lmax 2 --samples 4")
        texts = self.drawn_texts()
        self.assertIn(r"$F_\phi^{\mathrm{cons}}$", texts)
        self.assertEqual(texts.count(r"$\psi$"), 8)
        self.assertIn(r"$F_\theta^{\mathrm{cons}} = F_\theta^{\mathrm{diss}} = 0$", texts)

    def test_a_sweep_of_fluxes_is_drawn(self) -> None:
        self.compute("flux --tol 1e-3 --orbits -", "a,p\n0,8\n0,40\n0.5,8\n0.5,40\n0,9\n0.5,9\n")
        texts = self.drawn_texts()
        self.assertEqual(texts.count("$p/M$"), 4)
        self.assertIn(r"$\dot{E}\,^{\infty}$", texts)
        self.assertIn("$a/M$ = 0.5", texts)

    def test_a_waveform_and_a_slice_are_drawn(self) -> None:
        self.compute("field --a 0.5 --p 12 --tol 1e-3 --point 0,inf,1,0 --times 0,90,9 --lm 2,2")
        self.assertIn(r"$\mathrm{Im}\,r\Phi^{(2,2)}$", self.drawn_texts())
        self.compute("field --a 0.5 --p 12 --lmax 8 --slice 0,40,5 --overwrite")
        self.assertIn("$y/M$", self.drawn_texts())

    def test_an_inspiral_is_drawn(self) -> None:
        self.compute("inspiral --a 0.5 --p 12 --epsilon 1e-3 --until-p 11 --tol 1e-3 --samples 5")
        self.assertIn("$p/M$", self.drawn_texts())


if __name__ == "__main__":
    if importlib.util.find_spec("matplotlib") is None:
        print("Skipped, since this Python has no matplotlib")
        sys.exit(SKIPPED)
    OutputInPython.program = sys.argv.pop(1)
    unittest.main(warnings="ignore")
