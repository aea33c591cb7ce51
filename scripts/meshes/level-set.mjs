// Meshes the surface where a field is 0 the way a scan is made: far too finely, and then decimated.
import { clamp, cross, dot, hash, length, minus, mix, plus, range, unit } from './vectors.mjs';

/** The six tetrahedra around a cube's diagonal, all of one handedness. A corner's bits are its x, y and z. */
const TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 3, 2, 7],
  [0, 2, 6, 7],
  [0, 6, 4, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
];
const ORDERS = range(256).map((code) => range(4).map((k) => (code >> (2 * k)) & 3));
const EVEN_ORDERS = ORDERS.filter(([a, b, c, d]) => (b - a) * (c - a) * (d - a) * (c - b) * (d - b) * (d - c) > 0);

/** Marching tetrahedra, whose result is always a manifold. */
function march(field, [low, high], cell) {
  const [nx, ny, nz] = minus(high, low).map((extent) => Math.ceil(extent / cell) + 1);
  const place = (node) => plus(low, [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))], cell);
  const values = new Float64Array(nx * ny * nz).map((_, node) => field(place(node)));
  const [points, faces, numbers] = [[], [], new Map()];
  const crossing = (inner, outer) => {
    const key = inner * values.length + outer;
    const t = clamp(values[inner] / (values[inner] - values[outer]), 0.02, 0.98);
    if (!numbers.has(key)) numbers.set(key, points.push(mix(place(inner), place(outer), t)) - 1);
    return numbers.get(key);
  };
  const cut = (nodes) => {
    const orders = EVEN_ORDERS.map((order) => order.map((k) => nodes[k]));
    const signs = (order) => order.map((node) => (values[node] < 0 ? '-' : '+')).join('');
    const order = orders.find((candidate) => ['-+++', '--++', '+---'].includes(signs(candidate)));
    const [a, b, c, d] = order;
    if (signs(order) === '-+++') return [[crossing(a, b), crossing(a, c), crossing(a, d)]];
    if (signs(order) === '+---') return [[crossing(b, a), crossing(d, a), crossing(c, a)]];
    return [
      [crossing(a, c), crossing(a, d), crossing(b, d)],
      [crossing(a, c), crossing(b, d), crossing(b, c)],
    ];
  };
  const offsets = range(8).map((bits) => (bits & 1) + nx * ((bits >> 1) & 1) + nx * ny * (bits >> 2));
  for (let node = 0; node < values.length; node++) {
    if (offsets.every((offset) => values[node + offset] < 0 === values[node] < 0)) continue;
    for (const corners of TETRAHEDRA) {
      const nodes = corners.map((bits) => node + offsets[bits]);
      if (nodes.filter((corner) => values[corner] < 0).length % 4 > 0) faces.push(...cut(nodes));
    }
  }
  return { points, faces };
}

/** The point of the surface near `start`, and the normal there. */
function project(field, start) {
  let [point, slope] = [start, undefined];
  for (let step = 0; step < 3; step++) {
    const [from, value] = [point, field(point)];
    slope = range(3).map((axis) => (field(from.with(axis, from[axis] + 1e-6)) - value) / 1e-6);
    point = plus(from, slope, -value / dot(slope, slope));
  }
  return { point, normal: unit(slope) };
}

/** Collapses edges, shortest first, until `count` vertices are left. Flat places and some chance ones go coarser. */
function decimate(field, { points, faces }, count) {
  const vertices = points.map((point) => ({ ...project(field, point), point, faces: new Set() }));
  const triangles = faces.map((face) => face.map((v) => vertices[v]));
  for (const triangle of triangles) for (const vertex of triangle) vertex.faces.add(triangle);
  const alive = new Set(vertices);
  const ringOf = (vertex) => new Set([...vertex.faces].flat().filter((other) => other !== vertex));
  const facing = (corners) => {
    const normal = unit(cross(minus(corners[1].point, corners[0].point), minus(corners[2].point, corners[0].point)));
    return Math.min(...corners.map((corner) => dot(normal, corner.normal)));
  };
  const collapse = (a, b) => {
    const ring = ringOf(a);
    if ([...ringOf(b)].filter((other) => ring.has(other)).length !== 2) return false;
    const merged = project(field, mix(a.point, b.point, 0.5));
    const shared = [...a.faces].filter((face) => b.faces.has(face));
    const kept = [...a.faces, ...b.faces].filter((face) => !shared.includes(face));
    const after = kept.map((face) => facing(face.map((corner) => (corner === a || corner === b ? merged : corner))));
    if (!(Math.min(...after) > Math.min(0.85, ...[...kept, ...shared].map(facing)))) return false;
    for (const face of shared) for (const corner of face) corner.faces.delete(face);
    for (const face of b.faces) a.faces.add(Object.assign(face, { [face.indexOf(b)]: a }));
    Object.assign(a, merged);
    return alive.delete(b);
  };
  for (let round = 0; alive.size > count; round++) {
    if (round === 200) throw new Error(`stuck at ${alive.size} vertices`);
    const edges = [...alive].flatMap((a, i) =>
      [...ringOf(a)]
        .filter((b) => b.point[0] > a.point[0])
        .map((b) => {
          const size = length(minus(a.point, b.point)) * (1 + 3 * length(minus(a.normal, b.normal)));
          return { a, b, cost: size * (1 + 1.5 * hash(round, i)) };
        }),
    );
    const touched = new Set();
    for (const { a, b } of edges.sort((p, q) => p.cost - q.cost).slice(0, edges.length / 4)) {
      if (alive.size > count && !touched.has(a) && !touched.has(b) && collapse(a, b)) touched.add(a).add(b);
    }
  }
  const numbers = new Map([...alive].map((vertex, number) => [vertex, number]));
  const remaining = new Set([...alive].flatMap((vertex) => [...vertex.faces]));
  return {
    points: [...alive].map(({ point }) => point),
    faces: [...remaining].map((face) => face.map((corner) => numbers.get(corner))),
  };
}

/** `field` is about the signed distance, negative inside; `box` holds the shape. */
export const levelSet = (field, { box, cell, count }) => decimate(field, march(field, box, cell), count);
