// Charts as PDF, with lines and text as vectors. A PDF library would bring a font engine of many megabytes.
import { decodeText } from '../../../io/bytes/text.js';
import { pixelsOf } from '../../raster.js';
import { decimal, PdfFile } from './file.js';
import { glyphsOf } from './fonts.js';
import { type Attributes, colorOf, type Element, numbersIn, parseSvg, pathOf, transformOf } from './svg.js';

/** As in CSS. */
const POINTS_PER_PIXEL = 72 / 96;
const ANCHORS: Record<string, number> = { start: 0, middle: 0.5, end: 1 };
const INHERITED = ['fill', 'stroke', 'stroke-width', 'stroke-linecap'];

const numbers = (...values: number[]): string => values.map(decimal).join(' ');

function outlineOf({ tag, attributes: { d, x = '0', y = '0', x2, y2, width, height } }: Element): string {
  if (tag === 'rect') return `${numbers(...[x, y, width, height].map(Number))} re`;
  return pathOf(tag === 'line' ? `M0,0L${x2},${y2}` : d);
}

/** Turns the elements of one SVG document into operators. */
class Painter {
  constructor(
    private readonly file: PdfFile,
    private readonly ids: ReadonlyMap<string | undefined, Element>,
    private readonly operators: string[],
  ) {}

  async paint(element: Element, inherited: Attributes = { fill: 'black' }): Promise<void> {
    const { operators } = this;
    const { tag, attributes, children } = element;
    if (tag === 'defs' || attributes.display === 'none') return;
    const style = { ...inherited, ...attributes };
    const clip = this.ids.get(attributes['clip-path']);
    operators.push('q', ...transformOf(attributes.transform));
    if (clip) operators.push(`${outlineOf(clip.children[0])} W n`);
    if (Number(attributes.opacity) < 1) {
      const opacity = decimal(Number(attributes.opacity));
      operators.push(`${this.file.nameOf('ExtGState', `<</ca ${opacity} /CA ${opacity}>>`)} gs`);
    }
    if (tag === 'text') this.text(element.text, style);
    else if (tag === 'image') await this.image(attributes);
    else if (tag === 'path' || tag === 'line' || tag === 'rect') this.shape(element, style);
    else if (tag !== 'g' && tag !== 'svg') throw new Error(`a chart has a <${tag}>, which cannot be written to a PDF`);
    const passed = Object.fromEntries(INHERITED.map((key) => [key, style[key]]));
    for (const child of children) await this.paint(child, passed);
    operators.push('Q');
  }

  private shape(element: Element, style: Attributes): void {
    const { operators } = this;
    const { fill = 'none', stroke = 'none', 'stroke-width': width = '1' } = style;
    const outline = outlineOf(element);
    if (!outline) return;
    const gradient = this.ids.get(fill);
    if (gradient) operators.push('q', outline, 'W n', this.shading(gradient, element), 'Q');
    else if (fill !== 'none') operators.push(`${colorOf(fill)} rg`, outline, 'f');
    if (stroke === 'none' || Number(width) === 0) return;
    const dashes = numbersIn(style['stroke-dasharray']);
    const [join, cap] = [style['stroke-linejoin'], style['stroke-linecap']].map((kind) => Number(kind === 'round'));
    operators.push(`${colorOf(stroke)} RG ${decimal(Number(width))} w ${join} j ${cap} J`);
    operators.push(`[${dashes.includes(0) ? '' : numbers(...dashes)}] 0 d`, outline, 'S');
  }

  /** A colour bar: a linear gradient over a rectangle that is drawn from its corner. */
  private shading({ attributes: { x1, y1, x2, y2 }, children }: Element, bar: Element): string {
    const [x, y, width, height] = numbersIn(bar.attributes.d);
    const ends = [x1, y1, x2, y2].map((share, k) => (k % 2 ? y + height * Number(share) : x + width * Number(share)));
    const colors = children.map(({ attributes }) => colorOf(attributes['stop-color'] ?? ''));
    const ramps = colors
      .slice(1)
      .map((to, i) => `<</FunctionType 2 /Domain [0 1] /N 1 /C0 [${colors[i]}] /C1 [${to}]>>`);
    const bounds = numbers(...children.slice(1, -1).map(({ attributes }) => Number(attributes.offset)));
    const joined = `/Functions [${ramps.join('')}] /Bounds [${bounds}] /Encode [${'0 1 '.repeat(ramps.length)}]`;
    const shading =
      `<</ShadingType 2 /ColorSpace /DeviceRGB /Coords [${numbers(...ends)}] ` +
      `/Function <</FunctionType 3 /Domain [0 1] ${joined}>>>>`;
    return `${this.file.nameOf('Shading', shading)} sh`;
  }

  private text(text: string, style: Attributes): void {
    const [size] = numbersIn(style['font-size']);
    const glyphs = glyphsOf(text, style['font-weight'] === 'bold');
    const length = (size * glyphs.reduce((sum, { width }) => sum + width, 0)) / 1000;
    const shown = glyphs.map(({ font, code }, i) => {
      const choice = font === glyphs[i - 1]?.font ? '' : `${this.file.nameOf('Font', font)} ${size} Tf <`;
      return `${choice}${code.toString(16)}${font === glyphs[i + 1]?.font ? '' : '> Tj '}`;
    });
    const start = decimal(-length * ANCHORS[style['text-anchor'] ?? 'start']);
    this.operators.push(`${colorOf(style.fill ?? 'black')} rg BT 1 0 0 -1 ${start} 0 Tm ${shown.join('')}ET`);
  }

  /** Pixels, or a drawing of its own, stretched over a rectangle. */
  private async image(attributes: Attributes): Promise<void> {
    const { file, operators } = this;
    const [width, height] = [Number(attributes.width), Number(attributes.height)];
    const [type, content] = (attributes['xlink:href'] ?? '').split(';base64,');
    const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
    if (type === 'data:image/svg+xml') {
      const { root, ids } = parseSvg(decodeText(bytes));
      const [, , across, down] = numbersIn(root.attributes.viewBox);
      operators.push(`0 0 ${numbers(width, height)} re W n ${numbers(width / across, 0, 0, height / down)} 0 0 cm`);
      return new Painter(file, ids, operators).paint(root, { fill: 'none' });
    }
    const { width: columns, height: rows, data } = await pixelsOf(bytes);
    const entries = `/Subtype /Image /Width ${columns} /Height ${rows} /BitsPerComponent 8 /ColorSpace`;
    const mask = file.addStream(
      `${entries} /DeviceGray`,
      data.filter((_, at) => at % 4 === 3),
    );
    const image = file.addStream(
      `${entries} /DeviceRGB /SMask ${mask}`,
      data.filter((_, at) => at % 4 < 3),
    );
    operators.push(`${numbers(width, 0, 0, -height, 0, height)} cm ${file.nameOf('XObject', image)} Do`);
  }
}

/** The bytes of a PDF file whose one page is what `chartsSvg` drew. */
export async function svgToPdf(svg: string): Promise<Uint8Array> {
  const { root, ids } = parseSvg(svg);
  const [width, height] = numbersIn(root.attributes.viewBox)
    .slice(2)
    .map((side) => POINTS_PER_PIXEL * side);
  const file = new PdfFile();
  const operators = [`${numbers(POINTS_PER_PIXEL, 0, 0, -POINTS_PER_PIXEL, 0, height)} cm`];
  await new Painter(file, ids, operators).paint(root);
  return file.finish(width, height, operators.join('\n'));
}
