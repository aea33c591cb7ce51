// From the polygons of a file to the triangles of a mesh.
import earcut from 'earcut';
import { List } from '../../core/arrays.js';
import type { Attribute, Mesh } from '../../mesh/mesh.js';
import { gather } from '../../mesh/weld.js';
import type { Warn } from '../formats.js';

/** A mesh of polygons. Its `corner` and `face` attributes count the corners and polygons as given here. */
export interface Polygons {
  positions: Float64Array;
  /** The vertex numbers of all polygons, one after another. All must be in range. */
  corners: Uint32Array;
  /** The number of corners of each polygon. */
  sizes: Uint32Array;
  attributes?: Record<string, Attribute>;
  regions?: Mesh['regions'];
  creases?: Mesh['creases'];
}

/** Twice the signed area of the triangle of corners 0, `i` and `i + 1`, seen along `axis`. */
function fanArea({ positions, corners }: Polygons, first: number, i: number, axis: number): number {
  const a = 3 * corners[first];
  const b = 3 * corners[first + i];
  const c = 3 * corners[first + i + 1];
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  return (
    (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
    (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u])
  );
}

/** -1 if a fan from the first corner covers the polygon properly, or else the axis along which it looks largest. */
function earAxis(polygons: Polygons, first: number, size: number): number {
  let best = -1;
  let largest = 0;
  for (let axis = 0; axis < 3; axis++) {
    let area = 0;
    for (let i = 1; i < size - 1; i++) area += fanArea(polygons, first, i, axis);
    if (Math.abs(area) <= Math.abs(largest)) continue;
    best = axis;
    largest = area;
  }
  if (best < 0) return -1;
  // A fan triangle of next to no area lies on corners in a straight row.
  for (let i = 1; i < size - 1; i++) if (fanArea(polygons, first, i, best) / largest < 1e-9) return best;
  return -1;
}

/** Earcut leaves out corners that lie in a straight row. This splits triangles at them, so that no crack opens. */
function restoreCorners(triangles: number[][], size: number): void {
  const used = new Set(triangles.flat());
  for (let t = 0; t < triangles.length; t++) {
    for (let k = 0; k < 3; k++) {
      const [from, to, apex] = [0, 1, 2].map((step) => triangles[t][(k + step) % 3]);
      const next = (from + 1) % size;
      if (used.has(next)) continue;
      let end = next;
      while (!used.has(end)) end = (end + 1) % size;
      if (end !== to) continue;
      triangles[t][(k + 1) % 3] = next;
      for (let corner = next; corner !== to; corner = (corner + 1) % size) {
        triangles.push([corner, (corner + 1) % size, apex]);
        used.add(corner);
      }
    }
  }
}

/** The corners (counted from `first`) of the triangles of a concave polygon. */
function clipEars({ positions, corners }: Polygons, first: number, size: number, axis: number): number[] {
  const flat: number[] = [];
  for (const vertex of corners.subarray(first, first + size))
    for (const k of [(axis + 1) % 3, (axis + 2) % 3])
      flat.push(positions[3 * vertex + k] - positions[3 * corners[first] + k]);
  const ears = earcut(flat);
  // Corners in ascending order wind as the polygon does.
  const triangles = Array.from({ length: ears.length / 3 }, (_, t) =>
    ears.slice(3 * t, 3 * t + 3).sort((a, b) => a - b),
  );
  if (triangles.length < size - 2) restoreCorners(triangles, size);
  return triangles.flat();
}

/** For each triangle, its three corners and its polygon. */
function cut(polygons: Polygons, warn: Warn): { corner: Uint32Array; face: Uint32Array } {
  const { sizes } = polygons;
  const expected = sizes.reduce((sum, size) => sum + Math.max(0, size - 2), 0);
  const corner = new List(new Uint32Array(3 * expected));
  const face = new List(new Uint32Array(expected));
  let skipped = 0;
  for (let polygon = 0, first = 0; polygon < sizes.length; first += sizes[polygon++]) {
    const size = sizes[polygon];
    const axis = size > 3 ? earAxis(polygons, first, size) : -1;
    if (size < 3) skipped++;
    if (axis >= 0) for (const i of clipEars(polygons, first, size, axis)) corner.push(first + i);
    if (corner.length === 3 * face.length) {
      for (let i = 1; i < size - 1; i++) {
        corner.push(first);
        corner.push(first + i);
        corner.push(first + i + 1);
      }
    }
    while (3 * face.length < corner.length) face.push(polygon);
  }
  if (skipped > 0) warn(`faces with fewer than three corners were skipped: ${skipped}`);
  return { corner: corner.items.subarray(0, corner.length), face: face.items.subarray(0, face.length) };
}

/** Cuts polygons, concave ones too, into triangles of the same winding. Vertices and the order of faces stay. */
export function triangulate(polygons: Polygons, warn: Warn): Mesh {
  const { positions, corners, sizes, regions, creases } = polygons;
  const attributes = { ...polygons.attributes };
  let indices = corners;
  let triangles = 0;
  while (triangles < sizes.length && sizes[triangles] === 3) triangles++;
  if (triangles < sizes.length) {
    const picks = cut(polygons, warn);
    indices = picks.corner.map((corner) => corners[corner]);
    for (const [name, { on, size, data }] of Object.entries(attributes))
      if (on !== 'vertex') attributes[name] = { ...attributes[name], data: gather(data, size, picks[on]) };
  }
  return {
    positions,
    indices,
    ...(Object.keys(attributes).length > 0 && { attributes }),
    ...(regions && { regions }),
    ...(creases && { creases }),
  };
}
