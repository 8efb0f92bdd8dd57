// The marks of events and the unstable bands, drawn and thinned as marks.c and bands.c do. More
// marks show as the view narrows.

const [MARK_SPACING, MOST_OF_A_MARK, MOST_MARKS] = figure.thinning;

// From the most important down, each with the places of its events as [line, point].
const marks = figure.marks.map((mark) => ({
    ...mark,
    path: new Path2D(`M0 0${mark.outline}`),
    places: lines.flatMap((line, i) => (line.design ? [] : line.points.flatMap(
        (point, at) => (String(point.event).includes(mark.event) ? [[i, at]] : [])))),
}));

function spotsInView(chart, mark) {
    const {scales, chartArea: area} = chart;
    return mark.places.filter(([i]) => mark.shown && lines[i].shown).map(([i, at]) => {
        const {x, y} = chart.data.datasets[i].data[at];
        return {mark, x: scales.x.getPixelForValue(x), y: scales.y.getPixelForValue(y), known: x + y};
    }).filter(({x, y, known}) => !Number.isNaN(known) &&
                                 x >= area.left && x <= area.right && y >= area.top && y <= area.bottom);
}

// Undefined as soon as there are more than `most`.
function chooseSpaced(others, spots, spacing, most) {
    const kept = [];
    for (const spot of spots) {
        const within = (reach) => ({x, y}) => Math.hypot(x - spot.x, y - spot.y) < reach;
        if (others.some(within(MARK_SPACING)) || kept.some(within(spacing))) continue;
        if (kept.push(spot) > most) return undefined;
    }
    return kept;
}

function thin(kinds) {
    const kept = [];
    kinds.forEach((spots, i) => {
        const most = Math.min(MOST_OF_A_MARK,
                              Math.floor((MOST_MARKS - kept.length) / (kinds.length - i)));
        let spaced;
        for (let spacing = 2 * MARK_SPACING; !spaced; spacing *= 1.25)
            spaced = chooseSpaced(kept, spots, spacing, most);
        kept.push(...spaced);
    });
    return kept;
}

function drawMarks(chart) {
    const {ctx} = chart;
    const kinds = marks.map((mark) => spotsInView(chart, mark)).filter((spots) => spots.length);
    chart.marks = figure.thinned ? thin(kinds) : kinds.flat();
    for (const {mark, x, y} of [...chart.marks].reverse()) {
        ctx.save();
        ctx.translate(x, y);
        Object.assign(ctx, {fillStyle: "#fff", strokeStyle: "#000", lineWidth: 0.8});
        ctx.fill(mark.path);
        ctx.stroke(mark.path);
        ctx.restore();
    }
}

const bandsAlong = ({column}) => (["omega", "frequency"].includes(column) ? figure.bands : []);

function drawBands({ctx, scales, chartArea: area}, axis) {
    const factor = axis.factor / (axis.column === "omega" ? 1 : 2 * Math.PI);
    const place = (omega) =>
        Math.min(Math.max(scales.x.getPixelForValue(factor * omega), area.left), area.right);
    for (const [i, from, to] of bandsAlong(axis).filter(([i]) => lines[i].shown)) {
        ctx.save();
        Object.assign(ctx, {fillStyle: lines[i].colour, globalAlpha: 0.12});
        ctx.fillRect(place(from), area.top, place(to) - place(from), area.bottom - area.top);
        ctx.restore();
    }
}

const signsPlugin = (axes) => ({
    id: "signs",
    beforeDatasetsDraw: (chart) => drawBands(chart, axes.x),
    afterDatasetsDraw: drawMarks,
});

