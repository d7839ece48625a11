// Where a lesson stands, and the moves through it. All of it is in the address: the view's "lesson"
// is a name, "question" counts from 1, and "guess" is the choice made, or 0 for none.
(() => {
  const READERS_OWN = ["lesson", "question", "guess", "present", "theme"];
  const UNREACHABLE = { message: "The lesson could not be fetched. Reload the page." };
  const fetched = new Map();
  let place = null; // {name, lesson, number, step, guess}, or {message}
  let toPlay = false;

  function fetchLesson(name) {
    if (!fetched.has(name)) {
      const asked = fetch(kcore.route(`_lesson?${new URLSearchParams({ name })}`));
      fetched.set(name, asked.then((response) => response.json()).catch(() => UNREACHABLE));
    }
    return fetched.get(name);
  }

  const within = (text, low, high) => Math.min(Math.max(Math.trunc(Number(text)) || low, low), high);

  async function locate(name, question, guess) {
    const lesson = await fetchLesson(name);
    if (lesson.message) return lesson;
    const number = within(question, 1, lesson.steps.length);
    const step = lesson.steps[number - 1];
    return { name, lesson, number, step, guess: guess ? within(guess, 0, step.choices.length) : null };
  }

  /** Set the page as a place in a lesson has it. Present mode and the theme stay as they are. */
  function open({ name, number, step, guess }, { replace = false, play = false } = {}) {
    const values = {
      ...(guess === null && step.before ? step.before : step.after),
      ...(play && { t: step.before?.t ?? 0 }),
      lesson: name,
      question: number,
      guess,
      present: kcore.view.get("present") && (step.figures[0] ?? 1),
      theme: kcore.view.get("theme"),
    };
    const address = step.path + kcore.address.search(Object.entries(values).filter(([, value]) => value != null));
    if (step.path !== location.pathname) return location[replace ? "replace" : "assign"](address);
    if (kcore.time.isPlaying()) kcore.time.pause();
    history[replace ? "replaceState" : "pushState"](null, "", address);
    dispatchEvent(new PopStateEvent("popstate")); // the page reads its address, as after Back
    toPlay = play;
  }

  async function follow() {
    const wish = () => ["lesson", "question", "guess"].map(kcore.view.get);
    const asked = wish();
    const found = asked[0] ? await locate(...asked) : null;
    if (String(asked) !== String(wish())) return;
    // A short link, such as /learn?lesson=jump, leaves the page and its controls to the lesson.
    const isShort = [...new URLSearchParams(location.search).keys()].every((name) => READERS_OWN.includes(name));
    const setsControls = found?.step && Object.keys((found.guess === null && found.step.before) || found.step.after).length;
    if (found?.step && (found.step.path !== location.pathname || (isShort && setsControls))) {
      return open(found, { replace: true });
    }
    place = found;
    kcore.emit("lesson", place);
  }

  function answer(guess) {
    if (!place?.step || place.guess !== null) return;
    open({ ...place, guess }, { play: place.step.play && !kcore.reducedMotion() });
  }

  async function ask(name, question) {
    const found = await locate(name, question);
    if (found.message) kcore.toast(found.message);
    else open(found);
  }

  function forward() {
    const { name, lesson, number, guess } = place;
    if (guess === null) answer(0);
    else if (number < lesson.steps.length) ask(name, number + 1);
    else if (lesson.next) ask(lesson.next.name, 1);
    else location.assign(kcore.route("learn"));
  }

  function back() {
    const { name, number, guess } = place;
    if (guess !== null || number > 1) ask(name, guess === null ? number - 1 : number);
  }

  // Play once the run that the answer started has arrived.
  function playWhenDone() {
    if (!toPlay || document.getElementById("status").dataset.state !== "done") return;
    toPlay = false;
    if (document.getElementById("time-bar")) kcore.time.play();
  }

  kcore.on("ready", () => {
    const status = document.getElementById("status");
    if (status) new MutationObserver(playWhenDone).observe(status, { attributeFilter: ["data-state"] });
  });
  addEventListener("popstate", () => (toPlay = false));
  kcore.on("view", (changes) => "lesson" in changes && follow());

  const leave = () => kcore.view.set({ lesson: "", question: "", guess: "" });
  kcore.lesson = { answer, forward, back, leave };
})();
