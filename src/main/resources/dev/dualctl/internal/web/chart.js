// One card with a plot, as Chart.java describes it. It has a canvas only while it is near the window.

const LANE_HEIGHT = 32;
const X_AXIS_HEIGHT = 26;
const Y_AXIS_WIDTH = 52;

class Chart {
  holder = element("div", "plot");
  legend = new Legend(() => this.draw());
  sizeWatcher = new ResizeObserver(() => this.plot.setSize(this.size()));
  plot = null;
  span = [0, 1];

  /** With several subjects a colour means a subject; with one, `hue` is the section's. */
  constructor(spec, axis, subjects, hue) {
    Object.assign(this, {
      axis,
      subjects,
      hue,
      compared: subjects.length > 1,
      scale: spec.scale === "LOG" ? LOG : LINEAR,
    });
    const caption = element("figcaption", "", element("h3", "", spec.title), element("span", "note", spec.detail));
    this.node = element("figure", "card", caption, this.holder);
    this.legend.node.classList.toggle("below", this.compared);
    (this.compared ? this.node : caption).append(this.legend.node);
    new IntersectionObserver((seen) => this.setNear(seen.at(-1).isIntersecting), { rootMargin: "600px" }).observe(
      this.node,
    );
  }

  update(spec) {
    this.spec = spec;
    if (spec.scale === "LANES") this.holder.style.height = `${spec.series.length * LANE_HEIGHT + X_AXIS_HEIGHT + 8}px`;
    this.legend.list(
      spec.series,
      (series) => this.hueOf(series),
      (series) => this.nameOf(series),
    );
    this.draw();
  }

  hueOf(series) {
    if (series.style === "LIMIT" || series.style === "ALARMS") return "bad";
    if (series.style === "TARGET" || series.style === "MARKS") return "text";
    if (series.style === "EVENTS" && !this.compared && this.spec.series.some((one) => one.style === "ALARMS"))
      return "muted";
    return `hue-${(this.compared ? series.subject : this.hue) % 8}`;
  }

  nameOf(series) {
    return [this.compared && !series.common ? this.subjects[series.subject].name : "", series.label].join(" ").trim();
  }

  size() {
    return { width: this.holder.clientWidth, height: this.holder.clientHeight };
  }

  setNear(near) {
    if (near && !this.plot) {
      this.plot = new uPlot(
        this.options(),
        [
          [0, 1],
          [null, null],
        ],
        this.holder,
      );
      addGestures(this.plot, this.axis);
      this.sizeWatcher.observe(this.holder);
      this.axis.charts.add(this);
      this.draw();
    } else if (!near && this.plot) {
      this.axis.charts.delete(this);
      this.sizeWatcher.disconnect();
      this.plot.destroy();
      this.plot = null;
    }
  }

  options() {
    const { axis, scale } = this;
    const common = {
      font: font(11),
      stroke: () => colour("muted"),
      grid: { stroke: () => colour("grid"), width: 1 },
      ticks: { show: false },
    };
    const xTicks = () => axis.ticks(Math.max(4, this.holder.clientWidth / 90));
    const yTicks = () =>
      this.spec.scale === "LANES"
        ? []
        : scale.ticks(...this.span.map(scale.from), Math.max(4, this.holder.clientHeight / 27));
    const width = (_, labels) => Math.max(Y_AXIS_WIDTH, ...(labels ?? []).map((label) => 7 * label.length + 10));
    return {
      ...this.size(),
      padding: [8, 22, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, bind: NO_HANDLERS },
      scales: { x: { time: false, range: () => axis.range().map(axis.scale.to) }, y: { range: [0, 1] } },
      series: [{}, {}],
      axes: [
        {
          ...common,
          size: X_AXIS_HEIGHT,
          splits: () => xTicks().map(axis.scale.to),
          values: () => xTicks().map((x) => axis.label(x)),
        },
        {
          ...common,
          size: width,
          splits: () => yTicks().map(this.height),
          values: () => yTicks().map((y) => formatNumber(y, this.resolution(y))),
        },
      ],
      hooks: { draw: [(plot) => this.paint(new Painter(plot, axis, this.height))] },
    };
  }

  draw() {
    if (!this.plot) return;
    this.span = this.fit();
    this.plot.batch(() => this.plot.setData([this.axis.range().map(this.axis.scale.to), [null, null]]));
    this.showCursor();
  }

  /** The positions along y that the curves in view need, with the limits that are near them. */
  fit() {
    const [from, to] = this.axis.range();
    const along = this.axis.scale;
    const start = this.spec.scale === "SETTLING" ? along.from(0.9 * along.to(from) + 0.1 * along.to(to)) : from;
    const shown = this.spec.series.filter(this.legend.shows);
    const extents = shown.filter((one) => one.style !== "LIMIT").map((one) => extent(one, start, to, this.scale));
    let [min, max] = [Math.min(...extents.map((one) => one[0])), Math.max(...extents.map((one) => one[1]))];
    if (!(min <= max)) return [0, 1];
    const [least, most] = [min - (max - min), max + (max - min)];
    const limits = shown.filter((one) => one.style === "LIMIT");
    for (const limit of limits.flatMap((one) => extent(one, from, to, this.scale))) {
      if (limit >= least && limit <= most) [min, max] = [Math.min(min, limit), Math.max(max, limit)];
    }
    const flat = max - min <= 1e-13 * Math.abs(max);
    const margin = flat ? Math.abs(max) / 10 || 1 : 0.07 * (max - min);
    return [min - margin, max + margin];
  }

  /** From 0 at the bottom to 1 at the top. uPlot's own scales give up on very large and very small values. */
  height = (value) => {
    const position = this.scale === LOG && value <= 0 ? -Infinity : this.scale.to(value);
    return (position - this.span[0]) / (this.span[1] - this.span[0]);
  };

  /** The smallest difference near a value that is worth printing. */
  resolution(value) {
    const fine = this.scale === LOG ? value / 100 : (this.span[1] - this.span[0]) / 300;
    return this.scale === LINEAR && Math.abs(value) < 1e6 ? Math.min(1, fine) : fine;
  }

  paint(painter) {
    const shown = this.spec.series.filter(this.legend.shows);
    painter.axisName();
    if (this.spec.scale === "LANES") {
      shown.forEach((one, i) => painter.lane({ ...one, label: this.nameOf(one) }, this.hueOf(one), i, shown.length));
      return;
    }
    const layer = (one) => (isBand(one) ? 0 : isGuide(one) ? 1 : 2);
    for (const one of shown.sort((a, b) => layer(a) - layer(b))) {
      painter.series(one, this.hueOf(one), one.common ? this.axis.end : this.axis.ends[one.subject], this.compared);
    }
    this.axis.marks.forEach((one) => painter.marks(one));
    this.axis.alarms.forEach((one) => painter.alarms(one));
  }

  showCursor() {
    const { axis, plot } = this;
    plot.setCursor(
      { left: axis.cursor === null ? -10 : plot.valToPos(axis.scale.to(axis.cursor), "x"), top: 0 },
      false,
    );
    const at = (subject) => axis.cursor ?? Math.min(axis.range()[1], axis.ends[subject]);
    this.legend.read(at, axis.ends, (value) => this.resolution(value));
  }
}
