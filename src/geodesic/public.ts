export { geodesicDistances, geodesicPath } from './geodesic.js';
export type {
  GeodesicDistances,
  GeodesicOptions,
  GeodesicPath,
  GeodesicPathOptions,
  SurfacePoint,
} from './geodesic.js';
