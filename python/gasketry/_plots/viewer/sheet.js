// A lattice: an image whose cells come row by row, as sites.py lays them out.

// The walk of shapes.js, for a view that is zoomed in so far that it needs no patches.
globalThis.sheetShape = function (shape, states) {
  const { rows, columns, corner: [left, top], cell: [width, height] } = shape;
  const [[a, b], [c, d]] = shape.basis, determinant = a * d - b * c;
  const toLattice = (x, y) => [(x * d - y * c) / determinant, (y * a - x * b) / determinant];
  const toPlane = (i, j) => [i * a + j * c, i * b + j * d];

  // The cell that holds the site (i, j), or -1 if there is no such site.
  function cellOf(i, j) {
    const [x, y] = toPlane(i, j);
    const column = Math.floor((x - left) / width + 0.25), row = Math.floor((top - y) / height);
    const isHole = shape.honeycomb && ((i - j) % 3 + 3) % 3 === 2;
    if (isHole || column < 0 || column >= columns || row < 0 || row >= rows) return -1;
    return states[row * columns + column] === STATE.absent ? -1 : row * columns + column;
  }

  function show(view, out, i, j) {
    const v = cellOf(i, j);
    if (v < 0) return;
    const here = view.toPixels(...toPlane(i, j));
    out.vertex(v, ...here, () => `(${[i + 0, j + 0].concat(shape.depth ?? []).join(", ")})`);
    for (const [di, dj] of view.hasEdges && !shape.squares ? shape.steps : []) {
      if (cellOf(i + di, j + dj) >= 0) {
        out.edge(...here, ...view.toPixels(...toPlane(i + di, j + dj)));
      }
    }
  }

  return (view, out) => {
    const corners = [[0, 0], [view.width, 0], [0, view.height], [view.width, view.height]]
      .map((pixel) => toLattice(...view.toPlane(...pixel)));
    const low = (axis) => Math.floor(Math.min(...corners.map((point) => point[axis])));
    const high = (axis) => Math.ceil(Math.max(...corners.map((point) => point[axis])));
    // Counting, since far out in the plane adding 1 to a coordinate may not change it.
    const [i, j] = [low(0), low(1)], [across, up] = [high(0) - i, high(1) - j];
    for (let di = 0; di <= across; di++) {
      for (let dj = 0; dj <= up; dj++) show(view, out, i + di, j + dj);
    }
  };
};

// Each cell in the colour of the mean over its block of side × side sites.
function blockColours({ rows, columns, cell }, field, side) {
  const across = side / cell[0], blockColumns = Math.ceil(columns / across);
  const blockOf = (v) =>
    Math.floor(v / columns / side) * blockColumns + Math.floor(v % columns / across);
  const [sums, counts, sizes] = [0, 1, 2]
    .map(() => new Float64Array(blockColumns * Math.ceil(rows / side)));
  field.states.forEach((state, v) => {
    const block = blockOf(v);
    if (state !== STATE.absent) sizes[block]++;
    if (field.hasValue(v)) sums[block] += field.numbers[v], counts[block]++;
  });
  return (v) => {
    if (field.states[v] === STATE.absent) return field.colourAt(v);
    const block = blockOf(v);
    return field.colourOfMean(sums[block], counts[block], sizes[block]);
  };
}

// Half as wide and half as high, each cell the mean colour of four. The outside is white.
function halved({ pixels, rows, columns }) {
  const half = { rows: Math.ceil(rows / 2), columns: Math.ceil(columns / 2) };
  half.pixels = new Uint32Array(half.rows * half.columns);
  for (let row = 0; row < half.rows; row++) {
    for (let column = 0; column < half.columns; column++) {
      let red = 2, green = 2, blue = 2; // which rounds the quarters
      for (let k = 0; k < 4; k++) {
        const y = 2 * row + (k >> 1), x = 2 * column + (k & 1);
        const pixel = y < rows && x < columns ? pixels[y * columns + x] : 0xffffffff;
        red += pixel & 255, green += pixel >> 8 & 255, blue += pixel >> 16 & 255;
      }
      half.pixels[row * half.columns + column] = asPixel(red >> 2, green >> 2, blue >> 2);
    }
  }
  return half;
}

// The coloured image, halved `level` times. The images of the last field are kept.
let kept = {};
function imageOf(shape, field, blockSide, level) {
  if (kept.field !== field || kept.time !== field.time) {
    const { rows, columns } = shape, pixels = new Uint32Array(rows * columns);
    const colourAt = blockSide ? blockColours(shape, field, blockSide) : (v) => field.colourAt(v);
    for (let v = 0; v < pixels.length; v++) pixels[v] = colourAt(v);
    kept = { field, time: field.time, used: field.used, levels: [{ pixels, rows, columns }] };
  }
  field.used = kept.used;
  while (kept.levels.length <= level) kept.levels.push(halved(kept.levels.at(-1)));
  return kept.levels[level];
}

// Along one axis: for each pixel, the first cell that it shows, and the weights of that cell and
// the next ones. The image starts at the pixel `start`, and has `count` cells of `size` pixels.
function coverage(pixels, start, size, count) {
  return Array.from({ length: pixels }, (_, pixel) => {
    const from = (pixel - start) / size, to = from + 1 / size;
    if (size >= 1) { // a cell is no smaller than a pixel, so no colours are mixed
      const first = Math.floor((from + to) / 2);
      return { first, weights: first >= 0 && first < count ? [1] : [] };
    }
    const first = Math.max(Math.floor(from), 0), end = Math.min(Math.ceil(to), count);
    const weight = (_, k) => size * (Math.min(first + k + 1, to) - Math.max(first + k, from));
    return { first, weights: Array.from({ length: Math.max(end - first, 0) }, weight) };
  });
}

// Each pixel gets the mean colour of the area that it covers. The sums are of ink, 255 less each
// channel, so that what lies outside the image adds nothing and stays white.
globalThis.paintSheet = function (context, shape, view, field, blockSide) {
  const cellsPerPixel = 1 / (view.scale * shape.cell[1]);
  // A halved image is quicker to paint. It keeps at least 2 cells a pixel, or moiré would show.
  const level = Math.max(Math.floor(Math.log2(cellsPerPixel / 2)), 0);
  const { pixels, rows, columns } = imageOf(shape, field, blockSide, level);
  const [left, top] = view.toPixels(...shape.corner);
  const [width, height] = shape.cell.map((length) => length * view.scale * 2 ** level);
  const across = coverage(view.width, left, width, columns);
  const shown = across.filter(({ weights }) => weights.length);
  const firstColumn = shown[0]?.first ?? 0;
  const endColumn = shown.length ? shown.at(-1).first + shown.at(-1).weights.length : 0;

  const image = context.createImageData(view.width, view.height), bytes = image.data.fill(255);
  const ink = new Float32Array(3 * columns); // of each column, in one row of pixels
  coverage(view.height, top, height, rows).forEach((down, y) => {
    if (!down.weights.length) return;
    ink.fill(0, 3 * firstColumn, 3 * endColumn);
    down.weights.forEach((weight, k) => {
      for (let column = firstColumn; column < endColumn; column++) {
        const inverse = ~pixels[(down.first + k) * columns + column];
        ink[3 * column] += weight * (inverse & 255);
        ink[3 * column + 1] += weight * (inverse >> 8 & 255);
        ink[3 * column + 2] += weight * (inverse >> 16 & 255);
      }
    });
    for (let x = 0; x < view.width; x++) {
      const { first, weights } = across[x];
      for (let channel = 0; channel < 3; channel++) {
        let sum = 0;
        for (let k = 0; k < weights.length; k++) sum += weights[k] * ink[3 * (first + k) + channel];
        bytes[4 * (y * view.width + x) + channel] = 255 - sum;
      }
    }
  });
  context.putImageData(image, 0, 0);
};
