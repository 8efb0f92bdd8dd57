// The panel that animates a beam or a lumped model, from the sketch of result/sketch.h.

const SKETCH_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const SKETCH_ZERO = 2047;
const CYCLE_MILLISECONDS = 2500;

const film = {
    playing: !matchMedia("(prefers-reduced-motion: reduce)").matches,
    share: 0, // of the period
};

function framesOf({stations}, {scale, levels}) {
    const digit = (at) => SKETCH_DIGITS.indexOf(levels[at]);
    const value = (at) => scale * ((64 * digit(2 * at) + digit(2 * at + 1)) / SKETCH_ZERO - 1);
    return Array.from({length: levels.length / 2 / stations}, (_, frame) =>
        Array.from({length: stations}, (_, station) => value(frame * stations + station)));
}

// A long result has no sketch for some rows. A neighbour stands in, if it is on the same piece.
function nearestPeriod(line, at) {
    const [point, {points}, onLine] = [line.points[at], line.result, new Set(line.points)];
    const wanted = points.indexOf(point);
    const distance = ({row}) => Math.abs(row - wanted);
    const joined = ({row}) => onLine.has(points[row]) && points[row].piece === point.piece;
    return (line.result.sketch?.periods ?? []).filter(joined)
        .reduce((best, period) => (best && distance(best) <= distance(period) ? best : period), null);
}

// Straight between the frames, since a smooth curve would pass through the stops.
function drawFrame() {
    const {chart, frames, spots, share} = film;
    const [whole, part] = [Math.floor(share * frames.length), (share * frames.length) % 1];
    const [from, to] = [whole, whole + 1].map((frame) => frames[frame % frames.length]);
    chart.data.datasets[0].data = spots(from.map((value, i) => value + part * (to[i] - value)));
    chart.update("none");
    byId("shape-time").value = share;
    byId("shape-play").textContent = film.playing ? "Pause" : "Play";
}

function play(playing) {
    film.playing = playing;
    cancelAnimationFrame(film.request);
    let last;
    const advance = (now) => {
        film.share = (film.share + (now - (last ?? now)) / CYCLE_MILLISECONDS / film.cycles) % 1;
        last = now;
        drawFrame();
        film.request = requestAnimationFrame(advance);
    };
    drawFrame();
    if (playing) film.request = requestAnimationFrame(advance);
}

function makeShapePanel() {
    const button = Object.assign(element("button"), {id: "shape-play"});
    const slider = Object.assign(element("input"),
                                 {id: "shape-time", type: "range", min: 0, max: 1, step: 1 / 128});
    const remark = Object.assign(element("span"), {id: "shape-remark", className: "hint"});
    const canvas = Object.assign(element("canvas"), {id: "shape"});
    const box = (className, ...children) => Object.assign(element("div", ...children), {className});
    const panel = element("div", box("row", element("h2", "Shape"), button, slider, remark),
                          box("chart", canvas));
    Object.assign(panel, {id: "shape-panel"}).style.gridColumn = "1 / -1";
    slider.setAttribute("aria-label", "Time within the period");
    slider.onkeydown = (event) => event.stopPropagation(); // the arrows would choose another point
    slider.oninput = () => {
        film.share = Number(slider.value);
        play(false);
    };
    button.onclick = () => play(!film.playing);
    byId("panels").prepend(panel);
    return panel;
}

// A stop far beyond the motion is left out, since it would flatten the picture.
function sceneryOf(sketch, frames, spots) {
    const bounds = [Math.min, Math.max].map((pick) =>
        spots(frames[0].map((_, i) => pick(...frames.map((frame) => frame[i])))));
    const reach = 4 * Math.max(...bounds.flat().map(({y}) => Math.abs(y)));
    const stops = sketch.stops.flatMap((x, i) => (i % 2 ? [] : [{x, y: sketch.stops[i + 1]}]));
    const limit = sketch.length ? {borderWidth: 1} :
                                  {showLine: false, pointRadius: 3, backgroundColor: "#ccc"};
    return [
        {label: "stops", data: stops.filter(({y}) => Math.abs(y) <= reach), pointStyle: "line",
         pointRadius: 14, pointBorderWidth: 3, borderColor: "#000"},
        {label: "supports", data: sketch.supports.map((x) => ({x, y: 0})), pointStyle: "triangle",
         pointRadius: 8, backgroundColor: "#666"},
        ...bounds.map((data) => curve(data, "#ccc", limit)),
    ];
}

function placeScale({length, stations}) {
    if (length) return makeScale("Position along the beam", extent([0, length]));
    const scale = makeScale("DOF", [0.5, stations + 0.5]);
    return {...scale, ticks: {callback: (value) => (Number.isInteger(value) ? value : null)}};
}

function showShape(line, at) {
    const [sketch, period] = [line.result.sketch, nearestPeriod(line, at)];
    cancelAnimationFrame(film.request);
    (byId("shape-panel") ?? makeShapePanel()).hidden = !period;
    if (!period) return;
    const {length, stations} = sketch;
    const spots = (values) =>
        values.map((y, i) => ({x: length ? (length * i) / (stations - 1) : i + 1, y}));
    const frames = framesOf(sketch, period);
    const masses = {borderWidth: 1, pointStyle: "rect", pointRadius: stations > 16 ? 4 : 9,
                    backgroundColor: line.colour};
    const datasets = [curve(spots(frames[0]), line.colour, length ? {borderWidth: 3} : masses),
                      ...sceneryOf(sketch, frames, spots)];
    const chart = makeChart("shape", datasets, placeScale(sketch),
                            fitted(datasets, "y", "Displacement"));
    chart.options.events = [];
    const shown = line.result.points[period.row];
    byId("shape-remark").textContent =
        shown === line.points[at] ? "" : `of point ${period.row + 1}, the nearest that has one`;
    Object.assign(film, {chart, frames, spots, cycles: shown.periods ?? 1});
    play(film.playing);
}
