export { correlations } from './learn/correlations.js';
export type { Field } from '../domain/fields/fields.js';
export type { CorrelationModel } from './model.js';
export type { CorrelationOptions, SynthesisOptions } from './options.js';
export { synthesize, type Synthesis } from './synthesize/synthesize.js';
