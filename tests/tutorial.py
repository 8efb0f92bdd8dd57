"""Does what docs/tutorial.md says, and holds the results to its figures: tutorial.py NNM"""
import csv
import os
import pathlib
import re
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent


def follow(text, folder, nnm):
    path = os.pathsep.join([str(nnm.parent), str(ROOT / "examples"), os.environ["PATH"]])
    for name, content in re.findall(r"as `(\S+)`:\n\n```yaml\n(.*?)```", text, re.S):
        (folder / name).write_text(content)
    for script in re.findall(r"```sh\n(.*?)```", text, re.S):
        subprocess.run(["bash", "-ec", script], cwd=folder, env={**os.environ, "PATH": path},
                       stdout=subprocess.DEVNULL, check=True)


def column(path, name):
    with open(path) as file:
        return [float(row[name]) for row in csv.DictReader(file)]


def main():
    text = (ROOT / "docs/tutorial.md").read_text()
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        follow(text, folder, pathlib.Path(sys.argv[1]).resolve())
        modes = column(folder / "modes.csv", "frequency")
        forces = column(folder / "gaps.csv", "peak_force")
        best = column(folder / "gaps.csv", "springs.1.gap")[forces.index(min(forces))]
        response = folder / "response.csv"
        peak = max(zip(column(response, "amplitude"), column(response, "frequency")))
        claims = [
            f"first is at {modes[0]:.2f} Hz and the second at {modes[1]:.1f} Hz",
            f"doubled, to {column(folder / 'backbone.csv', 'frequency')[-1]:.1f} Hz",
            f"fold near {peak[1]:.0f} Hz",
            f"least, at {min(forces):.0f} N, with a gap of {1000 * best:.0f} mm",
            f"With 1 mm the force is {forces[0]:.0f} N",
        ]
    missing = [claim for claim in claims if claim not in text]
    if missing:
        sys.exit(f"the tutorial should say: {missing}")
    print(f"the tutorial's {len(claims)} figures hold")


if __name__ == "__main__":
    main()
