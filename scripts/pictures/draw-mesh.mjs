// Draws a mesh without a browser: flat shading, dark edges, and obtuse triangles in red.
import sharp from 'sharp';

const COLOURS = { plain: [200, 218, 240], obtuse: [240, 110, 95], ink: [25, 35, 60] };
/** Pixels drawn for each one kept, along a side. */
const OVERSAMPLING = 3;
/** In pixels that are kept. */
const [HALF_LINE, DOT_RADIUS] = [0.3, 2];
const LIGHT = [-0.3, -0.5, 0.81];

const minus = (a, b) => a.map((value, k) => value - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const rowsOf = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => Array.from(flat.subarray(3 * i, 3 * i + 3)));
const rangeOf = (points, k) => [Math.min, Math.max].map((end) => end(...points.map((point) => point[k])));

/** A function from a point to its column, row and nearness, such that `mesh` fills the picture. */
function camera(mesh, { from, up }, width, height) {
  const right = unit(cross(up, from));
  const turn = (point) => [right, cross(right, unit(from)), unit(from)].map((axis) => dot(axis, point));
  const turned = rowsOf(mesh.positions).map(turn);
  const [xs, ys] = [rangeOf(turned, 0), rangeOf(turned, 1)];
  const scale = 0.96 * Math.min(width / (xs[1] - xs[0]), height / (ys[1] - ys[0]));
  const centre = [(xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2, 0];
  return (point) => minus(turn(point), centre).map((value, k) => scale * value + [width / 2, height / 2, 0][k]);
}

/** The picture of `mesh`, seen from the direction `view.from`. Given `points`, it shows those instead of edges. */
export async function drawMesh(mesh, view, points) {
  const [width, height] = [OVERSAMPLING * view.width, OVERSAMPLING * view.height];
  const project = camera(mesh, view, width, height);
  const pixels = new Uint8ClampedArray(3 * width * height).fill(255);
  const nearness = new Float64Array(width * height).fill(-Infinity);
  const forPixels = ([left, right], [top, bottom], visit) => {
    for (let y = Math.max(0, Math.ceil(top)); y <= Math.min(bottom, height - 1); y++)
      for (let x = Math.max(0, Math.ceil(left)); x <= Math.min(right, width - 1); x++) visit(x, y, y * width + x);
  };

  const vertices = rowsOf(mesh.positions).map(project);
  for (const face of rowsOf(mesh.indices)) {
    const corners = face.map((v) => vertices[v]);
    const sides = corners.map((_, k) => minus(corners[(k + 2) % 3], corners[(k + 1) % 3]));
    const normal = cross(sides[0], sides[1]);
    const isObtuse = sides.some((side, k) => dot(unit(side), unit(sides[(k + 1) % 3])) > 1e-6);
    const shade = 0.55 + 0.45 * Math.abs(dot(unit(normal), LIGHT));
    const colour = (isObtuse && !points ? COLOURS.obtuse : COLOURS.plain).map((value) => shade * value);
    const heights = sides.map(([x, y]) => Math.abs(normal[2]) / Math.hypot(x, y));
    forPixels(rangeOf(corners, 0), rangeOf(corners, 1), (x, y, pixel) => {
      const weights = sides.map(([dx, dy], k) => {
        const start = corners[(k + 1) % 3];
        return (dx * (y - start[1]) - dy * (x - start[0])) / normal[2];
      });
      const z = weights.reduce((sum, weight, k) => sum + weight * corners[k][2], 0);
      if (!(Math.min(...weights) >= 0 && z > nearness[pixel])) return;
      nearness[pixel] = z;
      const isEdge = !points && weights.some((weight, k) => weight * heights[k] < OVERSAMPLING * HALF_LINE);
      pixels.set(isEdge ? COLOURS.ink : colour, 3 * pixel);
    });
  }

  const r = OVERSAMPLING * DOT_RADIUS;
  for (const [cx, cy, z] of points ? rowsOf(points.positions).map(project) : []) {
    if (z + r < nearness[Math.round(cy) * width + Math.round(cx)]) continue;
    forPixels([cx - r, cx + r], [cy - r, cy + r], (x, y, pixel) => {
      if (Math.hypot(x - cx, y - cy) < r) pixels.set(COLOURS.ink, 3 * pixel);
    });
  }

  const large = sharp(pixels, { raw: { width, height, channels: 3 } });
  const { data, info } = await large.resize(view.width).raw().toBuffer({ resolveWithObject: true });
  return { ...info, data };
}
