// The values on an MSH file's nodes and elements, which Gmsh calls views.
import type { Attribute } from '../../mesh/mesh.js';
import type { NumberReader } from '../bytes/number-reader.js';
import { typed } from '../bytes/scalars.js';
import type { Scanner } from '../bytes/scanner.js';
import { quoted } from '../bytes/text.js';
import type { Property } from '../cells/properties.js';
import { toAttributes } from '../convert/columns.js';
import type { Warn } from '../formats.js';
import type { Elements } from './elements.js';

/** The section that holds the values of each place. */
export const VIEW_SECTIONS = { vertex: 'NodeData', face: 'ElementData', corner: 'ElementNodeData' } as const;

/** A view need not cover the mesh, but is held as if it did. All together may have this many numbers per byte of the file. */
const MOST_PER_BYTE = 16;

/** The rest of the line, without its quotes. */
export function quotedRest(text: Scanner): string {
  text.seek();
  return text.rest().replace(/^"(.*)"$/, '$1');
}

/** Collects the views of a file. Nodes and elements that a view leaves out get NaN. */
export class Views {
  private readonly views = new Map<string, { name: string; step: number; attribute: Attribute }>();
  private readonly stepped = new Set<string>();
  private held = 0;

  constructor(
    private readonly reader: NumberReader,
    private readonly elements: Elements,
  ) {}

  /** The tags of a view are text even in a binary file. */
  private readTags<T>(read: () => T): T[] {
    const { text } = this.reader;
    text.seek();
    return Array.from({ length: text.count('the number of tags', 100) }, () => (text.seek(), read()));
  }

  read(on: Attribute['on']): void {
    const {
      reader,
      elements: { cells, coordinates, nodeTags, cellTags },
    } = this;
    const { text } = reader;
    const [name = ''] = this.readTags(() => quotedRest(text));
    this.readTags(() => text.number('a time'));
    const [step, size, count] = this.readTags(() => text.count('a whole number'));
    if (!(size > 0) || count === undefined) text.fail('a view needs a time step, a number of components and a count');
    text.nextLine();
    const length = size * { vertex: coordinates.length / 3, face: cells.count, corner: cells.nodes.length }[on];
    const key = `${on} ${name}`;
    let view = this.views.get(key);
    if (view && view.step !== step) this.stepped.add(quoted(name));
    if (view?.attribute.size !== size || view.attribute.data.length !== length) {
      if ((this.held += length) > MOST_PER_BYTE * reader.bytes.length)
        reader.fail(`the view ${quoted(name)} is too large for this file`);
      view = { name, step, attribute: { on, size, data: new Float64Array(length).fill(NaN) } };
      this.views.set(key, view);
    }
    const { data } = view.attribute;
    for (let left = reader.promised(count, 'values', size + 1); left > 0; left--) {
      const tag = reader.integer('int32', 'a tag');
      // Gmsh may save the values of elements that it leaves out of the file.
      const item = (on === 'vertex' ? nodeTags : cellTags).get(tag) ?? -1;
      const rows = on === 'corner' ? reader.count('int32', 'nodes', size) : 1;
      const first = on === 'corner' ? cells.start(item) : item;
      const kept = item < 0 ? 0 : on === 'corner' ? cells.end(item) - first : 1;
      for (let k = 0; k < rows * size; k++) {
        const value = reader.next('float64');
        if (k < kept * size) data[size * first + k] = value;
      }
    }
  }

  /** The views as properties. `types` says which are labels. Single columns such as `u` and `v` are put together. */
  properties(types: ReadonlyMap<string, string>, warn: Warn): Property[] {
    if (this.stepped.size > 0) warn(`only the last time step was kept of ${[...this.stepped].slice(0, 10).join(', ')}`);
    const { cells, coordinates } = this.elements;
    const rows = { vertex: coordinates.length / 3, face: cells.count, corner: cells.nodes.length };
    const views = [...this.views.values()];
    if (views.some(({ attribute: { on, size, data } }) => data.length !== size * rows[on]))
      this.reader.fail('a view comes before the nodes or elements that it is on');
    return (['vertex', 'face', 'corner'] as const).flatMap((on) => {
      const here = views.filter(({ attribute }) => attribute.on === on);
      const columns = here
        .filter(({ attribute }) => attribute.size === 1)
        .map(({ name, attribute }) => [name, attribute.data] as const);
      const wide = here
        .filter(({ attribute }) => attribute.size > 1)
        .map(({ name, attribute }): Property => [name, attribute]);
      return [...wide, ...Object.entries(toAttributes(new Map(columns), on))].map(([name, attribute]): Property => [
        name,
        typed(attribute, types.get(name)),
      ]);
    });
  }
}
