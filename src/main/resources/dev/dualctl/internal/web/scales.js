// A scale maps values to positions (`to`) and back (`from`), and picks round values for ticks.

function evenTicks(min, max, count, finest = 0) {
  const rough = Math.max(finest, (max - min) / count);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

function decadeTicks(min, max, count, finest = 0) {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 1) return evenTicks(min, max, count, finest);
  const factors = 3 * (high - low) <= count ? [1, 2, 5] : 2 * (high - low) <= count ? [1, 3] : [1];
  return evenTicks(Math.floor(low), high, count, 1)
    .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
    .filter((tick) => tick >= min && tick <= max);
}

const LINEAR = { to: (value) => value, from: (position) => position, ticks: evenTicks };
const LOG = { to: Math.log10, from: (position) => 10 ** position, ticks: decadeTicks };

/** Logarithmic, for counts that begin at 0. */
const LOG_COUNT = {
  to: (value) => Math.log10(1 + value),
  from: (position) => 10 ** position - 1,
  ticks: (min, max, count) => decadeTicks(Math.max(1, min), Math.max(2, max), count, 1),
};
