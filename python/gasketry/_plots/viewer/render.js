// One frame: gather what is in view, fit the scale to it, paint it, and explain it.

globalThis.View = class {
  // (x, y) is at the middle of the canvas, and a unit of the plane is `scale` pixels long.
  constructor({ x, y, scale }, width, height, shape) {
    Object.assign(this, { x, y, scale, width, height, step: scale * shape.spacing });
    this.hasEdges = this.step >= (shape.squares ? 30 : 10) || shape.labels?.length < 2000;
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

const css = (pixel) => `rgb(${pixel & 255} ${pixel >> 8 & 255} ${pixel >> 16 & 255})`;
const brief = (value) =>
  Math.abs(value) >= 1e6 ? value.toExponential(2) : String(+value.toPrecision(4));

// Each item is six numbers: its box, its value, and its vertex or -1 for a patch.
function gather(walk, view, field, time) {
  const items = [], edges = [], side = Math.max(view.step, 2);
  const timely = (value) => value >= time ? NaN : value;
  walk(view, {
    patch: (x, y, width, height, first, end) =>
      items.push(x, y, width, height, timely(field.mean(first, end)), -1),
    vertex: (v, x, y) => items.push(x - side / 2, y - side / 2, side, side, timely(field.at(v)), v),
    edge: (...ends) => edges.push(ends),
  });
  return { items, edges };
}

// The range of the values that have no colours of their own. A few outlying means go past it.
function fitScale(items, field) {
  const values = [], stride = 6 * Math.ceil(items.length / 60000);
  for (let k = 0; k < items.length && !field.angles; k += stride) {
    if (!isNaN(items[k + 4]) && (!field.names || items[k + 5] < 0)) values.push(items[k + 4]);
  }
  const sorted = Float64Array.from(values).sort(), cut = field.names ? sorted.length >> 8 : 0;
  return values.length ? { low: sorted[cut], high: sorted[sorted.length - 1 - cut] } : null;
}

function paintPixels(context, view, items, colourOf, shrink) {
  const image = context.createImageData(view.width, view.height);
  const pixels = new Uint32Array(image.data.buffer).fill(0xffffffff);
  for (let k = 0; k < items.length; k += 6) {
    const inset = items[k + 5] < 0 ? 0 : shrink * items[k + 2], colour = colourOf(k);
    const left = Math.max(Math.floor(items[k] + inset), 0),
      top = Math.max(Math.floor(items[k + 1] + inset), 0);
    const right = Math.min(Math.floor(items[k] + items[k + 2] - inset) + 1, view.width);
    const bottom = Math.min(Math.floor(items[k + 1] + items[k + 3] - inset) + 1, view.height);
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) pixels[y * view.width + x] = colour;
    }
  }
  context.putImageData(image, 0, 0);
}

function paintArrow(context, x, y, angle, length) {
  const tipX = x + length * Math.cos(angle),
    tipY = y + length * Math.sin(angle),
    barb = Math.min(length / 3, 12);
  for (const [turn, size] of [[0, length], [0.45, barb], [-0.45, barb]]) {
    context.moveTo(tipX, tipY);
    context.lineTo(tipX - size * Math.cos(angle + turn), tipY - size * Math.sin(angle + turn));
  }
}

function paintDots(context, view, { items, edges }, colourOf, field, directed) {
  const radius = Math.max(Math.min(0.3 * view.step, 22), 2);
  context.fillStyle = "white";
  context.fillRect(0, 0, view.width, view.height);
  context.strokeStyle = "#999";
  context.beginPath();
  for (const [x0, y0, x1, y1] of edges) {
    context.moveTo(x0, y0), context.lineTo(x1, y1);
    if (directed) {
      paintArrow(
        context,
        x0,
        y0,
        Math.atan2(y1 - y0, x1 - x0),
        Math.hypot(x1 - x0, y1 - y0) - radius,
      );
    }
  }
  context.stroke();
  context.font = `${Math.min(1.1 * radius, 14)}px system-ui, sans-serif`;
  context.textAlign = "center", context.textBaseline = "middle", context.strokeStyle = "black";
  for (let k = 0; k < items.length; k += 6) {
    const x = items[k] + items[k + 2] / 2,
      y = items[k + 1] + items[k + 3] / 2,
      colour = colourOf(k);
    context.fillStyle = css(colour);
    context.beginPath(), context.arc(x, y, radius, 0, 2 * Math.PI), context.fill();
    if (isNaN(items[k + 4]) || items[k + 5] < 0) continue;
    if (field.angles?.[items[k + 4]] !== undefined) {
      context.beginPath();
      paintArrow(context, x, y, -field.angles[items[k + 4]] * Math.PI / 180, 0.6 * view.step);
      context.stroke();
    } else if (radius >= 8 && !field.angles) {
      context.fillStyle = (colour & 255) + 2 * (colour >> 8 & 255) > 380 ? "black" : "white";
      const text = field.text(items[k + 5]);
      context.fillText(text.length > 6 ? brief(items[k + 4]) : text, x, y, 2 * radius);
    }
  }
}

function paintSwatch(context, x, y, colour, size) {
  context.fillStyle = colour, context.strokeStyle = "black";
  context.fillRect(x - size / 2, y - size / 2, size, size);
  context.strokeRect(x - size / 2, y - size / 2, size, size);
}

function paintLegend(canvas, title, entries, scale) {
  canvas.width = 200, canvas.height = 24 + 19 * entries.length + (scale ? 38 : 0);
  const context = canvas.getContext("2d");
  context.font = "13px system-ui, sans-serif", context.textBaseline = "middle";
  context.fillText(title, 0, 10, 200);
  entries.forEach(([name, colour], k) => {
    paintSwatch(context, 8, 30 + 19 * k, colour, 12);
    context.fillStyle = "black";
    context.fillText(name, 22, 31 + 19 * k);
  });
  if (scale) {
    context.fillText(brief(scale.low), 0, canvas.height - 10);
    context.textAlign = "right";
    context.fillText(brief(scale.high), 200, canvas.height - 10);
    SHADES.forEach((shade, k) => {
      context.fillStyle = css(shade);
      context.fillRect(k * 200 / 256, canvas.height - 36, 2, 14);
    });
  }
  canvas.setAttribute("aria-label", [title, ...entries.map(([name]) => name)].join(", "));
}

globalThis.render = function (canvas, legend, data, walk, view, field, time) {
  field.prepare();
  const seen = gather(walk, view, field, time), { items } = seen, scale = fitScale(items, field);
  const statePixels = data.stateColours.map((colour) => pixelOf(colour));
  const shown = new Uint8Array(16), states = new Uint8Array(4);
  let hasMeans = false;
  function colourOf(k) {
    const value = items[k + 4], v = items[k + 5];
    if (isNaN(value)) {
      const state = v >= 0 && data.states[v] === 3 ? 3 : 2;
      return states[state] = 1, statePixels[state];
    }
    if (field.angles || (field.names && v >= 0)) return shown[value] = 1, field.pixels[value];
    hasMeans ||= v < 0;
    const share = scale?.high > scale?.low ? (value - scale.low) / (scale.high - scale.low) : 0.5;
    return SHADES[Math.round(255 * Math.min(Math.max(share, 0), 1))];
  }
  const context = canvas.getContext("2d");
  if (view.hasEdges && view.average < 0) {
    paintDots(context, view, seen, colourOf, field, data.shape.directed);
  } else {
    paintPixels(context, view, items, colourOf, data.shape.squares ? 0 : 0.1);
  }
  for (const [state, ...point] of data.marks) {
    const [x, y] = view.toPixels(...point),
      shift = view.hasEdges ? Math.min(0.3 * view.step, 22) : 0;
    paintSwatch(context, x - shift, y - shift, data.stateColours[state], 7);
    states[state] = 1;
  }
  const entries = [
    ...(field.names ?? []).map((name, k) => [name, field.colours[k]]).filter((_, k) => shown[k]),
    ...data.stateNames.map((name, k) => [name, data.stateColours[k]]).filter((_, k) => states[k]),
  ];
  paintLegend(legend, hasMeans ? `mean of ${field.title}` : field.title, entries, scale);
};
