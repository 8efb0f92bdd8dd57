// The legend of the lines, the key to the signs, and the notes.

function sign(width, attributes) {
    const [picture, path] = ["svg", "path"].map(
        (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
    picture.setAttribute("width", width);
    picture.setAttribute("height", 14);
    for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
    picture.append(path);
    return picture;
}

const stroke = (colour, width, more = {}) =>
    sign(24, {d: "M0 7h24", stroke: colour, "stroke-width": width, ...more});

function checkbox(checked, onChange, ...label) {
    const box = Object.assign(element("input"), {type: "checkbox", checked});
    box.onchange = () => {
        onChange(box.checked);
        drawOverview();
    };
    return element("label", box, ...label);
}

// The branches of one case of a study share an entry.
function legendEntry(line, index) {
    const show = (shown) => {
        for (let i = index; i === index || lines[i]?.follows; i++) lines[i].shown = shown;
    };
    return checkbox(true, show, stroke(line.colour, line.width), line.label);
}

function colourBar({title, ramp, ticks}) {
    const bar = element("div", ...ticks.map(([place, value]) => {
        const tick = element("span", shorten(value, 6));
        tick.style.left = `${100 * place}%`;
        return tick;
    }));
    bar.style.background = `linear-gradient(to right, ${ramp.join(", ")})`;
    return [title, bar];
}

function explainSigns({x, y}, hasTrend) {
    const error = Math.max(x.error, y.error);
    const entries = [
        [lines.some(({links}) => links.includes(LINK_DASHED)),
         stroke("#555", 1.6, {"stroke-dasharray": "5 3"}), "unstable"],
        [bandsAlong(x).length, stroke("#555", 10, {"stroke-opacity": 0.15}), "no stable response found"],
        [hasTrend, stroke("#555", 0.7), "trend (no orbit found)"],
        [figure.largest, `each case at its largest ${figure.largest}`],
        [error, `errors of up to ${Math.round(100 * error)}% of the highest peak`],
        [figure.lacks_stability, "stability not computed"],
    ];
    byId("key").replaceChildren(
        ...entries.filter(([applies]) => applies).map(([, ...parts]) => element("span", ...parts)));
}

function offerMarks() {
    const boxes = marks.filter(({places}) => places.length).map((mark) => checkbox(
        mark.shown, (shown) => (mark.shown = shown),
        sign(14, {d: `M7 7${mark.outline}`, fill: "#fff", stroke: "#000", "stroke-width": 0.8}),
        `${mark.name} (${mark.places.length})`));
    const thinned = checkbox(figure.thinned, (on) => (figure.thinned = on), " thin the markers out");
    byId("markers").replaceChildren(...boxes, ...(boxes.length ? [thinned] : []));
}

function notesOf(result) {
    const {label} = lines.find((line) => line.result === result);
    const source = results.length > 1 ? `${label.split(", ")[0]}: ` : "";
    const moving = result.details.filter(({coefficients}) => coefficients).length;
    const notes = [...result.notes];
    if (result.unlisted_notes) notes.push(`${result.unlisted_notes} more notes are in the result`);
    if (result.moves && moving < result.cells.length)
        notes.push(`this page has the motion of ${moving} points, the peaks among them; ` +
                   "a click chooses the nearest of those");
    return notes.map((note) => element("li", source + note));
}

function explain() {
    if (figure.title) document.title = byId("title").textContent = figure.title;
    if (figure.colours) byId("colours").replaceChildren(...colourBar(figure.colours));
    byId("legend").replaceChildren(
        ...lines.flatMap((line, i) => (line.follows || !line.label ? [] : [legendEntry(line, i)])));
    offerMarks();
    byId("notes").replaceChildren(...results.flatMap(notesOf));
}

