// The little of XML that VTK's files use. They are read as bytes: they may be larger than a string can be, and may end
// in raw binary data, which no XML parser takes.
import { Scanner } from '../bytes/scanner.js';
import { decodeText, quoted, startsWith } from '../bytes/text.js';

/** An element of an XML file. Its text is left in the file's bytes. */
export interface XmlElement {
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** The byte at which it starts. */
  at: number;
  /** The stretches of text directly in it that are not blank, each from one byte to another. */
  texts: [number, number][];
}

const [OPEN, CLOSE, QUOTE, APOSTROPHE, SPACE] = [60, 62, 34, 39, 32];
/** No tag of VTK's comes near this many bytes. */
const LONGEST_TAG = 1 << 16;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** `text` as it may stand between the double quotes of an attribute. */
export const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function unescapeXml(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|(\w{2,4}));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(code.replace(/^x/i, '0x'))) : (ENTITIES.get(name ?? '') ?? whole),
  );
}

/** The byte of the ">" that ends the tag or comment at `start`, or -1. */
function tagEnd(bytes: Uint8Array, start: number): number {
  if (startsWith(bytes.subarray(start), '<!--')) {
    let at = bytes.indexOf(CLOSE, start + 6);
    while (at >= 0 && !startsWith(bytes.subarray(at - 2), '--')) at = bytes.indexOf(CLOSE, at + 1);
    return at;
  }
  for (let at = start, quote = 0; at < Math.min(bytes.length, start + LONGEST_TAG); at++) {
    if (quote) quote = bytes[at] === quote ? 0 : quote;
    else if (bytes[at] === QUOTE || bytes[at] === APOSTROPHE) quote = bytes[at];
    else if (bytes[at] === CLOSE) return at;
  }
  return -1;
}

/** The root of a file. Reading stops at the element "AppendedData", whose one text is then the rest of the file. */
export function parseXml(bytes: Uint8Array): XmlElement {
  const scanner: Scanner = new Scanner(bytes);
  const top: XmlElement = { name: '', attributes: new Map(), children: [], at: 0, texts: [] };
  const open = [top];
  for (let from = 0, at = bytes.indexOf(OPEN); at >= 0; at = bytes.indexOf(OPEN, from)) {
    const parent = open[open.length - 1];
    if (bytes.subarray(from, at).some((byte) => byte > SPACE)) parent.texts.push([from, at]);
    from = tagEnd(bytes, at) + 1;
    if (from === 0) scanner.fail('this tag has no end; is the file cut short?', at);
    const tag = decodeText(bytes.subarray(at + 1, from - 1));
    if (/^[?!]/.test(tag)) continue;
    const name = /^\/?([^\s/]*)/.exec(tag)![1];
    if (tag.startsWith('/')) {
      if (open.length === 1 || open.pop()!.name !== name)
        scanner.fail(`${quoted(`</${name}>`)} closes no such element`, at);
      continue;
    }
    const pairs = tag.matchAll(/\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
    const attributes = new Map(Array.from(pairs, ([, key, double, single]) => [key, unescapeXml(double ?? single)]));
    const element: XmlElement = { name, attributes, children: [], at, texts: [] };
    parent.children.push(element);
    if (tag.endsWith('/')) continue;
    open.push(element);
    if (name !== 'AppendedData') continue;
    element.texts.push([from, bytes.length]);
    return top.children[0];
  }
  if (open.length > 1)
    scanner.fail(`${quoted(`<${open[open.length - 1].name}>`)} is not closed; is the file cut short?`, bytes.length);
  return top.children[0] ?? scanner.fail('expected "<VTKFile>"');
}
