export { readPixels } from '../../domain/fields/fields.js';
