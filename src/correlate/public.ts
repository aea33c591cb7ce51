export { correlations } from './correlations.js';
export type { Field } from './fields.js';
export type { CorrelationModel } from './model.js';
export type { CorrelationOptions, SynthesisOptions } from './options.js';
export { synthesize, type Synthesis } from './synthesize.js';
