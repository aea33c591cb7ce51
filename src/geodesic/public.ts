export { geodesicDistances, geodesicPath } from './geodesic.js';
export type { FromSeveral, GeodesicDistances, GeodesicOptions, GeodesicPath, GeodesicPathOptions } from './geodesic.js';
export type { SurfacePoint } from './places.js';
