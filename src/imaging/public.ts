export { dotsToPicture, dotsToSvg, type Dots, type DrawOptions } from './dots.js';
export { stipple, type StippleOptions, type Stippling } from './stipple.js';
