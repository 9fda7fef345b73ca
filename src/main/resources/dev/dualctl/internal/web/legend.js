// The names by a chart, with the values under the cursor, or else at the right edge.

const legendKey = (series) => `${series.subject} ${series.label}`;

function swatch(hue, style = "") {
  const node = element("span", `swatch ${style}`);
  node.style.color = `var(--${hue})`;
  return node;
}

class Legend {
  node = element("div", "legend");
  hidden = new Set();
  entries = [];

  constructor(onToggle) {
    this.onToggle = onToggle;
  }

  /** A band with no name of its own belongs to the line of its subject. */
  list(series, hueOf, nameOf) {
    const listed = series.filter((one) => !isTicks(one) && !(isBand(one) && !one.label));
    const keys = JSON.stringify(listed.map(legendKey));
    if (keys !== this.keys) {
      this.keys = keys;
      this.entries = listed.map((one) => this.entry(one, hueOf(one), nameOf(one)));
      this.node.replaceChildren(...this.entries.map((entry) => entry.button));
    }
    listed.forEach((one, i) => (this.entries[i].series = one));
  }

  entry(series, hue, name) {
    const key = legendKey(series);
    const value = element("span", "value");
    const button = element("button", "", swatch(hue, series.style), element("span", "note", name), value);
    button.onclick = () => {
      if (!this.hidden.delete(key)) this.hidden.add(key);
      button.setAttribute("aria-pressed", !this.hidden.has(key));
      this.onToggle();
    };
    return { button, value };
  }

  shows = (series) => !this.hidden.has(legendKey(series));

  /** `at` says where to read a subject, and `resolution` how finely to print a value. */
  read(at, ends, resolution) {
    for (const { series, value } of this.entries) {
      const x = at(series.subject);
      const row = x > ends[series.subject] && !isGuide(series) ? -1 : rowAt(series, x);
      const [low, high] = [series.low[row], series.high[row]].map((y) => formatNumber(y, resolution(y)));
      value.textContent = low === high || isBand(series) ? high : `${low} to ${high}`;
      // It only ever grows, so that the names do not jump about as the cursor moves.
      value.style.minWidth = `${Math.max(value.textContent.length - 0.5, parseFloat(value.style.minWidth) || 0)}ch`;
    }
  }
}
