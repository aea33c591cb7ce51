export { describeRepairs, repair, type Repairs } from './prepare.js';
export { measureTopology, type Topology } from './topology.js';
