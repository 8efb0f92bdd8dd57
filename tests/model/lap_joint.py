"""Holds the lap joint to an eigen-solve and to time integration: lap_joint.py PATH/TO/nnm

The reference shares only CalculiX's files with nnm. It finds the contacts, their areas and the rest
state by itself.
"""
import csv
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import scipy.linalg

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "lap-joint.sh"
NORMAL, TANGENTIAL, PRELOAD = 2e13, 1e13, 1e4  # as in the example
DAMPING = 0.02


def read_matrix(path):
    rows, columns, values = np.loadtxt(path, unpack=True)
    rows, columns = rows.astype(int) - 1, columns.astype(int) - 1
    matrix = np.zeros((columns.max() + 1,) * 2)
    matrix[rows, columns] = matrix[columns, rows] = values
    return matrix


def read_deck(path):
    """The nodes' positions, and the node sets."""
    positions, sets = {}, {}
    for block in path.read_text().split("*")[1:]:
        keyword, *lines = block.splitlines()
        rows = [line.split(",") for line in lines]
        if keyword == "NODE":
            positions.update({int(row[0]): tuple(map(float, row[1:])) for row in rows})
        elif keyword.startswith("NSET"):
            sets[keyword.split("=")[1].split(",")[0]] = [
                node for row in rows for node in range(int(row[0]), int(row[-1]) + 1)]
    return positions, sets


def tributary_lengths(coordinates):
    lines, index = np.unique(coordinates, return_inverse=True)
    return np.diff(np.r_[lines[0], (lines[1:] + lines[:-1]) / 2, lines[-1]])[index]


class Joint:
    """M ü + K u + Bᵀ f(B u) = F. Each contact has three rows of B: along x, y and z."""

    def __init__(self, folder, coefficient=0.5):
        self.coefficient = coefficient
        self.mass, self.stiffness = (read_matrix(folder / f"joint.{end}") for end in ("mas", "sti"))
        self.labels = {label: dof
                       for dof, label in enumerate((folder / "joint.dof").read_text().split())}
        positions, sets = read_deck(folder / "joint.inp")
        above = {positions[node]: node for node in sets["UPPER"]}
        self.b = np.array([self.spread([above[positions[node]]], way) - self.spread([node], way)
                           for node in sets["LOWER"] for way in (1, 2, 3)])
        x, y, _ = np.transpose([positions[node] for node in sets["LOWER"]])
        self.springs = np.outer(tributary_lengths(x) * tributary_lengths(y),
                                [TANGENTIAL, TANGENTIAL, NORMAL])
        self.preload = PRELOAD * sum(self.spread(sets[f"NUT{n}"]) - self.spread(sets[f"HEAD{n}"])
                                     for n in (1, 2))
        self.shaker = self.spread(sets["TIP"])
        observed = re.search(r"observe: {node: (\d+)", (folder / "joint.yaml").read_text())[1]
        self.sensor = self.spread([observed])

    def spread(self, nodes, direction=3):
        vector = np.zeros(len(self.labels))
        vector[[self.labels[f"{node}.{direction}"] for node in nodes]] = 1 / len(nodes)
        return vector

    def stuck_stiffness(self, springs):
        return self.stiffness + self.b.T @ (springs.reshape(-1, 1) * self.b)

    def contact(self, strain, sliders):
        """Return mapping: the forces, their 3 x 3 derivatives, and where the sliders go."""
        closed = strain[:, 2] < 0
        normal = self.springs[:, 2] * strain[:, 2] * closed
        trial = self.springs[:, :2] * (strain[:, :2] - sliders)
        size = np.hypot(*trial.T) + 1e-300
        slips = size > -self.coefficient * normal
        kept = np.where(slips, -self.coefficient * normal / size, 1)
        along = trial / size[:, None] * slips[:, None]
        slope = np.zeros((len(strain), 3, 3))
        slope[:, :2, :2] = ((kept * self.springs[:, 0])[:, None, None]
                            * (np.eye(2) - along[:, :, None] * along[:, None, :]))
        slope[:, 2, 2] = self.springs[:, 2] * closed
        slope[:, :2, 2] = -self.coefficient * along * slope[:, 2, 2:]
        friction = kept[:, None] * trial
        return (np.column_stack([friction, normal]), slope,
                strain[:, :2] - friction / self.springs[:, :2])

    def settle(self, free, compliance, linear, strain, sliders):
        """Solves strain = free − compliance·excess, where the excess is what the contacts' force
        has over that of the `linear` springs. Returns the strain, the excess and the sliders."""
        count = len(strain)
        for iteration in range(200):
            force, slope, moved = self.contact(strain, sliders)
            excess = (force - linear * strain).ravel()
            residual = strain.ravel() - free + compliance @ excess
            if abs(residual).max() < 1e-9 * abs(strain).max():
                return strain, excess, moved
            slope -= linear[:, :, None] * np.eye(3)
            jacobian = np.eye(3 * count) + np.einsum(
                "rci,cij->rcj", compliance.reshape(-1, count, 3), slope).reshape(3 * count, -1)
            # Full steps can cycle between two patterns of contact.
            length = 1 if iteration < 8 else 0.4
            strain = strain - length * np.linalg.solve(jacobian, residual).reshape(-1, 3)
        raise ArithmeticError("the contacts do not settle")

    def rest(self):
        """The strains and the sliders under the preload."""
        reach = np.linalg.solve(self.stuck_stiffness(self.springs), self.b.T).T
        free = reach @ self.preload
        strain, _, sliders = self.settle(free, reach @ self.b.T, self.springs, free.reshape(-1, 3),
                                         np.zeros((len(self.springs), 2)))
        return strain, sliders

    def modes(self):
        """The springs that are closed at rest, and with those the ω and shapes of unit mass."""
        closed = self.springs * (self.rest()[0][:, 2:] < 0)
        # The stiffness is the better conditioned of the two.
        inverses, shapes = scipy.linalg.eigh(self.mass, self.stuck_stiffness(closed))
        omegas = inverses[:-21:-1] ** -0.5
        return closed, omegas, shapes[:, :-21:-1] * omegas


def modal_steps(omegas, step):
    """For each mode, the exact map from (q, q̇, force before, force after) to the next (q, q̇),
    under a force that is straight in between."""
    maps = np.array([scipy.linalg.expm(step * np.array(
        [[0, 1, 0, 0], [-omega**2, -2 * DAMPING * omega, 1, 0], [0, 0, 0, 1 / step], [0, 0, 0, 0]]
    ))[:2] for omega in omegas])
    maps[:, :, 2] -= maps[:, :, 3]
    return maps


def march(joint, level, omega, periods, steps=128):
    """The sensor's motion [period][step] under level·cos ωt, which grows over the first periods.
    The lowest modes move in time, and all the others follow statically."""
    closed, omegas, shapes = joint.modes()
    maps = modal_steps(omegas, 2 * np.pi / omega / steps)
    # Forces act, and motions are read, at the ports, the shaker and the sensor.
    places = np.vstack([joint.b, joint.shaker, joint.sensor])
    seen = places @ shapes
    flexibility = places @ np.linalg.solve(joint.stuck_stiffness(closed), places.T)
    instant = flexibility + (seen * (maps[:, 0, 3] - omegas**-2)) @ seen.T
    strain, sliders = joint.rest()
    at_rest = (joint.contact(strain, sliders)[0] - closed * strain).ravel()
    origin = strain.ravel() + instant[:-2, :-2] @ at_rest
    state, motion = np.zeros((len(omegas), 3)), []
    for turn in np.arange(1, periods * steps + 1) / steps:
        drive = level * min(turn / 4, 1) * np.cos(2 * np.pi * turn)
        coasting = np.einsum("mij,mj->mi", maps[:, :, :3], state)
        free = origin + seen[:-2] @ coasting[:, 0] + instant[:-2, -2] * drive
        strain, excess, sliders = joint.settle(free, instant[:-2, :-2], closed, strain, sliders)
        forces = np.r_[at_rest - excess, drive, 0]
        modal = forces @ seen
        state = np.column_stack([coasting + maps[:, :, 3] * modal[:, None], modal])
        motion.append(seen[-1] @ coasting[:, 0] + instant[-1] @ forces)
    return np.reshape(motion, (periods, steps))


def fundamental(period):
    return 2 * np.mean(period * np.exp(-2j * np.pi * np.arange(1, len(period) + 1) / len(period)))


class LapJoint(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        for command in ([EXAMPLE, "4", "3", "1"], ["ccx", "joint"]):
            subprocess.run(command, cwd=cls.folder, check=True, capture_output=True)
        cls.joint = Joint(cls.folder)

    def nnm(self, command, options):
        done = subprocess.run([NNM, command, "joint.yaml", "--format", "csv", *options.split()],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [{name: float(cell) for name, cell in row.items() if cell and name != "event"}
                for row in csv.DictReader(done.stdout.splitlines())]

    def test_a_small_motion_has_the_frequency_of_the_stuck_joint(self):
        stuck = self.joint.modes()[1][0]
        small, *_, large = self.nnm("backbone", "--amplitude 1e-7:4e-3 --points 3 --map map.svg")
        self.assertAlmostEqual(small["omega"] / stuck, 1, delta=1e-5)
        self.assertAlmostEqual(small["damping_ratio"], 0.002, delta=1e-5)
        self.assertLess(large["omega"] / stuck, 0.998)
        self.assertGreater(large["damping_ratio"], 0.0025)
        panels = (self.folder / "map.svg").read_text().split("class='panel'")[1:]
        states = np.reshape([re.findall(r"<polygon class='(\w+)", panel) for panel in panels],
                            (-1, 5, 4))
        self.assertEqual(set(states[-1].flat), {"stuck", "slips", "opens"})
        self.assertEqual(states.tolist(), states[:, :, ::-1].tolist(), "the joint is symmetric")

    def test_a_slipping_response_is_that_of_time_integration(self):
        level, omega, margin = 6, 199, 1e-3
        row, = self.nnm("response", f"--omega {omega - 1}:{omega + 1} --at {omega} "
                                    f"--levels {level} --modal-damping {DAMPING} "
                                    "--harmonics 15 --points 2")
        found = row["fundamental"] * np.exp(1j * row["phase"])
        *_, before, last = march(self.joint, level, omega, periods=70)
        self.assertLess(abs(fundamental(before) / fundamental(last) - 1), margin / 20)
        self.assertLess(abs(found / fundamental(last) - 1), margin)
        self.assertAlmostEqual(row["amplitude"] / (np.ptp(last) / 2), 1, delta=margin)
        # Another coefficient is far off, so it is friction that was checked.
        rough = march(Joint(self.folder, coefficient=1), level, omega, periods=50, steps=64)[-1]
        self.assertGreater(abs(found / fundamental(rough) - 1), 10 * margin)


if __name__ == "__main__":
    NNM = Path(sys.argv.pop(1)).resolve()
    unittest.main()
