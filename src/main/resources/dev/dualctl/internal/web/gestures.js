// Cursor, zoom and pan, for mouse and touch alike.

const SHORTEST_DRAG = 6;

/** uPlot's own handlers know only the mouse, and only one chart. */
const NO_HANDLERS = Object.fromEntries(
  ["mousedown", "mouseup", "mousemove", "mouseenter", "mouseleave", "click", "dblclick"].map((name) => [
    name,
    () => null,
  ]),
);

function addGestures(plot, axis) {
  const surface = plot.over;
  const on = (name, handler) => surface.addEventListener(name, handler, { passive: false });
  const left = (event) =>
    Math.max(0, Math.min(surface.clientWidth, event.clientX - surface.getBoundingClientRect().left));
  const value = (pixel) => axis.scale.from(plot.posToVal(pixel, "x"));
  const select = (from, to) =>
    plot.setSelect(
      { left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: surface.clientHeight },
      false,
    );
  let drag = null;

  function endDrag() {
    drag = null;
    select(0, 0);
  }

  on("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    drag = { start: left(event), pans: event.shiftKey };
    axis.point(value(drag.start));
  });
  on("pointermove", (event) => {
    const here = left(event);
    if (drag?.pans) {
      axis.show(value(drag.start - here), value(drag.start - here + surface.clientWidth));
      drag.start = here;
    } else if (drag) {
      select(drag.start, here);
    }
    axis.point(value(here));
  });
  on("pointerup", (event) => {
    const here = left(event);
    if (drag && !drag.pans && Math.abs(here - drag.start) >= SHORTEST_DRAG) {
      axis.show(value(Math.min(drag.start, here)), value(Math.max(drag.start, here)));
    }
    endDrag();
  });
  on("pointercancel", endDrag);
  on("pointerleave", (event) => event.pointerType === "mouse" && axis.point(null));
  on("dblclick", () => axis.set({ zoom: null }));
  on("wheel", (event) => {
    // A pinch on a trackpad arrives as the wheel with Ctrl.
    if (!event.ctrlKey) return;
    event.preventDefault();
    const [here, factor] = [left(event), Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 100)))];
    axis.show(value(here - factor * here), value(here + factor * (surface.clientWidth - here)));
  });
}
