// Wires up the bar, and shows the data in the file, or else keeps asking the server for it.

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 5000;

const view = new PageView((axis) => {
  byId("cursor").textContent = axis.describeCursor();
  byId("reset").hidden = axes.every((one) => one.zoom === null);
});
const axes = Object.values(view.axes);

function onToggle(id, action) {
  byId(id).onclick = () => {
    const pressed = byId(id).getAttribute("aria-pressed") !== "true";
    byId(id).setAttribute("aria-pressed", pressed);
    action(pressed);
  };
}

function setDark(dark) {
  document.documentElement.classList.toggle("dark", dark);
  axes.forEach((axis) => axis.set({}));
}

function setStatus(text, tone) {
  Object.assign(byId("status"), { hidden: false, textContent: text, className: tone });
}

async function refresh() {
  const answer = await fetch("data", { signal: AbortSignal.timeout(PATIENCE_MILLIS) })
    .then((response) => response.json())
    .catch(() => null);
  if (answer) {
    setStatus(answer.status, answer.tone);
    view.show(answer.page);
  } else {
    setStatus("ended or unreachable", "BAD");
  }
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
  } finally {
    setTimeout(poll, POLL_MILLIS);
  }
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => setDark(prefersDark.matches);
setDark(prefersDark.matches);
byId("theme").onclick = () => setDark(!document.documentElement.classList.contains("dark"));
byId("reset").onclick = () => axes.forEach((axis) => axis.set({ zoom: null }));
onToggle("log", (on) =>
  axes.filter((axis) => axis.counts).forEach((axis) => axis.set({ scale: on ? LOG_COUNT : LINEAR })),
);
onToggle("follow", (on) => view.axes.STEP.set({ following: on, zoom: null }));

const embedded = JSON.parse(byId("data").textContent);
if (embedded) {
  view.show(embedded);
} else {
  byId("follow").hidden = false;
  poll();
}
