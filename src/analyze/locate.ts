export { locatePoints } from '../domain/locate.js';
