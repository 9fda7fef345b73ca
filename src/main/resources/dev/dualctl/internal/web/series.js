// Reading a series, as Series.java describes it.

const isBand = (series) => series.style.endsWith("BAND");
const isTicks = (series) => ["EVENTS", "ALARMS", "MARKS"].includes(series.style);
const isGuide = (series) => series.style === "TARGET" || series.style === "LIMIT";
const isHeld = (series) => series.style.startsWith("HELD") || series.style === "FAINT" || isGuide(series);

/** JSON spells NaN and the infinities as strings. */
function revive(series) {
  const low = Float64Array.from(series.low);
  return { ...series, low, high: series.high.length ? Float64Array.from(series.high) : low };
}

/** Keeps one of each guide that all subjects have alike, and marks it as `common`. */
function withCommonGuides(series, subjects) {
  const shape = (one) => JSON.stringify([one.style, one.label, one.x.slice(0, -1), [...one.low]]);
  const guides = series.filter(isGuide);
  const isCommon = (one) =>
    subjects > 1 && isGuide(one) && guides.filter((other) => shape(other) === shape(one)).length === subjects;
  const common = series.filter((one) => one.subject === 0 && isCommon(one)).map((one) => ({ ...one, common: true }));
  return [...series.filter((one) => !isCommon(one)), ...common];
}

/** The last row that begins at or before x, or −1. */
function rowAt(series, x) {
  let [below, above] = [-1, series.x.length];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (series.x[middle] <= x) below = middle;
    else above = middle;
  }
  return below;
}

/** The least and greatest finite positions on `scale` that a series takes between two values of x. */
function extent(series, from, to, scale) {
  let [min, max] = [Infinity, -Infinity];
  for (let i = Math.max(0, rowAt(series, from)), last = rowAt(series, to); i <= last; i++) {
    for (const position of [scale.to(series.low[i]), scale.to(series.high[i])]) {
      if (Number.isFinite(position)) [min, max] = [Math.min(min, position), Math.max(max, position)];
    }
  }
  return [min, max];
}

/** The rows in view as pixel columns, each with its range and its first and last row, and one more on either side. */
function columns(series, from, to, pixelOf) {
  const found = [];
  const last = Math.min(series.x.length - 1, rowAt(series, to) + 1);
  for (let i = Math.max(0, rowAt(series, from)); i <= last; i++) {
    const x = pixelOf(series.x[i]);
    const row = { low: series.low[i], high: series.high[i] };
    const previous = found.at(-1);
    if (previous && Math.floor(previous.x) === Math.floor(x)) {
      previous.low = Math.min(previous.low, row.low);
      previous.high = Math.max(previous.high, row.high);
      previous.last = row;
    } else {
      found.push({ x, ...row, first: row, last: row });
    }
  }
  return found;
}
