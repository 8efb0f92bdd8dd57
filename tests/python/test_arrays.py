"""Results as tables and as whole shapes. Run by .ci/install."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandas
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import nnm

DOFS = 10000


def chain() -> nnm.Model:
    stiffness = DOFS**2 * scipy.sparse.diags([-1, 2, -1], [-1, 0, 1], shape=(DOFS, DOFS))
    return nnm.Model(mass=np.ones(DOFS), stiffness=stiffness,
                     springs=[nnm.Unilateral(dof=3000, gap=0.5, stiffness=DOFS)])


class Arrays(unittest.TestCase):
    def test_a_result_is_a_table(self) -> None:
        model = nnm.Model(mass=[1], stiffness=[1],
                          springs=[nnm.Unilateral(dof=1, gap=1, stiffness=3)])
        curve = model.backbone(energy=(0.1, 10), points=5)
        table = pandas.DataFrame(curve)
        self.assertEqual((len(table), list(table)), (curve.rows, list(curve)))
        assert_array_equal(table.omega, curve["omega"])
        assert_allclose(table[table.event == "grazing"].energy, [0.5])
        self.assertEqual(table["mode"].dtype.kind, "i")
        self.assertEqual(pandas.DataFrame(curve.history(samples=8)).shape, (9, 5))

    def test_modes_of_a_chain_are_sines(self) -> None:
        shapes = chain().modes(count=3).mode_shapes()
        sines = np.sin(np.outer([1, 2, 3], np.arange(1, DOFS + 1)) * np.pi / (DOFS + 1))
        assert_allclose(shapes * np.sign(shapes[:, :1]), sines * np.sqrt(2 / (DOFS + 1)), atol=1e-8)

    def test_a_motion_has_every_dof(self) -> None:
        point = chain().solve(amplitude=1, harmonics=16)
        motion = point.displacements(samples=64)
        self.assertEqual(motion.shape, (65, DOFS))
        history = point.history(samples=64, dofs=[1, 3000, DOFS])
        for dof in (1, 3000, DOFS):
            assert_allclose(motion[:, dof - 1], history[f"displacement_{dof}"], atol=1e-10)
        self.assertLess(motion[:, 2999].min(), -0.5)
        with self.assertRaisesRegex(nnm.BadInput, "Model.modes"):
            point.mode_shapes()
        with self.assertRaisesRegex(nnm.BadInput, "samples"):
            point.displacements(samples=-5)

    def test_chosen_rows_are_saved_for_paraview(self) -> None:
        beam = {"length": 1, "elements": 2, "supports": ["clamped", "free"], "young": 1,
                "density": 1, "area": 1, "inertia": 1}
        model = nnm.Model(beam=beam, springs=nnm.Polynomial(dof=3, coefficients=[0, 0, 1]))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "shape.vtu")
            model.backbone(energy=(0.01, 0.1), points=3).save_shape(path, rows=[0, -1], frames=4)
            self.assertIn("row_3_displacement_03", path.read_text())
            self.assertNotIn("row_2", path.read_text())
            self.assertEqual(len(list(path.with_suffix(".frames").iterdir())), 4)
            with self.assertRaisesRegex(nnm.BadInput, "neither linear modes nor"):
                model.static().save_shape(path)


if __name__ == "__main__":
    unittest.main()
