export { quality, type Quality, type QualityOptions } from './quality/quality.js';
export type { Analysis, Metric, Plane, RadialProfile } from './analysis.js';
export { analyze } from './analyze.js';
export { bounds, type BoundsOptions, type PoissonDiskBounds } from './spectrum/bounds.js';
export {
  pcfSpectrum,
  realizability,
  type PcfSpace,
  type Realizability,
  type SampledPcf,
  type StepPcf,
} from './spectrum/hankel.js';
export type { AnalyzeOptions } from './options.js';
