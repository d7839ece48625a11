// Paints a drawn graph at a time that may lie between two steps.
(() => {
  const drawing = (kcore.drawing ??= {});
  const ARRIVAL = 0.6; // the part of a step in which damage runs along the edges
  const WIDEST = 1.6; // how far the disc is stretched to fill its frame
  const clamp = (value) => Math.min(1, Math.max(0, value));
  const mix = (from, to, part) => from + (to - from) * part;
  const ease = (part) => part * part * (3 - 2 * part);

  /** How far out the nodes still standing at step t reach. */
  function reach(graph, t) {
    const stage = graph.stage(Math.min(t, graph.blows[0]?.at ?? t));
    stage.reach ??= Math.max(0, ...graph.x.map((x, node) => (stage.degree[node] ? Math.hypot(x, graph.y[node]) : 0)));
    return stage.reach;
  }

  /** Where everything is on the screen. The view closes in on a crowded graph as its core forms. */
  function project(graph, { width, height, time, still }) {
    const t = Math.floor(time);
    const standing = mix(reach(graph, t), reach(graph, t + 1), time - t) + graph.spacing;
    const zoom = still || graph.count < 150 ? 1 : Math.min(1, Math.max(graph.coreRadius || 0.6, 0.5, standing)) ** -0.92;
    const margin = graph.count < 150 ? height / 30 : 4;
    const [across, down] = [Math.min(width, WIDEST * height), Math.min(height, WIDEST * width)].map((side) =>
      Math.max((zoom * side) / 2 - margin, 1),
    );
    const gap = graph.spacing * Math.sqrt(across * down);
    return {
      x: graph.x.map((x) => width / 2 + across * x),
      y: graph.y.map((y) => height / 2 + down * y),
      across,
      down,
      zoom,
      gap,
      size: Math.min(0.25 * gap, 1.4 + 0.16 * gap, Math.max(height / 36, 13)),
    };
  }

  /** The stretch of an edge from `start` to `end`, which are parts of its length. */
  function arc(path, graph, { x, y }, edge, start = 0, end = 1) {
    const [one, other, side] = [graph.edges[2 * edge], graph.edges[2 * edge + 1], graph.bends[edge]];
    const middleX = (x[one] + x[other]) / 2 + side * (y[other] - y[one]);
    const middleY = (y[one] + y[other]) / 2 - side * (x[other] - x[one]);
    const alongX = (u, v) => mix(mix(x[one], middleX, u), mix(middleX, x[other], u), v);
    const alongY = (u, v) => mix(mix(y[one], middleY, u), mix(middleY, y[other], u), v);
    path.moveTo(alongX(start, start), alongY(start, start));
    path.quadraticCurveTo(alongX(start, end), alongY(start, end), alongX(end, end), alongY(end, end));
  }

  function paintEdges(pen, graph, view, { time, colours, hairline }, few) {
    const t = Math.floor(time);
    const burnt = ease(clamp((time - t) / ARRIVAL));
    const lit = clamp((time - t - ARRIVAL) / (1 - ARRIVAL));
    // Lines of one pixel are drawn many times faster than wider ones.
    const width = graph.bends.length > 600 ? hairline : Math.min(2, Math.max(1, view.gap / 28));
    const crowding = Math.min(1, ((900 / graph.bends.length) * Math.min(1, (3 * graph.count) / graph.bends.length)) ** 0.3);
    const firstBlow = graph.blows[0]?.at ?? Infinity;
    const burning = [];
    for (let edge = 0; edge < graph.bends.length; edge++) {
      const [one, other] = [graph.edges[2 * edge], graph.edges[2 * edge + 1]];
      const last = Math.min(graph.step[one], graph.step[other]);
      const whole = (path) => arc(path, graph, view, edge);
      // The way that an avalanche took stays in sight.
      if (last >= firstBlow && last <= t && Math.abs(graph.step[one] - graph.step[other]) === 1) {
        pen({ stroke: colours.pruned, width, alpha: 0.4 * crowding }, whole);
      }
      if (last < t) continue;
      // Long edges are faint, or their crossings would grey the middle out.
      const near = Math.min(1, 0.15 + (1.9 * view.gap) / Math.hypot(view.x[one] - view.x[other], view.y[one] - view.y[other]));
      if (last > t) pen({ stroke: colours.edge, width, alpha: (0.7 * near * crowding) / Math.min(width, 1) ** 0.7 }, whole);
      if (last === t ? burnt < 1 : last === t + 1 && lit) {
        // An edge burns from each end whose node is being pruned.
        const [fromOne, fromOther] = [graph.step[one] === t, graph.step[other] === t];
        const lost = fromOne && fromOther ? burnt / 2 : burnt;
        burning.push({ edge, near, stretch: [fromOne * lost, 1 - fromOther * lost], glow: last === t ? 1 : lit });
      }
    }
    const bold = burning.length > 400 ? width : Math.max(width, 1) + 0.9 * few;
    for (const { edge, near, stretch, glow } of burning) {
      const alpha = glow * mix(0.7 * near, 1, few ** 2) * Math.min(1, 600 / burning.length) ** 0.5;
      pen({ stroke: colours.pruned, width: bold, alpha }, (path) => arc(path, graph, view, edge, ...stretch));
    }
  }

  function paintNodes(pen, graph, view, { time, colours, width, height }, few) {
    const { oval, shapes } = drawing;
    const t = Math.floor(time);
    const [before, after] = [graph.stage(t), graph.stage(t + 1)];
    const struck = ease(clamp((time - t - ARRIVAL) / (1 - ARRIVAL)));
    const burnt = ease(clamp((time - t) / ARRIVAL));
    const marks = { safe: [], core: [], corona: [], pruned: [] };
    const firstBlow = graph.blows[0]?.at ?? Infinity;
    for (let node = 0; node < graph.count; node++) {
      const [was, becomes] = [before.kind[node], after.kind[node]];
      const part = was === "pruned" ? burnt : struck;
      const size = ({ kind, degree }) =>
        kind[node] === "pruned" ? 0.9 + 0.35 * few : Math.min(1.5, (degree[node] / (graph.k + 1)) ** 0.3);
      if (becomes === "gone" && (was === "gone" || part)) {
        const scar = graph.step[node] >= firstBlow;
        const [x, y] = [view.x[node], view.y[node]];
        // As the view closes in, what has gone fades out toward the frame.
        const alpha = mix(1, clamp(4.5 * (1.13 - Math.hypot((2 * x) / width - 1, (2 * y) / height - 1))), clamp(8 * (view.zoom - 1)));
        const style = scar ? { stroke: colours.pruned, width: 2.4, fill: colours.paper } : { fill: colours.gone, alpha };
        if (scar || alpha) pen(style, (path) => shapes.gone(path, x, y, view.size));
      }
      if (was === becomes) {
        marks[was]?.push([node, mix(size(before), size(after), part)]);
      } else {
        if (part < 1) marks[was]?.push([node, size(before) * (1 - part ** 2)]);
        if (part > 0) marks[becomes]?.push([node, size(after) * Math.sqrt(part)]);
      }
    }
    for (const [node, size] of marks.pruned) {
      for (const spread of few > 0.7 ? [1.9, 2.8] : [1.9]) {
        pen({ fill: colours.pruned, alpha: 0.13 * few }, (path) => oval(path, view.x[node], view.y[node], spread * size * view.size));
      }
    }
    for (const [kind, nodes] of Object.entries(marks)) {
      const style = { fill: colours[kind], ...(graph.count <= 1000 && { stroke: colours.paper, width: view.size / 2.2 }) };
      for (const [node, size] of nodes) pen(style, (path) => shapes[kind](path, view.x[node], view.y[node], size * view.size));
    }
    for (const { node } of graph.blowsBy(time)) {
      pen({ stroke: colours.pruned, width: 2 }, (path) => oval(path, view.x[node], view.y[node], 1.7 * view.size + 2));
    }
  }

  /** Where there is room, a node shows its degree, and its name beneath. */
  function paintLabels(pen, graph, view, { time, colours }) {
    const t = Math.floor(time);
    const { degree, kind } = graph.stage(t);
    const size = Math.max(10, 0.85 * view.size);
    for (let node = 0; node < graph.count; node++) {
      if (!degree[node] || (kind[node] === "pruned" && time - t > 0.2)) continue;
      const [x, y] = [view.x[node], view.y[node]];
      const fill = kind[node] === "corona" ? colours.onCorona : colours.paper;
      pen({ text: `${degree[node]}`, x, y, size: 1.1 * view.size, fill });
      const [letters, room] = [[...(graph.names?.[node] ?? "")], Math.round((1.8 * view.gap) / size)];
      const text = letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : letters.join("");
      if (text) pen({ text, x, y: y + 1.4 * view.size + 0.7 * size, size, fill: colours.ink, halo: colours.paper });
    }
  }

  function paintFocus(pen, graph, view, { time, colours, focus }) {
    const t = Math.round(time);
    const ring = (node, size) => (path) => drawing.oval(path, view.x[node], view.y[node], size);
    graph.edges.forEach((node, end) => {
      if (node !== focus) return;
      const other = graph.edges[end ^ 1];
      const there = Math.min(graph.step[focus], graph.step[other]) >= t;
      const style = { stroke: colours.ink, width: there ? 1.8 : 1, alpha: there ? 0.9 : 0.3 };
      pen(style, (path) => arc(path, graph, view, end >> 1));
      if (there) pen({ ...style, width: 1.2 }, ring(other, 1.5 * view.size + 1));
    });
    pen({ stroke: colours.ink, width: 2.2 }, ring(focus, 1.7 * view.size + 2));
  }

  /**
   * `scene` has the width, height, time, colours and the width of a `hairline`. It may have a node
   * in `focus`, and be `still`, without zoom. Returns the nodes' places on the screen.
   */
  drawing.paint = (pen, graph, scene) => {
    const view = project(graph, scene);
    const t = Math.floor(scene.time);
    const formed = mix(+graph.stage(t).formed, +graph.stage(t + 1).formed, scene.time - t);
    if (graph.coreRadius) {
      const radii = [view.across, view.down].map((half) => half * graph.coreRadius);
      const bed = (path) => drawing.oval(path, scene.width / 2, scene.height / 2, ...radii);
      pen({ fill: scene.colours.core, alpha: mix(0.06, 0.09, formed) }, bed);
      pen({ stroke: scene.colours.core, width: 1.5, alpha: mix(0.6, 0.9, formed) }, bed);
    }
    // The fewer nodes are being pruned, the more each of them stands out.
    const few = Math.min(1, (72 / graph.k / mix(graph.parents[t] ?? 0, graph.parents[t + 1] ?? 0, scene.time - t)) ** 0.4);
    paintEdges(pen, graph, view, scene, few);
    paintNodes(pen, graph, view, scene, few);
    if (view.size >= 8.5) paintLabels(pen, graph, view, scene);
    if (scene.focus >= 0) paintFocus(pen, graph, view, scene);
    return view;
  };
})();
