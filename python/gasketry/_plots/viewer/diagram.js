// A view that is zoomed in far: discs, edges, and each vertex's number or arrow. Lengths are pixels.

const MOST_PARALLEL = 4; // edges that are drawn one by one; more get a count

const along = (x, y, angle, length) => [x + length * Math.cos(angle), y + length * Math.sin(angle)];
const centreOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

function traceArrowhead(context, x, y, angle, length) {
  context.moveTo(...along(x, y, angle + 0.45, -length));
  context.lineTo(x, y);
  context.lineTo(...along(x, y, angle - 0.45, -length));
}

function setFont(context, size) {
  context.font = `${size}px system-ui, sans-serif`;
  context.textAlign = "center", context.textBaseline = "middle";
}

// The number in each vertex, or an arrow that runs from `tail` to `head` past its centre.
function paintValues(context, items, field, radius, [tail, head]) {
  setFont(context, Math.min(1.3 * radius, 14));
  for (const item of items.filter(({ v }) => v >= 0 && field.hasValue(v))) {
    const [x, y] = centreOf(item), { colour, v } = item;
    const isLight = (colour & 255) + 3 * (colour >> 8 & 255) > 400;
    const ink = isLight ? "black" : "white";
    const degrees = field.angles?.[field.numbers[v]];
    if (degrees !== undefined) {
      const angle = -degrees * Math.PI / 180, tip = along(x, y, angle, head);
      context.strokeStyle = head > radius ? "black" : ink;
      context.beginPath();
      context.moveTo(...along(x, y, angle, tail));
      context.lineTo(...tip);
      traceArrowhead(context, ...tip, angle, Math.min((head - tail) / 3, 12));
      context.stroke();
    } else if (radius >= 7 && !field.angles) {
      const text = field.text(v);
      context.fillStyle = ink;
      context.fillText(text.length > 6 ? brief(field.numbers[v]) : text, x, y, 2 * radius);
    }
  }
}

// For a square lattice, whose colours are there already.
globalThis.labelSites = function (context, view, items, field) {
  context.strokeStyle = "white";
  context.beginPath();
  for (const { x, y, width, height } of items) context.rect(x, y, width, height);
  context.stroke();
  const reach = Math.min(0.35 * view.step, 40);
  paintValues(context, items, field, 0.45 * view.step, [-reach, reach]);
};

// For each pair of ends, how many edges run forwards and how many backwards.
function bundlesOf(edges) {
  const bundles = new Map();
  for (const [x0, y0, x1, y1] of edges) {
    const isBackwards = x0 > x1 || (x0 === x1 && y0 > y1);
    const ends = isBackwards ? [x1, y1, x0, y0] : [x0, y0, x1, y1], key = ends.join();
    if (!bundles.has(key)) bundles.set(key, { ends, counts: [0, 0] });
    bundles.get(key).counts[+isBackwards]++;
  }
  return bundles.values();
}

// From rim to rim, bulging sideways. Returns its middle, its tip and its direction there.
function traceArc(context, [x0, y0, x1, y1], bulge, radius) {
  const sideways = Math.atan2(y1 - y0, x1 - x0) + Math.PI / 2;
  const [x, y] = along((x0 + x1) / 2, (y0 + y1) / 2, sideways, 2 * bulge);
  const angle = Math.atan2(y1 - y, x1 - x), tip = along(x1, y1, angle, -radius);
  context.moveTo(...along(x0, y0, Math.atan2(y - y0, x - x0), radius));
  context.quadraticCurveTo(x, y, ...tip);
  return { middle: along(x, y, sideways, -bulge), tip, angle };
}

// The same for a loop that points in a direction.
function traceLoop(context, [x, y], direction, radius) {
  const at = (turn, length) => along(x, y, direction + turn, length * radius);
  context.moveTo(...at(-0.45, 1));
  context.bezierCurveTo(...at(-0.5, 3), ...at(0.5, 3), ...at(0.45, 1));
  return { middle: at(0, 2.7), tip: at(0.45, 1), angle: direction + 0.5 + Math.PI };
}

// A user's graph may have arrows, parallel edges and loops.
function traceBundles(context, edges, radius, isDirected) {
  const gap = (isDirected ? 1.1 : 0.35) * radius; // between parallel edges; arrows need room
  for (const { ends, counts } of bundlesOf(edges)) {
    const [x0, y0, x1, y1] = ends, isLoop = x0 === x1 && y0 === y1;
    // An undirected edge is listed by each of its ends that is in view.
    const strands = (isDirected ? counts : [Math.max(...counts)]).flatMap((count, isBackwards) =>
      count > MOST_PARALLEL ? [{ isBackwards, count }] : Array(count).fill({ isBackwards })
    );
    strands.forEach(({ isBackwards, count }, k) => {
      const bulge = gap * (k - (strands.length - 1) / 2);
      const { middle, tip, angle } = isLoop
        ? traceLoop(context, ends, (k - 1) * Math.PI / 2, radius)
        : traceArc(
          context,
          isBackwards ? [x1, y1, x0, y0] : ends,
          isBackwards ? -bulge : bulge,
          radius,
        );
      if (isDirected) traceArrowhead(context, ...tip, angle, 0.5 * radius);
      if (count) context.fillText(`×${count}`, ...middle);
    });
  }
}

globalThis.paintDiagram = function (context, shape, view, items, edges, field) {
  const radius = Math.max(Math.min(0.3 * view.step, 22), 2);
  context.fillStyle = "white";
  context.fillRect(0, 0, view.width, view.height);
  context.strokeStyle = "#888", context.fillStyle = "black";
  setFont(context, Math.min(radius, 13));
  context.beginPath();
  if (shape.kind === "points") {
    traceBundles(context, edges, radius, shape.directed);
  } else {
    for (const [x0, y0, x1, y1] of edges) context.moveTo(x0, y0), context.lineTo(x1, y1);
  }
  context.stroke();
  for (const item of items) {
    context.fillStyle = css(item.colour);
    context.beginPath();
    context.arc(...centreOf(item), radius, 0, 2 * Math.PI);
    context.fill();
  }
  paintValues(context, items, field, radius, [radius, 0.65 * view.step]);
};
