// Reads the SVG that plot.ts writes. That is a small part of the language, and anything else in it is a bug of ours.
import { decimal } from './file.js';

/** The attributes of an SVG element, by name. */
export type Attributes = Record<string, string | undefined>;

/** An SVG element, with all that it contains. */
export interface Element {
  tag: string;
  attributes: Attributes;
  children: Element[];
  text: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };
const NAMED_COLORS: Record<string, string> = { white: '#fff', black: '#000' };

const unescaped = (text: string): string => text.replace(/&(amp|lt|gt|quot);/g, (_, name: string) => ENTITIES[name]);

/** The numbers in an attribute, such as a path or a transform. */
export const numbersIn = (text = ''): number[] => (text.match(/-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/g) ?? []).map(Number);

/** The root element, and the elements that have an id. */
export function parseSvg(svg: string): { root: Element; ids: Map<string | undefined, Element> } {
  const open: Element[] = [{ tag: '', attributes: {}, children: [], text: '' }];
  const ids = new Map<string | undefined, Element>();
  for (const [, closing, tag, list, empty, text] of svg.matchAll(/<(\/?)(\w+)((?: [\w:-]+="[^"]*")*)(\/?)>([^<]*)/g)) {
    if (closing) {
      open.pop();
      continue;
    }
    const pairs = Array.from(list.matchAll(/([\w:-]+)="([^"]*)"/g), ([, key, value]) => [key, value]);
    const element: Element = { tag, attributes: Object.fromEntries(pairs), children: [], text: unescaped(text) };
    if (element.attributes.id) ids.set(`url(#${element.attributes.id})`, element);
    open[open.length - 1].children.push(element);
    if (!empty) open.push(element);
  }
  return { root: open[0].children[0], ids };
}

/** Red, green and blue from 0 to 1, as PDF writes them. */
export function colorOf(given: string): string {
  const text = NAMED_COLORS[given] ?? given;
  const digits = text.length === 4 ? text.replace(/\w/g, '$&$&') : text;
  const levels = text.startsWith('#')
    ? (digits.match(/\w\w/g) ?? []).map((pair) => parseInt(pair, 16))
    : numbersIn(text);
  if (levels.length !== 3) throw new Error(`a chart has the colour ${given}, which cannot be written to a PDF`);
  return levels.map((level) => decimal(level / 255)).join(' ');
}

/** The operators for a `transform` attribute. */
export function transformOf(text = ''): string[] {
  return Array.from(text.matchAll(/(\w+)\(([^)]*)\)/g), ([, kind, list]) => {
    const [a, b = 0] = numbersIn(list);
    const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
    const matrix = { translate: [1, 0, 0, 1, a, b], rotate: [cos, sin, -sin, cos, 0, 0] }[kind];
    if (!matrix) throw new Error(`a chart has the transform ${kind}, which cannot be written to a PDF`);
    return `${matrix.map(decimal).join(' ')} cm`;
  });
}

/** The operators for the straight pieces of a `d` attribute. */
export function pathOf(data = ''): string {
  let [x, y] = [0, 0];
  const pieces = Array.from(data.matchAll(/([A-Za-df-z])([^A-Za-df-z]*)/g), ([, command, list]) => {
    const [a, b] = numbersIn(list);
    if (command === 'Z') return 'h';
    if (command === 'M' || command === 'L') [x, y] = [a, b];
    else if (command === 'h') x += a;
    else if (command === 'v') y += a;
    else throw new Error(`a chart has the path command ${command}, which cannot be written to a PDF`);
    return `${decimal(x)} ${decimal(y)} ${command === 'M' ? 'm' : 'l'}`;
  });
  return pieces.join('\n');
}
