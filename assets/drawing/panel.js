// Beside the drawing: its legend with counts, the nodes pruned at each step, and its buttons.
(() => {
  const drawing = (kcore.drawing ??= {});
  const { element } = kcore;

  function swatch(kind) {
    const svg = drawing.svgElement("svg", { viewBox: "-10 -10 20 20", "aria-hidden": true });
    drawing.legendMark(drawing.svgPen(svg), kind, 0, 0, (name) => `var(--${name})`);
    return svg;
  }

  /** Bars on a log scale, so that a plateau of one or two nodes shows beside the first wave. */
  function bars({ parents, steps }, t) {
    const tallest = Math.log(2 * Math.max(...parents, 2));
    const svg = drawing.svgElement("svg", { viewBox: `0 0 ${Math.max(steps, 12)} 1`, preserveAspectRatio: "none", "aria-hidden": true });
    for (const [name, shown] of Object.entries({ past: (at) => at < t, now: (at) => at === t, coming: (at) => at > t })) {
      const each = parents.map((count, at) => (count && shown(at) ? `M${at} 1h.8v${-Math.log(2 * count) / tallest}h-.8z` : ""));
      svg.append(drawing.svgElement("path", { d: each.join(""), class: name }));
    }
    return svg;
  }

  drawing.panel = ({ knock, restore }) => {
    const story = element("p", { className: "story", role: "status" });
    const legend = element("ul");
    const pace = element("div", { className: "pace" });
    const buttons = [
      element("button", { className: "chip", onclick: knock, title: "A node of the core, chosen at random" }, "Knock one out"),
      element("button", { className: "chip", onclick: restore, title: "Put back the nodes that you knocked out" }, "Restore"),
    ];
    const show = (graph, t) => {
      story.ariaLive = kcore.time.isPlaying() && t < graph.steps ? "off" : "polite";
      story.textContent = drawing.story(graph, t);
      legend.replaceChildren(
        ...drawing.legend(graph, t).map(({ kind, name, rule, count }) => {
          const words = element("span", {}, name, " ", element("small", {}, rule));
          return element("li", {}, swatch(kind), words, " ", element("b", {}, count.toLocaleString("en")));
        }),
      );
      pace.replaceChildren(bars(graph, t), element("small", {}, "Pruned at each step, log scale"));
      const hadFocus = buttons.includes(document.activeElement);
      buttons[0].disabled = !graph.x.some((_, node) => graph.inCore(node, t));
      buttons[1].disabled = !graph.blows.length;
      if (hadFocus && document.activeElement.disabled) buttons.find((button) => !button.disabled)?.focus();
    };
    const box = element("div", { className: "panel" }, story, legend, pace, element("div", { className: "chips" }, ...buttons));
    return { box, show };
  };
})();
