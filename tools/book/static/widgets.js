// Stands in for a panel: buttons and sliders choose among the settings that recorder.py worked out.

const STEP_MS = 900;

function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (label, onclick) => make("button", { type: "button", onclick }, label);
const enlargingLink = () => make("a", { className: "pso-enlarges", title: "Enlarge" });

// A view's `load` does the waiting and returns a function that shows the result, so a late answer can be dropped.
function figureView(el, record) {
  const link = enlargingLink();
  return async ({ picture: { src, width, height }, message }) => {
    const alt = `${record.caption} ${message}`.trim() || "A picture that follows the buttons above.";
    const picture = make("img", { src: record.media + src, width, height, alt });
    await picture.decode();
    return () => {
      link.href = picture.src;
      link.replaceChildren(picture);
      if (!link.isConnected) el.replaceChildren(link);
    };
  };
}

function playgroundView(el, record, onEnd) {
  const landscapes = new Map();
  let run;
  const arrowsOfPicked = () => {
    const particle = Math.min(model.get("picked"), run.arrows.length - 1);
    return { particle, terms: run.arrows[particle] };
  };
  const model = standInModel({ frame: record.frame, picked: record.picked }, { onSave: () => model.set("arrows", arrowsOfPicked()) });
  model.on("change:frame", () => model.get("frame") === run.scene.sizes.length - 1 && onEnd());
  return async (view) => {
    const next = await unpackRun(await loadBytes(record.media + view.run));
    const ground = next.scene.problem_number;
    if (!landscapes.has(ground)) landscapes.set(ground, await loadBytes(record.media + ground));
    return () => {
      const isFirst = !run;
      run = next;
      model.update({ scene: run.scene, arrows: arrowsOfPicked(), landscape: landscapes.get(ground) });
      if (isFirst) player.render({ model, el });
    };
  };
}

/** Returns the row, and a function that marks the button of the present setting. */
function buttonRow({ label, buttons, plays }, choose) {
  const made = buttons.map(([text, setting]) => button(text, () => choose(setting)));
  const row = make("div", { className: "pso-row", role: "group", ariaLabel: label ?? null }, ...(label ? [make("span", {}, label)] : []), ...made);
  if (plays) {
    const play = button("▶", async () => {
      for (const [, setting] of buttons) if (!(await choose(setting, STEP_MS))) break;
    });
    row.firstChild.after(Object.assign(play, { ariaLabel: "Play these in turn", title: "Play these in turn" }));
  }
  return [row, (setting) => made.forEach((each, k) => (each.ariaPressed = String(buttons[k][1].join("|") === setting.join("|"))))];
}

function slider({ notches, menu }, label, place, change) {
  const readout = make("output");
  const input = menu
    ? make("select", {}, ...notches.map((notch, value) => make("option", { value }, notch)))
    : make("input", { type: "range", min: 0, max: notches.length - 1 });
  input.oninput = () => change(place, notches[input.value]);
  const mark = (setting) => {
    input.value = notches.indexOf(setting[place]);
    if (!menu) input.ariaValueText = readout.textContent = setting[place];
  };
  return [make("label", { className: "pso-slider" }, make("span", {}, label), input, readout), mark];
}

async function standIn(host, record) {
  const stage = make("div", { className: "pso-stage" }, host.querySelector("img"));
  const [message, settings] = [make("div", { className: "pso-message", role: "status" }), make("span", { className: "pso-now" })];
  let [setting, reseeds, turn, isUnattended] = [record.opening, 0, 0, false];
  const views = () => record.views[setting.join("|")];
  const play = () => stage.querySelector(".pso-play").click();
  const playAnother = async () => isUnattended && (await choose(setting, 0, reseeds + 1)) && play();
  const load = record.kind === "figure" ? figureView(stage, record) : playgroundView(stage, record, playAnother);

  /** Resolves, after `pause`, to whether nothing else has been chosen meanwhile. */
  async function choose(next, pause = 0, seed = reseeds) {
    const mine = ++turn;
    setting = next;
    reseeds = seed < views().length ? seed : 0;
    const view = views()[reseeds];
    for (const [, mark] of controls) mark(setting);
    settings.textContent = `Showing ${record.controls.map((label, place) => `${label}: ${setting[place]}`).join(", ")}.`;
    reset.disabled = !reseeds && setting.join("|") === record.opening.join("|");
    newSeed.disabled = views().length < 2;
    newSeed.textContent = newSeed.disabled ? "One seed for this setting" : `New seed (${reseeds + 1} of ${views().length})`;
    host.ariaBusy = "true";
    const show = await load(view).catch(() => null);
    if (mine !== turn) return false;
    host.ariaBusy = "false";
    host.classList.toggle("pso-stale", !show);
    message.textContent = show ? view.message : "⚠ This setting could not be loaded. Check your connection, and try again.";
    show?.();
    await new Promise((wake) => setTimeout(wake, pause));
    return show && mine === turn;
  }

  const change = (place, value) => choose(setting.map((old, k) => (k === place ? value : old)));
  const sliders = record.sliders.map((each, place) => slider(each, record.controls[place], place, change));
  const rows = record.rows.map((row) => buttonRow(row, choose));
  const controls = [...sliders, ...rows];
  const reset = button("Reset", () => choose(record.opening, 0, 0));
  const newSeed = button("", () => choose(setting, 0, reseeds + 1));
  const hasSeeds = Object.values(record.views).some((each) => each.length > 1);
  reset.hidden = !controls.length;
  newSeed.hidden = !hasSeeds;
  settings.hidden = sliders.length > 0 || !record.controls.length;
  const bar = (...parts) => make("div", { className: "pso-bar" }, ...parts);
  const parts = (list) => list.map(([part]) => part);
  const choices = bar(...parts(rows), make("div", { className: "pso-row" }, reset, newSeed));
  choices.hidden = !controls.length && !hasSeeds;
  host.append(...(record.plays ? [stage, choices] : [bar(...parts(sliders)), choices, settings, stage]), message, make("div", { className: "pso-caption" }, record.caption));

  if ((await choose(record.opening)) && record.plays && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    play();
    isUnattended = true;
    for (const event of ["pointerdown", "keydown"]) host.addEventListener(event, () => (isUnattended = false), true);
  }
}

for (const host of document.querySelectorAll(".pso-widget")) {
  const record = JSON.parse(host.querySelector("script").textContent);
  (record.kind === "fog" ? fogMap : standIn)(host, record);
}
