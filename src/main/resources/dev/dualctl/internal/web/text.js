// Elements and numbers. Every string reaches the page as a text node, never as markup.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const NUMBERS = new Intl.NumberFormat("en", { maximumSignificantDigits: 15 });
const grouped = (value) => NUMBERS.format(Math.round(value));

/** With the digits that tell it from a value one `resolution` away. */
function formatNumber(value, resolution) {
  if (!Number.isFinite(value)) return "–";
  if (value === 0) return "0";
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  const digits = Math.min(15, Math.max(1, 1 + exponent - Math.floor(Math.log10(resolution))));
  const rounded = Number(value.toPrecision(digits));
  const text = exponent < -4 || exponent > 5 ? rounded.toExponential().replace("+", "") : NUMBERS.format(rounded);
  return text.replaceAll("-", "−");
}

/** 2500000 as 2.5M, where that loses nothing. */
function formatCount(value) {
  if (value >= 1e6 && value % 1e4 === 0) return `${value / 1e6}M`;
  return value >= 1e4 && value < 1e6 && value % 1e3 === 0 ? `${value / 1e3}k` : grouped(value);
}
