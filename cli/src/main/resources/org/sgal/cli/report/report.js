// Draws the page that Page.java describes. Text enters the document through textContent only.
"use strict";

const MARGIN = { left: 88, right: 20, top: 36, bottom: 46 };
const STYLES = {
  main: { color: "#1565c0", width: 1.3, z: 5 },
  second: { color: "#e07b00", width: 1.3, z: 6 },
  links: { color: "#2e9e6b", width: 0.7, opacity: 0.6, z: 3 },
  alarm: { color: "#d32f2f", width: 0.7, opacity: 0.45, z: 2 },
  outline: { color: "#8e44ad", width: 1, opacity: 0.45, z: 2 },
  marked: { color: "#1565c0", width: 1.5, dot: 6, z: 5 },
  dots: { color: "#1565c0", dot: 3.5, opacity: 0.6, z: 4 },
  landmarks: { color: "#37474f", dot: 5, z: 4 },
  cloud: { color: "#37474f", dot: 1.5, opacity: 0.6, z: 1 },
  cameras: { color: "#c2185b", width: 0.7, opacity: 0.8, z: 4 },
  highlight: { color: "#e07b00", dot: 9, z: 8 },
  "axis-x": { color: "#d32f2f", width: 2.5, z: 5 },
  "axis-y": { color: "#2e9e6b", width: 2.5, z: 5 },
  "axis-z": { color: "#1565c0", width: 2.5, z: 5 },
  "signal-x": { color: "#e57373", width: 1.6, z: 5 },
  "signal-y": { color: "#4db380", width: 1.6, z: 4 },
  "signal-z": { color: "#5c9ce6", width: 1.6, z: 3 },
  predicted: { color: "#1d2733", width: 0.6, z: 7 },
  faint: { color: "#b0bac5", width: 1, z: 2 },
  named: { color: "#37474f", dot: 8, z: 9, named: true },
};

function append(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function unpack({ origin, offsets }) {
  const points = [];
  for (let i = 0; i < offsets.length; i += 2) {
    points.push(offsets[i] === null ? [NaN, NaN] : [origin[0] + offsets[i], origin[1] + offsets[i + 1]]);
  }
  return points;
}

function seriesOption(series) {
  const { color, width, opacity = 1, dot, z, named = false } = STYLES[series.style];
  return {
    name: series.name, type: width ? "line" : "scatter", data: unpack(series), z, silent: !dot,
    showSymbol: Boolean(dot), symbol: "circle", symbolSize: dot, progressive: 0, emphasis: { disabled: true },
    lineStyle: { color, width, opacity }, itemStyle: { color, opacity },
    label: { show: named, position: "top", formatter: () => series.name, color, lineHeight: 15, textBorderColor: "#fff", textBorderWidth: 3 },
  };
}

// The ranges that hold every point and give a metre the same length on both axes.
function equalRanges(chart, series, element) {
  let [left, right, bottom, top] = chart.covering ?? [Infinity, -Infinity, Infinity, -Infinity];
  for (const { data } of series) {
    for (const [x, y] of data) {
      if (Number.isNaN(x)) continue;
      [left, right, bottom, top] = [Math.min(left, x), Math.max(right, x), Math.min(bottom, y), Math.max(top, y)];
    }
  }
  const width = element.clientWidth - MARGIN.left - MARGIN.right;
  const height = element.clientHeight - MARGIN.top - MARGIN.bottom;
  const perPixel = 1.06 * Math.max((right - left) / width, (top - bottom) / height) || 1 / height;
  const around = (middle, pixels) => ({ min: middle - (perPixel * pixels) / 2, max: middle + (perPixel * pixels) / 2 });
  return { xAxis: around((left + right) / 2, width), yAxis: around((bottom + top) / 2, height) };
}

function label(value) {
  const size = Math.abs(value);
  const plain = size === 0 || (size >= 1e-4 && size < 1e10);
  return plain ? String(Number(value.toPrecision(13))) : Number(value.toPrecision(6)).toExponential();
}

function plot(chart, element) {
  const series = chart.series.map(seriesOption);
  const axis = (name, nameGap, ends) => ({
    type: "value", name, nameGap, nameLocation: "middle", scale: true, axisLine: { onZero: false },
    axisLabel: { formatter: label, hideOverlap: true, showMinLabel: ends, showMaxLabel: ends },
    splitLine: { lineStyle: { color: "#eef1f4" } },
  });
  const xAxis = { ...axis(chart.x, 28, false), min: "dataMin", max: "dataMax" };
  const yAxis = { ...axis(chart.y, 74, !chart.equalAxes), scale: !chart.fromZero };
  if (chart.logarithmic) {
    Object.assign(xAxis, { minInterval: 1, axisLabel: {} });
    Object.assign(yAxis, { type: "log", axisLabel: { formatter: (v) => (v < 1e5 ? label(v) : v.toExponential(0)) } });
  }
  const zoom = { type: "inside", filterMode: "none" };
  const view = echarts.init(element);
  view.setOption({
    animation: false, grid: MARGIN, xAxis, yAxis, series,
    legend: {
      show: series.length > 1, top: 4, icon: "roundRect", itemHeight: 5, itemWidth: 18,
      data: [...new Set(series.filter(({ label }) => !label.show).map(({ name }) => name))],
    },
    tooltip: { renderMode: "richText", formatter: ({ value }) => value.map((v) => Number(v.toPrecision(7))).join(", ") },
    dataZoom: chart.logarithmic ? [] : [{ ...zoom, xAxisIndex: 0 }, ...(chart.equalAxes ? [{ ...zoom, yAxisIndex: 0 }] : [])],
  });
  const fit = () => chart.equalAxes && series.length && view.setOption(equalRanges(chart, series, element));
  fit();
  addEventListener("resize", () => {
    view.resize();
    fit();
  });
}

const plots = [];
const BLOCKS = {
  heading: ({ text }) => append(document.body, "h2", text),
  columns: ({ text }) => append(document.body, "pre", text),
  verdict: ({ text, tone }) => append(document.body, "p", text, `verdict ${tone}`),
  warnings({ items, errors }) {
    const list = append(document.body, "ul", undefined, errors ? "warnings bad" : "warnings");
    for (const item of items) append(list, "li", item);
  },
  facts({ items }) {
    const list = append(document.body, "dl", undefined, "facts");
    for (let i = 0; i < items.length; i += 2) {
      const fact = append(list, "div");
      append(fact, "dt", items[i]);
      append(fact, "dd", items[i + 1]);
    }
  },
  table({ title, columns, rows }) {
    append(document.body, "h3", title);
    const table = append(document.body, "table");
    const head = append(table, "tr");
    for (const column of columns) append(head, "th", column);
    for (const { cells, tone } of rows) {
      const row = append(table, "tr", undefined, tone);
      for (const cell of cells) append(row, "td", cell, String(cell).length < 20 ? "short" : "long");
    }
  },
  charts({ items }) {
    const row = append(document.body, "div", undefined, "charts");
    for (const chart of items) {
      const figure = append(row, "figure");
      append(figure, "h3", chart.title);
      plots.push([chart, append(figure, "div", undefined, chart.equalAxes ? "plot map" : "plot")]);
      append(figure, "figcaption", chart.notes.join(" "));
    }
  },
};

const content = JSON.parse(document.getElementById("content").textContent);
document.title = content.title;
append(document.body, "h1", content.title);
for (const block of content.blocks) BLOCKS[block.kind](block);
// Plots come last, when the layout has given each its size.
for (const [chart, element] of plots) plot(chart, element);
document.body.dataset.plots = plots.length;
