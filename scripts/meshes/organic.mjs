// Smooth shapes, as blends of signed distances.
import { levelSet } from './level-set.mjs';
import { clamp, dot, length, minus, mix, range } from './vectors.mjs';

/** The union of solids, with fillets about `width` wide. */
const blend = (width, ...distances) =>
  distances.reduce((a, b) => Math.min(a, b) - (width / 6) * Math.max(0, 1 - Math.abs(a - b) / width) ** 3);

const ring = ([x, y, z], radius, tube) => length([length([x, y, 0]) - radius, z, 0]) - tube;

/** A limb from `start` to `end` that tapers between two radii. */
function limb(p, start, end, startRadius, endRadius) {
  const axis = minus(end, start);
  const t = clamp(dot(minus(p, start), axis) / dot(axis, axis));
  return length(minus(p, mix(start, end, t))) - startRadius - t * (endRadius - startRadius);
}

function ellipsoid(p, center, [a, b, c]) {
  const [x, y, z] = minus(p, center);
  const scaled = length([x / a, y / b, z / c]);
  return (scaled * (scaled - 1)) / length([x / a ** 2, y / b ** 2, z / c ** 2]);
}

export function doubleTorus() {
  const field = ([x, y, z]) => {
    const twist = 0.3 * x;
    const [u, v] = [y * Math.cos(twist) + z * Math.sin(twist), z * Math.cos(twist) - y * Math.sin(twist)];
    return blend(0.35, ring([x - 0.78, u, v], 0.72, 0.27), ring([x + 0.78, u, v], 0.72, 0.27));
  };
  return levelSet(field, {
    box: [
      [-2.1, -1.3, -1],
      [2.1, 1.3, 1],
    ],
    cell: 0.07,
    count: 2000,
  });
}

export function genus3() {
  const lobe = ([x, y, z], angle) => {
    const [u, v] = [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)];
    return ring([u - 0.78, 0.87 * v + 0.5 * z, 0.87 * z - 0.5 * v], 0.6, 0.21);
  };
  const field = (p) =>
    blend(0.4, length(p) - 0.36, ...range(3).map((k) => lobe(p, Math.PI / 2 + (2 * Math.PI * k) / 3)));
  return levelSet(field, {
    box: [
      [-1.9, -1.6, -0.9],
      [1.9, 1.9, 0.9],
    ],
    cell: 0.06,
    count: 3000,
  });
}

/** The parts of a fennec that stands on y = 0 and looks along z. */
function creatureParts([side, y, z]) {
  const p = [Math.sqrt(side * side + 1e-5), y, z];
  const leg = (hip, knee, foot, thigh) =>
    blend(
      0.05,
      limb(p, hip, knee, thigh, 0.05),
      limb(p, knee, foot, 0.045, 0.04),
      ellipsoid(p, [foot[0], 0.045, foot[2] + 0.04], [0.06, 0.045, 0.09]),
    );
  const [across, along] = [0.84 * (p[0] - 0.3) - 0.54 * (y - 1.5), 0.54 * (p[0] - 0.3) + 0.84 * (y - 1.5)];
  const leaf = limb([across, along, 0], [0, -0.1, 0], [0, 0.29, 0], 0.125, 0.02);
  const cupped = z - 0.5 - 2.2 * across * across;
  return {
    trunk: blend(
      0.15,
      limb(p, [0, 0.68, -0.36], [0, 0.7, 0.26], 0.21, 0.24),
      limb(p, [0, 0.78, 0.34], [0, 1.08, 0.52], 0.17, 0.13),
    ),
    head: blend(
      0.12,
      ellipsoid(p, [0, 1.17, 0.58], [0.25, 0.2, 0.21]),
      limb(p, [0, 1.13, 0.68], [0, 1.08, 0.93], 0.11, 0.04),
    ),
    ear: length([Math.max(0, leaf), cupped, 0]) - 0.03,
    legs: Math.min(
      leg([0.13, 0.6, 0.28], [0.14, 0.32, 0.28], [0.14, 0.07, 0.32], 0.095),
      leg([0.14, 0.6, -0.36], [0.17, 0.28, -0.5], [0.17, 0.07, -0.45], 0.14),
    ),
    tail: blend(
      0.12,
      limb(p, [0, 0.74, -0.52], [0, 0.9, -0.9], 0.05, 0.14),
      limb(p, [0, 0.92, -0.92], [0, 1.3, -1.12], 0.14, 0.03),
    ),
    eyeAndNose: Math.min(length(minus(p, [0.115, 1.22, 0.735])) - 0.04, length(minus(p, [0, 1.09, 0.955])) - 0.035),
  };
}

function creatureColor(point) {
  const [, y, z] = point;
  const { trunk, head, ear, tail, eyeAndNose } = creatureParts(point);
  const on = (part) => clamp(1.3 - part / 0.03);
  const cream = Math.max(
    on(trunk) * clamp((0.62 + 1.2 * Math.max(0, z - 0.25) - y) / 0.1),
    on(head) * clamp((1.14 - y) / 0.06),
    on(tail) * clamp((y - 1.05) / 0.1),
  );
  const dark = Math.max(clamp(1.5 - eyeAndNose / 0.008), clamp((0.24 - y) / 0.14), on(ear) * clamp((y - 1.6) / 0.15));
  return mix(mix([0.89, 0.55, 0.24], [0.98, 0.94, 0.86], cream), [0.2, 0.13, 0.11], dark);
}

export function creature() {
  const field = (p) => {
    const { trunk, head, ear, legs, tail, eyeAndNose } = creatureParts(p);
    return blend(0.03, blend(0.1, trunk, head, legs, tail, ear), eyeAndNose);
  };
  const mesh = levelSet(field, {
    box: [
      [-0.7, -0.1, -1.3],
      [0.7, 1.95, 1.1],
    ],
    cell: 0.021,
    count: 5000,
  });
  const data = Float64Array.from(mesh.points.flatMap(creatureColor));
  return { ...mesh, attributes: { color: { on: 'vertex', size: 3, data } } };
}
