// "Copy link", and the dialog that hands out figures, data and code.
(() => {
  const IMAGE = { width: 900, height: 560 };
  const byId = (id) => document.getElementById(id);
  let offer = null; // {python, command, downloads}

  async function copy(text) {
    // Browsers give `navigator.clipboard` to HTTPS and localhost only, not to a classroom's server.
    if (navigator.clipboard) return navigator.clipboard.writeText(text);
    const [box, focused] = [kcore.element("textarea", { value: text }), document.activeElement];
    (document.querySelector("dialog[open]") ?? document.body).append(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    focused.focus();
    if (!copied) throw new Error("The browser refused.");
  }

  const save = (href, download) => kcore.element("a", { href, download }).click();
  const chip = (text, onclick, ariaLabel = null) => kcore.element("button", { className: "chip", onclick, ariaLabel }, text);

  /** The figures that have something to show. */
  function figures() {
    return [...document.querySelectorAll("[data-figure]")]
      .map((card) => {
        const name = card.dataset.figure;
        const [title, caption] = ["h2", "figcaption"].map((part) => card.querySelector(part));
        return { name, title, caption, plotly: kcore.figures.standalone(name), image: kcore.figures.adopted[name] };
      })
      .filter(({ plotly, image }) => plotly || image);
  }

  async function saveImage({ name, plotly, image }, format) {
    const options = { ...IMAGE, format, scale: format === "png" ? 2 : 1 };
    if (!image) await kcore.figures.plotly();
    save(await (image ? image(format) : Plotly.toImage(structuredClone(plotly), options)), `kcore-${name}.${format}`);
  }

  function saveData({ item, label }) {
    const say = (text) => (byId("takeaway").open ? (byId("takeaway-note").textContent = text) : kcore.toast(text));
    const order = { name: "download", query: { ...kcore.session.query(), page: kcore.page, item }, key: Math.random(), label };
    say("");
    kcore.runs.offer("download", order, (frame, { message }) => {
      if (frame) save(kcore.route(frame.data.path), item);
      else say(message);
    });
    kcore.runs.start("download");
  }

  /** A file {label, item, text} that came with the frame, as it stands now. */
  function saveText(listed) {
    const { item, text } = kcore.frame.data.files?.find((each) => each.item === listed.item) ?? listed;
    const url = URL.createObjectURL(new Blob([text]));
    save(url, item);
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  }

  function open() {
    const listed = figures();
    const rows = listed.map((figure) => {
      const formats = ["SVG", "PNG"].map((format) =>
        chip(format, () => saveImage(figure, format.toLowerCase()), `${figure.title.textContent} as ${format}`),
      );
      return kcore.element("li", {}, kcore.element("span", {}, ...kcore.unlinked(figure.title)), ...formats);
    });
    const fill = (id, children) => {
      byId(id).replaceChildren(...children);
      byId(id).closest("section").hidden = !children.length;
    };
    fill("takeaway-figures", rows);
    fill("takeaway-data", [
      ...(kcore.frame.data.files ?? []).map((each) => chip(each.label, () => saveText(each))),
      ...(offer?.downloads ?? []).map((each) => chip(each.label, () => saveData(each))),
    ]);
    for (const part of ["python", "command"]) fill(`takeaway-${part}`, offer?.[part] ? [offer[part]] : []);
    byId("takeaway").showModal();
  }

  kcore.on("form", ({ takeaway }) => (offer = takeaway));
  kcore.delegate("click", "#takeaway-tool", open);
  // A button on the page itself, for the download of this label.
  kcore.delegate("click", "[data-download]", ({ dataset }) =>
    saveData(offer.downloads.find(({ label }) => label === dataset.download)),
  );
  kcore.delegate("click", "#takeaway-close", () => byId("takeaway").close());
  kcore.delegate("click", "#takeaway-html", async () => {
    try {
      const url = URL.createObjectURL(await kcore.offline(figures()));
      save(url, `kcore-${kcore.page}.html`);
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
    } catch (error) {
      byId("takeaway-note").textContent = `The file could not be made: ${error.message}`;
    }
  });
  kcore.delegate("click", "[data-copy]", async (button) => {
    button.textContent = await copy(byId(button.dataset.copy).textContent).then(() => "Copied", () => "Select the text");
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  kcore.delegate("click", "#link-tool", () =>
    copy(kcore.address.link()).then(
      () => kcore.toast("The link is copied."),
      () => kcore.toast("The browser refused to copy. The address bar has the same link."),
    ),
  );
})();
