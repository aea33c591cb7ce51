export { DataError, UsageError } from './core/errors.js';
export type { Progress, Watch } from './core/progress.js';
export * from './async/public.js';
