// The types in which files store numbers.
import type { Attribute, IntegerType } from '../../mesh/mesh.js';

/** The type of a number in a binary file. */
export type ScalarType = IntegerType | 'float32' | 'float64';

/** The size of each type. */
export const SCALAR_BYTES: Record<ScalarType, number> = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};

/** Whether `word` is the name of a type. */
export const isScalarType = (word: string): word is ScalarType => Object.hasOwn(SCALAR_BYTES, word);

/** Whether `word` is the name of a type of whole numbers. */
export const isIntegerType = (word: string): word is IntegerType => isScalarType(word) && word.includes('int');

/** The value of `type` at byte `at`. */
export function getScalar(view: DataView, at: number, type: ScalarType, little: boolean): number {
  switch (type) {
    case 'float32':
      return view.getFloat32(at, little);
    case 'int32':
      return view.getInt32(at, little);
    case 'uint8':
      return view.getUint8(at);
    case 'float64':
      return view.getFloat64(at, little);
    case 'uint32':
      return view.getUint32(at, little);
    case 'int8':
      return view.getInt8(at);
    case 'int16':
      return view.getInt16(at, little);
    case 'uint16':
      return view.getUint16(at, little);
    default: {
      const high = little ? at + 4 : at;
      const upper = type === 'int64' ? view.getInt32(high, little) : view.getUint32(high, little);
      return upper * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
    }
  }
}

/** Stores `value` as `type` at byte `at`. */
export function setScalar(view: DataView, at: number, type: ScalarType, value: number, little: boolean): void {
  const bytes = SCALAR_BYTES[type];
  if (type === 'float64') view.setFloat64(at, value, little);
  else if (type === 'float32') view.setFloat32(at, value, little);
  else if (bytes === 4) view.setUint32(at, value, little);
  else if (bytes === 1) view.setUint8(at, value);
  else if (bytes === 2) view.setUint16(at, value, little);
  else {
    view.setUint32(little ? at : at + 4, value, little);
    view.setUint32(little ? at + 4 : at, Math.floor(value / 2 ** 32), little);
  }
}

/** Whether all `values` are whole numbers that `type` can hold. */
export function fitsType(values: ArrayLike<number>, type: IntegerType): boolean {
  const range = 2 ** (8 * SCALAR_BYTES[type]);
  const least = type.startsWith('u') ? 0 : -range / 2;
  for (let i = 0; i < values.length; i++)
    if (!(Number.isInteger(values[i]) && values[i] >= least && values[i] < least + range)) return false;
  return true;
}

/** The type in which to write an attribute: a label's own, if its values are still of that type. */
export function typeToWrite({ type, data }: Pick<Attribute, 'type' | 'data'>): ScalarType {
  return type && isIntegerType(type) && fitsType(data, type) ? type : 'float64';
}

/** `attribute` as a label, if it was stored as `type` and that is a type of whole numbers. */
export function typed(attribute: Attribute, type: string | undefined): Attribute {
  return type && isIntegerType(type) && fitsType(attribute.data, type) ? { ...attribute, type } : attribute;
}
