// The kinds of geometry; the third, a lattice, is in sheet.js.
// Each walks what is in view, and stops at patches too small to open.
//
// walk(view, out) calls out.patch(x, y, width, height, first, end) for a range of vertices,
// out.vertex(index, x, y, name) and out.edge(x0, y0, x1, y1), all in pixels. `name` is a function
// that is valid during that call only.

function nestedShape(shape) {
  const { cells, interiors, weights } = shape;
  const corners = cells[0].length, top = interiors.length - 1;
  const perLevel = (Type) => weights.map((nodes) => new Type(nodes.length));
  const xs = perLevel(Float64Array), ys = perLevel(Float64Array), word = [];

  function nameOf(view, level, node) {
    if (shape.basis) {
      const [[a, b], [c, d]] = shape.basis, det = a * d - b * c;
      const [x, y] = view.toPlane(xs[level][node], ys[level][node]);
      return [(x * d - y * c) / det, (y * a - x * b) / det].map((k) => Math.round(k) + 0);
    }
    const address = word.slice(0, top - level);
    for (; level > 0; level--) {
      const cell = cells.findIndex((names) => names.includes(node));
      address.push(cell);
      node = cells[cell].indexOf(node);
    }
    return [...address, node];
  }

  function show(view, out, level, node, index) {
    const name = () => `(${nameOf(view, level, node).join(", ")})`;
    out.vertex(index, xs[level][node], ys[level][node], name);
  }

  // `own` is the index of one corner, for a cell that has no interior.
  function visit(view, out, level, first, own) {
    const x = xs[level], y = ys[level], nodes = weights[level];
    let left = x[0], right = left, above = y[0], below = above;
    for (let b = 1; b < corners; b++) {
      left = Math.min(left, x[b]), right = Math.max(right, x[b]);
      above = Math.min(above, y[b]), below = Math.max(below, y[b]);
    }
    const size = Math.max(right - left, below - above), slack = size / 2 + view.step;
    if (!view.meets(left - slack, above - slack, right + slack, below + slack)) return;
    if ((size < 4.5 && (level > 0 || view.step < 2)) || level <= view.average) {
      const range = interiors[level] ? [first, first + interiors[level]] : [own, own + 1];
      return out.patch(left, above, right - left, below - above, ...range);
    }
    const skip = level ? interiors[level - 1] : 0;
    for (let node = corners; node < (level ? nodes.length : corners + interiors[0]); node++) {
      x[node] = y[node] = 0;
      for (let b = 0; b < corners; b++) {
        x[node] += nodes[node][b] * x[b], y[node] += nodes[node][b] * y[b];
      }
      if (view.step >= 2 && view.average < 0) {
        show(view, out, level, node, first + skip + node - corners);
      }
    }
    if (view.hasEdges) {
      for (const [a, b] of level ? shape.edges : shape.base) out.edge(x[a], y[a], x[b], y[b]);
    }
    for (let c = 0; level && c < cells.length; c++) {
      for (let b = 0; b < corners; b++) {
        xs[level - 1][b] = x[cells[c][b]], ys[level - 1][b] = y[cells[c][b]];
      }
      word[top - level] = c;
      const start = first + c * skip + (c ? nodes.length - corners : 0);
      visit(view, out, level - 1, start, first + skip + Math.max(...cells[c], corners) - corners);
    }
  }

  return (view, out) =>
    shape.roots.forEach((root, side) => {
      const first = side * (interiors[top] + corners);
      root.forEach((point, b) => {
        [xs[top][b], ys[top][b]] = view.toPixels(...point);
        if (view.step >= 2) show(view, out, top, b, b ? first + interiors[top] + b : first);
      });
      visit(view, out, top, first + 1, first);
    });
}

function runningSums(steps) {
  const sums = new Int32Array(steps.length);
  steps.reduce((total, step, k) => sums[k] = total + step, 0);
  return sums;
}

// The vertices come in an order whose runs are compact, so boxes around runs form a tree.
function pointShape(shape) {
  const size = shape.degrees.length, ends = runningSums(shape.degrees), RUN = 4;
  const coordinates = shape.coordinates?.map(runningSums);
  const points = shape.points ??
    new Float64Array(2 * size).map((_, k) =>
      coordinates[0][k >> 1] * shape.basis[0][k & 1] +
      coordinates[1][k >> 1] * shape.basis[1][k & 1]
    );
  const boxes = [];
  for (let count = size, from = points, stride = 2; count > 1 || !boxes.length; stride = 4) {
    const level = new Float64Array(4 * Math.ceil(count / RUN));
    for (let k = 0; k < count; k++) {
      for (let side = 0, at = 4 * Math.floor(k / RUN); side < 4; side++, at++) {
        const value = from[stride * k + side % stride];
        level[at] = k % RUN ? (side < 2 ? Math.min : Math.max)(level[at], value) : value;
      }
    }
    boxes.push(from = level);
    count = level.length / 4;
  }

  let current = 0;
  const name = () =>
    shape.labels?.[current] ?? `(${coordinates.map((c) => c[current]).join(", ")})`;

  function show(view, out, v) {
    const x = view.pixelX(points[2 * v]), y = view.pixelY(points[2 * v + 1]);
    out.vertex(current = v, x, y, name);
    for (let e = ends[v] - shape.degrees[v]; view.hasEdges && e < ends[v]; e++) {
      const w = v + shape.steps[e];
      out.edge(x, y, view.pixelX(points[2 * w]), view.pixelY(points[2 * w + 1]));
    }
  }

  function visit(view, out, level, k, span) {
    const box = boxes[level], half = view.step / 2;
    const left = view.pixelX(box[4 * k]) - half, right = view.pixelX(box[4 * k + 2]) + half;
    const above = view.pixelY(box[4 * k + 3]) - half, below = view.pixelY(box[4 * k + 1]) + half;
    if (!view.meets(left - half, above - half, right + half, below + half)) return;
    const first = k * span, end = Math.min(first + span, size);
    const isFine = view.step < 1.2 && size > 5000;
    if (isFine && end - first > 1 && Math.max(right - left, below - above) < (level ? 5 : 12)) {
      return out.patch(left, above, right - left, below - above, first, end);
    }
    for (let next = RUN * k; next < RUN * (k + 1) && next * span < size * RUN; next++) {
      if (level) visit(view, out, level - 1, next, span / RUN);
      else if (!isFine) show(view, out, next);
      else {out.patch(
          view.pixelX(points[2 * next]),
          view.pixelY(points[2 * next + 1]),
          1,
          1,
          next,
          next + 1,
        );}
    }
  }

  return (view, out) => visit(view, out, boxes.length - 1, 0, RUN ** boxes.length);
}

globalThis.walkerOf = ({ shape, states }) =>
  ({ nested: nestedShape, points: pointShape, sheet: sheetShape })[shape.kind](shape, states);
