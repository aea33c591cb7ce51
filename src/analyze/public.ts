export { quality, type Quality, type QualityOptions } from './quality.js';
