// Checks of a remesh that share no code with its certificate.
import { expect } from 'vitest';
import { remesh } from '../../src/index.ts';
import { facesOf, pointsOf } from '../support/shapes.js';

const minus = (a, b) => a.map((value, k) => value - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const gap = (a, b) => Math.hypot(...minus(a, b));

/** Each face as three points. */
export function trianglesOf(mesh) {
  const points = pointsOf(mesh);
  return facesOf(mesh).map((face) => face.map((v) => points[v]));
}

export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
export const areaOf = (mesh) => trianglesOf(mesh).reduce((sum, face) => sum + Math.hypot(...normalOf(face)) / 2, 0);
export const volumeOf = (mesh) => trianglesOf(mesh).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);

/** All angles, in degrees and rising order. */
export function anglesOf(mesh) {
  const angleAt = (a, b, c) => (Math.acos(dot(minus(b, a), minus(c, a)) / gap(a, b) / gap(a, c)) * 180) / Math.PI;
  const angles = trianglesOf(mesh).flatMap(([a, b, c]) => [angleAt(a, b, c), angleAt(b, c, a), angleAt(c, a, b)]);
  return Float64Array.from(angles).sort();
}

/** Each edge as its two vertices and the number of its faces. */
export function edgesOf(mesh) {
  const counts = new Map();
  for (const face of facesOf(mesh)) {
    for (let k = 0; k < 3; k++) {
      const key = [face[k], face[(k + 1) % 3]].sort((a, b) => a - b).join();
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  return [...counts].map(([key, faces]) => [...key.split(',').map(Number), faces]);
}

export const eulerOf = (mesh) => new Set(mesh.indices).size - edgesOf(mesh).length + mesh.indices.length / 3;

/** Remeshes, and checks the count, the angles and Euler's number. */
export function remeshed(input, options, { euler = eulerOf(input), least = 30, most = 90 } = {}) {
  const result = remesh(input, options);
  const angles = anglesOf(result.mesh);
  expect(result.unmet).toEqual([]);
  if (options.count > 0) expect(new Set(pointsOf(result.mesh).map(String)).size).toBe(options.count);
  expect(angles[0]).toBeGreaterThan(least);
  expect(angles.at(-1)).toBeLessThan(most);
  expect(result.quality.angleMin).toBeCloseTo(angles[0], 3);
  expect(eulerOf(result.mesh)).toBe(euler);
  return result;
}
