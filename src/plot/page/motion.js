// The panels that show one point's motion, from its Fourier coefficients.

const SPRING_COLOURS = ["#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

// After a period doubling, the series is in half the point's frequency.
const omegaOf = (point) => point.omega / (point.periods ?? 1);

// One period of Σ cos[k]·cos kθ + sin[k]·sin kθ and of its derivative in θ, both ends included.
function synthesise(series) {
    const steps = Math.min(4096, Math.max(512, 4 * series.cos.length));
    const angles = Array.from({length: steps}, (_, i) => (2 * Math.PI * i) / steps);
    const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
    return Array.from({length: steps + 1}, (_, i) => {
        let [value, slope] = [0, 0];
        for (let k = 0; k < series.cos.length; k++) {
            const at = (k * i) % steps;
            value += series.cos[k] * cosines[at] + series.sin[k] * sines[at];
            slope += k * (series.sin[k] * cosines[at] - series.cos[k] * sines[at]);
        }
        return {share: i / steps, value, slope};
    });
}

// Shows either the panel's chart or the reason why there is none, and tells which.
function openPanel(id, available, reason) {
    const box = byId(id).parentElement;
    Chart.getChart(id)?.destroy();
    box.hidden = !available;
    box.previousElementSibling.hidden = Boolean(available);
    box.previousElementSibling.textContent = available ? "" : reason;
    return available;
}

const valuesOf = (datasets, key) => datasets.flatMap(({data}) => data.map((spot) => spot[key]));

function fitted(datasets, key, title, logarithmic = false) {
    return makeScale(title, extent(valuesOf(datasets, key), logarithmic), logarithmic);
}

function drawInTime(id, datasets, title, omega) {
    const legend = {display: datasets.length > 1, labels: {boxHeight: 0, boxWidth: 16}};
    const time = makeScale("Time", [0, (2 * Math.PI) / omega]);
    makeChart(id, datasets, time, fitted(datasets, "y", title), {legend});
}

const inTime = (samples, omega) =>
    samples.map(({share, value}) => ({x: (2 * Math.PI * share) / omega, y: value}));

function drawSpectrum(series, periods, colour) {
    const sizes = series.cos.map((cosine, k) =>
        ({x: k / periods, y: Math.hypot(cosine, series.sin[k])}));
    const largest = sizes.reduce((most, {y}) => Math.max(most, y), 0);
    const above = sizes.filter(({y}) => y > 1e-14 * largest);
    const dots = [{data: above, backgroundColor: colour, pointRadius: sizes.length > 64 ? 1.5 : 3}];
    const harmonics = makeScale("Harmonic", extent([0, Math.max(8, sizes.at(-1).x)]));
    makeChart("spectrum", dots, harmonics, fitted(dots, "y", "Amplitude", true));
}

function drawDisplacement(point, colour) {
    const signals = point.coefficients?.displacement ?? [];
    const series = signals.find(({dof}) => String(dof) === byId("dof").value);
    for (const id of ["history", "portrait", "spectrum"])
        openPanel(id, series, "The result holds no displacement for this point.");
    if (!series) return;
    const [samples, omega] = [synthesise(series), omegaOf(point)];
    drawInTime("history", [curve(inTime(samples, omega), colour)], "Displacement", omega);
    const loop = [curve(samples.map(({value, slope}) => ({x: value, y: slope * omega})), colour)];
    makeChart("portrait", loop, fitted(loop, "x", "Displacement"), fitted(loop, "y", "Velocity"));
    drawSpectrum(series, point.periods ?? 1, colour);
}

function chosenSeries(point, kind) {
    const wanted = byId("spring").value;
    return (point.coefficients?.[kind] ?? []).filter(
        ({spring}) => wanted === "all" || wanted === String(spring));
}

// Only where some spring dissipates, since an elastic one retraces its law.
function drawLoops(point) {
    const [strains, forces] = [chosenSeries(point, "strain"), chosenSeries(point, "force")];
    const shown = "dissipated" in point && forces.length > 0 && strains.length === forces.length;
    byId("loop").parentElement.parentElement.hidden = !openPanel("loop", shown, "");
    if (!shown) return;
    const loops = forces.map((series, i) => {
        const strain = synthesise(strains[i]);
        const spots = synthesise(series).map(({value}, at) => ({x: strain[at].value, y: value}));
        return curve(spots, SPRING_COLOURS[i]);
    });
    makeChart("loop", loops, fitted(loops, "x", "Strain"), fitted(loops, "y", "Force"));
}

function drawForces(point) {
    const forces = chosenSeries(point, "force");
    if (!openPanel("force", forces.length, "The result holds no spring force for this point."))
        return;
    const datasets = forces.map((series, i) =>
        curve(inTime(synthesise(series), omegaOf(point)), SPRING_COLOURS[i],
              {label: `spring ${series.spring}`}));
    drawInTime("force", datasets, "Force", omegaOf(point));
}

function drawMultipliers(point, colour) {
    const {multipliers_real: real, multipliers_imaginary: imaginary} = point;
    const known = Array.isArray(real) && Array.isArray(imaginary);
    if (!openPanel("multipliers", known, "Compute the result with --stability to see them.")) return;
    const spots = real.map((x, i) => ({x, y: imaginary[i]}));
    const circle = Array.from({length: 129}, (_, i) => (i * Math.PI) / 64).map(
        (angle) => ({x: Math.cos(angle), y: Math.sin(angle)}));
    const reach = 1.15 * spots.reduce((most, {x, y}) => Math.max(most, Math.hypot(x, y)), 1);
    const datasets = [{data: spots, backgroundColor: colour, pointRadius: 3.5},
                      curve(circle, "#888", {borderWidth: 1})];
    const chart = makeChart("multipliers", datasets, makeScale("Real part", [-reach, reach]),
                            makeScale("Imaginary part", [-reach, reach]));
    // Equal units on both axes keep the circle round.
    const {width, height} = chart.chartArea;
    const [stretched, ratio] = width > height ? ["x", width / height] : ["y", height / width];
    Object.assign(chart.options.scales[stretched], {min: -reach * ratio, max: reach * ratio});
    chart.update();
}

function listValues(point, columns) {
    const given = columns.filter((column) => point[column] !== null && point[column] !== "");
    const digits = (column) => (["error", "defect", "contraction"].includes(column) ? 2 : 9);
    byId("values").replaceChildren(...given.flatMap((column) => [
        element("dt", column),
        element("dd", typeof point[column] === "number" ? shorten(point[column], digits(column))
                                                        : point[column]),
    ]));
}

function showMotion(line, at) {
    const point = line.points[at];
    const dofs = (point.coefficients?.displacement ?? []).map(({dof}) => dof);
    const springs = (point.coefficients?.force ?? []).map(({spring}) => spring);
    const together = springs.length > 1 && springs.length <= SPRING_COLOURS.length;
    offer(byId("dof"), dofs, line.result.facts.observed);
    offer(byId("spring"), together ? ["all", ...springs] : springs);
    byId("chosen").textContent = `${line.label}: point ${line.first + at + 1}`;
    drawDisplacement(point, line.colour);
    showShape(line, at);
    drawForces(point);
    drawLoops(point);
    drawMultipliers(point, line.colour);
    listValues(point, line.result.columns);
}

