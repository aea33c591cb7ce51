import { bounds, BOUNDS_OPTIONS, type BoundsOptions } from '../../analyze/spectrum/bounds.js';
import type { Command } from '../command.js';

export default {
  operands: [],
  description:
    'The most points that a Poisson-disk set can have at a radius, or its largest radius for a count, while its pair ' +
    'correlation stays a plain step (Kailkhura et al. 2016). More points fit, but only by becoming regular.',
  examples: [
    'bluemesh bounds --dim 2 --radius 0.01',
    'bluemesh bounds --dim 6 -n 10k',
    'bluemesh bounds --size 4x3 -n 500',
  ],
  options: BOUNDS_OPTIONS,
  async run({ options }) {
    const result = bounds(options);
    const count = result.count < 1e15 ? result.count.toLocaleString('en-US') : result.count.toPrecision(6);
    const [radius, volume] = [result.radius, result.volume].map((value) => Number(value.toPrecision(6)));
    const [countLimit, radiusLimit] = options.count ? ['', 'at most '] : ['at most ', ''];
    const lines = [
      `count    ${countLimit}${count}`,
      `radius   ${radiusLimit}${radius}`,
      `dim      ${result.dim}`,
      `volume   ${volume}`,
    ];
    return { json: result, text: lines.join('\n') };
  },
} satisfies Command<BoundsOptions>;
