"""Saved results whose content is known in closed form."""
import json
import math


def document(analysis, name, points, **members):
    columns = [key for key, value in points[0].items() if not isinstance(value, (list, dict))]
    return json.dumps({"format": 1, "analysis": analysis, "model": name, "notes": [name],
                       "facts": {"observed": 2}, "columns": columns, "points": points, **members})


def duffing_point(level, amplitude, side):
    """One harmonic of x'' + 0.05 x' + x + x^3 = level cos wt, left or right of the peak."""
    stiffness, damping = 1 + 0.75 * amplitude**2, 0.05
    middle = stiffness - damping**2 / 2
    square = middle**2 - stiffness**2 + (level / amplitude)**2
    if square < 0:
        return None
    omega = math.sqrt(middle + side * math.sqrt(square))
    detuning = stiffness - omega**2
    stable = detuning * (detuning + 1.5 * amplitude**2) + (damping * omega)**2 > 0
    return {
        "level": level, "omega": omega, "frequency": omega / (2 * math.pi),
        "amplitude": amplitude, "energy": amplitude**2 / 2 + amplitude**4 / 4,
        "stable": int(stable), "event": "",
        "multipliers_real": [0.6, 0.6] if stable else [1.5, 0.5],
        "multipliers_imaginary": [0.5, -0.5] if stable else [0, 0],
        "coefficients": {
            "displacement": [{"dof": 1, "cos": [7, 0, 0, 0], "sin": [0, 0, 1, 0]},
                             {"dof": 2, "cos": [0, 0, 0, 0], "sin": [0, amplitude, 0, 0]}],
            "strain": [],
            "force": [{"spring": 1, "cos": [0, 0, 0, 0],
                       "sin": [0, 0.75 * amplitude**3, 0, -0.25 * amplitude**3]}]}}


def duffing_response(name):
    """Two levels, each of which overhangs, with a fold where stability changes."""
    points = []
    for branch, level in enumerate([0.05, 0.1], 1):
        amplitudes = [1.5 * level + 0.02 * i for i in range(100)]
        path = [(a, -1) for a in amplitudes] + [(a, 1) for a in reversed(amplitudes)]
        curve = list(filter(None, (duffing_point(level, *step) for step in path)))
        for before, point in zip(curve, curve[1:]):
            point["event"] = "fold" if point["stable"] != before["stable"] else ""
        points += [{"branch": branch, **point} for point in curve]
    return document("response", name, points)


def stop_point(energy):
    """A unit oscillator between rigid stops at 1 and -1."""
    size = math.sqrt(2 * energy)
    omega = math.pi / 2 / math.asin(min(1, 1 / size))
    return {"energy": energy, "amplitude": min(size, 1), "omega": omega,
            "frequency": omega / (2 * math.pi), "epsilon": 1}


STOP_POINTS = [stop_point(0.5 * 10**(i / 40)) for i in range(-20, 41)]
STOP_ROWS = [{"mode": 1, "branch": 1, **point, "event": "grazing" if i == 20 else ""}
             for i, point in enumerate(STOP_POINTS)]


def gapped_backbone(name, gaps):
    """Each gap is a range of STOP_POINTS that has a trend in place of rows."""
    rows = [row for i, row in enumerate(STOP_ROWS) if not any(i in gap for gap in gaps)]
    unsolved = [{"branch": 1, "column": "energy", "from": STOP_POINTS[gap[0]]["energy"],
                 "to": STOP_POINTS[gap[-1]]["energy"]} for gap in gaps]
    trend = [{**point, "resumes": i == 0} for gap in gaps
             for i, point in enumerate(STOP_POINTS[max(gap.start - 1, 0):gap.stop + 1])]
    text = document("backbone", name, STOP_ROWS, unsolved=unsolved, trend=trend)
    return json.dumps({**json.loads(text), "points": rows})


def damped_backbone(name):
    """Once the stops are met, frequency scatters by 1% and damping by 20%."""
    points = []
    for i, row in enumerate(STOP_ROWS):
        scatter = math.sin(i * i) if i > 20 else 0
        lowered = {key: row[key] * row["omega"]**-0.1 * (1 + 0.01 * scatter)
                   for key in ["omega", "frequency"]}
        ratio = 0.01 + 0.03 * (1 - 1 / row["omega"]) * (1 + 0.2 * scatter)
        points.append({**row, **lowered, "damping_ratio": ratio, "share": 1 - ratio})
    return document("backbone", name, points)
