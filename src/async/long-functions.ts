// The script of the workers behind `bluemesh/async`.
import { analyze, quality } from '../analyze/public.js';
import { correlations, synthesize } from '../correlate/public.js';
import { geodesicDistances, geodesicPath } from '../geodesic/public.js';
import { progressive, reconstruct, stipple } from '../imaging/public.js';
import { repair } from '../io/repair.js';
import { remesh } from '../remesh/public.js';
import { delaunay, restrictedDelaunay, restrictedVoronoi, sample, voronoi } from '../sample/public.js';
import { localFeatureSize } from '../sizing/public.js';
import { serve } from './serve.js';

const FUNCTIONS = {
  analyze,
  correlations,
  delaunay,
  geodesicDistances,
  geodesicPath,
  localFeatureSize,
  progressive,
  quality,
  reconstruct,
  remesh,
  repair,
  restrictedDelaunay,
  restrictedVoronoi,
  sample,
  stipple,
  synthesize,
  voronoi,
};

/** The functions that run in a worker, by name. */
export type LongFunctions = typeof FUNCTIONS;

serve(FUNCTIONS);
