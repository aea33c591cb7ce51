/** The hot code, compiled by scripts/build/wasm/compile.mjs. */
declare module '*?wasm' {
  const program: { binary: string | Uint8Array<ArrayBuffer>; layout: import('./bridge.js').Layout };
  export default program;
}
