// The Cascade page shows one of three views, which its field "show" names.
(() => {
  const tabs = () => [...document.querySelectorAll("#cascade-tabs button")];
  const grids = () => [...document.querySelectorAll("[data-page=cascade] .figures")];
  const figuresIn = (grid) => [...grid.querySelectorAll("[data-figure]")].map((card) => card.dataset.figure);
  const viewOf = (figure) => tabs()[grids().findIndex((grid) => figuresIn(grid).includes(figure))]?.value;
  let shown = null;
  let leaving = false;

  function mark(name) {
    shown = document.querySelector("main").dataset.show = name;
    tabs().forEach((tab, place) => {
      tab.ariaPressed = String(tab.value === name);
      grids()[place].hidden = tab.value !== name;
    });
  }

  function open(name) {
    if (!name || name === shown) return;
    leaving = true;
    mark(name);
    kcore.session.set({ show: name });
  }

  kcore.delegate("click", "#cascade-tabs button", (tab) => open(tab.value));
  kcore.delegate("click", "#figure-tabs button", (button) => open(viewOf(button.value)));

  kcore.on("form", ({ query, settled }) => {
    if (kcore.page !== "cascade" || !settled) return;
    const arriving = !shown;
    mark(query.show);
    // Each view has its own run, so the step of the time bar does not carry over.
    if (leaving) {
      kcore.time.pause();
      kcore.view.set({ t: "" });
    }
    leaving = false;
    // A link to a figure brings its view with it. Later, as after Back, the view decides.
    const present = kcore.view.get("present");
    if (!present || viewOf(present) === shown) return;
    if (arriving && viewOf(present)) open(viewOf(present));
    else kcore.view.set({ present: figuresIn(grids().find((grid) => !grid.hidden))[0] });
  });
})();
