// A square of hills, 1,000 metres across, surveyed at uneven points.
import Delaunator from 'delaunator';
import { hash, range } from './vectors.mjs';

const SIDE = 1000;

/** Smooth noise from -1 to 1, with features about 1 apart. */
function noise(x, y, layer) {
  const [i, j] = [Math.floor(x), Math.floor(y)];
  const [u, v] = [x - i, y - j].map((t) => t * t * (3 - 2 * t));
  const along = (row) => (1 - u) * hash(layer, i, row) + u * hash(layer, i + 1, row);
  return 2 * ((1 - v) * along(j) + v * along(j + 1)) - 1;
}

function heightAt(x, y) {
  const ridges = range(4).map((layer) => {
    const [u, v] = [0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x].map((t) => 3 * 2 ** layer * t);
    return (1 - Math.sqrt(noise(u, v, layer) ** 2 + 0.03)) / 2.4 ** layer;
  });
  const massif = Math.exp(-7 * ((x - 0.42) ** 2 + (y - 0.6) ** 2));
  return (35 + 170 * massif) * ridges.reduce((a, b) => a + b);
}

export function terrain() {
  const steps = 64;
  const places = range((steps + 1) ** 2).flatMap((node) => {
    const cell = [node % (steps + 1), Math.floor(node / (steps + 1))];
    const isInside = cell.every((i) => i % steps > 0);
    if (isInside && hash(node, 2) < 0.25 + 0.2 * noise(cell[0] / 12, cell[1] / 12, 9)) return [];
    return [cell.map((i, axis) => (i + (i % steps > 0 ? 0.8 * (hash(node, axis) - 0.5) : 0)) / steps)];
  });
  const { triangles } = Delaunator.from(places);
  const points = places.map(([x, y]) => [SIDE * x, SIDE * y, Number(heightAt(x, y).toFixed(2))]);
  return {
    points,
    faces: range(triangles.length / 3).map((f) => [0, 2, 1].map((k) => triangles[3 * f + k])),
    attributes: { height: { on: 'vertex', size: 1, data: Float64Array.from(points, ([, , z]) => z) } },
  };
}
