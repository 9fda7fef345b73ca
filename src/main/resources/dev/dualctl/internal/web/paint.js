// Draws series on a chart's canvas. uPlot draws the frame; its own paths would need one x for all series.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const font = (size) => `${size}px system-ui, sans-serif`;

class Painter {
  constructor(plot, axis, height) {
    Object.assign(this, { plot, axis, height, pen: plot.ctx, box: plot.bbox, unit: uPlot.pxRatio });
  }

  x = (value) => this.plot.valToPos(this.axis.scale.to(value), "x", true);

  /** Kept near the canvas, since a browser drops a path that leads far beyond it. */
  y = (value) => this.box.top + this.box.height * (1 - Math.max(-20, Math.min(20, this.height(value))));

  /** Runs `draw` with a fresh pen that stays inside the plot. */
  using(hue, draw) {
    const { pen, box, unit } = this;
    pen.save();
    pen.beginPath();
    pen.rect(box.left - 3 * unit, box.top, box.width + 6 * unit, box.height);
    pen.clip();
    pen.beginPath();
    pen.strokeStyle = pen.fillStyle = colour(hue);
    pen.lineJoin = "round";
    draw(pen);
    pen.restore();
  }

  /** A held series goes on to `end`, where its subject does. Curves that share a chart let each other through. */
  series(series, hue, end, shared) {
    const found = columns(series, ...this.axis.range(), this.x);
    const last = found.at(-1)?.last;
    if (last && isHeld(series)) found.push({ ...last, x: Math.max(found.at(-1).x, this.x(end)), first: last, last });
    this.using(hue, (pen) => {
      if (series.style === "POINTS") this.points(pen, series);
      else if (isBand(series)) this.band(pen, found, isHeld(series), shared);
      else this.line(pen, found, series, shared);
    });
  }

  /** Through each column: in at its first value, to its extremes, and out at its last. */
  line(pen, found, series, shared) {
    const middle = (row) => this.y((row.low + row.high) / 2);
    const boxes = new Path2D();
    let travel = 0;
    found.forEach((column, i) => {
      const [low, high] = [this.y(column.low), this.y(column.high)];
      const x = low === high ? column.x : Math.floor(column.x) + 0.5;
      const before = middle(found[Math.max(0, i - 1)].last);
      const room = Math.floor((found[i + 1] ?? column).x) - Math.floor(column.x);
      const [top, bottom] = [this.y(column.last.high), this.y(column.last.low)];
      if (isHeld(series) && i > 0) pen.lineTo(x, before);
      // A value that is no number leaves a gap.
      if (Number.isNaN(before)) pen.moveTo(x, middle(column.first));
      [middle(column.first), low, high, middle(column.last)].forEach((y) => pen.lineTo(x, y));
      // Zoomed in, a merged row is all that is known of its steps: they lie somewhere in this box.
      if (room > 1 && bottom - top > 1) {
        boxes.rect(Math.floor(column.x), top, room, bottom - top);
        pen.moveTo(x + room, middle(column.last));
      }
      travel += Math.max(low, before) - Math.min(high, before) || 0;
    });
    const noisy = travel > 4 * this.box.width;
    pen.lineWidth = this.unit * (noisy || series.style === "FAINT" ? 1 : isGuide(series) ? 1.25 : 1.75);
    pen.globalAlpha = (noisy && shared) || series.style === "FAINT" ? 0.6 : isGuide(series) ? 0.8 : 1;
    if (isGuide(series)) pen.setLineDash([5 * this.unit, 4 * this.unit]);
    pen.stroke();
    pen.globalAlpha *= 0.6;
    pen.fill(boxes);
    if (series.x.length === 1 && !isHeld(series)) this.points(pen, series);
  }

  band(pen, found, held, shared) {
    const edge = (side) =>
      found.flatMap((column, i) => {
        const before = held && i > 0 ? [found[i - 1].last] : [];
        return [...before, column.first, column, column.last].map((row) => [column.x, this.y(row[side])]);
      });
    const [high, low] = [edge("high"), edge("low")];
    for (let first = 0, end = 0; first < high.length; first = ++end) {
      while (end < high.length && !Number.isNaN(high[end][1] + low[end][1])) end++;
      const outline = [...high.slice(first, end), ...low.slice(first, end).reverse()];
      outline.forEach(([x, y], i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
    }
    pen.globalAlpha = shared ? 0.075 : 0.2;
    pen.fill();
    if (shared) {
      // Fills that overlap turn grey, and only the edges tell the bands apart.
      pen.globalAlpha = 0.35;
      pen.lineWidth = this.unit;
      pen.stroke();
    }
  }

  points(pen, series) {
    const [first, last] = this.axis.range().map((x) => rowAt(series, x));
    pen.beginPath();
    pen.lineCap = "round";
    pen.lineWidth = this.unit * (last - first > 200 ? 2.5 : 5);
    for (let i = Math.max(0, first); i <= last; i++) {
      pen.moveTo(this.x(series.x[i]), this.y(series.low[i]));
      pen.lineTo(this.x(series.x[i]) + 0.01, this.y(series.high[i]));
    }
    pen.stroke();
  }

  lane(series, hue, index, count) {
    const { box, unit } = this;
    const height = box.height / count;
    const bottom = box.top + (index + 1) * height - 2 * unit;
    const tick = Math.min(16 * unit, height - 18 * unit);
    this.using(hue, (pen) => {
      for (const { x } of columns(series, ...this.axis.range(), this.x)) {
        pen.fillRect(Math.round(x - unit), bottom - tick, 2 * unit, tick);
      }
      pen.fillStyle = colour("edge");
      pen.fillRect(box.left, Math.round(bottom), box.width, unit);
      pen.font = font(11 * unit);
      pen.textAlign = "left";
      pen.textBaseline = "bottom";
      pen.fillStyle = colour("muted");
      pen.fillText(series.label, box.left, bottom - tick - 2 * unit);
    });
  }

  /** In the corner below the y axis. */
  axisName() {
    const { pen, box, unit } = this;
    pen.save();
    Object.assign(pen, { font: font(11 * unit), textAlign: "left", textBaseline: "top", fillStyle: colour("muted") });
    pen.fillText(
      { STEP: "step", ITERATION: "iter.", LAG: "lag", AFTER: "after", AHEAD: "ahead" }[this.axis.name] ?? "",
      12 * unit,
      box.top + box.height + 5 * unit,
    );
    pen.restore();
  }

  /** Thin lines from top to bottom. */
  marks(series) {
    const { box, unit } = this;
    this.using("muted", (pen) => {
      for (const { x } of columns(series, ...this.axis.range(), this.x)) {
        pen.fillRect(Math.round(x), box.top, unit, box.height);
      }
    });
  }

  /** Small flags along the top edge. */
  alarms(series) {
    const { box, unit } = this;
    this.using("bad", (pen) => {
      for (const { x } of columns(series, ...this.axis.range(), this.x)) {
        pen.moveTo(x - 3.5 * unit, box.top);
        pen.lineTo(x + 3.5 * unit, box.top);
        pen.lineTo(x, box.top + 6 * unit);
      }
      pen.fill();
    });
  }
}
