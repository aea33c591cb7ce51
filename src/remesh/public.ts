export type { RemeshQuality } from './verify/certificate.js';
export type { RemeshOptions } from './options.js';
export { remesh, type Remeshed } from './remesh.js';
