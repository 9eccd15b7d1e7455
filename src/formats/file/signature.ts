/** Whether these bytes, each written as the character of its code, lie at an offset. */
export function hasSignature(head: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => head[offset + i] === character.charCodeAt(0));
}
