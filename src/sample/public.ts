export type { Box } from '../domain/box.js';
export type { DomainLike } from '../domain/open.js';
export type { Tone } from '../domain/picture.js';
export {
  restrictedDelaunay,
  restrictedVoronoi,
  type RestrictedVoronoi,
  type SpacePoints,
} from '../voronoi/restricted.js';
export type { SampleMethod } from './methods.js';
export type { SampleOptions } from './options.js';
export { farthestPoints, sample, type FarthestPointOptions, type Samples } from './sample.js';
