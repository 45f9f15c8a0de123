// The small map of the whole picture, with a frame around the part that is in view.

const MAP_SIDE = 140; // pixels

// Returns the function that draws it. Pressing on the map calls `goTo` with that point.
globalThis.overview = function (canvas, shape, walk, goTo) {
  const [left, bottom, right, top] = shape.box;
  const sizes = [right - left + shape.spacing, top - bottom + shape.spacing];
  const scale = (MAP_SIDE - 8) / Math.max(...sizes);
  [canvas.width, canvas.height] = sizes.map((size) => Math.ceil(size * scale) + 8);
  const middle = { x: (left + right) / 2, y: (bottom + top) / 2, scale };
  const whole = new View(middle, canvas.width, canvas.height, shape);
  const context = canvas.getContext("2d");
  let kept = {};

  canvas.onpointerdown = canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    const [x, y] = whole.toPlane(event.offsetX, event.offsetY);
    goTo({ x, y });
  };

  return (view, field, isWanted) => {
    canvas.hidden = !isWanted;
    if (!isWanted) return;
    if (kept.field !== field || kept.time !== field.time) {
      paintField(context, shape, walk, whole, field);
      const image = context.getImageData(0, 0, canvas.width, canvas.height);
      kept = { field, time: field.time, image };
    }
    context.putImageData(kept.image, 0, 0);
    const [x, y] = whole.toPixels(view.x, view.y);
    const [width, height] = [view.width, view.height]
      .map((pixels) => Math.max(pixels * scale / view.scale, 6));
    context.save();
    for (const [colour, lineWidth] of [["white", 4], ["#0072b2", 2]]) {
      Object.assign(context, { strokeStyle: colour, lineWidth });
      context.strokeRect(x - width / 2, y - height / 2, width, height);
    }
    context.restore();
  };
};
