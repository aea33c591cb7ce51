/** An entry point, bundled for a browser by scripts/build.mjs. */
declare module '*?bundle' {
  const script: string;
  export default script;
}

/** A file's text. */
declare module '*?text' {
  const text: string;
  export default text;
}

/** A file, packed with gzip and written in base64. */
declare module '*?gzip' {
  const packed: string;
  export default packed;
}
