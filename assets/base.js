// Loaded first. The scripts share `kcore`, and tell each other things through these events:
//   ready  the page's layout is in the document; gets the page's name
//   form   the server has read the controls
//   frame  there is something new to show
//   view   a part of the state that only the browser reads has changed; gets the changes
//   time   the time bar has moved; gets the step
//   theme  the colours or the size of the type have changed
window.kcore ??= {};

Object.assign(window.kcore, {
  on: (name, listener) => document.addEventListener(`kcore:${name}`, (event) => listener(event.detail)),
  emit: (name, detail) => document.dispatchEvent(new CustomEvent(`kcore:${name}`, { detail })),

  /** Listen for an event on whatever matches a selector, now or later. */
  delegate(type, selector, listener) {
    document.addEventListener(type, (event) => {
      const target = event.target.closest?.(selector);
      if (target) listener(target, event);
    });
  },

  /** Children that are strings become text, never markup. */
  element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  },

  /** A copy of what an element holds, with its subscripts but without its links. */
  unlinked(original) {
    const copy = original.cloneNode(true);
    for (const link of copy.querySelectorAll("a")) link.replaceWith(...link.childNodes);
    return [...copy.childNodes];
  },

  /** The address of a route of this server, which may be under a prefix. */
  route: (path) => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix + path,

  reducedMotion: () => matchMedia("(prefers-reduced-motion: reduce)").matches,

  toast(text) {
    const toast = document.getElementById("toast");
    toast.textContent = text;
    clearTimeout(toast.timer);
    toast.timer = setTimeout(() => (toast.textContent = ""), 3000);
  },
});

new MutationObserver((_, observer) => {
  const main = document.querySelector("main[data-page]");
  if (!main) return;
  observer.disconnect();
  document.title = main.dataset.title;
  kcore.page = main.dataset.page;
  // After Dash has finished the render that added the layout.
  setTimeout(() => kcore.emit("ready", kcore.page));
}).observe(document.documentElement, { childList: true, subtree: true });
