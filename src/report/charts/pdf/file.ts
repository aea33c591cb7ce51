// The structure of a PDF file with one page (ISO 32000-1, section 7.5).
import { zlibSync } from 'fflate';
import { concatenate, encodeText } from '../../../io/bytes/text.js';

/** What the operators of a page can refer to by name. */
type Resource = 'Font' | 'XObject' | 'ExtGState' | 'Shading';

/** A number as PDF takes it: with no exponent. */
export const decimal = (value: number): string => String(Number(value.toFixed(4)));

/** Collects objects. The same drawing gives the same bytes: the file holds no date. */
export class PdfFile {
  private readonly objects: Uint8Array[] = [];
  private readonly resources = new Map<Resource, Map<string, string>>();

  /** Adds an object, and returns the reference to it. */
  private add(...parts: (string | Uint8Array)[]): string {
    const number = this.objects.length + 1;
    const framed = [`${number} 0 obj\n`, ...parts, '\nendobj\n'];
    this.objects.push(concatenate(framed.map((part) => (typeof part === 'string' ? encodeText(part) : part))));
    return `${number} 0 R`;
  }

  /** Adds compressed data with further `entries` in its dictionary, and returns the reference to it. */
  addStream(entries: string, data: Uint8Array): string {
    const packed = zlibSync(data);
    return this.add(`<<${entries} /Filter /FlateDecode /Length ${packed.length}>>\nstream\n`, packed, '\nendstream');
  }

  /** The name under which operators find `value`, which is a dictionary or a reference. */
  nameOf(kind: Resource, value: string): string {
    const names = this.resources.get(kind) ?? new Map<string, string>();
    this.resources.set(kind, names);
    if (!names.has(value)) names.set(value, `/${kind[0]}${names.size}`);
    return names.get(value) as string;
  }

  /** The whole file. The page's sides are in points. */
  finish(width: number, height: number, operators: string): Uint8Array {
    const contents = this.addStream('', encodeText(operators));
    const resources = Array.from(this.resources, ([kind, names]) => {
      const entries = Array.from(names, ([value, name]) => `${name} ${value.endsWith('R') ? value : this.add(value)}`);
      return `/${kind} <<${entries.join(' ')}>>`;
    });
    const page = this.add(
      `<</Type /Page /Parent ${this.objects.length + 2} 0 R /MediaBox [0 0 ${decimal(width)} ${decimal(height)}] ` +
        `/Contents ${contents} /Resources <<${resources.join(' ')}>>>>`,
    );
    const root = this.add(`<</Type /Catalog /Pages ${this.add(`<</Type /Pages /Kids [${page}] /Count 1>>`)}>>`);
    // The comment's bytes lie beyond ASCII, which tells other programs that the file is binary.
    const header = encodeText('%PDF-1.4\n%éé\n');
    let offset = header.length;
    const places = this.objects.map(
      ({ length }) => `${String((offset += length) - length).padStart(10, '0')} 00000 n \n`,
    );
    const size = this.objects.length + 1;
    const table = `xref\n0 ${size}\n0000000000 65535 f \n${places.join('')}`;
    const trailer = `trailer\n<</Size ${size} /Root ${root}>>\nstartxref\n${offset}\n%%EOF\n`;
    return concatenate([header, ...this.objects, encodeText(table + trailer)]);
  }
}
