export type { PictureLike } from '../domain/picture.js';
export { dotsToPicture, dotsToSvg, type Dots, type DrawOptions } from './dots.js';
export { frameStippler, stipple, type StippleOptions, type Stippling } from './stipple.js';
export {
  progressive,
  progressiveSamples,
  receiveSamples,
  type ProgressiveOptions,
  type ProgressiveSample,
  type ReceiveOptions,
  type ScanOptions,
  type Shader,
} from './progressive.js';
export { psnr, reconstruct, type PictureSamples, type ReconstructOptions } from './reconstruct.js';
