export { describeRepairs, repair, type Repairs } from './prepare.js';
export { measureTopology, type Topology } from './topology.js';
export type { Creases, IntegerType, Region } from './mesh.js';
export { facesNamed, type Partition, regionsOf } from './regions/regions.js';
