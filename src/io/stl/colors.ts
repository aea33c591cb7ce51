// Two dialects put a colour of 5 bits a channel into the two spare bytes of a binary facet. In VisCAM's and SolidView's,
// blue is lowest and the top bit says that there is a colour. In that of Materialise, whose header has "COLOR=" and
// the default colour, red is lowest and the top bit says that there is none.
import type { Attribute } from '../../mesh/mesh.js';

const TOP_BIT = 0x8000;
const FULL = 31;

/** The colours of facets with these `words`, or undefined if none has one. Facets without one are white. */
export function unpackColors(header: Uint8Array, words: Uint16Array): Attribute | undefined {
  const key = String.fromCharCode(...header).indexOf('COLOR=');
  const isMaterialise = key >= 0 && key + 9 <= header.length;
  // Exporters that know no colours leave every word at 0, which Materialise would take for black.
  const isBlank = words.every((word) => word === 0);
  const hasOwn = (word: number): boolean => !isBlank && word >= TOP_BIT !== isMaterialise;
  if (!isMaterialise && !words.some((word) => hasOwn(word) && word !== 0xffff)) return undefined;
  const data = new Float64Array(3 * words.length);
  for (let face = 0; face < words.length; face++)
    for (let k = 0; k < 3; k++) {
      const own = ((words[face] >> (5 * (isMaterialise ? k : 2 - k))) & FULL) / FULL;
      data[3 * face + k] = hasOwn(words[face]) ? own : isMaterialise ? header[key + 6 + k] / 255 : 1;
    }
  return { on: 'face', size: 3, data };
}

const level = (value: number): number => Math.round(FULL * Math.min(1, Math.max(0, value || 0)));

/** The word for a face's colour, in VisCAM's dialect. */
export function packColor({ size, data }: Attribute, face: number): number {
  return (
    TOP_BIT | (level(data[size * face]) << 10) | (level(data[size * face + 1]) << 5) | level(data[size * face + 2])
  );
}

/** Whether packing changes a colour by more than 8 bits would. */
export function losesColor({ size, data }: Attribute): boolean {
  return data.some((value, i) => Math.abs(value - (i % size === 3 ? 1 : level(value) / FULL)) > 1 / 255);
}
