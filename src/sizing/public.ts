export { localFeatureSize } from './local-feature-size.js';
export type { Sizing, SizingOptions } from './sizing.js';
