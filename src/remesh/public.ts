export type { RemeshQuality } from './verify/certificate.js';
export type { Problem, ProblemCode } from './verify/problems.js';
export type { OffSurface } from './verify/warnings.js';
export type { RemeshOptions } from './options.js';
export { remesh, type Remeshed } from './remesh.js';
