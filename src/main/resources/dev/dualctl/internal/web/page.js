// Lays out a page, as Page.java describes it. Showing a newer one keeps the zoom, and what is folded or hidden.

const STEPS_AROUND_EVENT = 50;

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
      element("div", "card", element("div", "note", label), element("strong", tone, value), element("div", "note", detail));
    return [element("div", "tiles", ...subjects[0].facts.map(tile))];
  }
  const cell = (fact) => element("td", fact?.tone ?? "", fact?.value ?? "–", element("span", "note", fact?.detail ?? ""));
  const row = ({ name, facts }, index) =>
    element("tr", "", element("td", "", swatch(`hue-${index}`), name), ...labels.map((label) => cell(facts.find((fact) => fact.label === label))));
  return [element("div", "card scroll", tableOf(["", ...labels], subjects.map(row)))];
}

class PageView {
  recall = memory();

  constructor(onChange) {
    this.axes = Object.fromEntries(["STEP", "ITERATION", "PERCENTILE"].map((name) => [name, new Axis(name, onChange)]));
  }

  show(page) {
    const charts = page.sections.flatMap((section) => section.charts);
    charts.forEach((chart) => (chart.series = chart.series.map(revive)));
    for (const axis of Object.values(this.axes)) {
      axis.measure(charts.filter((chart) => chart.axis === axis.name).flatMap((chart) => chart.series));
    }
    document.title = `${page.title} – dualctl`;
    document.body.classList.toggle("compared", page.subjects.length > 2);
    byId("title").textContent = page.title;
    byId("subtitle").textContent = page.subtitle;
    byId("facts").replaceChildren(...factsOf(page.subjects));
    const filled = page.sections.filter((section) => section.charts.length + section.tables.length > 0);
    setChildren(byId("sections"), filled.map((section) => this.section(section, page.sections.indexOf(section), page.subjects)));
  }

  section(spec, hue, subjects) {
    const { node, heading, note, grid } = this.recall([spec.title], () => {
      const note = element("span", "note");
      const heading = element("div", "heading", element("h2", "", spec.title), note);
      return { node: element("section", ""), heading, note, grid: element("div", `charts ${spec.layout}`) };
    });
    note.textContent = spec.note;
    setChildren(grid, spec.charts.map((one) => {
      const chart = this.recall([spec.title, one.title, one.detail], () => new Chart(one, this.axes[one.axis], subjects, hue));
      chart.update(one);
      return chart.node;
    }));
    setChildren(node, [heading, grid, ...spec.tables.map((table, i) => this.table(table, [spec.title, i]))]);
    return node;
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
          ? tableOf(spec.columns, spec.rows.map((row) => this.row(row, spec.columns[0] === "step")))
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
