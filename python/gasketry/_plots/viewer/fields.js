// Unpacking the page's arrays, and the values and colours of a field.

const TYPES = {
  u1: Uint8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  f8: Float64Array,
};
const UNREACHED = 2; // a vertex's state. From this one up it has no value to count.
const VIRIDIS = [
  "#440154",
  "#46327e",
  "#365c8d",
  "#277f8e",
  "#1fa187",
  "#4ac16d",
  "#a0da39",
  "#fde725",
];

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

const channels = (hex) => [1, 3, 5].map((k) => parseInt(hex.slice(k, k + 2), 16));
const asPixel = ([red, green, blue]) => (255 << 24 | blue << 16 | green << 8 | red) >>> 0;

globalThis.pixelOf = (hex) => asPixel(channels(hex));
globalThis.SHADES = Uint32Array.from({ length: 256 }, (_, k) => {
  const place = k / 255.001 * (VIRIDIS.length - 1), share = place % 1;
  const [from, to] = VIRIDIS.slice(place, place + 2).map(channels);
  return asPixel(from.map((value, c) => Math.round(value + share * (to[c] - value))));
});

globalThis.Field = class {
  constructor(data, states) {
    Object.assign(this, data);
    this.states = states;
    this.numbers = data.values instanceof BigInt64Array
      ? Float64Array.from(data.values, Number)
      : data.values;
    this.pixels = data.colours.map(pixelOf);
  }

  // Running sums at the start of each block make the mean of any range cheap.
  prepare() {
    if (this.sums) return;
    const { numbers, states } = this, block = this.block = numbers.length > 5e6 ? 32 : 1;
    this.sums = new Float64Array(Math.floor(numbers.length / block) + 1);
    this.counts = new Int32Array(this.sums.length);
    for (let b = 1, v = 0, sum = 0, count = 0; b < this.sums.length; b++) {
      for (; v < b * block; v++) {
        if (states[v] < UNREACHED) sum += numbers[v], count++;
      }
      this.sums[b] = sum, this.counts[b] = count;
    }
  }

  // NaN if too little of the range has a value. Directions have no mean, so one stands for all.
  mean(first, end) {
    const { numbers, states, block } = this, middle = (first + end) >> 1;
    if (this.angles) return states[middle] < UNREACHED ? numbers[middle] : NaN;
    const from = Math.floor(first / block), to = Math.floor(end / block);
    let sum = this.sums[to] - this.sums[from], count = this.counts[to] - this.counts[from];
    for (let v = from * block; v < first; v++) {
      if (states[v] < UNREACHED) sum -= numbers[v], count--;
    }
    for (let v = to * block; v < end; v++) {
      if (states[v] < UNREACHED) sum += numbers[v], count++;
    }
    return 5 * count > end - first ? sum / count : NaN;
  }

  at(v) {
    return this.states[v] < UNREACHED ? this.numbers[v] : NaN;
  }

  text(v) {
    return this.names?.[this.values[v]] ?? String(this.values[v]);
  }
};
