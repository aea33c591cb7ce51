// From a pair correlation function to its power spectrum, in any dimension (Kailkhura et al. 2016).
import { DataError } from '../../core/errors.js';
import { resolveOptions, type OptionTable } from '../../core/options.js';
import { ballVolume } from '../../domain/domain.js';
import { radialWave } from './radial-wave.js';

/** 0 below `radius`, `peakHeight` for a further `peakWidth`, and 1 beyond. Without a peak it is the step. */
export interface StepPcf {
  /** No two points are nearer than this. */
  radius: number;
  /** The value just beyond `radius`. */
  peakHeight?: number;
  /** How far beyond `radius` that value holds. */
  peakWidth?: number;
}

/** Values at rising distances. Each holds up to halfway to the next, the first from 0; beyond the last comes 1. */
export interface SampledPcf {
  /** The distances, in rising order. */
  r: ArrayLike<number>;
  /** The pair correlation at each. */
  pcf: ArrayLike<number>;
}

/** `count` points in a `volume` (by default 1) of `dim` dimensions (by default 2). */
export interface PcfSpace {
  /** The number of points. */
  count: number;
  /** The number of dimensions; 2 by default. */
  dim?: number;
  /** The length, area or volume that they fill; 1 by default. */
  volume?: number;
}

/** What `realizability` returns. */
export interface Realizability {
  /** Whether neither the pair correlation nor its spectrum is ever below 0. No point set has it otherwise. */
  realizable: boolean;
  /** The least value of the pair correlation. */
  leastPcf: number;
  /** The least value of the spectrum. */
  leastPower: number;
  /** Where the spectrum has that value. */
  wavenumber: number;
  /** The largest count at which the spectrum is nowhere below 0. Infinity if there is no limit. */
  mostCount: number;
}

/** The most dimensions for which bounds and spectra are worked out. */
export const MOST_MODEL_DIMENSIONS = 100;

const STEP_OPTIONS = {
  radius: { kind: 'number', above: 0, summary: 'the least distance' },
  peakHeight: { kind: 'number', default: 1, summary: 'the value just beyond the radius' },
  peakWidth: { kind: 'number', min: 0, default: 0, summary: 'how far that value holds' },
} as const satisfies OptionTable;

const SPACE_OPTIONS = {
  count: { kind: 'number', above: 0, summary: 'the number of points' },
  dim: { kind: 'integer', min: 1, max: MOST_MODEL_DIMENSIONS, default: 2, summary: 'the dimension' },
  volume: { kind: 'number', above: 0, default: 1, summary: 'the volume that holds the points' },
} as const satisfies OptionTable;

/** A function that is `levels[k]` up to `ends[k]`, and 1 beyond the last end. */
interface Steps {
  ends: number[];
  levels: number[];
}

function stepsOf(model: StepPcf | SampledPcf): Steps {
  if (!model || !('r' in model)) {
    const { radius, peakHeight, peakWidth } = resolveOptions(STEP_OPTIONS, {
      radius: NaN,
      ...(model as object),
    } as StepPcf);
    return peakWidth > 0
      ? { ends: [radius, radius + peakWidth], levels: [0, peakHeight] }
      : { ends: [radius], levels: [0] };
  }
  const r = Array.from(model.r);
  const levels = Array.from(model.pcf ?? []);
  if (!(r.at(-1)! > 0) || r.length !== levels.length)
    throw new DataError('r and pcf must be equally long, and r must pass 0');
  const bad = r.findIndex((at, k) => !(Number.isFinite(at) && at >= (r[k - 1] ?? 0) && Number.isFinite(levels[k])));
  if (bad >= 0)
    throw new DataError(`r must rise from 0 on and pcf be finite, but item ${bad} is (${r[bad]}, ${levels[bad]})`);
  return { ends: r.map((at, k) => (at + (r[k + 1] ?? at)) / 2), levels };
}

/** The spectrum as a function of the wavenumber. The function minus 1 is a sum of balls, whose transforms are known. */
function spectrumOf({ ends, levels }: Steps, space: PcfSpace): (wavenumber: number) => number {
  const { count, dim, volume } = resolveOptions(SPACE_OPTIONS, { ...space, count: space?.count ?? NaN });
  const perLength = (ballVolume(dim) * count) ** (1 / dim) / volume ** (1 / dim);
  const weights = ends.map((end, k) => (levels[k] - (levels[k + 1] ?? 1)) * (perLength * end) ** dim);
  return (wavenumber) =>
    weights.reduce(
      (sum, weight, k) => (weight ? sum + weight * radialWave(dim + 2, Math.abs(wavenumber) * ends[k]) : sum),
      1,
    );
}

/**
 * The power spectrum of points with a pair correlation function, by the Hankel transform; 1 is white noise. A wavenumber
 * is 2 pi times a frequency. Throws a `UsageError` for a bad step or space, and a `DataError` for a bad curve.
 */
export function pcfSpectrum(
  model: StepPcf | SampledPcf,
  wavenumbers: ArrayLike<number>,
  space: PcfSpace,
): Float64Array {
  const spectrum = spectrumOf(stepsOf(model), space);
  return Float64Array.from(wavenumbers, (wavenumber) => spectrum(wavenumber));
}

/** The spectrum is searched in steps of this over the function's range, for this many steps and more for each level. */
const SEARCH = { step: 0.25, least: 2000, perLevel: 12, most: 12_000 };
const ROUNDING = 1e-9;

/** The place of the least value between two places, by golden section. */
function lowestBetween(valueAt: (x: number) => number, low: number, high: number): number {
  for (let round = 0; round < 50; round++) {
    const cut = 0.382 * (high - low);
    if (valueAt(low + cut) <= valueAt(high - cut)) high -= cut;
    else low += cut;
  }
  return low;
}

/** Tests the two conditions that the pair correlation of any point set meets. Throws as `pcfSpectrum` does. */
export function realizability(model: StepPcf | SampledPcf, space: PcfSpace): Realizability {
  const steps = stepsOf(model);
  const spectrum = spectrumOf(steps, space);
  const step = SEARCH.step / steps.ends[steps.ends.length - 1];
  const length = Math.min(SEARCH.most, SEARCH.least + SEARCH.perLevel * steps.ends.length);
  const powers = Float64Array.from({ length }, (_, k) => spectrum(k * step));
  const lowest = powers.reduce((least, power, k) => (power < powers[least] ? k : least), 0);
  const wavenumber = lowestBetween(spectrum, Math.max(0, lowest - 1) * step, (lowest + 1) * step);
  const leastPower = spectrum(wavenumber);
  const leastPcf = steps.levels.reduce((least, level) => Math.min(least, level), 1);
  const mostCount = leastPower < 1 ? Math.floor((space.count * (1 + ROUNDING)) / (1 - leastPower)) : Infinity;
  return { realizable: leastPcf >= 0 && leastPower >= -ROUNDING, leastPcf, leastPower, wavenumber, mostCount };
}
