"""The keywords of Model against the same keys in a model file. Run by .ci/install."""
import json
import tempfile
import unittest
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import nnm

BEAM = {"length": 1, "elements": 4, "supports": ["clamped", "free"], "young": 1, "density": 1,
        "area": 1, "inertia": 1}
STOP = {"law": "unilateral", "dof": {"x": 1}, "gap": 0.05, "stiffness": 5}
FILES = {
    "tet.inp": "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n*NODE,NSET=FLOOR\n5,0,0,0\n6,1,0,0\n"
               "7,0,1,0\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n*NSET,NSET=SOLE\n1,2,3\n"
               "*BOUNDARY\nFLOOR,1,3\n",
    "tet.dof": "1 z\n2 z\n3 z\n",
    "pairs.csv": "node_a,nx,ny,nz,area,gap\n1,0,0,1,1,0.01\n",
    "k.txt": "3 -1 0\n-1 30 0\n0 0 70\n",
    "c.txt": "0.3\n0.2\n0.1\n",
}
TET: dict[str, Any] = {
    "mass": [1, 1, 1], "stiffness": "k.txt", "dofs": "tet.dof", "mesh": "tet.inp",
    "damping": {"file": "c.txt"},
    "interfaces": [{"between": ["SOLE", "FLOOR"], "law": "unilateral", "stiffness": 1},
                   {"pairs": "pairs.csv", "law": "unilateral", "stiffness": 1}],
    "load": {"nodes": "SOLE", "direction": "z", "value": -0.3},
    "excitation": {"nodes": "SOLE", "direction": "z", "amplitude": 3},
}


def respond(model: nnm.Model) -> nnm.Result:
    return model.response(omega=(3, 3.2), at=3.1, harmonics=8, points=4)


class Keys(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name, text in FILES.items():
            (self.folder / name).write_text(text)

    def file_of(self, keys: dict[str, Any]) -> Path:
        (self.folder / "model.json").write_bytes(json.dumps(keys, ensure_ascii=False).encode())
        return self.folder / "model.json"

    def assert_as_file(self, keys: dict[str, Any], **instead: Any) -> None:
        expected = respond(nnm.Model(self.file_of(keys)))
        found = respond(nnm.Model(**{**keys, **instead}, folder=self.folder))
        self.assertGreater(expected["amplitude"][0], 0)
        for column in ("amplitude", "phase", "energy"):
            assert_array_equal(found[column], expected[column])

    def test_a_beam_with_every_form_of_dof_strain_and_source(self) -> None:
        row = [{"dof": {"x": 0.5}, "value": 2}, {"dof": "5.rz", "value": -1}]
        keys = {
            "name": "Träger 🔩", "beam": BEAM, "held": [{"node": 2}], "epsilon": 2,
            "springs": [STOP, {"law": "polynomial", "row": row, "coefficients": [1, 0, 3]}],
            "load": row, "observe": {"between": [{"x": 0.5}, {"node": 5}]},
            "damping": {"modal": [0.05, 0.02]},
            "excitation": [{"base": {"acceleration": 2, "phase": 1}},
                           {"spring": 1, "amplitude": 0.01},
                           {"dof": {"x": 1}, "unbalance": 0.1, "harmonic": 2}],
        }
        self.assert_as_file(keys)
        self.assert_as_file(
            keys,
            springs=[nnm.Unilateral(dof={"x": 1}, gap=0.05, stiffness=5),
                     nnm.Polynomial(row=row, coefficients=[1, 0, 3])],
            excitation=[nnm.Base(acceleration=2, phase=1), nnm.MovingGap(1, 0.01),
                        nnm.Unbalance({"x": 1}, 0.1, harmonic=2)])

    def test_files_a_mesh_and_interfaces(self) -> None:
        self.assert_as_file(TET)

    def test_arrays_with_labels_stand_in_for_files(self) -> None:
        stiffness = np.loadtxt(self.folder / "k.txt")
        self.assert_as_file(TET, stiffness=stiffness, dofs=["1.z", "2.3", "3 z"])
        self.assert_as_file(TET, stiffness=scipy.sparse.csr_matrix(stiffness), mass=np.ones(3),
                            dofs=np.array([[1, 3], [2, 3], [3, 3]]), damping=[0.3, 0.2, 0.1],
                            mesh=self.folder / "tet.inp")

    def test_single_numbers_and_an_incidence(self) -> None:
        self.assert_as_file({"mass": 2, "stiffness": {"incidence": [[1], [2]], "moduli": [5, 3]},
                             "damping": 0.5, "excitation": {"dof": 1, "amplitude": 1},
                             "springs": {"law": "tanh", "dof": 1, "limit": 0.1, "speed": 1}})

    def test_keys_add_to_a_file(self) -> None:
        bare = {key: TET[key] for key in ("mass", "stiffness", "dofs", "damping")}
        rest = {key: TET[key] for key in TET if key not in bare}
        assert_array_equal(
            respond(nnm.Model(self.file_of(bare), **rest, folder=self.folder))["amplitude"],
            respond(nnm.Model(self.file_of(TET)))["amplitude"])

    def test_a_moving_base_has_its_closed_form(self) -> None:
        bases: list[tuple[Any, float]] = [
            (nnm.Base(acceleration=3), 3), ({"base": {"acceleration": 3}}, 3),
            ([nnm.Base(displacement=0.5, vector=np.array([2]))], 3.1**2)]
        for base, acceleration in bases:
            model = nnm.Model(mass=[2], stiffness=[8], damping=[0.4], excitation=base,
                              springs=nnm.Unilateral(dof=1, gap=100, stiffness=1))
            assert_allclose(respond(model)["amplitude"], acceleration / abs(4 - 3.1**2 + 0.62j))

    def test_mistakes_name_their_key(self) -> None:
        mistakes: dict[str, dict[str, Any]] = {
            "^spring 2: .*did you mean 'gap'": {"springs": [STOP, {**STOP, "gab": 1}]},
            "^excitation 1: .*not both": {"excitation": nnm.Base(acceleration=1, displacement=1)},
            "^excitation 1 must be": {"excitation": [(1, 2)]},
            "^interface 1: ": {"interfaces": {"law": "friction"}},
            "^mesh: .*absent.inp": {"mesh": "absent.inp"},
            "^observe: ": {"observe": {"between": [1]}},
            "^DOF 99 is out of range": {"held": [99]},
            "numbers, text, lists and dicts": {"springs": {**STOP, "gap": abs}},
            "takes the place of": {"mass": [1], "stiffness": [1]},
        }
        for words, keys in mistakes.items():
            with self.subTest(words), self.assertRaisesRegex(nnm.BadInput, words):
                nnm.Model(beam=BEAM, **keys)
        with self.assertRaisesRegex(nnm.BadInput, "^dofs"):
            nnm.Model(mass=[1, 1], stiffness=[1, 1], dofs=["1.x"])


if __name__ == "__main__":
    unittest.main()
