// The page: moving, zooming, pointing, and keeping the view in the address bar.

async function start() {
  const [canvas, legend, info, choice, slider] = ["picture", "legend", "info", "field", "time"]
    .map((id) => document.getElementById(id));
  const panel = document.getElementById("panel");
  const isWide = () => innerWidth > 700;
  panel.open = isWide();
  const data = await unpack(JSON.parse(document.getElementById("data").textContent));
  const { shape } = data, walk = walkerOf(data);
  const fields = data.fields.map((field) => new Field(field, data));
  const arrival = fields.find((field) => field.name === "arrival");
  fields.forEach((field) => choice.add(new Option(field.name)));
  slider.max = arrival ? arrival.numbers.reduce((a, b) => Math.max(a, b)) + 1 : 0;

  // The whole picture goes beside the open panel of a wide screen, and otherwise below its title.
  function whole() {
    const [left, bottom, right, top] = shape.box, isBeside = isWide() && panel.open;
    const aside = isBeside ? 230 : 0;
    const above = isBeside ? 0 : panel.firstElementChild.getBoundingClientRect().bottom + 8;
    const room = [innerWidth - aside, Math.max(innerHeight - above, 1)];
    const sizes = [right - left, top - bottom];
    const scale = 0.94 * Math.min(...room.map((length, k) => length / (sizes[k] + shape.spacing)));
    return { x: (left + right + aside / scale) / 2, y: (bottom + top + above / scale) / 2, scale };
  }

  let place = whole(), isDue = false, timer = 0, knownAddress;
  const view = () => new View(place, canvas.width, canvas.height, shape);
  const drawOverview = overview(document.getElementById("map"), shape, walk, change);

  function draw() {
    isDue = false;
    if (canvas.width !== innerWidth || canvas.height !== innerHeight) {
      canvas.width = innerWidth, canvas.height = innerHeight;
    }
    const field = fields[choice.selectedIndex];
    document.getElementById("clock").hidden = field !== arrival;
    document.getElementById("count").value = (+slider.value).toLocaleString("en");
    field.time = field === arrival ? +slider.value : Infinity;
    render(canvas, legend, data, walk, view(), field);
    drawOverview(view(), field, place.scale > 1.4 * whole().scale);
    document.body.dataset.frames = +(document.body.dataset.frames ?? 0) + 1;
  }

  function writeAddress() {
    const state = { ...place, field: choice.value, ...(arrival && { time: slider.value }) };
    // A new address may have been entered, and not yet been read.
    if (location.protocol !== "about:" && location.hash === knownAddress) {
      history.replaceState(null, "", `#${new URLSearchParams(state)}`);
      knownAddress = location.hash;
    }
  }

  function change(next = {}) {
    place = { ...place, ...next };
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
    clearTimeout(timer);
    timer = setTimeout(writeAddress, 150);
  }

  const allowed = (scale) =>
    Math.min(
      Math.max(scale, Math.min(whole().scale, 1 / shape.spacing) / 20),
      Math.max(1000 / shape.spacing, whole().scale),
    );

  function readAddress() {
    knownAddress = location.hash;
    const state = new URLSearchParams(knownAddress.slice(1));
    const [x, y, scale] = ["x", "y", "scale"].map((name) => parseFloat(state.get(name)));
    choice.selectedIndex = Math.max(
      fields.findIndex((field) => field.name === state.get("field")),
      0,
    );
    slider.value = state.get("time") ?? slider.max;
    change([x, y, scale].every(Number.isFinite) ? { x, y, scale: allowed(scale) } : whole());
  }

  const move = (right, down) =>
    change({ x: place.x + right / place.scale, y: place.y - down / place.scale });

  function zoom(factor, pixelX = canvas.width / 2, pixelY = canvas.height / 2) {
    const [x, y] = view().toPlane(pixelX, pixelY), scale = allowed(place.scale * factor);
    const kept = place.scale / scale;
    change({ x: x + (place.x - x) * kept, y: y + (place.y - y) * kept, scale });
  }

  // Look at the pixels near the pointer, magnified until their vertices stand apart.
  function point(pixelX, pixelY) {
    const [x, y] = view().toPlane(pixelX, pixelY), scale = Math.max(place.scale, 8 / shape.spacing);
    const reach = Math.max(Math.min(0.6 * scale * shape.spacing, 40), 24);
    const near = new View({ x, y, scale }, 2 * reach, 2 * reach, { ...shape, average: undefined });
    let best = { distance: reach };
    const ignore = () => {};
    walk(near, {
      patch: ignore,
      edge: ignore,
      vertex(v, atX, atY, name) {
        const distance = Math.hypot(atX - reach, atY - reach);
        if (distance < best.distance) best = { distance, v, name: name() };
      },
    });
    const values = () => fields.map((field) => `${field.title}: ${field.text(best.v)}`);
    const lines = best.name === undefined
      ? []
      : [best.name, data.stateNames[data.states[best.v]], ...values()];
    info.textContent = lines.filter(Boolean).join("\n");
  }

  const pointers = new Map();
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    point(event.clientX, event.clientY);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointermove = ({ pointerId, clientX: x, clientY: y }) => {
    if (!pointers.has(pointerId)) return point(x, y);
    const [oldX, oldY] = pointers.get(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    move((oldX - x) / pointers.size, (oldY - y) / pointers.size);
    if (other) {
      const gap = (atX, atY) => Math.hypot(atX - other[0], atY - other[1]) || 1;
      zoom(gap(x, y) / gap(oldX, oldY), (x + other[0]) / 2, (y + other[1]) / 2);
    }
  };
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(2 ** (-event.deltaY / (event.deltaMode ? 8 : 250)), event.clientX, event.clientY);
  }, { passive: false });
  canvas.ondblclick = (event) => zoom(event.shiftKey ? 0.5 : 2, event.clientX, event.clientY);
  const keys = {
    ArrowLeft: () => move(-80, 0),
    ArrowRight: () => move(80, 0),
    ArrowUp: () => move(0, -80),
    ArrowDown: () => move(0, 80),
    "+": () => zoom(1.5),
    "=": () => zoom(1.5),
    "-": () => zoom(1 / 1.5),
    0: () => change(whole()),
  };
  document.onkeydown = (event) => {
    if (
      keys[event.key] && !event.ctrlKey && !event.metaKey &&
      ![choice, slider].includes(event.target)
    ) {
      event.preventDefault();
      keys[event.key]();
    }
  };
  choice.onchange = slider.oninput = globalThis.onresize = () => change();
  globalThis.onhashchange = readAddress;
  document.getElementById("whole").onclick = keys[0];
  document.getElementById("save").onclick = () => {
    const copy = Object.assign(document.createElement("canvas"), {
      width: canvas.width,
      height: canvas.height,
    });
    const context = copy.getContext("2d");
    context.drawImage(canvas, 0, 0);
    context.fillStyle = "white";
    context.fillRect(copy.width - 216, 0, 216, legend.height + 16);
    context.drawImage(legend, copy.width - 208, 8);
    Object.assign(document.createElement("a"), { href: copy.toDataURL(), download: "gasketry.png" })
      .click();
  };
  info.textContent = "";
  readAddress();
}

start().catch((error) => {
  document.getElementById("info").textContent = `This page cannot be shown: ${error}`;
});
