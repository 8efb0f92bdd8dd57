"""The installed package, as a script would use it. Run by .ci/install."""
import dataclasses
import gc
import json
import math
import os
import signal
import tempfile
import threading
import unittest
from pathlib import Path
from typing import Any

import numpy as np
import scipy.integrate
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

import nnm

STIFFNESS = np.array([[2.0, -1.0], [-1.0, 2.0]])
STOP = nnm.Unilateral(dof=1, side="positive", gap=1, stiffness=10)
MODEL_FILE = """
mass: [1, 1]
stiffness: [[2, -1], [-1, 2]]
springs: [{law: unilateral, dof: 1, side: positive, gap: 1, stiffness: 10}]
"""


def two_masses(*springs: Any, **keys: Any) -> nnm.Model:
    return nnm.Model(mass=[1, 1], stiffness=STIFFNESS, springs=springs, **keys)


def omega(model: nnm.Model) -> float:
    return float(model.solve(energy=3)["omega"][0])


def driven(*springs: Any, path: Path | None = None) -> nnm.Result:
    keys: dict[str, Any] = {"damping": [0.2, 0.2], "observe": 1,
                            "excitation": [nnm.Excitation(1, 1), nnm.Excitation(2, 0.5, 1)]}
    model = nnm.Model(path, **keys) if path else two_masses(*springs, **keys)
    return model.response(omega=(1.2, 1.25), at=1.22, harmonics=8, points=5)


def one_driven_mass(spring: Any) -> nnm.Model:
    return nnm.Model(mass=[1], stiffness=[1], damping=[0.2], springs=[spring],
                     excitation=[nnm.Excitation(1, 1)])


def stateful(function: Any, states: Any = 1) -> nnm.Stateful:
    return nnm.Stateful(strains={"dof": 1}, function=function, states=states, typical=1)


class Package(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.file = self.folder / "model.yaml"
        self.file.write_text(MODEL_FILE)

    def test_bilinear_mass_has_its_closed_form(self) -> None:
        model = nnm.Model(mass=[1], stiffness=[1], springs=[nnm.Unilateral(dof=1, stiffness=3)])
        curve = model.backbone(energy=(0.1, 10), points=5, max_harmonics=4096)
        assert_allclose(curve["omega"], 4 / 3, rtol=1e-7)
        assert_allclose(curve["energy"], np.geomspace(0.1, 10, 5))
        self.assertEqual([curve[name].dtype.kind for name in ("omega", "mode", "event")],
                         ["f", "i", "U"])

    def test_a_damped_mode_loses_what_its_damping_takes(self) -> None:
        model = nnm.Model(mass=[1], stiffness=[1], springs=[nnm.Unilateral(dof=1, stiffness=3)])
        point = model.solve(energy=1, modal_damping=0.02, drive="all")
        assert_allclose(point["omega"], 4 / 3, rtol=1e-7)
        # The ratio is of the mode about the rest state, where the stop counts half.
        assert_allclose(point["damping_ratio"], 0.02 * math.sqrt(2.5) * 3 / 4, rtol=1e-7)

    def test_every_form_of_matrix_and_a_file_agree(self) -> None:
        expected = omega(nnm.Model(self.file))
        strided = np.kron(STIFFNESS, np.ones((2, 2)))[::2, ::2]
        for stiffness in (STIFFNESS.tolist(), STIFFNESS.astype(int), strided,
                          scipy.sparse.csr_matrix(STIFFNESS), scipy.sparse.dok_matrix(STIFFNESS)):
            model = nnm.Model(mass=scipy.sparse.identity(2), stiffness=stiffness, springs=[STOP])
            self.assertEqual(omega(model), expected)

    def test_every_form_of_spring_agrees(self) -> None:
        for same in (nnm.Table(dof=1, points=[(0, 0), (1, 0), (2, 10)]),
                     nnm.Unilateral(row=[-1, 0], gap=1, stiffness=10)):
            assert_allclose(omega(two_masses(same)), omega(two_masses(STOP)), rtol=1e-7)
        cubic = omega(two_masses(nnm.Polynomial(dof=2, coefficients=[0, 0, 0.5])))
        self.assertGreater(cubic, 1.1)
        for own in (nnm.Law(dof=2, force=lambda strain: 0.5 * strain**3, typical=1),
                    nnm.Field(dofs=[2, 1], force=lambda u: [0.5 * u[0]**3, 0], typical=1)):
            assert_allclose(omega(two_masses(own)), cubic, rtol=1e-7)
        linked = two_masses(nnm.Polynomial(between=(1, 2), coefficients=[0.5]), epsilon=2)
        assert_allclose(linked.modes()["omega"]**2, [1, 5])

    def test_generic_element_is_the_same_as_its_class(self) -> None:
        stop = nnm.Element("unilateral", dof=1, side="positive", gap=1, stiffness=10)
        self.assertEqual(omega(two_masses(stop)), omega(two_masses(STOP)))
        points = [(0, 0), (1, 0), (2, 10)]
        self.assertEqual(omega(two_masses(nnm.Element("Table", row=[1, 0], points=points))),
                         omega(two_masses(nnm.Table(dof=1, points=points))))
        own = nnm.Element("callback", force=lambda y: y**3 * [1, 2], typical=1,
                          strains=[{"between": (1, 2)}, {"row": [1, 0]}])
        cubics = (nnm.Element("polynomial", between=(1, 2), coefficients=[0, 0, 1]),
                  nnm.Polynomial(dof=1, coefficients=[0, 0, 2]))
        assert_allclose(omega(two_masses(own)), omega(two_masses(*cubics)), rtol=1e-7)

    def test_elements_are_listed(self) -> None:
        parameters = nnm.elements()["unilateral"].parameters
        self.assertEqual((parameters["gap"].default, parameters["stiffness"].default), ("0", None))
        self.assertEqual(parameters["side"].words, ("negative", "positive", "both"))
        self.assertEqual(nnm.elements()["table"].parameters["points"].type, "points")

    def test_mistakes_in_an_element_are_named(self) -> None:
        mistakes = {
            "did you mean 'unilateral'": nnm.Element("unilatral", dof=1, stiffness=1),
            "did you mean 'gap'": nnm.Element("unilateral", dof=1, stiffness=1, gab=1),
            "needs 'stiffness'": nnm.Element("unilateral", dof=1),
            "or both, not 'up'": nnm.Element("unilateral", dof=1, stiffness=1, side="up"),
            "is a pair": nnm.Element("table", dof=1, points=[(0, 0, 0), (1, 1, 1)]),
            "one of dof": nnm.Element("callback", strains=[1], force=abs, typical=1),
            "1 to 64 strains": nnm.Element("callback", strains=[], force=abs, typical=1),
        }
        for words, element in mistakes.items():
            with self.subTest(words), self.assertRaisesRegex(nnm.BadInput, words):
                two_masses(element)

    def test_each_class_is_the_same_as_its_model_file(self) -> None:
        both = [{"dof": 1}, {"dof": 2}]
        stop = {"dof": 1, "gap": 0.2, "stiffness": 2}
        cases: list[tuple[Any, dict[str, Any]]] = [
            (nnm.Unilateral, {**stop, "damping": 0.5}),
            (nnm.Unilateral, {**stop, "restitution": 0.7, "speed": 2}),
            (nnm.Unilateral, {"dof": 1, "stiffness": -0.3}),
            (nnm.Jenkins, {"between": (1, 2), "stiffness": 2, "limit": 0.3}),
            (nnm.Iwan, {"dof": 1, "stiffness": 2, "limit": 0.5, "chi": -0.5, "beta": 0.1}),
            (nnm.Iwan, {"dof": 1, "stiffness": 2, "limit": 0.5, "chi": 0, "beta": 0, "sliders": 3}),
            (nnm.Tanh, {"row": [1, 0.5], "limit": 0.2, "speed": 0.5}),
            (nnm.Friction, {"normal": both[1], "tangent": both[0], "stiffness": 1, "gap": 0.1,
                            "side": "positive", "tangent_stiffness": 2, "coefficient": 0.3}),
            (nnm.Annular, {"strains": both, "stiffness": 1, "gap": 0.3}),
            (nnm.Annular, {"strains": both, "stiffness": 1, "gap": 0.3, "coefficient": 0.1,
                           "speed": 0.5, "surface_speed": 0.2}),
            (nnm.Multinomial, {"strains": both,
                               "terms": [[1, 0.1, 3, 0, 0, 0], [2, 0.2, 2, 0, 0, 1]]}),
        ]
        linear = driven(nnm.Unilateral(dof=1, gap=100, stiffness=1))["amplitude"][0]
        for kind, keys in cases:
            with self.subTest(kind.__name__, **keys):
                self.file.write_text(json.dumps({
                    "mass": [1, 1], "stiffness": STIFFNESS.tolist(),
                    "springs": [{"law": kind.__name__, **keys}]}))
                amplitude = driven(kind(**keys))["amplitude"]
                assert_array_equal(amplitude, driven(path=self.file)["amplitude"])
                self.assertGreater(abs(amplitude[0] / linear - 1), 1e-3)

    def test_classes_have_the_librarys_keys_and_defaults(self) -> None:
        for law, kind in nnm.elements().items():
            if law == "callback":
                continue
            fields = {field.name: field.default
                      for field in dataclasses.fields(getattr(nnm, law.title()))}
            for name, parameter in kind.parameters.items():
                if name != "strain":
                    default = None if fields[name] is dataclasses.MISSING else str(fields[name])
                    self.assertEqual(default, parameter.default, f"{law}: {name}")

    def test_terms_are_read_by_rows(self) -> None:
        self.assertEqual(nnm.elements()["multinomial"].parameters["terms"].type, "rows")
        terms = np.asfortranarray([[1, 0.5, 3, 0], [2, 2, 0, 3]])
        joint = nnm.Multinomial(strains=[{"dof": 1}, {"between": (1, 2)}], terms=terms)
        apart = (nnm.Polynomial(dof=1, coefficients=[0, 0, 0.5]),
                 nnm.Polynomial(between=(1, 2), coefficients=[0, 0, 2]))
        assert_allclose(omega(two_masses(joint)), omega(two_masses(*apart)), rtol=1e-7)

    def test_stateful_maxwell_element_has_its_closed_form(self) -> None:
        maxwell = stateful(lambda strain, rate, force: (force, 2 * rate - force / 0.5))
        point = one_driven_mass(maxwell).solve(amplitude=0.1, damped=True, tolerance=1e-4)
        s = 1j * point["omega"]
        assert_allclose(1 + 0.2 * s + 2 * s / (s + 2), -s**2 * (1 + 2j * point["damping_ratio"]),
                        rtol=2e-4)

    def test_stateful_dahl_law_matches_time_integration(self) -> None:
        def dahl(strain: Any, rate: Any, force: Any) -> tuple[Any, Any]:
            return force, rate - abs(rate) * force / 0.5

        # A damped mode is the response to the force that makes up for its loss.
        point = one_driven_mass(stateful(dahl)).solve(amplitude=1, damped=True, tolerance=1e-4)
        pace, ratio = point["omega"][0], point["damping_ratio"][0]
        fundamental = np.hypot(*point.coefficients(0, "displacement", 1))[1]

        def motion(time: float, y: Any) -> list[float]:
            drive = 2 * ratio * pace**2 * fundamental * math.cos(pace * time)
            return [y[1], drive - 0.2 * y[1] - y[0] - y[2], dahl(*y)[1]]

        last = np.linspace(29, 30, 2000, endpoint=False) * 2 * math.pi / pace
        settled = scipy.integrate.solve_ivp(motion, (0, last[-1]), [0, 0, 0], t_eval=last,
                                            rtol=1e-8, atol=1e-10).y[0]
        assert_allclose(np.ptp(settled) / 2, 1, rtol=1e-3)
        assert_allclose(np.angle(np.fft.rfft(settled)[1]), -math.pi / 2, atol=1e-3)

    def test_stateful_takes_several_strains_and_no_states(self) -> None:
        both: list[dict[str, Any]] = [{"dof": 1}, {"between": (1, 2)}]
        terms = [[1, 0.1, 3, 0, 0, 0], [2, 0.2, 2, 0, 0, 1]]
        own = nnm.Element("stateful", strains=both, typical=1,
                          function=lambda y, v, _: ([0.1 * y[0]**3, 0.2 * y[0]**2 * v[1]], []))
        points = [two_masses(spring).solve(2, amplitude=0.5, damped=True, tolerance=1e-6)
                  for spring in (own, nnm.Multinomial(strains=both, terms=terms))]
        for column in ("omega", "damping_ratio"):
            assert_allclose(points[0][column], points[1][column], rtol=1e-5)

    def test_mistakes_in_a_dissipative_element_are_named(self) -> None:
        one = {"dof": 1}
        mistakes: dict[str, Any] = {
            "limit.*positive": nnm.Jenkins(dof=1, stiffness=1, limit=-1),
            "'chi' must be above -1": nnm.Iwan(dof=1, stiffness=1, limit=1, chi=-1, beta=0),
            "speed.*positive": nnm.Tanh(dof=1, limit=1, speed=0),
            "not both": nnm.Unilateral(dof=1, stiffness=1, damping=1, restitution=0.5, speed=1),
            "2 strains": nnm.Annular(strains=[one], stiffness=1, gap=1),
            "one of dof": nnm.Friction(normal={}, tangent=one, stiffness=1, tangent_stiffness=1,
                                       coefficient=1),
            "equally long": nnm.Multinomial(strains=one, terms=[[1, 1, 3], [1, 1, 2, 1]]),
            "2-D array": nnm.Multinomial(strains=one, terms=[1, 1, 3]),
            "term 1 must start": nnm.Multinomial(strains=one, terms=[[2, 1, 3]]),
            "'states' must be a whole": stateful(max, states=1.5),
            "'states'": stateful(max, states=math.nan),
            "the pair": stateful(lambda strain, rate, state: state),
            "returned 1 forces and 1 state rates": stateful(lambda y, v, _: (y, v), states=2),
            "forces must be a 1-D": stateful(lambda y, v, _: (1.0, v)),
        }
        for words, element in mistakes.items():
            with self.subTest(words), self.assertRaisesRegex(nnm.BadInput, words):
                driven(element)

    def test_exception_in_a_stateful_function_reaches_the_caller(self) -> None:
        def brittle(strain: Any, rate: Any, force: Any) -> tuple[Any, Any]:
            if abs(rate[0]) > 0.5:
                raise OverflowError("it broke")
            return force, rate - force

        model = one_driven_mass(stateful(brittle))
        with self.assertRaisesRegex(OverflowError, "it broke"):
            model.response(omega=(1.2, 1.25))
        assert_allclose(model.static()["displacement"], [0])

    def test_load_gives_the_rest_state(self) -> None:
        loads: list[Any] = [[0, 3], {2: 3}]
        for load in loads:
            assert_allclose(two_masses(load=load).static()["displacement"], [1, 2])

    def test_linear_response_has_its_closed_form(self) -> None:
        at = np.array([0.9, 2.0, 2.5])
        dampings: list[Any] = [[0.2], {"rayleigh": (0.1, 0.025)}, {"modal": 0.05}]
        for damping in dampings:
            model = nnm.Model(mass=[1], stiffness=[4], damping=damping,
                              springs=[nnm.Unilateral(dof=1, gap=100, stiffness=1)],
                              excitation=[nnm.Excitation(1, 3)])
            curve = model.response(omega=(0.5, 3), at=at, stability=True)
            assert_allclose(curve["amplitude"], 3 / abs(4 - at**2 + 0.2j * at), rtol=1e-7)
            assert_array_equal(curve["stable"], 1)

    def test_each_source_of_excitation(self) -> None:
        stop = nnm.Unilateral(dof=1, gap=-100, stiffness=1)
        forces: list[tuple[Any, float]] = [(nnm.Harmonic(1, 3, harmonic=2), 3),
                                           (nnm.Unbalance(1, 0.5, harmonic=2), 0.5 * 9),
                                           (nnm.MovingGap(1, 2, harmonic=2), 2)]
        for source, force in forces:
            model = nnm.Model(mass=[1], stiffness=[3], damping={"modal": [0.05]}, springs=[stop],
                              excitation=[source])
            curve = model.response(omega=(1.4, 1.6), at=1.5)
            assert_allclose(curve["amplitude"], force / abs(4 - 9 + 0.6j), rtol=1e-7)

    def test_supports_and_multipliers(self) -> None:
        stiffness = [[1, 0, 0, 0], [0, 3, 0, 2], [0, 0, 5, -1], [0, 2, -1, 0]]
        model = nnm.Model(mass=[1, 1, 2, 0], stiffness=stiffness, held=[1])
        assert_allclose(model.modes()["omega"], [(23 / 9) ** 0.5], rtol=1e-12)

    def test_orbit_outlives_its_model(self) -> None:
        law = nnm.Law(dof=1, force=lambda strain: strain**3, typical=1)
        point = two_masses(law, observe=2).solve(amplitude=0.7)
        del law
        gc.collect()
        self.assertEqual(point.fact("observed"), 2)
        self.assertEqual(point.numbers(-1, "lambdas").shape, (1,))
        history = point.history(samples=64, dofs=[1, 2])
        assert_allclose(np.ptp(history["displacement_2"]), 1.4, rtol=1e-6)
        assert_allclose(history["force_1"], history["displacement_1"]**3, atol=1e-9)
        cosines, _ = point.coefficients(0, "displacement", 2)
        assert_allclose(cosines.sum(), history["displacement_2"][0])

    def test_saved_result_holds_the_same_numbers(self) -> None:
        curve = two_masses(STOP).backbone(energy=(0.5, 4), points=3, record=[2])
        curve.save(self.folder / "curve.json")
        points = json.loads((self.folder / "curve.json").read_text())["points"]
        assert_array_equal([point["omega"] for point in points], curve["omega"])
        self.assertEqual([entry["dof"] for entry in points[0]["coefficients"]["displacement"]], [2])
        with self.assertRaisesRegex(OSError, "cannot write"):
            curve.save(self.folder / "absent" / "curve.csv")

    def test_saved_result_is_read_and_reopened(self) -> None:
        path, model = self.folder / "curve.json", two_masses(STOP)
        curve = model.backbone(energy=(2, 4), points=3, tolerance=1e-5)
        curve.save(path)
        saved = nnm.read_result(path)
        assert_array_equal(saved["omega"], curve["omega"])
        with self.assertRaisesRegex(nnm.BadInput, "Model.reopen"):
            saved.history()

        longer = model.reopen(path, to=8, points=3, stability=True)
        assert_allclose(longer["energy"], np.geomspace(2, 8, 5))
        assert_allclose(longer["omega"][-1], model.solve(energy=8)["omega"][0], rtol=1e-7)
        assert_array_equal(longer["stable"], 1)
        for row in (0, -1):
            point = model.reopen(path, row=row, tolerance=1e-11)
            assert_allclose(point["energy"], [curve["energy"][row]])
            self.assertLess(point["error"][0], 1e-11)
            self.assertGreater(point.history()["force_1"].max(), 0)
        with self.assertRaisesRegex(nnm.BadInput, "not a motion of this model"):
            nnm.Model(mass=[1, 3], stiffness=STIFFNESS, springs=[STOP]).reopen(path)

    def test_results_are_drawn_together(self) -> None:
        first, second = (two_masses(STOP).backbone(n, energy=(2, 4), points=3) for n in (1, 2))
        first.plot(self.folder / "force.svg", y="peak_force", units="m,N:kN", markers="none")
        self.assertIn("Peak spring force (kN)", (self.folder / "force.svg").read_text())
        self.assertEqual(list(first.reduce("peak_force")["peak_force"]),
                         [first["peak_force"].max()])
        self.assertEqual(first.observed, f"DOF {first.fact('observed'):.0f}")
        first.plot(self.folder / "both.svg", x="amplitude", beside=[second])
        self.assertIn("mode 2", (self.folder / "both.svg").read_text())
        with self.assertRaisesRegex(nnm.BadInput, "an axis is one of"):
            first.plot(self.folder / "first.html", x="colour")

    def test_chosen_rows_are_mapped(self) -> None:
        (self.folder / "pad.dof").write_text("1 z\n")
        (self.folder / "pad.csv").write_text("node_a,nx,ny,nz,area,gap,x,y,z\n1,0,0,1,1,1,0,0,0\n")
        (self.folder / "pad.yaml").write_text(
            "mass: [1]\nstiffness: [1]\ndofs: pad.dof\n"
            "interfaces: {pairs: pad.csv, law: unilateral, stiffness: 1}\n")
        curve = nnm.Model(self.folder / "pad.yaml").backbone(amplitude=(0.5, 2), points=3)
        path = self.folder / "map.svg"
        for row, state in ((0, "open"), (-1, "opens")):
            curve.map(path, rows=[row])
            self.assertEqual(path.read_text().count("<polygon"), 1)
            self.assertIn(f"class='{state}'", path.read_text())
        with self.assertRaisesRegex(nnm.BadInput, "it has none"):
            two_masses(STOP).solve(energy=3).map(path)

    def test_several_modes_are_those_of_single_runs(self) -> None:
        model = two_masses(STOP)
        both = model.solve([1, 2], energy=5, threads=2)
        assert_array_equal(both["omega"], [model.solve(n, energy=5)["omega"][0] for n in (1, 2)])

    def test_study_keeps_the_cases_that_converge(self) -> None:
        path = self.folder / "study.yaml"
        path.write_text("model: model.yaml\nanalysis: solve\noptions: {energy: 3}\n"
                        "vary: {springs.1.exponent: [0.5, 1]}\n")
        for _ in range(2):
            with self.assertRaisesRegex(nnm.NotConverged, "case 1") as caught:
                nnm.study(path, journal=self.folder / "journal")
            assert caught.exception.result is not None
            assert_array_equal(caught.exception.result["omega"], [omega(two_masses(STOP))])

    def test_mistakes_raise_the_librarys_message(self) -> None:
        model = two_masses(STOP)
        mistakes: dict[str, Any] = {
            "no mode 3": lambda: model.solve(3, energy=1),
            "did you mean 'energy'": lambda: model.solve(enrgy=1),
            "does not apply": lambda: model.modes(points=5),
            "symmetric": lambda: nnm.Model(mass=[1, 1], stiffness=[[2, -1], [0, 2]]),
            "square": lambda: nnm.Model(mass=np.ones((2, 3)), stiffness=STIFFNESS),
            "complex": lambda: nnm.Model(mass=[1, 1j], stiffness=STIFFNESS),
            "absent.yaml": lambda: nnm.Model(self.folder / "absent.yaml"),
            "DOF 0": lambda: two_masses(nnm.Unilateral(dof=0, stiffness=1)),
            "one of dof": lambda: two_masses(nnm.Unilateral(stiffness=1)),
        }
        for words, mistake in mistakes.items():
            with self.subTest(words), self.assertRaisesRegex(nnm.BadInput, words):
                mistake()

    def test_options_are_listed(self) -> None:
        defaults = {option.name: option.default for option in nnm.options("backbone")}
        self.assertEqual((defaults["points"], defaults["energy"]), ("100", None))
        self.assertNotIn("count", defaults)
        self.assertIn("lambda_", defaults)

    def test_lambda_can_be_spelled(self) -> None:
        point = two_masses(STOP, epsilon=0.01).solve(energy=3, lambda_=0.25)
        assert_array_equal(point["lambda"], [0.25])

    def test_record_takes_the_names_of_dofs(self) -> None:
        self.file.write_text("beam: {supports: [clamped, free], length: 1, elements: 2, young: 1,\n"
                             "       density: 1, area: 1, inertia: 1}\n"
                             "springs: [{law: polynomial, dof: 3, coefficients: [0, 0, 1]}]\n")
        for record in ("x=1, 2.rz", ["x=1", "2.rz"]):
            nnm.Model(self.file).solve(energy=0.01, record=record).save(self.folder / "point.json")
            settings = json.loads((self.folder / "point.json").read_text())["settings"]
            self.assertEqual(settings["record"], [3, 2])

    def test_exception_in_a_law_reaches_the_caller(self) -> None:
        def brittle(strain: float) -> float:
            return strain**3 * math.sqrt(400 - strain**2) / 20

        model = two_masses(nnm.Law(dof=1, force=brittle, typical=1))
        modes: list[Any] = [1, [1, 2]]
        for mode in modes:
            with self.assertRaisesRegex(ValueError, "math domain"):
                model.backbone(mode, energy=(1, 1e7))
        self.assertGreater(omega(model), 1)

    def test_ctrl_c_stops_a_sweep(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        shares = []
        sender = threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT))

        def listen(phase: str, done: float) -> None:
            if phase == "backbone":
                shares.append(done)
            if shares and sender.ident is None:
                sender.start()

        with self.assertRaises(KeyboardInterrupt):
            two_masses(STOP).backbone(energy=(1, 20), points=200000, progress=listen)
        self.assertLess(max(shares), 0.9)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)


if __name__ == "__main__":
    unittest.main()
