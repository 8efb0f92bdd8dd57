#!/usr/bin/env bash
# From a CalculiX deck to the frequency and damping of a bolted lap joint. Two steel bars of
# 300 x 30 x 10 mm overlap by 90 mm, under two bolts. One far end is clamped, and the other is free.
# SI units. In an empty folder:
#
#   lap-joint.sh 16 6 1       bricks along the overlap, across it, and through each bar
#   ccx joint                 exports joint.sti, joint.mas and joint.dof
#   nnm backbone joint.yaml --amplitude 1e-5:2e-2 --plot-x amplitude --plot joint.svg --map map.svg
set -euo pipefail

if [[ ! $* =~ ^[1-9][0-9]{0,2}\ [1-9][0-9]{0,2}\ [1-9][0-9]?$ || $# != 3 ]]; then
    echo "usage: $0 ALONG ACROSS THROUGH (counts of bricks in the overlap, such as 16 6 1)" >&2
    exit 2
fi

LC_ALL=C awk -v along="$1" -v across="$2" -v through="$3" '
# Bar 0 is the lower, clamped one. Station i counts from the end of a bar that is in the overlap.
function node(bar, i, j, k) {
    return 1 + j + (across + 1) * (k + (through + 1) * (i + (last + 1) * bar))
}

# Beyond the overlap each brick is longer than the one before, up to 30 mm.
function place_stations(    i, step, sum) {
    for (i = 0; i <= along; i++)
        station[i] = overlap * i / along
    step = overlap / along
    for (last = along; sum < span - overlap; station[++last] = sum) {
        step = 1.6 * step < 0.03 ? 1.6 * step : 0.03
        sum += step
    }
    for (i = along + 1; i <= last; i++)
        station[i] = overlap + station[i] * (span - overlap) / sum
}

function write_nodes(bar,    i, j, k) {
    print "*NODE"
    for (i = 0; i <= last; i++)
        for (k = 0; k <= through; k++)
            for (j = 0; j <= across; j++)
                printf "%d, %.10f, %.10f, %.10f\n", node(bar, i, j, k),
                    bar ? span - overlap + station[i] : span - station[i],
                    width * j / across, height * (bar + k / through)
}

function ring(bar, i, j, k,    left, right) {
    left = i + 1 - bar
    right = i + bar
    return node(bar, left, j, k) ", " node(bar, right, j, k) ", " \
        node(bar, right, j + 1, k) ", " node(bar, left, j + 1, k)
}

# Bricks with incompatible modes, which do not lock in bending.
function write_bricks(bar,    i, j, k) {
    print "*ELEMENT, TYPE=C3D8I, ELSET=BARS"
    for (i = 0; i < last; i++)
        for (k = 0; k < through; k++)
            for (j = 0; j < across; j++)
                print ++elements ", " ring(bar, i, j, k) ", " ring(bar, i, j, k + 1)
}

function write_face(name, bar, k,    i) {
    print "*NSET, NSET=" name ", GENERATE"
    for (i = 0; i <= along; i++)
        print node(bar, i, 0, k) ", " node(bar, i, across, k)
}

function write_end(name, bar) {
    print "*NSET, NSET=" name ", GENERATE"
    print node(bar, last, 0, 0) ", " node(bar, last, across, through)
}

function from_bolt(x, i, j) {
    return sqrt((station[i] - x) ^ 2 + (width * (j / across - 0.5)) ^ 2)
}

# The places (i, j) of the upper bar under a washer at x; on a coarse mesh, the nearest ones.
function find_washer(x,    i, j, reach) {
    reach = span
    for (i = 0; i <= along; i++)
        for (j = 0; j <= across; j++)
            if (from_bolt(x, i, j) < reach)
                reach = from_bolt(x, i, j)
    reach = (reach > washer ? reach : washer) + 1e-9
    covered = 0
    for (i = 0; i <= along; i++)
        for (j = 0; j <= across; j++)
            if (from_bolt(x, i, j) <= reach) {
                washer_i[++covered] = i
                washer_j[covered] = j
            }
}

function under_washer(n, bar, k) {
    return node(bar, bar ? washer_i[n] : along - washer_i[n], washer_j[n], k)
}

function write_washer(name, bar,    n) {
    print "*NSET, NSET=" name
    for (n = 1; n <= covered; n++)
        print under_washer(n, bar, bar * through)
}

# Springs from layer k of the upper bar to its mirror image in the lower one.
function write_springs(name, direction, k, stiffness,    n) {
    print "*ELEMENT, TYPE=SPRING2, ELSET=" name
    for (n = 1; n <= covered; n++)
        print ++elements ", " under_washer(n, 0, through - k) ", " under_washer(n, 1, k)
    printf "*SPRING, ELSET=%s\n%d, %d\n%.8e\n", name, direction, direction, stiffness / covered
}

# An M8 shank. Its shear acts between nodes that coincide, or it would resist a rigid rotation.
function write_bolt(number, x) {
    find_washer(x)
    write_washer("HEAD" number, 1)
    write_washer("NUT" number, 0)
    write_springs("SHANK" number "X", 1, 0, 2e7)
    write_springs("SHANK" number "Y", 2, 0, 2e7)
    write_springs("SHANK" number "Z", 3, through, 3e8)
}

BEGIN {
    span = 0.3; width = 0.03; height = 0.01; overlap = 0.09; washer = 0.008
    place_stations()
    write_nodes(0); write_nodes(1)
    write_bricks(0); write_bricks(1)
    write_face("LOWER", 0, through); write_face("UPPER", 1, 0)
    write_end("ROOT", 0); write_end("TIP", 1)
    write_bolt(1, overlap / 4); write_bolt(2, 3 * overlap / 4)
}' >joint.inp

cat >>joint.inp <<END
*BOUNDARY
ROOT, 1, 3
*MATERIAL, NAME=STEEL
*DENSITY
7850.
*ELASTIC
210.e9, 0.3
*SOLID SECTION, MATERIAL=STEEL, ELSET=BARS
*STEP
*FREQUENCY, SOLVER=MATRIXSTORAGE
*END STEP
END

tip_corner=$(sed -n '/NSET=TIP/{n;s/.*, //p;}' joint.inp)

cat >joint.yaml <<END
name: Bolted lap joint
stiffness: joint.sti
mass: joint.mas
mesh: joint.inp
interfaces:
  - between: [LOWER, UPPER]
    law: friction
    stiffness: 2e13 # N/m^3
    tangent_stiffness: 1e13
    coefficient: 0.5
load: # the bolts' preload
  - {nodes: HEAD1, direction: z, value: -10000}
  - {nodes: NUT1, direction: z, value: 10000}
  - {nodes: HEAD2, direction: z, value: -10000}
  - {nodes: NUT2, direction: z, value: 10000}
damping: {modal: 0.002}
excitation: {nodes: TIP, direction: z, amplitude: 1}
observe: {node: $tip_corner, direction: z}
END
