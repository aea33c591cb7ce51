// Chooses the curves that the mesh will follow: borders, junctions, region boundaries, creases, seams and ridges.
import { SEAM } from '../../mesh/features/features.js';
import type { Features, Surface } from '../../mesh/surface.js';
import type { CurveData } from './curves.js';
import { bluntSoftCurves, dropIfCrowded, dropStubs, isSoft, markRidges, RIDGE } from './soft-curves.js';
import { traceCurves, type TraceOptions } from './trace-curves.js';

/** The curves that the mesh will follow. */
export interface Network {
  /** Feature flags for each half-edge of the surface. */
  features: Uint8Array;
  curves: CurveData;
  /** One for each kind of curve that was asked for and is not followed. */
  warnings: string[];
}

/** The curves for about `count` vertices with edges of about `spacing`. */
export function chooseCurves(
  surface: Surface,
  spacing: number,
  count: number,
  options: Omit<TraceOptions, 'features' | 'spacingAt'> & { ridges: boolean },
): Network {
  const features = (surface.features as Features).edges.slice();
  const warnings: string[] = [];
  if (dropIfCrowded(surface, features, SEAM, spacing, count)) {
    warnings.push(
      'there is no room for edges along the UV seams and material boundaries; a triangle across one takes the side of its centre',
    );
  }
  if (options.ridges) markRidges(surface, features, spacing);
  dropIfCrowded(surface, features, RIDGE, spacing, count);
  dropStubs(surface, features, options.details);
  const tracing = { ...options, features, spacingAt: (v: number) => surface.sizes?.[v] ?? spacing };
  const curves = traceCurves(surface, tracing);
  const soft = curves.edges.some((h) => h >= 0 && isSoft(features[h]));
  const blunted = soft && bluntSoftCurves(surface, curves, features, tracing.spacingAt);
  return { features, warnings, curves: blunted ? traceCurves(surface, tracing) : curves };
}
