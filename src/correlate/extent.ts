export { viewOf, type Extent } from '../domain/fields/extent.js';
