import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { DOT_EXTENSIONS, writeDots } from '../../files/dot-files.js';
import { checkOutput } from '../../files/output.js';
import { readPicture } from '../../files/picture-files.js';
import { DRAW_OPTIONS, type DrawOptions } from '../../imaging/dots.js';
import { stipple, STIPPLE_OPTIONS, type StippleOptions } from '../../imaging/stipple.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import { grouped } from '../../io/validate.js';
import type { Command } from '../command.js';
import { OUTPUT_OPTIONS, type OutputOptions } from '../shared-options.js';

type Options = StippleOptions & DrawOptions & OutputOptions & WriteOptions;

export default {
  operands: ['PICTURE'],
  description:
    'Draws a PNG, JPEG or WebP picture with exactly -n dots, as dense as it is dark, and sized to keep its tone. ' +
    'Writes SVG, a picture, or a point file (in pixels, y down).',
  examples: [
    'bluemesh stipple photo.jpg -n 10k -o dots.svg',
    'bluemesh stipple photo.jpg -n 50k --gamma 2 -o dots.png',
    'bluemesh stipple moon.png -n 5000 --invert --dot-size 1.5 -o dots.csv',
  ],
  options: { ...OUTPUT_OPTIONS, ...STIPPLE_OPTIONS, ...DRAW_OPTIONS, ...WRITE_OPTIONS },
  required: ['count', 'output'],
  async run({ operands: [input], options, watch, note }) {
    const { output, force, scale, ascii } = options;
    checkOutput(output, { inputs: [input], force, extensions: DOT_EXTENSIONS });
    const picture = await readPicture(input);
    const dots = naming(input, () => stipple(picture, { ...pickOptions(STIPPLE_OPTIONS, options), ...watch }));
    await writeDots(output, dots, { scale, ascii, onWarning: note });
    const { count, method, width, height, radii, toneCorrelation } = dots;
    const dotSizeMin = 2 * radii.reduce((a, b) => Math.min(a, b));
    const dotSizeMax = 2 * radii.reduce((a, b) => Math.max(a, b));
    const sizes = new Set([dotSizeMin, dotSizeMax].map((size) => size.toPrecision(3)));
    const text = [
      `${grouped(count)} ${count === 1 ? 'dot' : 'dots'} by ${method}, written to ${output}`,
      `dot size          ${[...sizes].join(' to ')} pixels, of ${width} by ${height}`,
      ...(toneCorrelation === null ? [] : [`tone correlation  ${toneCorrelation.toFixed(4)}`]),
    ].join('\n');
    return { json: { output, count, method, width, height, dotSizeMin, dotSizeMax, toneCorrelation }, text };
  },
} satisfies Command<Options>;
