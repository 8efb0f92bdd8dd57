// The overview of all curves, with its panel of damping and its choice of a point.

const [LINK_NONE, LINK_DASHED] = [0, 2]; // enum link of figure.h
const REACH = 30; // of a click, in pixels
const PANEL_IDS = ["curves", "damping"];
const NOWHERE = {x: NaN, y: NaN};

let panels; // from the top down, each with its chart and its two axes
let chosen; // undefined if there is only a trend

const axisOf = (name) => figure.axes.find(({column}) => column === name);
const chosenAxis = (key) => ({...axisOf(byId(key).value), logarithmic: byId(`${key}-log`).checked});
const charts = () => panels.map(({chart}) => chart);

const hasNumbers = (column) => lines.some(({points, trend}) =>
    [...points, ...trend].some((point) => typeof point[column] === "number"));

function spotOf(point, axes) {
    const coordinate = ({column, logarithmic, factor}) => {
        const value = point[column];
        const usable = typeof value === "number" && (value > 0 || !logarithmic);
        return usable ? value * factor : NaN;
    };
    const [x, y] = [axes.x, axes.y].map(coordinate);
    return Number.isNaN(x + y) ? NOWHERE : {x, y};
}

function datasetOf(line, axes) {
    const alone = (at) => !line.links[at] && !line.links[at + 1];
    const wraps = (at) => [axes.x.column, axes.y.column].includes("phase") &&
                          Math.abs(line.points[at].phase - line.points[at - 1].phase) > Math.PI;
    const link = ({p1DataIndex: at}) => (at > 0 && wraps(at) ? LINK_NONE : line.links[at]);
    // Chart.js is much quicker where all points are alike.
    const perPoint = (choose) => {
        const values = line.points.map(choose);
        return values.every((value) => value === values[0]) ? values[0] : values;
    };
    return curve(line.points.map((point) => spotOf(point, axes)), line.colour, {
        label: line.label,
        hidden: !line.shown,
        clip: 0,
        borderWidth: line.width,
        segment: {
            borderColor: (segment) => (link(segment) === LINK_NONE ? "transparent" : undefined),
            borderDash: (segment) => (link(segment) === LINK_DASHED ? [5, 3] : undefined),
        },
        pointRadius: perPoint((_, at) => (line.dotted || alone(at) ? 2.5 : 0)),
        pointBackgroundColor: perPoint((point, at) =>
            point.stable === 0 && (line.dotted || alone(at)) ? "#fff" : line.colour),
        pointBorderWidth: 1,
        pointHoverRadius: 5,
        pointHitRadius: 6,
    });
}

function trendOf(line, axes) {
    const spots = line.trend.flatMap((point) =>
        [...(point.resumes ? [NOWHERE] : []), spotOf(point, axes)]);
    const alone = (at) => [spots[at - 1], spots[at + 1]].every((spot) => !spot || spot === NOWHERE);
    return curve(spots, line.colour, {
        label: "trend",
        hidden: !line.shown,
        clip: 0,
        borderWidth: 0.7,
        pointRadius: spots.map((_, at) => (alone(at) ? 1.5 : 0)),
        pointHoverRadius: 0,
    });
}

function describe({datasetIndex, dataIndex}, axes) {
    const line = lines[datasetIndex];
    const point = line.points[dataIndex];
    const events = String(point.event ?? "").split(";").filter(Boolean);
    const values = [axes.y, axes.x].map(
        ({column, title, factor}) => `${title}: ${shorten(factor * point[column], 7)}`);
    return [line.label, ...values, ...events].filter(Boolean);
}

function scaleOf(datasets, key, {title, logarithmic, per_cent}) {
    const shown = datasets.filter(({hidden}) => !hidden);
    if (!per_cent || logarithmic) return fitted(shown, key, title, logarithmic);
    return makeScale(title, extentFromZero(valuesOf(shown, key)));
}

// The lines come first, then the ring around the chosen point, and then the trends.
function datasetsOf(axes) {
    const ring = {data: [], order: -1, clip: 0, pointRadius: 9, pointHoverRadius: 9,
                  borderColor: "#c00", borderWidth: 2, backgroundColor: "transparent"};
    const trends = lines.map((line) => trendOf(line, axes))
        .filter(({data}) => data.some((spot) => spot !== NOWHERE));
    return [...lines.map((line) => datasetOf(line, axes)), ring, ...trends];
}

function makePanel(id, axes, datasets, [x, y]) {
    const tooltip = {filter: ({datasetIndex}) => datasetIndex < lines.length, mode: "nearest",
                     displayColors: false, callbacks: {label: (item) => describe(item, axes)}};
    const chart = makeChart(id, datasets, x, y, {tooltip}, [signsPlugin(axes)]);
    chart.options.layout.padding = {top: 8, right: 24};
    const panel = {chart, axes};
    listenToPointer(byId(id), (ends) => zoom(charts(), chart, ends),
                    (click) => chooseNearest(panel, click));
    return panel;
}

function verticalAxes(x) {
    const [y, damping] = [chosenAxis("y"), axisOf("damping_ratio")];
    const damped = ["frequency", "omega"].includes(y.column) && x.column !== damping.column &&
                   hasNumbers(damping.column);
    return damped ? [y, damping] : [y];
}

const unlabelled = (scale) =>
    ({...scale, title: {display: false}, ticks: {...scale.ticks, display: false}});

function drawOverview() {
    const x = chosenAxis("x");
    const verticals = verticalAxes(x);
    const datasets = verticals.map((y) => datasetsOf({x, y}));
    const along = scaleOf(datasets[0], "x", x);
    const widths = [];
    for (const id of PANEL_IDS) Chart.getChart(id)?.destroy();
    byId("below").hidden = verticals.length === 1;
    panels = verticals.map((y, i) => {
        const horizontal = i === verticals.length - 1 ? along : unlabelled(along);
        const scales = alignedScales(widths, i, horizontal, scaleOf(datasets[i], "y", y));
        return makePanel(PANEL_IDS[i], {x, y}, datasets[i], scales);
    });
    explainSigns(panels[0].axes, datasets[0].some(({hidden}, i) => i > lines.length && !hidden));
    ringChosen();
}

function ringChosen() {
    for (const {chart, axes} of chosen ? panels : [])
        chart.data.datasets[lines.length].data = [spotOf(chosen.line.points[chosen.at], axes)];
    refresh(charts());
}

function choose(line, at) {
    chosen = {line, at};
    ringChosen();
    showMotion(line, at);
}

function chooseNearest({chart, axes}, click) {
    let nearest = {distance: REACH};
    const offset = (spot, key) => chart.scales[key].getPixelForValue(spot[key]) - click[key];
    for (const line of lines.filter(({shown}) => shown)) {
        line.points.map((point) => spotOf(point, axes)).forEach((spot, at) => {
            const distance = Math.hypot(offset(spot, "x"), offset(spot, "y"));
            if (spot !== NOWHERE && distance < nearest.distance && canChoose(line, at))
                nearest = {distance, line, at};
        });
    }
    if (nearest.line) choose(nearest.line, nearest.at);
}

function nextToChoose(line, at, step) {
    while (line.points[at] && !canChoose(line, at)) at += step;
    return at;
}

function chooseFirst() {
    const line = lines.find((line) => line.points.some((_, at) => canChoose(line, at)));
    byId("motion").hidden = !line;
    for (const step of line ? [1, -1] : []) {
        const at = nextToChoose(line, line.points.length >> 1, step);
        if (line.points[at]) return choose(line, at);
    }
}

function stepAlong(event) {
    if (!chosen) return;
    const step = {ArrowLeft: -1, ArrowRight: 1}[event.key] ?? NaN;
    const at = nextToChoose(chosen.line, chosen.at + step, step);
    if (event.target.tagName === "SELECT" || !chosen.line.points[at]) return;
    event.preventDefault();
    choose(chosen.line, at);
}

function setUpAxis(axis) {
    const chooseScale = () => {
        byId(`${axis}-log`).checked = axisOf(byId(axis).value).logarithmic;
    };
    offer(byId(axis), figure.axes.map(({column}) => column).filter(hasNumbers), figure[axis]);
    chooseScale();
    byId(axis).addEventListener("change", chooseScale);
    for (const id of [axis, `${axis}-log`]) byId(id).addEventListener("change", drawOverview);
}

explain();
["x", "y"].forEach(setUpAxis);
drawOverview();
chooseFirst();
byId("reset").onclick = drawOverview;
byId("dof").onchange = byId("spring").onchange = () => showMotion(chosen.line, chosen.at);
document.onkeydown = stepAlong;
