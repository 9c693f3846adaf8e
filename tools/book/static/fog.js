// Lesson 00's map with no kernel. A guess goes to the nearest point of the grid whose costs the page holds.

async function fogMap(host, record) {
  const { lower, upper, axes, costs, colours } = record;
  const ground = await createImageBitmap(new Blob([await loadBytes(record.media + record.ground)]));
  const canvas = make("canvas", { role: "img", ariaLabel: record.caption });
  const [pane, message] = [make("div"), make("div", { className: "pso-message", role: "status" })];
  const lift = make("input", { type: "checkbox", onchange: draw });
  let tried = [];

  function guess({ guess: aim }) {
    const [column, row] = axes.map((values, axis) => {
      const gaps = values.map((value) => Math.abs(value - aim[axis]));
      return gaps.indexOf(Math.min(...gaps));
    });
    tried.push({ point: [axes[0][column], axes[1][row]], cost: costs[row][column] });
    draw();
  }

  function draw() {
    const { pen, width, height } = surface(canvas);
    const share = (point, axis) => (point[axis] - lower[axis]) / (upper[axis] - lower[axis]);
    const pixel = (point) => [share(point, 0) * width, (1 - share(point, 1)) * height];
    Object.assign(pen, { fillStyle: colours.fog, font: "13px system-ui, sans-serif" }).fillRect(0, 0, width, height);
    if (lift.checked) pen.drawImage(ground, 0, 0, width, height);
    else if (!tried.length) Object.assign(pen, { fillStyle: INK, textAlign: "center" }).fillText("Click anywhere", width / 2, 0.4 * height);
    const [latest, best] = [tried.at(-1), tried.toSorted((a, b) => a.cost - b.cost)[0]];
    for (const { point } of tried) MARKS.particle(pen, pixel(point));
    for (const { point, cost } of tried) {
      const [x, y] = pixel(point);
      const isNear = (other) => pixel(other.point).every((value, axis) => Math.abs(value - [x, y][axis]) < width / 12);
      // In a crowd, only the best has room for its label.
      if (tried.filter(isNear).every((other) => cost <= other.cost)) tag(pen, cost.toFixed(0), x + (x > width - 35 ? -30 : 14), Math.max(13, y - 4));
    }
    message.textContent = "No guesses yet.";
    if (tried.length) {
      shape(pen, pixel(latest.point), 0, () => 10, 0, null, INK);
      MARKS.best(pen, pixel(best.point), colours);
      const here = `Cost at (${latest.point.map(brief).join(", ")}): ${latest.cost.toFixed(1)}.`;
      message.textContent = `${here} Guesses: ${tried.length}. Best so far: ${best.cost.toFixed(1)}.`;
    }
    if (lift.checked) {
      MARKS.optimum(pen, pixel(record.optimum));
      message.append(" Paler ground is lower, and the cross is the true bottom.");
    }
  }

  const restart = button("Start again", () => ((tried = []), draw()));
  host.querySelector("img").remove();
  host.append(
    make("div", { className: "pso-bar" }, make("label", {}, lift, " lift the fog"), restart),
    make("div", { className: "pso-fog-map" }, canvas, pane),
    message,
    make("div", { className: "pso-caption" }, record.caption),
  );
  fogPane.render({ model: standInModel({ lower, upper, bounds: [0, 0, 1, 1] }, { onMessage: guess }), el: pane });
  new ResizeObserver(draw).observe(canvas);
}
