// Zooming and moving charts that lie one above the other and share their horizontal axis.

// Gives the charts' vertical axes one width, so that their horizontal ones line up.
function alignedScales(widths, index, x, y) {
    const fitWidth = (scale) => {
        widths[index] = scale.width;
        scale.width = Math.max(...widths);
    };
    const dropOverhang = (scale) => Object.assign(scale, {paddingLeft: 0, paddingRight: 0});
    return [{...x, afterFit: dropOverhang}, {...y, afterFit: fitWidth}];
}

// A chart learns the width of a later one's axis only once that is laid out.
function refresh(charts) {
    for (const chart of charts) chart.update();
    if (charts[0].chartArea.left !== charts.at(-1).chartArea.left) charts[0].update();
}

// `ends` gives, from an axis and its present ends, the new ones; all in pixels.
function zoom(charts, chart, ends) {
    for (const axis of ["x", "y"]) {
        const scale = chart.scales[axis];
        const pixels = ends(axis, [scale.min, scale.max].map((end) => scale.getPixelForValue(end)));
        const [min, max] = pixels.map((pixel) => scale.getValueForPixel(pixel)).sort((a, b) => a - b);
        if (!Number.isFinite(max - min) || max - min <= 1e-10 * Math.abs(max)) continue;
        for (const {options} of axis === "x" ? charts : [chart])
            Object.assign(options.scales[axis], {min, max});
    }
    refresh(charts);
}

// `onZoom` is given the `ends` of `zoom`, and `onClick` a place in pixels.
function listenToPointer(canvas, onZoom, onClick) {
    const band = canvas.nextElementSibling;
    const place = (event) => ({x: event.offsetX, y: event.offsetY});
    let start, last;
    canvas.onpointerdown = (event) => {
        if (event.button !== 0) return;
        start = last = {...place(event), panning: event.shiftKey};
        canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
        if (!start) return;
        const now = place(event);
        if (start.panning) onZoom((axis, ends) => ends.map((end) => end + last[axis] - now[axis]));
        last = now;
        band.hidden = start.panning;
        band.style.cssText = `left: ${Math.min(start.x, now.x)}px; top: ${Math.min(start.y, now.y)}px;
            width: ${Math.abs(now.x - start.x)}px; height: ${Math.abs(now.y - start.y)}px`;
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => {
        const [from, to] = [start, place(event)];
        start = undefined;
        band.hidden = true;
        if (!from || from.panning || event.type === "pointercancel") return;
        const dragged = (axis) => Math.abs(to[axis] - from[axis]) > 6;
        if (!dragged("x") && !dragged("y")) onClick(to);
        else onZoom((axis, ends) => (dragged(axis) ? [from[axis], to[axis]] : ends));
    };
    canvas.onwheel = (event) => {
        event.preventDefault();
        const [centre, factor] = [place(event), 1.2 ** Math.sign(event.deltaY)];
        onZoom((axis, ends) => ends.map((end) => centre[axis] + factor * (end - centre[axis])));
    };
}

