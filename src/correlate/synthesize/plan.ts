// From the options of `synthesize` to a domain with a density, a target and a direction field.
import { UsageError } from '../../core/errors.js';
import type { Resolved } from '../../core/options.js';
import { Random } from '../../core/random.js';
import { packingSpacing, type Domain } from '../../domain/domain.js';
import type { OpenDomain } from '../../domain/open.js';
import type { Extent } from '../../domain/fields/extent.js';
import { asField, densityFrom, type Probe } from '../../domain/fields/fields.js';
import { Kernel } from '../kernel.js';
import type { Regularity } from './lattice.js';
import { kernelOf, type CorrelationModel } from '../model.js';
import { CORRELATION_OPTIONS, type SYNTHESIS_OPTIONS, type SynthesisOptions } from '../options.js';
import { patternCurve, PATTERNS, type PatternName } from '../patterns.js';
import { Sides } from './sides.js';
import { readMap } from '../smooth-map.js';
import type { Synthesis } from './start.js';
import { directionFrom, weightsFrom } from './steering.js';
import { Target } from './target.js';
import { withDensity, withIntensity } from '../with-density.js';

/** The options of `synthesize`, with the defaults and the count filled in. */
export type Settings = Resolved<SynthesisOptions, typeof SYNTHESIS_OPTIONS> & { count: number };

/** A built-in pattern, or one of the model's curves, counted from 1. */
export type Pattern = PatternName | number;

/** The patterns that the options name. Throws a `UsageError` for one that is unknown. */
export function patternsOf({ pattern, model }: SynthesisOptions): Pattern[] {
  const learnt = model?.basis.map((_, l) => l + 1) ?? [];
  if (pattern === undefined) return model ? learnt : ['blue'];
  const known: Pattern[] = [...PATTERNS, ...learnt];
  const listed: unknown[] = Array.isArray(pattern) ? pattern : String(pattern).split(',');
  if (listed.length === 0) throw new UsageError('pattern is an empty list');
  return listed.map((name) => {
    const found = known.find((candidate) => String(candidate) === String(name).trim());
    if (found === undefined)
      throw new UsageError(`each pattern must be one of ${known.join(', ')}, not "${String(name)}"`);
    return found;
  });
}

function modelFor(label: string, { model }: Settings): CorrelationModel {
  if (!model) throw new UsageError(`${label} is "model", but no model was given`);
  return model;
}

function domainFor(opened: OpenDomain, extent: Extent, settings: Settings): Domain {
  const { count, sizing, model } = settings;
  if (settings.density !== undefined && sizing !== 'uniform')
    throw new UsageError('give only one of density and sizing');
  const { density = model && sizing === 'uniform' && extent.kind !== 'picture' ? 'model' : undefined } = settings;
  if (density === undefined) return opened.sized(settings, count);
  if (density === 'uniform') return opened.plain;
  if (density !== 'model') {
    return withDensity(
      opened.plain,
      (domain) => densityFrom(asField(density), { domain, extent, label: 'density' }),
      count,
    );
  }
  const { intensity, domain: source } = modelFor('density', settings);
  return withIntensity(opened.plain, extent, { intensity, source }, count);
}

function weightsFor(patterns: Pattern[], domain: Domain, extent: Extent, settings: Settings): Probe {
  const { model, weights = patterns.length === model?.basis.length ? 'model' : 'x' } = settings;
  if (patterns.length === 1) {
    if (settings.weights === undefined || weights === 'model') return (_place, _face, out) => out.fill(1);
    throw new UsageError(
      'weights blend two patterns or more, and there is only one; list them in pattern, as "blue,green"',
    );
  }
  if (weights !== 'model') {
    const field = asField(weights);
    if (typeof field === 'number' && !(field >= 0 && field <= 1))
      throw new UsageError(`a constant weight must be from 0 to 1, not ${field}`);
    return weightsFrom(field, patterns.length, { domain, extent, label: 'weights' });
  }
  const learnt = modelFor('weights', settings);
  if (learnt.basis.length !== patterns.length) {
    throw new UsageError(`the model has weights for ${learnt.basis.length} of the ${patterns.length} patterns`);
  }
  return readMap(learnt.weights, learnt.domain, domain, extent);
}

function regularityFor(
  patterns: Pattern[],
  { domain, target }: Synthesis,
  extent: Extent,
  settings: Settings,
): Regularity | undefined {
  if (!patterns.includes('regular')) {
    if (settings.direction === undefined) return undefined;
    throw new UsageError('direction is an option of the pattern "regular"');
  }
  const row = new Float64Array(patterns.length);
  const site = { domain, extent, label: 'direction' };
  return {
    directionAt: directionFrom(asField(settings.direction ?? 0), site, packingSpacing(domain, settings.count)),
    weightAt(place, face) {
      target.weightsAt(place, face, row);
      return row.reduce((sum, weight, l) => (patterns[l] === 'regular' ? sum + weight : sum), 0);
    },
  };
}

/** Throws a `UsageError` for options that do not go together, and a `DataError` for a field with bad values. */
export function makePlan(opened: OpenDomain, extent: Extent, patterns: Pattern[], settings: Settings): Synthesis {
  const { count, model, crease, seed, onProgress, signal } = settings;
  const domain = domainFor(opened, extent, settings);
  const kernel = model
    ? kernelOf(model)
    : new Kernel(CORRELATION_OPTIONS.sigma.default, CORRELATION_OPTIONS.range.default);
  const curves = patterns.map((pattern) =>
    typeof pattern === 'number' ? Float64Array.from(model!.basis[pattern - 1]) : patternCurve(pattern, kernel),
  );
  const target = new Target(kernel, curves, weightsFor(patterns, domain, extent, settings));
  const plan = {
    domain,
    count,
    target,
    sides: new Sides(domain, crease),
    random: new Random(seed),
    onProgress,
    signal,
  };
  return { ...plan, regularity: regularityFor(patterns, plan, extent, settings) };
}
