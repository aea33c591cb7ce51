import { grouped } from '../../core/numerals.js';
import { naming } from '../../core/errors.js';
import { pickOptions } from '../../core/options.js';
import { TONE_OPTIONS } from '../../domain/picture.js';
import { DOT_EXTENSIONS, writeDots } from '../../files/dot-files.js';
import { checkOutput } from '../../files/output.js';
import { extensionOf } from '../../files/paths.js';
import { PICTURE_EXTENSIONS, readPicture } from '../../files/picture-files.js';
import { DRAW_OPTIONS, scaledSize, type DrawOptions } from '../../imaging/dots.js';
import { solidInkHint, stipple, STIPPLE_OPTIONS, type StippleOptions } from '../../imaging/stipple.js';
import { WRITE_OPTIONS, type WriteOptions } from '../../io/formats.js';
import { dotSizes, stippleFacts, stippleSection } from '../../report/picture-sections.js';
import type { Command } from '../command.js';
import { checkReport, saveReport } from '../report-option.js';
import { OUTPUT_OPTIONS, REPORT_OPTIONS, type OutputOptions, type ReportOptions } from '../shared-options.js';
import { stippleFilm } from '../stipple-film.js';

type Options = StippleOptions & DrawOptions & OutputOptions & ReportOptions & WriteOptions;

export default {
  operands: ['PICTURE...'],
  description:
    'Draws a PNG, JPEG or WebP picture with exactly -n dots, as dense as it is dark, and sized to keep its tone. ' +
    'Writes SVG, a picture, or a point file (in pixels, y down). Several pictures are the frames of a film, ' +
    'whose dots stay where the picture does; they are written as OUT-1.svg and so on.',
  examples: [
    'bluemesh stipple photo.jpg -n 10k -o dots.svg',
    'bluemesh stipple photo.jpg -n 50k --gamma 2 -o dots.png',
    'bluemesh stipple moon.png -n 5000 --invert --dot-size 1.5 -o dots.csv',
    'bluemesh stipple frames/*.png -n 10k --style edges -o out/dots.png',
  ],
  options: { ...OUTPUT_OPTIONS, ...STIPPLE_OPTIONS, ...DRAW_OPTIONS, ...WRITE_OPTIONS, ...REPORT_OPTIONS },
  required: ['count', 'output'],
  async run(invocation) {
    const { operands, options, watch, note } = invocation;
    const { output, force, scale, ascii } = options;
    if (operands.length > 1) return stippleFilm(invocation);
    const [input] = operands;
    checkOutput(output, { inputs: operands, force, extensions: DOT_EXTENSIONS });
    checkReport(invocation);
    const picture = await readPicture(input);
    if (scale && PICTURE_EXTENSIONS.includes(`.${extensionOf(output)}`)) scaledSize(picture, scale);
    const dots = naming(input, () => stipple(picture, { ...pickOptions(STIPPLE_OPTIONS, options), ...watch }));
    const hint = solidInkHint(dots, options);
    if (hint) note(`${input}: ${hint}`);
    await writeDots(output, dots, { scale, ascii, onWarning: note });
    await saveReport(invocation, `Stippling of ${input}`, (ready) => [
      stippleSection(picture, dots),
      ready.spacingSection(output, { ...picture, ...pickOptions(TONE_OPTIONS, options) }, dots),
    ]);
    const { count, method, width, height, toneCorrelation } = dots;
    const text = [
      `${grouped(count)} ${count === 1 ? 'dot' : 'dots'} by ${method}, written to ${output}`,
      ...stippleFacts(dots).map(([label, value]) => label.padEnd(18) + value),
    ].join('\n');
    return { json: { output, count, method, width, height, ...dotSizes(dots), toneCorrelation }, text };
  },
} satisfies Command<Options>;
