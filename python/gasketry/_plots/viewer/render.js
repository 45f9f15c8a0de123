// One frame: gather what is in view, paint it, and explain it.

globalThis.View = class {
  // (x, y) is at the middle of the canvas, and a unit of the plane is `scale` pixels long.
  constructor({ x, y, scale }, width, height, shape) {
    Object.assign(this, { x, y, scale, width, height, step: scale * shape.spacing });
    this.hasEdges = this.step >= (shape.squares ? 16 : 10) || shape.labels?.length < 2000;
    this.average = shape.average ?? -1; // the level of the cells that stay closed
  }
  pixelX(x) {
    return this.width / 2 + (x - this.x) * this.scale;
  }
  pixelY(y) {
    return this.height / 2 - (y - this.y) * this.scale;
  }
  toPixels(x, y) {
    return [this.pixelX(x), this.pixelY(y)];
  }
  toPlane(x, y) {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y - (y - this.height / 2) / this.scale,
    ];
  }
  meets(left, top, right, bottom) {
    return right >= 0 && bottom >= 0 && left <= this.width && top <= this.height;
  }
};

// Each item has its box in pixels, its colour, and its vertex or -1 for a patch of many vertices.
function gather(walk, view, field, blends) {
  const items = [], edges = [], side = Math.max(view.step, 2);
  walk(view, {
    patch(x, y, width, height, first, end) {
      const colour = blends ? field.blendedColour(first, end) : field.meanColour(first, end);
      items.push({ x, y, width, height, colour, v: -1 });
    },
    vertex(v, x, y) {
      const colour = field.colourAt(v);
      items.push({ x: x - side / 2, y: y - side / 2, width: side, height: side, colour, v });
    },
    edge: (...ends) => edges.push(ends),
  });
  return { items, edges };
}

function paintPixels(context, view, items) {
  const image = context.createImageData(view.width, view.height);
  const pixels = new Uint32Array(image.data.buffer).fill(0xffffffff);
  for (const { x, y, width, height, colour, v } of items) {
    const inset = v < 0 ? 0 : 0.1 * width; // a gap between neighbouring vertices
    const left = Math.max(Math.floor(x + inset), 0), top = Math.max(Math.floor(y + inset), 0);
    const right = Math.min(Math.floor(x + width - inset) + 1, view.width);
    const bottom = Math.min(Math.floor(y + height - inset) + 1, view.height);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) pixels[row * view.width + column] = colour;
    }
  }
  context.putImageData(image, 0, 0);
}

// The values alone, with no marks and no legend.
globalThis.paintField = function (context, shape, walk, view, field) {
  const hasBlocks = shape.block && !field.angles; // directions have no mean
  if (shape.kind === "sheet" && (shape.squares || hasBlocks || !view.hasEdges)) {
    paintSheet(context, shape, view, field, hasBlocks ? shape.block : 0);
    if (view.hasEdges && !hasBlocks) {
      labelSites(context, view, gather(walk, view, field, false).items, field);
    }
    return;
  }
  const { items, edges } = gather(walk, view, field, shape.blends || field.angles);
  if (view.hasEdges && view.average < 0) paintDiagram(context, shape, view, items, edges, field);
  else paintPixels(context, view, items);
};

function paintSwatch(context, x, y, colour, size) {
  context.fillStyle = colour, context.strokeStyle = "black";
  context.fillRect(x - size / 2, y - size / 2, size, size);
  context.strokeRect(x - size / 2, y - size / 2, size, size);
}

function paintBar(context, field, top) {
  const { low, high, power } = field.scale, width = context.canvas.width;
  field.shades.forEach((shade, k) => {
    context.fillStyle = css(shade);
    context.fillRect(k * width / field.shades.length, top, 2, 14);
  });
  context.fillStyle = "black";
  for (const [share, align] of [[0, "left"], [0.5, "center"], [1, "right"]]) {
    context.textAlign = align;
    context.fillText(brief(low + (high - low) * share ** (1 / power)), share * width, top + 26);
  }
}

// Beside means it lists all the few values, to show where they are on the bar.
function paintLegend(canvas, data, field) {
  const { used } = field, title = used.means ? `mean of ${field.title}` : field.title;
  const entries = [
    ...field.scale.names.map((name, k) => [name, css(field.palette[k])])
      .filter((_, k) => used.places[k] || used.means),
    ...data.stateNames.map((name, k) => [name, data.stateColours[k]])
      .filter((_, k) => used.states[k]),
  ];
  canvas.width = 200, canvas.height = 24 + 19 * entries.length + (used.shades ? 38 : 0);
  const context = canvas.getContext("2d");
  context.font = "13px system-ui, sans-serif", context.textBaseline = "middle";
  context.fillText(title, 0, 10, 200);
  entries.forEach(([name, colour], k) => {
    paintSwatch(context, 8, 30 + 19 * k, colour, 12);
    context.fillStyle = "black";
    context.fillText(name, 22, 31 + 19 * k);
  });
  if (used.shades) paintBar(context, field, canvas.height - 36);
  canvas.setAttribute("aria-label", [title, ...entries.map(([name]) => name)].join(", "));
}

globalThis.render = function (canvas, legend, data, walk, view, field) {
  const context = canvas.getContext("2d");
  field.forget();
  paintField(context, data.shape, walk, view, field);
  const shift = view.hasEdges ? Math.min(0.3 * view.step, 22) : 0; // off the vertex's number
  for (const [state, ...point] of data.marks) {
    if (state === STATE.sink && view.hasEdges) continue; // its own colour is plain to see
    const [x, y] = view.toPixels(...point);
    paintSwatch(context, x - shift, y - shift, data.stateColours[state], 7);
    field.used.states[state] = 1;
  }
  paintLegend(legend, data, field);
};
