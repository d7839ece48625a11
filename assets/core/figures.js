// Keeps every figure's card in step with the frame, the view and the time bar.
(() => {
  const cards = new Map();
  const adopted = {};
  let pinned = {};
  let drawing = null;

  // The view's "axes" is "t:log,size.y:linear", its "zoom" is "size.x:0:40,size.y:0.2:0.4",
  // and its "hide" is "size:theory".
  const readList = (name) =>
    Object.fromEntries((kcore.view.get(name) ?? "").split(",").filter(Boolean).map((item) => {
      const [key, ...values] = item.split(":");
      return [key, values];
    }));
  const writeList = (items) =>
    Object.entries(items).filter(([, values]) => values).map((item) => item.flat().join(":")).join();

  // plotly.js takes as long to start as all the rest, so only a page that shows a chart runs it.
  let loading = null;
  const plotly = () =>
    (loading ??= new Promise((onload, fail) => {
      const onerror = () => {
        loading = null;
        fail(new Error("The charts could not be loaded. Check the connection and reload the page."));
      };
      document.head.append(kcore.element("script", { src: document.getElementById("plotly").href, onload, onerror }));
    }));

  async function readyToDraw() {
    const showsChart = () => [...cards.values()].some(({ box }) => box.offsetParent);
    if (!window.Plotly && showsChart()) await plotly().catch(({ message }) => kcore.toast(message));
    await new Promise(requestAnimationFrame);
  }

  const hiddenIn = ({ name }) => new Set(readList("hide")[name]);
  const figureOf = ({ name }) => kcore.frame.figures[name];

  function stateOf(card) {
    const [axes, zooms] = ["axes", "zoom"].map(readList);
    const [types, zoom] = [{}, {}];
    for (const { dataset } of card.switches) {
      types[dataset.axis] = ["log", "linear"].find((type) => type === axes[dataset.key]?.[0]);
    }
    for (const axis of "xy") {
      const range = zooms[`${card.name}.${axis}`]?.map(Number);
      if (range?.length === 2 && range.every(Number.isFinite)) zoom[axis] = range;
    }
    const font = parseFloat(getComputedStyle(card.plot).fontSize);
    return { types, zoom, font, hidden: hiddenIn(card), pinned: pinned[card.name], step: kcore.time.now() };
  }

  async function draw(card) {
    const figure = figureOf(card);
    const { plot, box, element } = card;
    const [width, height] = [box.clientWidth, box.clientHeight];
    if (!figure || !width || !height || !window.Plotly) return;
    card.stale = false;
    box.dataset.notice = figure.notice;
    box.ariaLabel = figure.summary;
    const state = stateOf(card);
    const { data, layout } = kcore.chart.resolve(figure, state);
    kcore.key.draw(element.querySelector(".key"), data);
    for (const button of card.switches) button.ariaPressed = String(layout[`${button.dataset.axis}axis`].type === "log");
    element.querySelector("[data-action=unzoom]").hidden = !Object.keys(state.zoom).length;
    box.classList.toggle("clickable", Boolean(figure.click));
    // The key may have just taken another line.
    await Plotly.react(plot, data, { ...layout, width, height: (card.height = box.clientHeight) }, kcore.chart.config);
    card.width = width;
    if (!card.listening) listen(card);
    placeCursor(card);
  }

  function isInSight({ box }) {
    const { top, bottom, height } = box.getBoundingClientRect();
    return height > 0 && bottom > 0 && top < innerHeight;
  }

  /** Draw these cards, once, when the browser next paints. */
  function redraw(stale = cards.values()) {
    for (const card of stale) card.stale = true;
    drawing ??= readyToDraw().then(async () => {
      drawing = null;
      // On a long page, the figures in sight are painted before the others hold things up.
      const due = [...cards.values()].filter((card) => card.stale && figureOf(card) && card.box.clientWidth);
      const first = due.filter(isInSight);
      if (window.Plotly && first.length && first.length < due.length) redraw([]);
      await Promise.all((first.length ? first : due).map(draw));
      kcore.emit("drawn");
    });
  }

  // The cursor lies over the figure, so that playing costs no redraw.
  function placeCursor(card) {
    const { axis: along, at } = figureOf(card)?.cursor ?? {};
    const { xaxis, yaxis } = card.plot._fullLayout ?? {};
    card.cursor.hidden = true;
    if (!along || !xaxis) return;
    const step = kcore.time.now();
    const x = xaxis.d2p(along === "x" ? step : at);
    const y = along === "x" ? 0 : yaxis.d2p(yaxis.type === "log" ? Math.max(step, 1) : step);
    if (!(x >= -1 && x <= xaxis._length + 1 && y >= -1 && y <= yaxis._length + 1)) return;
    Object.assign(card.cursor, { hidden: false, className: along === "x" ? "cursor" : "cursor dot" });
    card.cursor.style.translate = `${Math.round(xaxis._offset + x)}px ${yaxis._offset + y}px`;
    card.cursor.style.height = along === "x" ? `${yaxis._length}px` : "";
  }

  function setZoom(changes, more = {}) {
    kcore.view.set({ zoom: writeList({ ...readList("zoom"), ...changes }), ...more });
  }

  function unzoom({ name }) {
    setZoom({ [`${name}.x`]: null, [`${name}.y`]: null });
  }

  function listen(card) {
    card.listening = true;
    card.plot.on("plotly_relayout", (changes) => {
      const moved = [..."xy"].filter((axis) => Object.keys(changes).some((key) => key.startsWith(`${axis}axis.range`)));
      const range = (axis) => card.plot.layout[`${axis}axis`].range.map((end) => Number(end.toPrecision(10)));
      if (moved.length) setZoom(Object.fromEntries(moved.map((axis) => [`${card.name}.${axis}`, range(axis)])));
    });
    card.plot.on("plotly_doubleclick", () => unzoom(card));
    // Plotly reports clicks on points only, and covers the page while a button is down.
    card.plot.addEventListener("pointerdown", (down) => {
      if (!figureOf(card).click || down.button || !down.target.matches(".nsewdrag")) return;
      const done = new AbortController();
      const lift = (up) => {
        done.abort();
        if (up.type === "pointerup" && Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < 5) choose(card, up);
      };
      for (const type of ["pointerup", "pointercancel"]) addEventListener(type, lift, { signal: done.signal });
    });
  }

  function choose(card, { clientX }) {
    const { xaxis } = card.plot._fullLayout;
    const pixel = clientX - card.plot.getBoundingClientRect().left - xaxis._offset;
    const [value, next] = [xaxis.p2d(pixel), xaxis.p2d(pixel + 1)];
    const decimals = Math.min(Math.max(Math.ceil(-Math.log10(Math.abs(next - value))), 0), 14);
    kcore.session.set({ [figureOf(card).click]: value.toFixed(decimals) });
  }

  const cardOf = (element) => cards.get(element.closest("[data-figure]").dataset.figure);

  kcore.delegate("click", "[data-action=unzoom]", (button) => unzoom(cardOf(button)));
  kcore.delegate("click", ".axis-switch", ({ dataset: { key }, ariaPressed }) => {
    const sharing = [...document.querySelectorAll(`.axis-switch[data-key="${key}"]`)];
    const zooms = sharing.map((button) => [`${cardOf(button).name}.${button.dataset.axis}`, null]);
    const axes = writeList({ ...readList("axes"), [key]: [ariaPressed === "true" ? "linear" : "log"] });
    setZoom(Object.fromEntries(zooms), { axes });
  });
  kcore.delegate("click", ".key button", (button) => {
    const card = cardOf(button);
    const [hidden, group] = [hiddenIn(card), kcore.chart.slug(button.value)];
    if (!hidden.delete(group)) hidden.add(group);
    kcore.view.set({ hide: writeList({ ...readList("hide"), [card.name]: hidden.size > 0 && [...hidden] }) });
  });

  kcore.on("ready", () => {
    for (const element of document.querySelectorAll("[data-figure]")) {
      const name = element.dataset.figure;
      const box = document.getElementById(name);
      if (box.children.length) continue; // it has a body of its own
      const [plot, cursor] = [kcore.element("div"), kcore.element("div", { hidden: true })];
      Object.assign(box, { role: "img", ariaLabel: "Loading" }).append(plot, cursor);
      const switches = element.querySelectorAll(".axis-switch");
      const card = { name, element, box, plot, cursor, switches };
      cards.set(name, card);
      new ResizeObserver(() => {
        if (card.width !== box.clientWidth || card.height !== box.clientHeight || card.stale) redraw([card]);
      }).observe(box);
    }
  });

  kcore.on("frame", () => {
    const changed = [...cards.values()].filter((card) => {
      const [before, figure] = [card.figure, figureOf(card)];
      card.figure = figure;
      if (!figure) card.box.dataset.notice = "…";
      return figure !== before && JSON.stringify(figure) !== JSON.stringify(before);
    });
    redraw(changed);
  });
  kcore.on("theme", () => redraw());
  kcore.on("view", (changes) => Object.keys(changes).some((name) => name !== "t") && redraw());
  kcore.on("time", () => {
    for (const card of cards.values()) placeCursor(card);
    redraw([...cards.values()].filter((card) => figureOf(card)?.data.some((trace) => trace.by_step)));
  });

  /** A figure as it stands, complete without its card: with legend and cursor, for export. */
  function standalone(name) {
    const card = cards.get(name);
    const figure = card && figureOf(card);
    if (!figure || figure.notice) return null;
    const { data, layout } = kcore.chart.resolve(figure, { ...stateOf(card), font: 15 });
    const listed = kcore.key.entries(data);
    for (const trace of data) {
      trace.showlegend = listed.includes(trace);
      if (trace.showlegend) trace.name = trace.legendgroup;
    }
    const legend = { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", tracegroupgap: 0 };
    const shapes = [...(layout.shapes ?? [])];
    if (figure.cursor?.axis === "x" && kcore.time.now() > 0) {
      const [at, line] = [kcore.time.now(), { color: kcore.chart.colour("@accent/0.6"), width: 1 }];
      shapes.push({ type: "line", x0: at, x1: at, y0: 0, y1: 1, yref: "y domain", line });
    }
    // On the page, the time bar and the Pin button say these.
    const notes = [
      figure.data.some((trace) => trace.by_step) && `step t = ${kcore.time.now().toLocaleString("en")}`,
      data.some((trace) => trace.meta === "pinned") && `faded: ${kcore.address.spell(kcore.view.get("pin"))}`,
    ];
    const text = notes.filter(Boolean).join("; ").replaceAll("<", "&lt;");
    const title = text && { title: { text, font: { size: 13 }, x: 0.01, y: 0.99, yanchor: "top" }, margin: { ...layout.margin, t: 60 } };
    return { data, layout: { ...layout, ...title, shapes, legend, showlegend: true } };
  }

  kcore.figures = {
    plotly,
    standalone,
    adopted,
    /** Offer a card with a body of its own for export. `image("svg" or "png")` gives a data URL. */
    adopt: (name, image) => (adopted[name] = image),
    pin(figures) {
      pinned = figures;
      redraw();
    },
    async drawn() {
      while (drawing) await drawing;
    },
  };
})();
