export { quality, type Quality, type QualityOptions } from './quality.js';
export type { Analysis, Metric, Plane, RadialProfile } from './analysis.js';
export { analyze } from './analyze.js';
export { bounds, type BoundsOptions, type PoissonDiskBounds } from './bounds.js';
export {
  pcfSpectrum,
  realizability,
  type PcfSpace,
  type Realizability,
  type SampledPcf,
  type StepPcf,
} from './hankel.js';
export type { AnalyzeOptions } from './options.js';
