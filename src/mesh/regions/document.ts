/** What a file held beside its geometry, for a writer of the same format. Plain data, passed on untouched. */
export interface SourceDocument {
  /** The family of formats that it came from, such as `obj` or `gltf`. */
  format: string;
}

/** Where a region sat in its file, for a writer of the same format. Passed on untouched. */
export interface RegionOrigin {
  /** The OBJ object that holds it. */
  object?: string;
  /** Its node in the glTF document. */
  node?: number;
}
