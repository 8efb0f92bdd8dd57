// The figure, and the results as digest.c packs them.

// Gives the result its `points`, by row. Rows that the page leaves out are holes.
function unpack(result) {
    const points = [];
    for (const [row, ...cells] of result.cells)
        points[row] = {...Object.fromEntries(result.columns.map((name, i) => [name, cells[i]])), row};
    for (const details of result.details) Object.assign(points[details.row], details);
    return {...result, points, moves: result.details.some(({coefficients}) => coefficients)};
}

const figure = JSON.parse(byId("figure").textContent);
const results = [...document.querySelectorAll(".result")].map(
    (node) => unpack(JSON.parse(node.textContent)));
const lines = figure.lines.map((line) => {
    const result = results[line.source];
    const points = line.rows.map((row) => result.points[row]);
    const trend = result.trend.slice(line.trend_first, line.trend_first + line.trend_count);
    return {...line, result, points, trend, shown: true};
});

// In a large result only some points have their motion, and only those can be chosen.
const canChoose = (line, at) =>
    Boolean(line.points[at] && (line.points[at].coefficients || !line.result.moves));

const signalsOf = (point, kind) => (point.coefficients?.[kind] ?? []).map((signal) => ({
    ...signal,
    cos: signal.cos.map((term) => term * signal.scale),
    sin: signal.sin.map((term) => term * signal.scale),
}));

