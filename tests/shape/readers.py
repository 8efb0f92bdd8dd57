"""Reads the files of --shape with VTK, as ParaView does, and with meshio.

    readers.py NNM
"""
import csv
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersGeneral import vtkWarpVector
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import decks

NNM = Path(sys.argv[1]).resolve()
COMPLAINTS = vtkStringOutputWindow()
vtkOutputWindow.SetInstance(COMPLAINTS)
BEAM = """
beam: {length: 2, elements: 20, supports: [pinned, pinned], young: 1, density: 1, area: 1,
       inertia: 1}
springs: [{law: unilateral, dof: {x: 0.6}, gap: 0.1, stiffness: 5}]
observe: {x: 1}
damping: {modal: 0.05}
excitation: {dof: {x: 1.5}, amplitude: 1}
"""


def at_points(grid, name):
    return vtk_to_numpy(grid.GetPointData().GetArray(name))


def positions(grid):
    return vtk_to_numpy(grid.GetPoints().GetData())


def filtered(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


class Shapes(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.put("beam.yaml", BEAM)

    def put(self, name, text):
        (self.folder / name).write_text(text)

    def nnm(self, line):
        """Returns the rows."""
        printed = subprocess.run([NNM, *line.split(), "--quiet", "--format", "csv"], check=True,
                                 cwd=self.folder, stdout=subprocess.PIPE, text=True).stdout
        return list(csv.DictReader(printed.splitlines()))

    def read(self, name):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.folder / name))
        reader.Update()
        self.assertEqual(COMPLAINTS.GetOutput(), "")
        return reader.GetOutput()

    def film(self, name, vector="displacement"):
        """As [frame, point, direction]."""
        frames = ElementTree.parse(self.folder / name).findall("Collection/DataSet")
        assert_allclose([float(frame.get("timestep")) for frame in frames],
                        np.arange(len(frames)) / len(frames))
        return np.array([at_points(self.read(frame.get("file")), vector) for frame in frames])

    def test_modes_of_a_pinned_beam_are_sines(self):
        rows = self.nnm("modes beam.yaml --count 3 --shape modes.vtu")
        grid = self.read("modes.vtu")
        x = positions(grid)[:, 0]
        assert_allclose(x, np.linspace(0, 2, 21))
        for mode in (1, 2, 3):
            wave = mode * np.pi / 2
            sign = np.sign(at_points(grid, f"mode_{mode}")[1, 1])
            assert_allclose(sign * at_points(grid, f"mode_{mode}"),
                            np.outer(np.sin(wave * x), [0, 1, 0]), atol=1e-4)
            assert_allclose(sign * at_points(grid, f"mode_{mode}_rotation")[:, 2],
                            wave * np.cos(wave * x), atol=1e-3)
        assert_array_equal(vtk_to_numpy(grid.GetFieldData().GetArray("frequency")),
                           [float(row["frequency"]) for row in rows])
        assert_allclose(positions(filtered(vtkWarpVector(), grid))[10], [1, 1, 0], atol=1e-5)
        mesh = meshio.read(self.folder / "modes.vtu")
        assert_array_equal(mesh.point_data["mode_2"], at_points(grid, "mode_2"))
        assert_array_equal(mesh.cells_dict["line"], [[i, i + 1] for i in range(20)])

    def test_a_period_is_the_history_of_every_node(self):
        for method in ("auto", "shooting"):
            self.nnm(f"solve beam.yaml --amplitude 0.5 --method {method} --shape a&b.vtu "
                     "--frames 10 --history h.csv --samples 10 --record 4.y,7.y,21.rz")
            history = np.genfromtxt(self.folder / "h.csv", delimiter=",", skip_header=1)[:-1]
            film = self.film("a&b.pvd")
            assert_allclose(film[:, [3, 6], 1], history[:, [1, 3]], atol=1e-6)
            assert_allclose(self.film("a&b.pvd", "rotation")[:, 20, 2], history[:, 5], atol=1e-6)
            assert_allclose(np.ptp(film[:, 10, 1]), 1, rtol=1e-3)
            assert_array_equal(meshio.read(self.folder / "a&b.vtu").point_data["displacement_07"],
                               film[7])

    def test_responses_and_a_reopened_row_have_their_amplitudes(self):
        line = "response beam.yaml --omega 2:3 --at 2.2,2.9"
        rows = self.nnm(f"{line} --shape both.vtu --frames 128")
        for number, row in enumerate(rows, 1):
            film = self.film("both.pvd", f"row_{number}_displacement")
            assert_allclose(np.ptp(film[:, 10, 1]) / 2, float(row["amplitude"]), rtol=1e-3)
        subprocess.run([NNM, *line.split(), "-q", "-o", "r.json"], cwd=self.folder, check=True)
        self.nnm("reopen beam.yaml r.json --row 2 --shape one.vtu --frames 128")
        assert_allclose(self.film("one.pvd"), film, atol=1e-5)

    def test_modes_of_a_plate_are_those_of_calculix(self):
        steps = {"own": "*FREQUENCY\n3\n*NODE PRINT,NSET=ALL\nU",
                 "export": "*FREQUENCY,SOLVER=MATRIXSTORAGE\n3"}
        self.put("plate.yaml", "mass: export.mas\nstiffness: export.sti\nmesh: export.inp\n")
        for solid in (True, False):
            for job, step in steps.items():
                self.put(f"{job}.inp", f"{decks.plate(solid)}*STEP\n{step}\n*END STEP\n")
                subprocess.run(["ccx", job], cwd=self.folder, check=True, capture_output=True)
            self.nnm("modes plate.yaml --count 3 --shape plate.vtu")
            grid = self.read("plate.vtu")
            self.assertEqual(grid.GetNumberOfCells(), 18)
            assert_array_equal(at_points(grid, "known"), 1)
            blocks = (self.folder / "own.dat").read_text().split("displacements")[1:]
            self.assertEqual(len(blocks), 3)
            for mode, block in enumerate(blocks, 1):
                table = np.loadtxt(re.findall(r"^ +\d+(?: +\S+E[-+]\d+){3}", block, re.M))
                ours = at_points(grid, f"mode_{mode}")
                assert_array_equal(at_points(grid, "node"), table[:, 0])
                assert_allclose(ours * np.sign(np.vdot(ours, table[:, 1:])), table[:, 1:],
                                atol=1e-4 * abs(ours).max())

    def one_node_moves(self, deck):
        self.put("mesh", deck)
        self.put("m.dof", "1 x\n1 y\n1 z\n")
        self.put("m.yaml", "mass: [1, 1, 1]\nstiffness: [1, 2, 3]\ndofs: m.dof\nmesh: mesh\n")
        self.nnm("modes m.yaml --shape m.vtu")
        return self.read("m.vtu")

    def test_each_element_has_its_size_and_its_middles_on_its_edges(self):
        for nastran in (False, True):
            deck, sizes = decks.one_of_each(nastran)
            grid = filtered(vtkCellSizeFilter(), self.one_node_moves(deck))
            cells = grid.GetCellData()
            order = np.argsort(vtk_to_numpy(cells.GetArray("element")))
            measured = sum(vtk_to_numpy(cells.GetArray(name))
                           for name in ("Length", "Area", "Volume"))
            assert_allclose(measured[order], sizes)
            for index in order[1::2]:
                cell = grid.GetCell(index)
                self.assertFalse(cell.IsLinear())
                for edge in range(max(1, cell.GetNumberOfEdges())):
                    points = vtk_to_numpy((cell.GetEdge(edge) or cell).GetPoints().GetData())
                    assert_allclose(points[2], (points[0] + points[1]) / 2)
            assert_array_equal(np.flatnonzero(at_points(grid, "known")), [0])

    def test_a_grid_moves_along_its_own_axes(self):
        grid = self.one_node_moves("GRID,1,5,2.,90.,3.,5\nCORD2C,5,,1.,0.,0.,1.,0.,1.\n,2.,0.,0.\n")
        assert_allclose(positions(grid), [[1, 2, 3]])
        assert_allclose([at_points(grid, f"mode_{mode}")[0] for mode in (1, 2, 3)],
                        [[0, 1, 0], [-1, 0, 0], [0, 0, 1]], atol=1e-7)
        self.assertEqual(grid.GetNumberOfCells(), 1)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1], verbosity=2)
