// The time bar. It moves over the steps that the frame has rows for, with no trip to the server.
(() => {
  const SECONDS_TO_PLAY = 14;
  const SLOWEST = 2.5; // steps a second
  const RESOLUTION = 10_000;

  let course = { steps: [0] }; // {steps, start, rate}
  let borrowed = null; // {course, t} while a page shows something else on the bar
  let place = 0;
  let playing = null;
  let scrubber = null;

  const current = () => borrowed?.course ?? course;
  const now = () => current().steps[place];
  const last = () => current().steps.length - 1;

  function nearest(step) {
    const { steps } = current();
    const after = steps.findIndex((each) => each >= step);
    if (after <= 0) return after < 0 ? last() : 0;
    return steps[after] - step <= step - steps[after - 1] ? after : after - 1;
  }

  function update() {
    if (!scrubber) return;
    const [before, asked] = [scrubber.step_shown, Number(borrowed ? borrowed.t : kcore.view.get("t"))];
    place = nearest(Number.isFinite(asked) ? asked : (current().start ?? 0));
    const end = current().steps.at(-1);
    const text = `t = ${now().toLocaleString("en")} of ${end.toLocaleString("en")}`;
    Object.assign(scrubber, { max: Math.min(end, RESOLUTION), ariaValueText: text, step_shown: now() });
    scrubber.value = end && (now() / end) * scrubber.max;
    document.getElementById("time-now").textContent = text;
    if (now() !== before) kcore.emit("time", now());
  }

  function go(to) {
    const t = current().steps[Math.min(Math.max(to, 0), last())];
    if (!borrowed) return kcore.view.set({ t });
    borrowed.t = t;
    update();
  }

  function showPlaying() {
    const button = document.getElementById("time-play");
    button.dataset.icon = playing ? "pause" : "play";
    button.ariaLabel = button.title = playing ? "Pause (space)" : "Play (space)";
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = null;
    showPlaying();
  }

  function play() {
    pause();
    if (place === last()) go(0);
    let [before, owed] = [performance.now(), 0];
    const tick = () => {
      const rate = current().rate ?? Math.max(last() / SECONDS_TO_PLAY, SLOWEST);
      owed += (Math.min(performance.now() - before, 250) / 1000) * rate;
      before = performance.now();
      if (owed >= 1) go(place + Math.floor(owed));
      owed %= 1;
      if (place === last()) pause();
      else playing = requestAnimationFrame(tick);
    };
    playing = requestAnimationFrame(tick);
    showPlaying();
  }

  function jump(to) {
    pause();
    go(to);
  }

  const actions = {
    play: () => (playing ? pause() : play()),
    back: () => jump(place - 1),
    forward: () => jump(place + 1),
    reset: () => jump(0),
  };
  const KEYS = { " ": "play", ArrowLeft: "back", ArrowRight: "forward", r: "reset", R: "reset" };

  for (const [name, action] of Object.entries(actions)) kcore.delegate("click", `#time-${name}`, action);

  document.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    if (!scrubber || !KEYS[key] || ctrlKey || metaKey || altKey || event.defaultPrevented) return;
    const needsKey = `input, select, textarea, dialog, [role=slider]${key === " " ? ", button, summary" : ""}`;
    if (target !== scrubber && target.closest(needsKey)) return;
    event.preventDefault();
    actions[KEYS[key]]();
  });

  kcore.on("ready", () => {
    const track = document.getElementById("time-track");
    if (!track) return;
    scrubber = kcore.element("input", { type: "range", min: 0, max: 0, id: "time", ariaLabel: "Step" });
    scrubber.oninput = () => jump(nearest((scrubber.value / scrubber.max) * current().steps.at(-1)));
    track.append(scrubber);
  });
  kcore.on("frame", ({ data }) => {
    course = data.time ?? { steps: [0] };
    update();
  });
  kcore.on("view", update);

  /** Show another course {steps, start, rate} on the bar, until called with null. */
  function borrow(other) {
    pause();
    borrowed = other && { course: other, t: other.start ?? 0 };
    scrubber.step_shown = null;
    update();
  }

  kcore.time = { now, play, pause, borrow, isPlaying: () => playing !== null };
})();
