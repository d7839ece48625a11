// Choosing one of the drawn trees. The frame has them all, and the view's "tree" is a letter.
(() => {
  const { element } = kcore;
  let pictures = null; // see pages/cascade/tree_pictures.py
  let chooser = null;

  const chosen = () => (Object.hasOwn(pictures.trees, kcore.view.get("tree")) ? kcore.view.get("tree") : pictures.start);

  function show() {
    chooser.hidden = !pictures;
    if (!pictures) return;
    const { forest, trees } = pictures;
    const { marks, closeUp } = trees[chosen()];
    Object.assign(kcore.frame.figures, { trees: { ...forest, data: [...forest.data, ...marks] }, tree: closeUp });
    chooser.children[1].textContent = `Tree ${chosen()}`;
  }

  function move(by) {
    const letters = Object.keys(pictures.trees);
    kcore.view.set({ tree: letters.at((letters.indexOf(chosen()) + by) % letters.length) });
  }

  function arrow(icon, label, by) {
    const button = element("button", { className: "icon", ariaLabel: label, title: label, onclick: () => move(by) });
    button.dataset.icon = icon;
    return button;
  }

  kcore.on("ready", (page) => {
    if (page !== "cascade") return;
    const parts = [arrow("back", "Previous tree", -1), element("span", { role: "status" }), arrow("forward", "Next tree", 1)];
    chooser = element("div", { id: "tree-chooser", className: "tools", hidden: true }, ...parts);
    document.querySelector("[data-figure=tree] .tools").prepend(chooser);
  });
  // This folder loads before assets/core, so the figures are in the frame before it is drawn.
  kcore.on("frame", ({ data }) => {
    pictures = data.trees;
    if (chooser) show();
  });
  kcore.on("view", (changes) => chooser && "tree" in changes && show());
  kcore.on("drawn", () => {
    const plot = chooser && document.querySelector("#trees .js-plotly-plot");
    if (!plot?.on || plot.choosesTrees) return;
    plot.choosesTrees = true;
    plot.on("plotly_click", ({ points }) => kcore.view.set({ tree: points[0].customdata }));
  });
})();
