// The built-in patterns, as pair correlations of the distance in d_max.
import { UNIT_INTENSITY, type Kernel } from './kernel.js';

/** The built-in patterns. */
export const PATTERNS = ['blue', 'green', 'white', 'step', 'regular'] as const;
/** The name of a built-in pattern. */
export type PatternName = (typeof PATTERNS)[number];

/** The side of a square lattice's cell, in d_max. */
export const LATTICE_PITCH = 1 / Math.sqrt(UNIT_INTENSITY);

/** The widest gap that a step can have (Kailkhura et al. 2016, proposition 2). */
const STEP_RADIUS = 1 / Math.sqrt(Math.PI * UNIT_INTENSITY);

// Blue noise is a ring of nearest neighbours and the fading waves of the farther rings. The numbers are fitted so that
// its power spectrum stays near 0 up to a frequency of 0.8 times the root of the density.
const SHELL = { radius: 0.975, spread: 0.085, height: 3.264 };
const WAVE = { crest: 1.87, length: 0.919, height: 0.532, fade: 1.135, onset: [0.954, 1.365] };
/** Green noise is clumps, of this many points and this standard deviation, that are spaced like blue noise. */
const CLUMP = { points: 5, spread: 0.27 };

const bell = (x: number, spread: number): number => Math.exp(-0.5 * (x / spread) ** 2);

/** 0 up to `from`, 1 from `to` on, and a cubic between. */
export function smoothStep(from: number, to: number, x: number): number {
  const t = Math.min(1, Math.max(0, (x - from) / (to - from)));
  return t * t * (3 - 2 * t);
}

function blue(r: number): number {
  const beyond = r - WAVE.crest;
  const wave = WAVE.height * Math.exp(-beyond / WAVE.fade) * Math.cos((2 * Math.PI * beyond) / WAVE.length);
  return SHELL.height * bell(r - SHELL.radius, SHELL.spread) + smoothStep(WAVE.onset[0], WAVE.onset[1], r) * (1 + wave);
}

function green(r: number): number {
  const spread = Math.SQRT2 * CLUMP.spread;
  const within = ((CLUMP.points - 1) * bell(r, spread)) / (2 * Math.PI * spread * spread * UNIT_INTENSITY);
  let between = 0;
  let total = 0;
  for (let x = -3 * spread; x <= 3 * spread; x += spread / 3) {
    for (let y = spread / 6; y <= 3 * spread; y += spread / 3) {
      const weight = bell(Math.hypot(x, y), spread);
      between += weight * blue(Math.hypot(r + x, y) / Math.sqrt(CLUMP.points));
      total += weight;
    }
  }
  return within + between / total;
}

function lattice(kernel: Kernel): Float64Array {
  const reach = Math.ceil(kernel.range / LATTICE_PITCH) + 1;
  const quadrant: number[] = [];
  for (let u = 1; u <= reach; u++) for (let v = 0; v <= reach; v++) quadrant.push(LATTICE_PITCH * Math.hypot(u, v));
  return kernel.curveOf(quadrant, () => 4);
}

/** A built-in pattern's curve, as `kernel` shows it. */
export function patternCurve(name: PatternName, kernel: Kernel): Float64Array {
  if (name === 'regular') return lattice(kernel);
  return kernel.smooth({ blue, green, white: () => 1, step: (r: number) => (r < STEP_RADIUS ? 0 : 1) }[name]);
}

/** The variance of a pattern's count in a wide region, over that of white noise: 0 for an even one. */
export function clumpiness(curve: Float64Array, { radii, range, binWidth }: Kernel): number {
  const ringAt = (r: number): number => 2 * Math.PI * UNIT_INTENSITY * r * binWidth * smoothStep(range, range / 3, r);
  return curve.reduce((sum, value, k) => sum + (value - 1) * ringAt(radii[k]), 1);
}
