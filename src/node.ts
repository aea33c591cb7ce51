export * from './report/public.js';
export * from './files/public.js';
export * from './pipeline/public.js';
