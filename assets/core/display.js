// Light or dark, and the presentation mode.
(() => {
  const root = document.documentElement;
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

  function remembered(theme) {
    try {
      if (theme) localStorage.setItem("kcore-theme", theme);
      return localStorage.getItem("kcore-theme");
    } catch {
      return theme; // storage is blocked
    }
  }

  function setTheme(...wishes) {
    root.dataset.theme = wishes.find((wish) => ["light", "dark"].includes(wish)) ?? (systemIsDark.matches ? "dark" : "light");
    kcore.emit("theme");
  }

  const followWishes = () => setTheme(new URLSearchParams(location.search).get("theme"), remembered());
  followWishes();
  systemIsDark.addEventListener("change", followWishes);
  kcore.delegate("click", "#theme-tool", () => {
    setTheme(remembered(root.dataset.theme === "dark" ? "light" : "dark"));
    if (kcore.view.get("theme")) kcore.view.set({ theme: "" });
  });

  // The view's "present" is the name of the figure that is enlarged.
  const cards = () => [...document.querySelectorAll("[data-figure]")];

  function figureTabs(chosen) {
    const tabs = cards().map((card) => {
      const properties = { className: "chip", value: card.dataset.figure, ariaPressed: String(card === chosen) };
      return kcore.element("button", properties, ...kcore.unlinked(card.querySelector("h2")));
    });
    return kcore.element("div", { id: "figure-tabs", className: "chips", role: "group", ariaLabel: "Figures" }, ...tabs);
  }

  kcore.on("view", (changes) => {
    const name = kcore.view.get("present");
    document.getElementById("present-tool").ariaPressed = String(Boolean(name));
    if (!("present" in changes)) return;
    const chosen = name && (cards().find((card) => card.dataset.figure === name) ?? cards()[0]);
    const tabs = document.getElementById("figure-tabs");
    const hadFocus = tabs?.contains(document.activeElement);
    tabs?.remove();
    root.classList.toggle("presenting", Boolean(name));
    for (const card of cards()) card.classList.toggle("presented", card === chosen);
    if (chosen) chosen.before(figureTabs(chosen));
    if (chosen && hadFocus) document.querySelector("#figure-tabs [aria-pressed=true]").focus();
    kcore.emit("theme");
  });

  const present = (name) => kcore.view.set({ present: name });
  const inSight = (card) => card.offsetParent && card.getBoundingClientRect().bottom > innerHeight / 4;
  const toggle = (name) => present(kcore.view.get("present") ? "" : (name ?? cards().find(inSight)?.dataset.figure ?? 1));

  kcore.delegate("click", "#present-tool", () => toggle());
  kcore.delegate("click", "[data-action=present]", (button) => toggle(button.closest("[data-figure]").dataset.figure));
  kcore.delegate("click", "#figure-tabs button", (button) => present(button.value));
  document.addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
    if (!kcore.page || ctrlKey || metaKey || altKey) return;
    if (target.closest("input:not([type=range]), select, textarea, dialog")) return;
    if (key.toLowerCase() === "p" || (key === "Escape" && kcore.view.get("present"))) toggle();
  });
})();
