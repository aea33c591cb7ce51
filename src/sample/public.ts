export type { Box } from '../domain/box.js';
export type { DomainLike } from '../domain/open.js';
export type { Tone } from '../domain/picture.js';
export {
  restrictedDelaunay,
  restrictedVoronoi,
  type RestrictedVoronoi,
  type SpacePoints,
} from '../voronoi/restricted.js';
export { delaunay, type Delaunay } from '../voronoi/tessellate/delaunay.js';
export { tessellationToSvg } from '../voronoi/tessellate/svg.js';
export type { TessellationOptions } from '../voronoi/tessellate/tessellation.js';
export { voronoi, type Voronoi } from '../voronoi/tessellate/voronoi.js';
export type { SampleMethod } from './methods.js';
export type { SampleOptions } from './options.js';
export { farthestPoints, sample, type FarthestPointOptions, type Samples } from './sample.js';
