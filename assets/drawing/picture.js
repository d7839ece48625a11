// The drawing as a file, with its legend.
(() => {
  const drawing = (kcore.drawing ??= {});
  const [WIDTH, HEIGHT, FOOT] = [1100, 720, 92];

  function svgUrl(graph, scene) {
    const { svgElement, svgPen } = drawing;
    const { colours, time } = scene;
    const whole = { width: WIDTH, height: HEIGHT + FOOT };
    const root = svgElement("svg", { ...whole, viewBox: `0 0 ${WIDTH} ${whole.height}` });
    const picture = svgElement("svg", { width: WIDTH, height: HEIGHT });
    root.append(svgElement("rect", { ...whole, fill: colours.paper }), picture);
    drawing.paint(svgPen(picture), graph, { ...scene, width: WIDTH, height: HEIGHT, hairline: 0.8 });
    const pen = svgPen(root);
    const write = (text, x, y, size) => pen({ text, x, y, size, anchor: "start", fill: colours.ink });
    write(`t = ${time}. ${drawing.story(graph, time)}`, 16, HEIGHT + 22, 16);
    drawing.legend(graph, time).forEach(({ kind, name, rule, count }, place) => {
      const [x, y] = [22 + 220 * place, HEIGHT + 52];
      drawing.legendMark(pen, kind, x, y, (each) => colours[each]);
      write(`${name}: ${count.toLocaleString("en")}`, x + 16, y, 15);
      write(rule, x + 16, y + 19, 13);
    });
    return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(root))}`;
  }

  /** A data URL, in the format "svg" or "png". */
  drawing.picture = async (graph, scene, format) => {
    const src = svgUrl(graph, scene);
    if (format === "svg") return src;
    const image = kcore.element("img", { src });
    await image.decode();
    const canvas = kcore.element("canvas", { width: 2 * image.width, height: 2 * image.height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL();
  };
})();
