// The URL holds the whole state: the query, which the server reads, and the view, which it does not.
(() => {
  const CARRIED = "q k n seed engine family exponent lowest cutoff degree ratio share table table-file".split(" ");
  const ONE_GESTURE = 700; // milliseconds; the same change repeated within this is one step back

  let form = null;
  let view = {};
  let lastPush = { what: "", when: 0 };
  let replacing = null;

  const inAddress = () => Object.fromEntries(new URLSearchParams(location.search));
  const isField = (name) => document.querySelector(`[data-control="${CSS.escape(name)}"]`) !== null;

  function search(values) {
    const text = String(new URLSearchParams(values)).replaceAll("%2C", ",").replaceAll("%3A", ":");
    return text && `?${text}`;
  }

  /** A query as a reader would write it. The id of a file gives access to it, so it is left out. */
  const spell = (query) =>
    [...new URLSearchParams(query)].filter(([name]) => !name.includes("file")).map((pair) => pair.join(" = ")).join(", ");

  function link() {
    const url = new URL(location);
    if (form) url.search = search({ ...form.query, ...view });
    return url.href;
  }

  function replace() {
    clearTimeout(replacing);
    replacing = null;
    history.replaceState(null, "", link());
  }

  /** Take the view from the URL, and return the rest. */
  function load() {
    clearTimeout(replacing);
    replacing = null;
    const entries = Object.entries(inAddress());
    const gone = Object.fromEntries(Object.keys(view).map((name) => [name, undefined]));
    view = Object.fromEntries(entries.filter(([name]) => !isField(name)));
    kcore.emit("view", { ...gone, ...view });
    return Object.fromEntries(entries.filter(([name]) => isField(name)));
  }

  /** Note what the server has read. `what` names a user's change, which Back then undoes. */
  function record(read, what) {
    if (what && replacing) replace();
    if (what || !read.live) form = read;
    carryOver();
    if (!what || link() === location.href) return;
    const again = what === lastPush.what && performance.now() - lastPush.when < ONE_GESTURE;
    history[again ? "replaceState" : "pushState"](null, "", link());
    lastPush = { what, when: performance.now() };
  }

  /** Change the view. An empty value removes its name. */
  function setView(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === "" || value == null) delete view[name];
      else view[name] = String(value);
    }
    replacing ??= setTimeout(replace, 250); // browsers limit how often the URL may change
    kcore.emit("view", changes);
  }

  function carryOver() {
    const chosen = Object.entries(form?.query ?? {}).filter(([name]) => form.chosen.includes(name));
    const carried = [...Object.entries(view), ...chosen].filter(([name]) => CARRIED.includes(name));
    for (const anchor of document.querySelectorAll(".masthead nav a, a.term")) anchor.search = search(carried);
  }

  kcore.on("frame", carryOver);
  kcore.address = { load, record, link, search, spell };
  kcore.view = { get: (name) => view[name], set: setView };
})();
