// The panels that show one point's motion, from its Fourier coefficients.

const SPRING_COLOURS = ["#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

// After a period doubling, the series is in half the point's frequency.
const omegaOf = (point) => point.omega / (point.periods ?? 1);

// x_n = Σ z_k·exp(2πi·kn/N) for N a power of two, by Stockham's passes.
function inverseTransform(re, im) {
    const size = re.length;
    for (let done = 1; done < size; done *= 2) {
        const [nextRe, nextIm] = [new Float64Array(size), new Float64Array(size)];
        for (let k = 0; k < done; k++) {
            const [c, s] = [Math.cos((Math.PI * k) / done), Math.sin((Math.PI * k) / done)];
            for (let from = k; from < size / 2; from += done) {
                const [far, to] = [from + size / 2, 2 * from - k];
                const [x, y] = [c * re[far] - s * im[far], s * re[far] + c * im[far]];
                [nextRe[to], nextRe[to + done]] = [re[from] + x, re[from] - x];
                [nextIm[to], nextIm[to + done]] = [im[from] + y, im[from] - y];
            }
        }
        [re, im] = [nextRe, nextIm];
    }
    return re;
}

// One period of Σ cos[k]·cos kθ + sin[k]·sin kθ and of its derivative in θ, both ends included.
function synthesise({cos, sin}) {
    const steps = Math.min(4096, Math.max(512, 2 ** Math.ceil(Math.log2(3 * cos.length))));
    const folded = (term) => {
        const sums = new Float64Array(steps);
        cos.forEach((_, k) => (sums[k % steps] += term(k)));
        return sums;
    };
    const values = inverseTransform(folded((k) => cos[k]), folded((k) => -sin[k]));
    const slopes = inverseTransform(folded((k) => k * sin[k]), folded((k) => k * cos[k]));
    return Array.from({length: steps + 1}, (_, i) =>
        ({share: i / steps, value: values[i % steps], slope: slopes[i % steps]}));
}

// A panel with nothing to show is left out.
function openPanel(id, available) {
    Chart.getChart(id)?.destroy();
    byId(id).parentElement.parentElement.hidden = !available;
    return available;
}

// A quantity takes the unit of an axis of the overview.
function inUnitOf(column, name, per = "") {
    const {unit, factor} = figure.axes.find((axis) => axis.column === column);
    return {factor, title: unit ? `${name} (${unit}${per})` : name};
}

const lengthOf = (name, per) => inUnitOf("amplitude", name, per);
const forceOf = (name) => inUnitOf("peak_force", name);

const scaled = (series, factor) => ({
    ...series,
    cos: series.cos.map((term) => term * factor),
    sin: series.sin.map((term) => term * factor),
});

const valuesOf = (datasets, key) => datasets.flatMap(({data}) => data.map((spot) => spot[key]));

function fitted(datasets, key, title, logarithmic = false) {
    return makeScale(title, extent(valuesOf(datasets, key), logarithmic), logarithmic);
}

function drawInTime(id, datasets, title, omega) {
    const legend = {display: datasets.length > 1, labels: {boxHeight: 0, boxWidth: 16}};
    const time = makeScale("Time (s)", [0, (2 * Math.PI) / omega]);
    makeChart(id, datasets, time, fitted(datasets, "y", title), {legend});
}

const inTime = (samples, omega) =>
    samples.map(({share, value}) => ({x: (2 * Math.PI * share) / omega, y: value}));

function drawSpectrum(series, periods, colour) {
    const sizes = series.cos.map((cosine, k) =>
        ({x: k / periods, y: Math.hypot(cosine, series.sin[k])}));
    const largest = sizes.reduce((most, {y}) => Math.max(most, y), 0);
    const rounded = series.scale !== 1;
    const above = sizes.filter(({y}) => y > (rounded ? 1e-6 : 1e-14) * largest);
    const dots = [{data: above, backgroundColor: colour, pointRadius: sizes.length > 64 ? 1.5 : 3}];
    const harmonics = makeScale("Harmonic", extent([0, Math.max(8, sizes.at(-1).x)]));
    makeChart("spectrum", dots, harmonics, fitted(dots, "y", lengthOf("Amplitude").title, true));
}

function drawDisplacement(point, colour) {
    const signal = signalsOf(point, "displacement").find(({dof}) => String(dof) === byId("dof").value);
    for (const id of ["history", "portrait", "spectrum"]) openPanel(id, signal);
    if (!signal) return;
    const {factor, title} = lengthOf("Displacement");
    const series = scaled(signal, factor);
    const [samples, omega] = [synthesise(series), omegaOf(point)];
    drawInTime("history", [curve(inTime(samples, omega), colour)], title, omega);
    const loop = [curve(samples.map(({value, slope}) => ({x: value, y: slope * omega})), colour)];
    makeChart("portrait", loop, fitted(loop, "x", title),
              fitted(loop, "y", lengthOf("Velocity", "/s").title));
    drawSpectrum(series, point.periods ?? 1, colour);
}

function chosenSeries(point, kind, {factor}) {
    const wanted = byId("spring").value;
    return signalsOf(point, kind).filter(({spring}) => wanted === "all" || wanted === String(spring))
        .map((series) => scaled(series, factor));
}

// Only where some spring dissipates, since an elastic one retraces its law.
function drawLoops(point) {
    const [x, y] = [lengthOf("Strain"), forceOf("Force")];
    const [strains, forces] = [chosenSeries(point, "strain", x), chosenSeries(point, "force", y)];
    const shown = "dissipated" in point && forces.length > 0 && strains.length === forces.length;
    if (!openPanel("loop", shown)) return;
    const loops = forces.map((series, i) => {
        const strain = synthesise(strains[i]);
        const spots = synthesise(series).map(({value}, at) => ({x: strain[at].value, y: value}));
        return curve(spots, SPRING_COLOURS[i]);
    });
    makeChart("loop", loops, fitted(loops, "x", x.title), fitted(loops, "y", y.title));
}

function drawForces(point) {
    const unit = forceOf("Force");
    const forces = chosenSeries(point, "force", unit);
    if (!openPanel("force", forces.length)) return;
    const datasets = forces.map((series, i) =>
        curve(inTime(synthesise(series), omegaOf(point)), SPRING_COLOURS[i],
              {label: `spring ${series.spring}`}));
    drawInTime("force", datasets, unit.title, omegaOf(point));
}

function drawMultipliers(point, colour) {
    const {multipliers_real: real, multipliers_imaginary: imaginary} = point;
    const known = Array.isArray(real) && Array.isArray(imaginary);
    if (!openPanel("multipliers", known)) return;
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
    const lists = ["peak_force_by_spring", "contact_share_by_spring", "dissipated_by_spring"];
    const given = [...columns, ...lists].filter((name) => (point[name] ?? "") !== "");
    const digits = (name) =>
        (/error$|^defect$|^contraction$/.test(name) ? 2 : /^peak|^contact|_by_/.test(name) ? 4 : 7);
    const spell = (name) => [point[name]].flat().map(
        (value) => (typeof value === "number" ? shorten(value, digits(name)) : value)).join(", ");
    byId("values").replaceChildren(
        ...given.flatMap((name) => [element("dt", name), element("dd", spell(name))]));
}

function remarkOn(point) {
    const terms = point.coefficients?.force[0]?.cos.length;
    if (terms <= point.harmonics)
        return `The series were saved with ${terms - 1} of their ${point.harmonics} harmonics.`;
    return "multiplier" in point || "multipliers_real" in point || !point.coefficients
        ? "" : "Compute the result with --stability to see its Floquet multipliers.";
}

function showMotion(line, at) {
    const point = line.points[at];
    const {observed, observed_name: name} = line.result;
    const dofs = (point.coefficients?.displacement ?? []).map(({dof}) => dof);
    const springs = (point.coefficients?.force ?? []).map(({spring}) => spring);
    const together = springs.length > 1 && springs.length <= SPRING_COLOURS.length;
    offer(byId("dof"), dofs, observed);
    offer(byId("spring"), together ? ["all", ...springs] : springs);
    if (name && dofs.includes(observed)) byId("dof").options[dofs.indexOf(observed)].text = name;
    for (const id of ["dof", "spring"]) byId(id).parentElement.hidden = !byId(id).options.length;
    byId("chosen").textContent = [line.label, `point ${point.row + 1}`].filter(Boolean).join(": ");
    byId("remark").textContent = remarkOn(point);
    drawDisplacement(point, line.colour);
    showShape(line, at);
    drawForces(point);
    drawLoops(point);
    drawMultipliers(point, line.colour);
    listValues(point, line.result.columns);
}

