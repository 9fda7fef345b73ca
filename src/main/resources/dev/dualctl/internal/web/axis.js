// What the charts with the same x axis share: its zoom and its cursor.

const FOLLOWED_STEPS = 500;

class Axis {
  /** Those in or near the window; the others catch up when they come into view. */
  charts = new Set();
  scale = LINEAR;
  zoom = null;
  following = false;
  cursor = null;

  /** Where each subject ends. */
  ends = [];
  alarms = [];
  marks = [];

  constructor(name, onChange) {
    Object.assign(this, { name, onChange, counts: name !== "PERCENTILE" });
  }

  /** Takes in every series that runs along it. */
  measure(series) {
    this.ends = [];
    for (const one of series) this.ends[one.subject] = Math.max(this.ends[one.subject] ?? 0, one.x.at(-1) ?? 0);
    this.alarms = series.filter((one) => one.style === "ALARMS");
    this.marks = series.filter((one) => one.style === "MARKS");
  }

  get end() {
    return Math.max(1, ...this.ends.filter(Number.isFinite));
  }

  range() {
    return this.zoom ?? [this.following ? Math.max(0, this.end - FOLLOWED_STEPS) : 0, this.end];
  }

  /** Shows the values from one to another, slid back if they reach beyond the data. */
  show(from, to) {
    const width = Math.max(to - from, this.counts ? 4 : 0.1);
    const start = Math.max(0, Math.min((from + to - width) / 2, this.end - width));
    this.set({ zoom: width < this.end ? [start, start + width] : null });
  }

  set(changes) {
    Object.assign(this, changes);
    this.charts.forEach((chart) => chart.draw());
    this.onChange(this);
  }

  point(x) {
    this.cursor = x !== null && this.counts ? Math.round(x) : x;
    this.charts.forEach((chart) => chart.showCursor());
    this.onChange(this);
  }

  /** Reaches a hair beyond the end, so that steps 0 to 4,999 get a tick at 5,000. */
  ticks(count) {
    const [from, to] = this.range();
    return this.scale.ticks(from, to + (to - from) / 1000, count, 1);
  }

  label(x) {
    return this.counts ? formatCount(x) : `${formatNumber(100 - 10 ** (2 - x), 10 ** (1 - x))} %`;
  }

  describeCursor() {
    if (this.cursor === null) return "";
    return this.counts ? `${this.name.toLowerCase()} ${grouped(this.cursor)}` : this.label(this.cursor);
  }
}
