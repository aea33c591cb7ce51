// Test meshes with known answers. Each is `{ positions: Float64Array, indices: Uint32Array }`, welded, and wound
// counter-clockwise as seen from outside (from +z, if flat).
import bunnyModel from 'bunny';
import { Random } from '../../src/core/random.js';

const TURN = 2 * Math.PI;
const range = (count) => Array.from({ length: count }, (_, i) => i);

/** A mesh from lists of `[x, y, z]` and `[a, b, c]`. */
export const meshOf = (points, faces) => ({
  positions: Float64Array.from(points.flat()),
  indices: Uint32Array.from(faces.flat()),
});

export const pointsOf = ({ positions }) =>
  range(positions.length / 3).map((v) => [positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]]);

export const facesOf = ({ indices }) => pointsOf({ positions: indices });

/** Collects triangles by their corners' positions. Corners that agree to nine decimals become one vertex. */
function welded(triangles) {
  const numbers = new Map();
  const points = [];
  const numberOf = (point) => {
    const key = point.map((x) => Math.round(x * 1e9) + 0).join();
    if (!numbers.has(key)) numbers.set(key, points.push(point) - 1);
    return numbers.get(key);
  };
  const faces = triangles.map((corners) => corners.map(numberOf)).filter((face) => new Set(face).size === 3);
  return meshOf(points, faces);
}

/** Two triangles for each cell of a grid over the unit square, placed by `place(u, v)`. */
function sheet(columns, rows, place, keep = () => true) {
  return range(columns * rows).flatMap((cell) => {
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    if (!keep((i + 0.5) / columns, (j + 0.5) / rows)) return [];
    const corner = (di, dj) => place((i + di) / columns, (j + dj) / rows);
    return [
      [corner(0, 0), corner(1, 0), corner(1, 1)],
      [corner(0, 0), corner(1, 1), corner(0, 1)],
    ];
  });
}

/** Each vertex moved to `move([x, y, z], vertex)`. */
export const mapPoints = (mesh, move) => ({ ...mesh, positions: Float64Array.from(pointsOf(mesh).flatMap(move)) });

/** Scaled (by a number, or one per axis), then turned by `rotate` radians about x, y and z, then moved. */
export function transform(mesh, { scale = 1, rotate = [0, 0, 0], translate = [0, 0, 0] } = {}) {
  return mapPoints(mesh, (point) => {
    const p = point.map((x, axis) => x * (scale[axis] ?? scale));
    rotate.forEach((angle, axis) => {
      const [i, j, cos, sin] = [(axis + 1) % 3, (axis + 2) % 3, Math.cos(angle), Math.sin(angle)];
      [p[i], p[j]] = [cos * p[i] - sin * p[j], sin * p[i] + cos * p[j]];
    });
    return p.map((x, axis) => x + translate[axis]);
  });
}

/** Each coordinate moved at random by up to `amount` (a number, or one per axis). */
export function jitter(mesh, amount, seed = 1) {
  const random = new Random(seed);
  return mapPoints(mesh, (p) => p.map((x, axis) => x + (2 * random.next() - 1) * (amount[axis] ?? amount)));
}

/** The meshes as one, with nothing welded. */
export function merge(...meshes) {
  const start = (count) => meshes.slice(0, count).reduce((sum, mesh) => sum + mesh.positions.length / 3, 0);
  const faces = meshes.map((mesh, i) => Array.from(mesh.indices, (v) => v + start(i)));
  return meshOf(meshes.flatMap(pointsOf), faces);
}

/** Every face with three vertices of its own, as in an STL file. */
export function soup(mesh) {
  const points = pointsOf(mesh);
  const corners = Array.from(mesh.indices, (v) => points[v]);
  return meshOf(corners, range(corners.length));
}

/** The mesh as the text of an OBJ file. */
export function objText(mesh) {
  const vertices = pointsOf(mesh).map((p) => `v ${p.join(' ')}\n`);
  return [...vertices, ...facesOf(mesh).map((face) => `f ${face.map((v) => v + 1).join(' ')}\n`)].join('');
}

/** A box about the origin, each side a grid of `cells` by `cells`. */
export function box({ size = [1, 1, 1], cells = 1 } = {}) {
  const sides = range(6).flatMap((side) => {
    const [axis, sign] = [side % 3, side < 3 ? 1 : -1];
    return sheet(cells, cells, (u, v) =>
      range(3).map((k) => [sign / 2, sign * (u - 0.5), v - 0.5][(k - axis + 3) % 3]),
    );
  });
  return transform(welded(sides), { scale: size });
}

/** A closed plate of 1 by 1 by `thickness`. */
export const slab = ({ thickness = 0.02, cells = 8 } = {}) => box({ size: [1, 1, thickness], cells });

/** A subdivided icosahedron about the origin, with 20 * 4^level faces. */
export function sphere({ radius = 1, level = 3 } = {}) {
  const unit = (p) => p.map((x) => x / Math.hypot(...p));
  const between = (p, q) => unit(p.map((x, axis) => x + q[axis]));
  const ring = (k) => unit([2 * Math.cos((k * TURN) / 10), 2 * Math.sin((k * TURN) / 10), k % 2 ? -1 : 1]);
  let triangles = range(5).flatMap((i) => {
    const [a, b, c, d] = range(4).map((k) => ring((2 * i + k) % 10));
    return [
      [[0, 0, 1], a, c],
      [a, b, c],
      [b, d, c],
      [[0, 0, -1], d, b],
    ];
  });
  for (let step = 0; step < level; step++) {
    triangles = triangles.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
      return [
        [a, ab, ca],
        [ab, b, bc],
        [ca, bc, c],
        [ab, bc, ca],
      ];
    });
  }
  return transform(welded(triangles), { scale: radius });
}

/** A torus about the z axis: a tube of radius `tube` around a circle of radius `radius`. */
export function torus({ radius = 1, tube = 0.4, around = 48, across = 20 } = {}) {
  const place = (u, v) => {
    const reach = radius + tube * Math.cos(TURN * v);
    return [reach * Math.cos(TURN * u), reach * Math.sin(TURN * u), tube * Math.sin(TURN * v)];
  };
  return welded(sheet(around, across, place));
}

/** A flat grid from (0, 0) to (width, height). */
export const patch = ({ width = 1, height = 1, columns = 10, rows = columns } = {}) =>
  welded(sheet(columns, rows, (u, v) => [width * u, height * v, 0]));

/** A flat disk about the origin, which is vertex 0. */
export function disk({ radius = 1, rings = 8, around = 48 } = {}) {
  return welded(sheet(rings, around, (u, v) => [radius * u * Math.cos(TURN * v), radius * u * Math.sin(TURN * v), 0]));
}

/** A tube about the z axis from z = 0 to `height`, open at both ends. */
export function cylinder({ radius = 0.5, height = 2, around = 32, rows = 16 } = {}) {
  return welded(sheet(around, rows, (u, v) => [radius * Math.cos(TURN * u), radius * Math.sin(TURN * u), height * v]));
}

/** The flat square from (0, 0) to (2, 2) without its quarter beyond (1, 1), with `cells` cells to a unit. */
export function lShape({ cells = 4 } = {}) {
  const inside = (u, v) => u < 0.5 || v < 0.5;
  return welded(sheet(2 * cells, 2 * cells, (u, v) => [2 * u, 2 * v, 0], inside));
}

/** A Moebius strip around the unit circle. */
export function moebius({ width = 0.6, around = 48, across = 4 } = {}) {
  const place = (u, v) => {
    const offset = width * (v - 0.5);
    const reach = 1 + offset * Math.cos(Math.PI * u);
    return [reach * Math.cos(TURN * u), reach * Math.sin(TURN * u), offset * Math.sin(Math.PI * u)];
  };
  return welded(sheet(around, across, place));
}

/** The closed bunny of the npm package `bunny` (public domain): 1,839 vertices. */
export const bunny = () => meshOf(bunnyModel.positions, bunnyModel.cells);

/** The positions of points given by their faces and their barycentric coordinates in them. */
export function pointsOnFaces({ positions, indices }, faces, barycentrics) {
  return new Float64Array(3 * faces.length).map((_, at) => {
    const [i, axis] = [Math.floor(at / 3), at % 3];
    return [0, 1, 2].reduce(
      (sum, k) => sum + barycentrics[3 * i + k] * positions[3 * indices[3 * faces[i] + k] + axis],
      0,
    );
  });
}
