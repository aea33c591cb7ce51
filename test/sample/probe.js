// Brute-force measures that share no code with the samplers.
import { Random } from '../../src/core/random.js';

export const rowsOf = ({ positions, dim = 3 }) =>
  Array.from({ length: positions.length / dim }, (_, i) => Array.from(positions.subarray(dim * i, dim * i + dim)));

/** The distance in space, or in a periodic box with the sides `periods`. */
export function distance(p, q, periods) {
  let square = 0;
  for (let axis = 0; axis < p.length; axis++) {
    let delta = Math.abs(p[axis] - q[axis]);
    if (periods) delta = Math.min(delta, periods[axis] - delta);
    square += delta * delta;
  }
  return Math.sqrt(square);
}

export function clearance(place, rows, periods, skip = -1) {
  let least = Infinity;
  for (let j = 0; j < rows.length; j++) if (j !== skip) least = Math.min(least, distance(place, rows[j], periods));
  return least;
}

export const nearestDistances = (rows, periods) => rows.map((row, i) => clearance(row, rows, periods, i));

export const leastDistance = (rows, periods) => Math.min(...nearestDistances(rows, periods));

/** The largest clearance found in a box: random probes, of which the best then climb away from the points. */
export function widestGap(rows, size, periodic, probes = 3000) {
  const random = new Random(99);
  const periods = periodic ? size : undefined;
  const rate = (place) => ({ place, value: clearance(place, rows, periods) });
  const inside = (x, axis) => (periodic ? (x + 4 * size[axis]) % size[axis] : Math.min(size[axis], Math.max(0, x)));
  const starts = Array.from({ length: probes }, () => rate(size.map((side) => side * random.next())));
  const climb = (best) => {
    for (let step = 0.3 * best.value; step > 1e-4 * best.value; step *= 0.96) {
      const next = rate(best.place.map((x, axis) => inside(x + step * (2 * random.next() - 1), axis)));
      if (next.value > best.value) best = next;
    }
    return best.value;
  };
  return Math.max(
    ...starts
      .sort((a, b) => b.value - a.value)
      .slice(0, 40)
      .map(climb),
  );
}

/** The centres of all circles through three points in the plane that hold no point, with their radii. */
export function emptyCircles(rows) {
  const circles = [];
  rows.forEach(([ax, ay], i) => {
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) {
        const [ux, uy, vx, vy] = [rows[j][0] - ax, rows[j][1] - ay, rows[k][0] - ax, rows[k][1] - ay];
        const [uu, vv, cross] = [ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)];
        const centre = [ax + (vy * uu - uy * vv) / cross, ay + (ux * vv - vx * uu) / cross];
        const radius = distance(centre, rows[i]);
        if (rows.every((row) => distance(centre, row) > radius * (1 - 1e-9))) circles.push({ centre, radius });
      }
    }
  });
  return circles;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
