// Draws each <figure class="chart"> from the specification inside it. Names reach the page only as textContent.
"use strict";

function element(tag, className, text) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (text !== undefined) made.textContent = text;
  return made;
}

function roundedFigure(value) {
  if (value === 0) return "0";
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 4, maximumSignificantDigits: 4 };
  return value.toLocaleString("en-GB", digits);
}

// Every series in one year, top of the stack first, as [colour, name, text].
function figuresIn(spec, year) {
  const found = spec.data.values.map((series) => [series, series.year.indexOf(year)]).filter(([, at]) => at >= 0);
  const stacked = found.filter(([series]) => ["area", "bar"].includes(series.mark)).reverse();
  const line = ([series, at]) => [
    series.colour,
    series.name,
    (series.low.length ? `${roundedFigure(series.low[at])} to ` : "") + roundedFigure(series.value[at]),
  ];
  const total = stacked.reduce((sum, [series, at]) => sum + series.value[at], 0);
  return [
    ...stacked.map(line),
    ...(spec.usermeta.sum ? [["transparent", "Total", roundedFigure(total)]] : []),
    ...found.filter((each) => !stacked.includes(each)).map(line),
  ];
}

// The pointer or the arrow keys choose the year.
function addTooltip(figure, plot, view, spec) {
  const tip = element("div", "tooltip");
  const rule = element("div", "rule");
  const years = spec.data.values.flatMap((series) => series.year);
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const corner = () => {
    const [svg, box] = [plot.querySelector("svg").getBoundingClientRect(), figure.getBoundingClientRect()];
    const [x, y] = view.origin();
    return [svg.left - box.left + x + view.padding().left, svg.top - box.top + y + view.padding().top];
  };
  let shown = last;

  function show(year) {
    shown = Math.min(Math.max(year, first), last);
    tip.replaceChildren(element("b", "", `${shown}, ${spec.usermeta.unit}`));
    for (const [colour, name, text] of figuresIn(spec, shown)) {
      const row = tip.appendChild(element("div"));
      row.append(element("i"), element("span", "", name), element("b", "", text));
      row.firstChild.style.background = colour;
    }
    tip.hidden = rule.hidden = false;
    const [left, top] = corner();
    const x = left + view.scale("x")(shown);
    Object.assign(rule.style, { left: `${x}px`, top: `${top}px`, height: `${view.height()}px` });
    const beside = x > figure.clientWidth / 2 ? Math.max(x - tip.offsetWidth - 12, 0) : x + 12;
    Object.assign(tip.style, { left: `${beside}px`, top: `${top}px` });
  }
  const hide = () => (tip.hidden = rule.hidden = true);

  hide();
  tip.setAttribute("role", "status");
  figure.append(rule, tip);
  plot.tabIndex = 0;
  plot.addEventListener("pointermove", (event) => {
    show(Math.round(view.scale("x").invert(event.clientX - figure.getBoundingClientRect().left - corner()[0])));
  });
  plot.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) show(shown + step);
    if (event.key === "Escape") hide();
  });
  plot.addEventListener("focus", () => show(shown));
  plot.addEventListener("pointerleave", hide);
  plot.addEventListener("blur", hide);
}

function addSaveButtons(figure, view, spec) {
  const buttons = figure.appendChild(element("div", "save"));
  for (const format of ["png", "svg"]) {
    const button = buttons.appendChild(element("button", "small", format.toUpperCase()));
    button.type = "button";
    button.setAttribute("aria-label", `Save ${spec.title.text} as ${format.toUpperCase()}`);
    button.addEventListener("click", async () => {
      const link = element("a");
      link.href = await view.toImageURL(format, format === "png" ? 2 : 1);
      link.download = `${spec.usermeta.file}.${format}`;
      link.click();
    });
  }
}

async function drawCharts(root) {
  for (const figure of root.querySelectorAll("figure.chart")) {
    const plot = figure.querySelector(".plot");
    const source = figure.querySelector("script").textContent;
    // With `ast`, Vega interprets its expressions, so the page can forbid eval.
    const options = { mode: "vega-lite", renderer: "svg", ast: true, actions: false, tooltip: false, defaultStyle: false };
    const { view } = await vegaEmbed(plot, JSON.parse(source), options);
    addTooltip(figure, plot, view, JSON.parse(source));
    addSaveButtons(figure, view, JSON.parse(source));
    figure.classList.add("drawn");
    // Let the page paint and respond between charts.
    await new Promise((resume) => setTimeout(resume));
  }
}

drawCharts(document);
