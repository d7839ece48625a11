// A tab has one background job at a time. The kinds of run take turns, the first listed first.
(() => {
  const runs = { check: null, download: null, main: null, pinned: null };
  let active = null;

  function schedule() {
    const next = Object.values(runs).find((run) => run?.wanted) ?? null;
    if (next !== active) {
      active = next;
      if (next) kcore.jobs.start(next.order, (update) => receive(next, update));
      else kcore.jobs.cancel();
    }
    kcore.status.render();
  }

  function receive(run, { frame, ...news }) {
    Object.assign(run, news);
    run.wanted = news.state === "queued" || news.state === "running";
    // A failed run shows nothing, lest a part of it be taken for the result.
    if (frame || news.state === "error") run.onFrame(frame ?? null, run);
    schedule();
  }

  /** Put an order {name, query, key, waits, refusal} in place. Returns false if it is there. */
  function offer(kind, order, onFrame) {
    if (order && order.key === runs[kind]?.order.key) return false;
    const state = order?.refusal ? "error" : "idle";
    runs[kind] = order && { order, onFrame, state, message: order.refusal, isNew: true };
    schedule();
    return true;
  }

  function start(kind) {
    Object.assign(runs[kind], { state: "queued", note: "", fraction: 0, wanted: true, isNew: false });
    schedule();
  }

  /** Start a new order, unless it is long enough to wait for the Run button. */
  function release(kind) {
    const run = runs[kind];
    if (!run?.isNew || run.order.refusal) return;
    run.isNew = false;
    if (run.order.waits) kcore.status.render();
    else start(kind);
  }

  /** What has arrived stays on the page. */
  function cancel(kind) {
    Object.assign(runs[kind], { state: "idle", wanted: false, cancelled: true });
    schedule();
  }

  kcore.runs = { offer, start, release, cancel, stop: (kind) => offer(kind, null), get: (kind) => runs[kind] };
})();
