// Draws series on a chart's canvas. uPlot draws the frame; its own paths would need one x for all series.

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const font = (size) => `${size}px system-ui, sans-serif`;

class Painter {
  constructor(plot, axis, scale) {
    Object.assign(this, { plot, axis, scale, pen: plot.ctx, box: plot.bbox, unit: uPlot.pxRatio });
  }

  x = (value) => this.plot.valToPos(this.axis.scale.to(value), "x", true);

  /** Kept near the canvas, since a browser drops a path that leads far beyond it. */
  y(value) {
    const position = this.scale === LOG && value <= 0 ? -Infinity : this.scale.to(value);
    return Math.max(-1e4, Math.min(1e4, this.plot.valToPos(position, "y", true)));
  }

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

  /** A held series goes on to `end`, where its subject does. */
  series(series, hue, end, shared) {
    const found = columns(series, ...this.axis.range(), this.x);
    const last = found.at(-1);
    if (last && isHeld(series)) {
      found.push({ ...last, x: Math.max(last.x, this.x(end)), low: last.endLow, high: last.endHigh });
    }
    this.using(hue, (pen) => {
      if (series.style === "POINTS") this.points(pen, found);
      else if (isBand(series)) this.band(pen, found, isHeld(series), shared);
      else this.line(pen, found, series, shared);
    });
  }

  line(pen, found, series, shared) {
    let previous;
    let travel = 0;
    for (const column of found) {
      const [low, high] = [this.y(column.low), this.y(column.high)];
      const x = low === high ? column.x : Math.floor(column.x) + 0.5;
      if (isHeld(series) && previous !== undefined) pen.lineTo(x, previous);
      const downwards = Math.abs(previous - high) < Math.abs(previous - low);
      pen.lineTo(x, downwards ? high : low);
      pen.lineTo(x, downwards ? low : high);
      travel += Math.abs(high - low) + (Math.abs((downwards ? high : low) - previous) || 0);
      previous = isHeld(series) ? this.y(downwards ? column.endLow : column.endHigh) : downwards ? low : high;
    }
    const noisy = travel > 4 * this.box.width;
    pen.lineWidth = noisy ? Math.max(1, this.unit / 2) : this.unit * (series.style === "FAINT" ? 1 : isGuide(series) ? 1.25 : 1.75);
    pen.globalAlpha = noisy && shared ? 0.6 : isGuide(series) ? 0.8 : 1;
    if (isGuide(series)) pen.setLineDash([5 * this.unit, 4 * this.unit]);
    pen.stroke();
    if (found.length === 1) this.points(pen, found);
  }

  band(pen, found, held, shared) {
    const edge = (whole, end) => found.flatMap((column, i) => {
      const here = [column.x, this.y(column[whole])];
      return held && i > 0 ? [[column.x, this.y(found[i - 1][end])], here] : [here];
    });
    [...edge("high", "endHigh"), ...edge("low", "endLow").reverse()].forEach(([x, y]) => pen.lineTo(x, y));
    pen.globalAlpha = shared ? 0.13 : 0.2;
    pen.fill();
  }

  points(pen, found) {
    pen.beginPath();
    pen.lineCap = "round";
    pen.lineWidth = this.unit * (found.length > 200 ? 2.5 : 5);
    pen.globalAlpha = 0.85;
    for (const column of found) {
      pen.moveTo(column.x, this.y(column.low));
      pen.lineTo(column.x + 0.01, this.y(column.high));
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
      pen.font = font(11 * unit);
      pen.textAlign = "left";
      pen.textBaseline = "bottom";
      pen.fillStyle = colour("muted");
      pen.fillText(series.label, box.left, bottom - tick - 2 * unit);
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
