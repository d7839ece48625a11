// The status line, with its Run and Cancel buttons.
(() => {
  let expecting = false; // a change is on its way to the server
  let failure = null; // {message, retry}

  const duration = (seconds) => (seconds < 90 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`);

  // The check of a file, or a download, takes the line while it lasts.
  const shownKind = () => ["check", "download"].find((kind) => kcore.runs.get(kind)?.wanted) ?? "main";
  const preparing = ({ order, fraction }) => `Preparing “${order.label}”… ${Math.floor(100 * fraction)}%`;

  function describe() {
    const run = kcore.runs.get(shownKind());
    if (shownKind() === "download") return { state: run.state, text: preparing(run), fraction: run.fraction, cancellable: true };
    if (failure) return { state: "error", text: failure.message, button: "Try again" };
    if (expecting) return { state: "queued", text: "Starting…" };
    if (!run) return { state: "done", text: kcore.frame.data.done ?? "" };
    const { state, note, fraction, order } = run;
    if (state === "error") return { state, text: run.message, button: order.refusal ? "" : "Try again" };
    if (state === "done") return { state, text: kcore.frame.data.done || "Done." };
    if (state !== "idle") return { state, text: note || "Starting…", fraction, cancellable: true };
    if (run.isNew) return { state, text: "Let go to run." };
    if (run.cancelled) return { state, text: "Cancelled. What had arrived is shown.", button: "Run" };
    return { state, text: `This run takes about ${duration(order.seconds)}.`, button: "Run" };
  }

  /** The "Take away" dialog covers the status line, so it has a line of its own. */
  function renderDownload() {
    const [line, run] = [document.getElementById("takeaway-status"), kcore.runs.get("download")];
    line.hidden = !run?.wanted;
    if (run?.wanted) line.firstChild.textContent = preparing(run);
  }

  function render() {
    renderDownload();
    const status = document.getElementById("status");
    if (!status) return;
    const { state, text, button, fraction = 0, cancellable } = describe();
    const [run, cancel, line, progress] = ["run", "cancel", "status-text", "status-progress"].map((id) =>
      document.getElementById(id),
    );
    const hadFocus = [run, cancel].includes(document.activeElement);
    status.dataset.state = state;
    line.ariaLive = state === "running" ? "off" : "polite";
    if (line.textContent !== text) line.textContent = text;
    progress.value = fraction;
    run.hidden = !button;
    run.textContent = button || "Run";
    cancel.hidden = !cancellable;
    if (hadFocus) (button ? run : cancel).focus();
  }

  function expect(isExpecting) {
    expecting = isExpecting;
    failure = null;
    render();
  }

  function fail(message, retry) {
    failure = { message, retry };
    if (!document.getElementById("status")) kcore.toast(message);
    render();
  }

  kcore.delegate("click", "#run", () => {
    if (!failure) return kcore.runs.start("main");
    const { retry } = failure;
    expect(true);
    retry();
  });
  kcore.delegate("click", "#cancel", () => kcore.runs.cancel(shownKind()));
  kcore.delegate("click", "#takeaway-cancel", () => kcore.runs.cancel("download"));
  kcore.status = { render, expect, fail };
})();
