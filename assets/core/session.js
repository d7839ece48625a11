// From a change of a control to a frame: ask the server for the preview, then run the job.
(() => {
  const TIMEOUT = 20_000;
  const UNREACHABLE = "The server does not answer. Check the connection and try again.";

  let query = {};
  let waiting = []; // changes not yet sent
  let asking = false;
  let layers = { preview: {}, job: null };

  /** The server's reading of a query, and its preview. */
  async function ask(base, changes) {
    let response, answer;
    try {
      response = await fetch(kcore.route("_preview"), {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ page: kcore.page, base, changes }),
        signal: AbortSignal.timeout(TIMEOUT),
      });
      answer = await response.json();
    } catch {
      throw new Error(UNREACHABLE);
    }
    if (!response.ok) throw new Error(answer.message ?? UNREACHABLE);
    return answer;
  }

  /**
   * Change fields, by name, as if their values had been typed. While `live`, a slider is still
   * held: no job starts and the URL stays. `fromAddress` starts from the page's defaults.
   */
  function set(values, { live = false, fromAddress = false } = {}) {
    const changes = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value)]));
    const what = Object.keys(changes).join();
    // One request is in flight at a time. Of the moves made meanwhile, only the last matters.
    if (fromAddress) waiting = [];
    else if (waiting.at(-1)?.what === what && !waiting.at(-1).fromAddress) waiting.pop();
    waiting.push({ changes, what, live, fromAddress });
    kcore.status.expect(!live);
    work();
  }

  async function work() {
    if (asking) return;
    asking = true;
    while (waiting.length) {
      const change = waiting.shift();
      let answer;
      try {
        answer = await ask(change.fromAddress ? {} : query, change.changes);
      } catch (error) {
        if (waiting[0]?.what === change.what) continue;
        waiting.unshift(change); // nothing that the user did is lost
        kcore.runs.stop("main");
        show({ job: null });
        kcore.status.fail(error.message, work);
        break;
      }
      try {
        apply(answer, change);
      } catch (error) {
        reportError(error);
      }
    }
    asking = false;
  }

  function apply({ form, frame, job, takeaway }, { what, live, fromAddress }) {
    const settled = !waiting.length;
    query = form.query;
    kcore.address.record({ ...form, live }, !live && !fromAddress && what);
    kcore.emit("form", { ...form, takeaway, settled, what, live });
    const order = job && { ...job, name: kcore.page, query };
    const isNew = kcore.runs.offer("main", order, (latest) => show({ job: latest }));
    show(isNew ? { preview: frame, job: null } : { preview: frame });
    if (settled && !live) kcore.runs.release("main");
    if (settled) kcore.status.expect(false);
  }

  function merge(preview, job) {
    const part = (name) => ({ ...preview[name], ...job?.[name] });
    return { figures: part("figures"), props: part("props"), data: part("data") };
  }

  function show(changes) {
    layers = { ...layers, ...changes };
    kcore.frame = merge(layers.preview, layers.job);
    kcore.emit("frame", kcore.frame);
  }

  let shownProps = {};
  kcore.on("frame", ({ props }) => {
    const emptied = Object.keys(shownProps).map((id) => [id, { children: null }]);
    const before = shownProps;
    shownProps = {};
    for (const [id, values] of Object.entries({ ...Object.fromEntries(emptied), ...props })) {
      const text = JSON.stringify(values);
      if (text !== before[id]) dash_clientside.set_props(id, JSON.parse(text)); // Dash alters its copy
      if (id in props) shownProps[id] = text;
    }
  });

  kcore.on("ready", () => {
    const restore = () => set(kcore.address.load(), { fromAddress: true });
    addEventListener("popstate", restore);
    restore();
  });

  kcore.frame = merge({}, null);
  kcore.session = { set, ask, merge, query: () => query };
})();
