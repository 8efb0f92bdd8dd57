// What all charts of the report share. Text from a result only ever becomes a text node.
"use strict";

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
}

function shorten(value, digits) {
    const rounded = Number(value.toPrecision(digits));
    const size = Math.abs(rounded);
    return size && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

// Keeps the choice that the user made, if it is still on offer.
function offer(select, values, usual) {
    const texts = values.map(String);
    const wanted = [select.value, String(usual), texts[0]].find((text) => texts.includes(text));
    select.replaceChildren(...texts.map((text) => new Option(text, text)));
    select.value = wanted;
}

// The ends of an axis that shows all values with a margin.
function extent(values, logarithmic) {
    const usable = values.filter((value) => Number.isFinite(value) && (value > 0 || !logarithmic));
    if (!usable.length) return [1, 10];
    let low = usable.reduce((a, b) => Math.min(a, b));
    let high = usable.reduce((a, b) => Math.max(a, b));
    if (high - low <= 1e-7 * Math.abs(high)) {
        const half = 0.01 * Math.abs(high) || 1;
        [low, high] = [low - half, high + half];
    }
    const margin = logarithmic ? (high / low) ** 0.04 : 0.04 * (high - low);
    return logarithmic ? [low / margin, high * margin] : [low - margin, high + margin];
}

// For a ratio in per cent: from zero, one that is all but constant looks so.
function extentFromZero(values) {
    const sizeable = values.filter((value) => Math.abs(value) > 1e-7);
    const low = sizeable.reduce((a, b) => Math.min(a, b), 0);
    const high = sizeable.reduce((a, b) => Math.max(a, b), 0);
    return [1.15 * low, 1.15 * high || 1];
}

// Chart.js's own ticks give up on very small numbers, and on a narrow part of a log axis.
function tickValues(scale) {
    const {min, max} = scale;
    const most = Math.max(5, scale.isHorizontal() ? scale.chart.width / 80 : scale.chart.height / 55);
    const range = (from, to) =>
        Array.from({length: Math.min(to - from + 1, 400)}, (_, i) => from + i);
    if (scale.type === "logarithmic" && max > 10 * min) {
        const [low, high] = [Math.floor(Math.log10(min)), Math.floor(Math.log10(max))];
        const stride = Math.ceil((high - low) / most);
        const digits = 3 * Math.log10(max / min) < most ? [1, 2, 5] : [1];
        return range(low, high)
            .filter((power) => power % stride === 0)
            .flatMap((power) => digits.map((digit) => digit * 10 ** power));
    }
    const rough = (max - min) / most;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const step = decade * [1, 2, 5, 10].find((digit) => digit * decade >= rough);
    return range(Math.ceil(min / step), Math.floor(max / step)).map((i) => i * step);
}

function makeScale(title, [min, max], logarithmic = false) {
    return {
        type: logarithmic ? "logarithmic" : "linear",
        min,
        max,
        title: {display: true, text: title},
        ticks: {callback: (value) => shorten(value, 12), maxRotation: 0},
        afterBuildTicks(scale) {
            const shown = tickValues(scale).filter((at) => at >= scale.min && at <= scale.max);
            scale.ticks = shown.map((value) => ({value}));
        },
    };
}

function makeChart(id, datasets, x, y, plugins = {}, ownPlugins = []) {
    Chart.getChart(id)?.destroy();
    return new Chart(id, {
        type: "scatter",
        data: {datasets},
        plugins: ownPlugins,
        options: {
            animation: false,
            maintainAspectRatio: false,
            scales: {x, y},
            plugins: {legend: {display: false}, tooltip: {enabled: false}, ...plugins},
        },
    });
}

// With no tension at all, Chart.js merges the points of a pixel column, and steep parts turn jagged.
function curve(data, colour, more = {}) {
    return {data, showLine: true, tension: 1e-9, borderColor: colour, borderWidth: 1.6,
            pointRadius: 0, ...more};
}

