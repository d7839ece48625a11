// A pinned run stays in the figures, faded. The view's "pin" is its query, so a link restores it.
(() => {
  let held = undefined; // the text of the query whose figures are there, or on their way

  async function fetchPinned(text) {
    const { form, frame, job } = await kcore.session.ask({}, Object.fromEntries(new URLSearchParams(text)));
    const [problem] = Object.values(form.errors);
    if (problem) throw new Error(problem);
    if (text !== held) return;
    kcore.figures.pin(frame.figures ?? {});
    const order = job && { ...job, name: kcore.page, query: form.query };
    kcore.runs.offer("pinned", order, (latest, { state, message }) => {
      if (state === "error") kcore.toast(`The pinned run failed. ${message}`);
      kcore.figures.pin(kcore.session.merge(frame, latest).figures);
    });
    if (order && !order.refusal) kcore.runs.start("pinned");
  }

  function hold(text) {
    held = text;
    kcore.runs.stop("pinned");
    kcore.figures.pin({});
  }

  kcore.on("view", () => {
    const [button, text] = [document.getElementById("pin-tool"), kcore.view.get("pin")];
    if (!button) return;
    button.ariaPressed = String(Boolean(text));
    button.firstChild.textContent = text ? "Pinned" : "Pin";
    button.purpose ??= button.title;
    button.title = text ? `The faded run has ${kcore.address.spell(text)}. Click to remove it.` : button.purpose;
    if (text === held) return;
    hold(text);
    if (text) fetchPinned(text).catch((error) => kcore.toast(`The pinned run cannot be shown. ${error.message}`));
  });

  kcore.delegate("click", "#pin-tool", () => {
    if (held) return kcore.view.set({ pin: "" });
    const text = String(new URLSearchParams(kcore.session.query()));
    // A run that is still going is fetched whole, as it would be for a link.
    if (kcore.runs.get("main")?.state === "done") {
      hold(text);
      kcore.figures.pin(kcore.frame.figures);
    }
    kcore.view.set({ pin: text });
    kcore.toast("Pinned. Move a control to compare.");
  });
})();
