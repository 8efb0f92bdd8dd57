"""Meshes for the tests of shapes, in the spelling of CalculiX and of Nastran."""
import numpy as np

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]


def ring(first, count):
    return [(first + i, first + (i + 1) % count) for i in range(count)]


def lifted(face):
    return face + [(x, y, 1) for x, y, _ in face]


def prism_edges(count, nastran):
    upper, upright = ring(count, count), [(i, i + count) for i in range(count)]
    return ring(0, count) + (upright + upper if nastran else upper + upright)


def samples(nastran):
    """For each form: its corners, its edges in the format's order, its length, area or volume, and
    its names with and without middle nodes."""
    forms = [
        (SQUARE[:2], [(0, 1)], 1, ("B31", "B32"), ("CBAR", "CBEAM3")),
        (TRIANGLE, ring(0, 3), 1 / 2, ("S3", "S6"), ("CTRIA3", "CTRIA6")),
        (SQUARE, ring(0, 4), 1, ("S4R", "CPS8"), ("CQUAD4", "CQUAD8")),
        (TRIANGLE + [(0, 0, 1)], ring(0, 3) + [(i, 3) for i in range(3)], 1 / 6,
         ("C3D4", "C3D10"), ("CTETRA",) * 2),
        (SQUARE + [(0.5, 0.5, 1)], ring(0, 4) + [(i, 4) for i in range(4)], 1 / 3,
         ("C3D5", "C3D13"), ("CPYRAM",) * 2),
        (lifted(TRIANGLE), prism_edges(3, nastran), 1 / 2, ("C3D6", "C3D15"), ("CPENTA",) * 2),
        (lifted(SQUARE), prism_edges(4, nastran), 1, ("C3D8I", "C3D20R"), ("CHEXA",) * 2),
    ]
    for corners, edges, size, *names in forms:
        corners = np.array(corners, dtype=float)
        points = [*corners, *((corners[a] + corners[b]) / 2 for a, b in edges)]
        if len(corners) == 2 and not nastran:
            points = [points[0], points[2], points[1]]
        yield names[nastran][0], corners, size
        yield names[nastran][1], points, size


def card(name, *fields):
    lines = ["".join(f"{field:>8}" for field in fields[at:at + 8])
             for at in range(0, len(fields), 8)]
    return f"{name:8}" + "\n+       ".join(lines) + "\n"


def one_of_each(nastran):
    """The deck, and the size of each element."""
    deck, sizes, count = "", [], 0
    for number, (name, points, size) in enumerate(samples(nastran), 1):
        nodes = range(count + 1, count + 1 + len(points))
        count += len(points)
        sizes.append(size)
        for node, (x, y, z) in zip(nodes, points):
            place = (x + 2 * number, y, z)
            deck += (card("GRID", node, "", *place) if nastran else
                     "*NODE\n{},{},{},{}\n".format(node, *place))
        deck += (card(name, number, 1, *nodes) if nastran else
                 f"*ELEMENT,TYPE={name}\n{number},{','.join(map(str, nodes))}\n")
    return deck, sizes


def plate(solid):
    """A clamped plate of 6 by 3 elements, without its step. Node 28 is a free corner."""
    def face(i, j, k):
        return [1 + i + x + 7 * (j + y) + 28 * k for x, y, _ in SQUARE]

    grid = [(i, j, k) for k in range(1 + solid) for j in range(4) for i in range(7)]
    lines = ["*NODE,NSET=ALL"]
    lines += [f"{face(i, j, k)[0]},{i / 20},{j / 25},{k / 200}" for i, j, k in grid]
    lines += [f"*ELEMENT,TYPE={'C3D8I' if solid else 'S4'},ELSET=E"]
    lines += [",".join(map(str, [1 + i + 6 * j, *face(i, j, 0), *face(i, j, 1)[:4 * solid]]))
              for j in range(3) for i in range(6)]
    lines += ["*BOUNDARY", *(f"{face(i, j, k)[0]},1,{3 if solid else 6}"
                             for i, j, k in grid if i == 0)]
    lines += ["*MATERIAL,NAME=STEEL\n*ELASTIC\n2.1e11,0.3\n*DENSITY\n7800.",
              "*SOLID SECTION,ELSET=E,MATERIAL=STEEL" if solid else
              "*SHELL SECTION,ELSET=E,MATERIAL=STEEL\n0.005"]
    return "\n".join(lines) + "\n"
