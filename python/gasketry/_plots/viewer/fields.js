// Unpacking the page's arrays, and the values and colours of a field.

const TYPES = {
  u1: Uint8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  f8: Float64Array,
};

// A vertex's state. From `unreached` up it has no value to show. `absent` is a hole in a lattice.
globalThis.STATE = { plain: 0, source: 1, unreached: 2, sink: 3, absent: 4 };

async function unpackArray({ type, packed }) {
  const text = atob(packed), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const ranks = new Uint8Array(await new Response(stream).arrayBuffer());
  const width = TYPES[type].BYTES_PER_ELEMENT, count = ranks.length / width;
  if (width === 1) return ranks;
  const whole = new Uint8Array(ranks.length);
  for (let rank = 0; rank < width; rank++) {
    for (let k = 0; k < count; k++) whole[k * width + rank] = ranks[rank * count + k];
  }
  return new TYPES[type](whole.buffer);
}

globalThis.unpack = async function unpack(value) {
  if (value?.packed !== undefined) return await unpackArray(value);
  for (const [key, item] of value instanceof Object ? Object.entries(value) : []) {
    if (item instanceof Object) value[key] = await unpack(item);
  }
  return value;
};

// A colour is a "pixel": its red, green, blue and alpha bytes, seen as one integer.
globalThis.asPixel = (red, green, blue) => (255 << 24 | blue << 16 | green << 8 | red) >>> 0;
globalThis.css = (pixel) => `rgb(${pixel & 255} ${pixel >> 8 & 255} ${pixel >> 16 & 255})`;
globalThis.brief = (value) =>
  Math.abs(value) >= 1e6 ? value.toExponential(2) : String(+value.toPrecision(4));

const pixelOf = (hex) => asPixel(...[1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16)));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Four bytes for each colour, as they look on white.
const opaquePixels = (bytes) =>
  Uint32Array.from({ length: bytes.length / 4 }, (_, k) => {
    const onWhite = (c) => Math.round(255 - (255 - bytes[4 * k + c]) * bytes[4 * k + 3] / 255);
    return asPixel(onWhite(0), onWhite(1), onWhite(2));
  });

// Returns a function for the sum of term(v) over any range of vertices. It keeps running sums: at
// every vertex, or on a large graph at the start of every block of them, to save memory.
function rangeSums(size, term) {
  const block = size > 5e6 ? 32 : 1, sums = new Float64Array(Math.floor(size / block) + 1);
  for (let b = 1, v = 0, sum = 0; b < sums.length; b++) {
    for (; v < b * block; v++) sum += term(v);
    sums[b] = sum;
  }
  function sumBefore(end) {
    const b = Math.floor(end / block);
    let sum = sums[b];
    for (let v = b * block; v < end; v++) sum += term(v);
    return sum;
  }
  return (first, end) => sumBefore(end) - sumBefore(first);
}

// The scale is that of scales.py. It is fixed, so a colour keeps its meaning at every zoom.
globalThis.Field = class {
  constructor(field, data) {
    Object.assign(this, field);
    this.states = data.states;
    this.statePixels = data.stateColours.map(pixelOf);
    this.numbers = field.values instanceof BigInt64Array
      ? Float64Array.from(field.values, Number)
      : field.values;
    this.shades = opaquePixels(field.scale.shades);
    this.palette = opaquePixels(field.scale.palette);
    this.time = Infinity; // values from this one up count as not reached
    this.forget();
  }

  // `used` says which colours have been given out since this call, for the legend.
  forget() {
    const places = new Uint8Array(this.palette.length);
    this.used = { places, states: new Uint8Array(5), shades: false, means: false };
  }

  hasValue(v) {
    return this.states[v] < STATE.unreached && this.numbers[v] < this.time;
  }

  blank(state) {
    this.used.states[state] = 1;
    return this.statePixels[state];
  }

  shade(value) {
    const { low, high, power } = this.scale, count = this.shades.length;
    const share = clamp((value - low) / (high - low), 0, 1);
    this.used.shades = true;
    return this
      .shades[Math.min(Math.floor(count * (power < 1 ? share ** power : share)), count - 1)];
  }

  colourAt(v) {
    if (!this.hasValue(v)) return this.blank(Math.max(this.states[v], STATE.unreached));
    if (!this.palette.length) return this.shade(this.numbers[v]);
    const place = clamp(this.numbers[v] - this.scale.first, 0, this.palette.length - 1);
    this.used.places[place] = 1;
    return this.palette[place];
  }

  // Of a group of `size` vertices, `count` of which have values with this sum.
  colourOfMean(sum, count, size) {
    if (5 * count <= size || sum / count >= this.time) return this.blank(STATE.unreached);
    this.used.means = true;
    return this.shade(sum / count);
  }

  // The colour of the mean value of the vertices from `first` up to `end`.
  meanColour(first, end) {
    const { numbers, states } = this;
    this.sums ??= rangeSums(numbers.length, (v) => states[v] < STATE.unreached ? numbers[v] : 0);
    this.counts ??= rangeSums(numbers.length, (v) => states[v] < STATE.unreached ? 1 : 0);
    if (end === first + 1) return this.colourAt(first);
    return this.colourOfMean(this.sums(first, end), this.counts(first, end), end - first);
  }

  // The mean of their colours, which is how they look from afar.
  blendedColour(first, end) {
    if (this.blend?.time !== this.time) {
      const channel = (shift) =>
        rangeSums(this.numbers.length, (v) => this.colourAt(v) >> shift & 255);
      this.blend = { channels: [0, 8, 16].map(channel), time: this.time, used: this.used };
    }
    this.used = this.blend.used;
    return asPixel(
      ...this.blend.channels.map((sum) => Math.round(sum(first, end) / (end - first))),
    );
  }

  text(v) {
    return this.words?.[this.values[v]] ?? String(this.values[v]);
  }
};
