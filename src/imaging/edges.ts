// The main edges of a picture (Canny 1986), and the nearest of them to every cell.
import { blurred, valueAt, type Plane } from './planes.js';

/** The blur before slopes are taken, in cells. */
const BLUR = 1.5;
/** An edge needs a step of this share of full contrast somewhere, and goes on while its step is above `weak`. */
const STEP = { strong: 0.2, weak: 0.08 };
/** Edges of fewer cells than this are texture. */
const LEAST_LENGTH = 16;

/** The edge points of a picture, and the way to them from any cell. */
export interface Edges {
  /** For each point on an edge: x and y in cells, and the unit normal of the edge. */
  points: Float32Array;
  /** For each cell, the number of the nearest of those points, or -1 if there are none. */
  nearest: Int32Array;
}

/** The slopes along x and y, and the height of the sharp step that would give them. */
function slopesOf(plane: Plane): { alongX: Float32Array; alongY: Float32Array; steps: Plane } {
  const { width, height, values } = blurred(plane, BLUR);
  const alongX = values.map((_, at) =>
    at % width > 0 && at % width < width - 1 ? values[at + 1] - values[at - 1] : 0,
  );
  const alongY = values.map((_, at) =>
    at >= width && at < values.length - width ? values[at + width] - values[at - width] : 0,
  );
  const scale = 0.5 * Math.sqrt(2 * Math.PI) * BLUR;
  const steps = alongX.map((x, at) => scale * Math.sqrt(x * x + alongY[at] * alongY[at]));
  return { alongX, alongY, steps: { width, height, values: steps } };
}

/** The cells of those chains of `crests` that are long and have a strong step. Spoils `crests`. */
function mainChains(crests: Uint8Array, { width, values }: Plane, strong: number): number[] {
  const kept: number[] = [];
  for (let first = 0; first < crests.length; first++) {
    if (!crests[first]) continue;
    crests[first] = 0;
    const chain = [first];
    for (const cell of chain) {
      for (let k = 0; k < 9; k++) {
        const next = cell + (k % 3) - 1 + width * (Math.floor(k / 3) - 1);
        if (crests[next]) crests[chain[chain.push(next) - 1]] = 0;
      }
    }
    if (chain.length >= LEAST_LENGTH && chain.some((cell) => values[cell] >= strong))
      for (const cell of chain) kept.push(cell);
  }
  return kept;
}

/** Hands each cell's nearest point on to its neighbours, in a sweep down and a sweep up (Danielsson 1980). */
function spreadNearest({ points, nearest }: Edges, width: number, height: number): void {
  const squareTo = (point: number, x: number, y: number): number =>
    (points[4 * point] - x - 0.5) ** 2 + (points[4 * point + 1] - y - 0.5) ** 2;
  const offer = (x: number, y: number, fromX: number, fromY: number): void => {
    if (fromX < 0 || fromX >= width || fromY < 0 || fromY >= height) return;
    const own = nearest[width * y + x];
    const other = nearest[width * fromY + fromX];
    if (other >= 0 && other !== own && (own < 0 || squareTo(other, x, y) < squareTo(own, x, y)))
      nearest[width * y + x] = other;
  };
  for (const down of [1, -1]) {
    for (let y = down > 0 ? 0 : height - 1; y >= 0 && y < height; y += down) {
      for (let x = 0; x < width; x++) {
        for (let dx = -1; dx <= 1; dx++) offer(x, y, x + dx, y - down);
        offer(x, y, x - 1, y);
      }
      for (let x = width - 1; x >= 0; x--) offer(x, y, x + 1, y);
    }
  }
}

/** The main edges of a plane of brightness. */
export function findEdges(plane: Plane): Edges {
  const { width, height } = plane;
  const { alongX, alongY, steps } = slopesOf(plane);
  const contrast = plane.values.reduce((a, b) => Math.max(a, b)) - plane.values.reduce((a, b) => Math.min(a, b));
  const lengthAt = (cell: number): number => Math.sqrt(alongX[cell] ** 2 + alongY[cell] ** 2);
  /** The step at one cell's distance up (1) or down (-1) the slope. */
  const beside = (cell: number, way: number): number =>
    valueAt(
      steps,
      (cell % width) + 0.5 + (way * alongX[cell]) / lengthAt(cell),
      Math.floor(cell / width) + 0.5 + (way * alongY[cell]) / lengthAt(cell),
    );
  const weak = Math.max(0.01, STEP.weak * contrast);
  const crests = new Uint8Array(width * height).map((_, cell) => {
    const step = steps.values[cell];
    const inside = cell % width > 0 && cell % width < width - 1;
    return inside && step > weak && step > beside(cell, -1) && step >= beside(cell, 1) ? 1 : 0;
  });
  const cells = mainChains(crests, steps, STEP.strong * contrast);
  const edges = { points: new Float32Array(4 * cells.length), nearest: new Int32Array(width * height).fill(-1) };
  cells.forEach((cell, point) => {
    const [before, after] = [beside(cell, -1), beside(cell, 1)];
    const shift = (0.5 * (after - before)) / (2 * steps.values[cell] - before - after);
    const [x, y] = [alongX[cell] / lengthAt(cell), alongY[cell] / lengthAt(cell)];
    edges.points.set([(cell % width) + 0.5 + shift * x, Math.floor(cell / width) + 0.5 + shift * y, x, y], 4 * point);
    edges.nearest[cell] = point;
  });
  spreadNearest(edges, width, height);
  return edges;
}
