// The current figures as one HTML file that needs no server and no network.
(() => {
  const { element, unlinked } = kcore;

  function style() {
    const colour = kcore.chart.colour;
    return `
      body { margin: 2rem; background: ${colour("@ground")}; color: ${colour("@ink")};
             font: 18px/1.45 ${getComputedStyle(document.body).fontFamily}; }
      main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(34rem, 100%), 1fr)); }
      figure { margin: 0; padding: 1rem; border-radius: 10px; background: ${colour("@card")}; }
      h2 { margin: 0 0 .5rem; font-size: 1.1rem; }
      figure div.chart { height: 26rem; }
      img { width: 100%; max-height: 88vh; object-fit: contain; }
      th, td { padding-right: 1.5rem; text-align: left; }
      table { margin-bottom: 1rem; }
      .badge { font-weight: 600; } .badge::after { content: "."; }`;
  }

  function summary() {
    const copy = element("div", {}, ...[...document.querySelectorAll("#summary, .finding, .findings")].map((part) => element("div", {}, ...unlinked(part))));
    for (const control of copy.querySelectorAll("button")) control.remove();
    return copy;
  }

  // Nothing inside a script may look like the start or the end of markup.
  const script = (code) => element("script", { textContent: code.replace(/<(?=\/script|!--)/gi, "\\x3c") });

  kcore.offline = async (figures) => {
    const library = await fetch(document.getElementById("plotly").href);
    if (!library.ok) throw new Error("the server does not answer.");
    const cards = await Promise.all(
      figures.map(async ({ name, title, caption, image }) => {
        const ariaLabel = document.getElementById(name).ariaLabel ?? title.textContent;
        const body = image
          ? element("img", { src: await image("png"), alt: ariaLabel })
          : element("div", { id: name, className: "chart", role: "img", ariaLabel });
        return element("figure", {}, element("h2", {}, ...unlinked(title)), body, element("figcaption", {}, ...unlinked(caption)));
      }),
    );
    const config = { responsive: true, displaylogo: false, showSendToCloud: false };
    const plots = figures.filter(({ image }) => !image).map(({ name, plotly }) => [name, { ...plotly, config }]);

    const page = document.implementation.createHTMLDocument(document.title);
    page.documentElement.lang = "en";
    const encoding = element("meta");
    encoding.setAttribute("charset", "utf-8");
    page.head.prepend(encoding, element("meta", { name: "viewport", content: "width=device-width" }));
    page.head.append(element("style", {}, style()));
    page.body.append(
      element("h1", {}, document.title),
      element("p", {}, kcore.address.spell(kcore.session.query())),
      summary(),
      element("main", {}, ...cards),
      script(await library.text()),
      script(`for (const [id, figure] of ${JSON.stringify(plots)}) Plotly.newPlot(id, figure);`),
    );
    return new Blob([`<!DOCTYPE html>\n${page.documentElement.outerHTML}`], { type: "text/html" });
  };
})();
