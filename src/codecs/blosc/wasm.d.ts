/** AssemblyScript, which scripts/assemblyscript.ts compiles. */
declare module "*?wasm" {
  const base64: string;
  export default base64;
}
