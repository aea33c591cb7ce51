export { describeRepairs, type Repairs } from './prepare.js';
export type { RepairOptions } from './repair/options.js';
export { measureRegions, type RegionFigures } from './regions/areas.js';
export type { Topology } from './topology.js';
export type { Creases, IntegerType, Region } from './mesh.js';
export { facesNamed, type Partition, regionsOf } from './regions/regions.js';
