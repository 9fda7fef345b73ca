// Lays out a page, as Page.java describes it. Showing a newer one keeps the zoom, and what is folded or hidden.

const STEPS_AROUND_EVENT = 50;

/** More small charts than this would bury what comes after them, so only the first six show until asked for. */
const MOST_UNFOLDED = 20;
const SHOWN_WHEN_FOLDED = 6;

/** Makes what it is asked for once, and remembers it by key. */
function memory() {
  const kept = new Map();
  return (key, make) => {
    const text = JSON.stringify(key);
    if (!kept.has(text)) kept.set(text, make());
    return kept.get(text);
  };
}

/** Leaves the parent alone if nothing changes, so that scrolling and dragging go on. */
function setChildren(parent, children) {
  if (children.length !== parent.children.length || children.some((child, i) => child !== parent.children[i])) {
    parent.replaceChildren(...children);
  }
}

function tableOf(columns, rows) {
  const head = element("tr", "", ...columns.map((name) => element("th", "", name)));
  return element("table", "", head, ...rows);
}

/** Tiles for one subject, and a row each for several. */
function factsOf(subjects) {
  const labels = [...new Set(subjects.flatMap((subject) => subject.facts.map((fact) => fact.label)))];
  if (labels.length === 0) return [];
  if (subjects.length === 1) {
    const tile = ({ label, value, detail, tone }) =>
      element(
        "div",
        "card",
        element("div", "note", label),
        element("strong", tone, value),
        element("div", "note", detail),
      );
    return [element("div", "tiles", ...subjects[0].facts.map(tile))];
  }
  const cell = (fact) =>
    element("td", fact?.tone ?? "", fact?.value ?? "–", element("span", "note", fact?.detail ?? ""));
  const row = ({ name, facts }, index) =>
    element(
      "tr",
      "",
      element("td", "", swatch(`hue-${index}`), name),
      ...labels.map((label) => cell(facts.find((fact) => fact.label === label))),
    );
  return [element("div", "card scroll", tableOf(["", ...labels], subjects.map(row)))];
}

class PageView {
  recall = memory();

  constructor(onChange) {
    const names = ["STEP", "ITERATION", "LAG", "AFTER", "AHEAD", "PERCENTILE"];
    this.axes = Object.fromEntries(names.map((name) => [name, new Axis(name, onChange)]));
  }

  show(page) {
    this.page = page;
    const charts = page.sections.flatMap((section) => section.charts);
    charts.forEach((chart) => (chart.series = withCommonGuides(chart.series.map(revive), page.subjects.length)));
    for (const axis of Object.values(this.axes)) {
      axis.measure(charts.filter((chart) => chart.axis === axis.name).flatMap((chart) => chart.series));
    }
    document.title = `${page.title} – dualctl`;
    document.body.classList.toggle("compared", page.subjects.length > 2);
    byId("title").textContent = page.title;
    byId("subtitle").textContent = page.subtitle;
    byId("facts").replaceChildren(...factsOf(page.subjects));
    this.layOut();
  }

  layOut() {
    const sections = this.page.sections.map((section, index) => this.section(section, index));
    setChildren(byId("sections"), sections);
  }

  section(spec, hue) {
    const parts = this.recall([spec.title], () => this.newSection(spec));
    const folded = spec.layout === "SMALL" && spec.charts.length > MOST_UNFOLDED && !parts.unfolded;
    const charts = spec.charts.slice(0, folded ? SHOWN_WHEN_FOLDED : undefined).map((one) => {
      const make = () => new Chart(one, this.axes[one.axis], this.page.subjects, hue);
      const chart = this.recall([spec.title, one.title, one.detail], make);
      chart.update(one);
      return chart.node;
    });
    const tables = spec.tables.map((table, i) => this.table(table, [spec.title, i]));
    parts.note.textContent = spec.note;
    Object.assign(parts.more, { hidden: !folded, textContent: `Show all ${spec.charts.length}` });
    parts.node.hidden = charts.length + tables.length === 0;
    setChildren(parts.grid, charts);
    setChildren(parts.node, [parts.heading, parts.grid, parts.more, ...tables]);
    return parts.node;
  }

  newSection(spec) {
    const note = element("span", "note");
    const parts = {
      node: element("section", ""),
      heading: element("div", "heading", element("h2", "", spec.title), note),
      note,
      grid: element("div", `charts ${spec.layout}`),
      more: element("button", "card more"),
    };
    parts.more.onclick = () => {
      parts.unfolded = true;
      this.layOut();
    };
    return parts;
  }

  /** A table without columns is preformatted text. */
  table(spec, key) {
    const state = this.recall(key, () => {
      const node = element("details", "card", element("summary", ""), element("div", "scroll"));
      node.open = spec.open;
      return { node };
    });
    const content = JSON.stringify(spec);
    if (content !== state.content) {
      state.content = content;
      state.node.firstChild.textContent = spec.title;
      state.node.lastChild.replaceChildren(
        spec.columns.length
          ? tableOf(
              spec.columns,
              spec.rows.map((row) => this.row(row, spec.columns[0] === "step")),
            )
          : element("pre", "", spec.rows.map((row) => row.cells[0]).join("\n")),
      );
    }
    return state.node;
  }

  row({ tone, cells }, beginsWithStep) {
    const node = element("tr", tone, ...cells.map((text) => element("td", "", text)));
    if (beginsWithStep) {
      const step = Number(cells[0].replaceAll(",", ""));
      node.classList.add("link");
      node.title = "Zoom to this step";
      node.onclick = () => {
        this.axes.STEP.show(step - STEPS_AROUND_EVENT, step + STEPS_AROUND_EVENT);
        this.axes.STEP.point(step);
        scrollTo({ top: 0, behavior: "smooth" });
      };
    }
    return node;
  }
}
