export function concatenate(parts: Uint8Array[]): Uint8Array {
  const [first] = parts;
  if (parts.length === 1 && first && first.length === first.buffer.byteLength) return first;
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Reads a stream to its end, or stops it once it has given more than `most` bytes. The length tells which. */
export async function collect(
  stream: ReadableStream<Uint8Array>,
  most: number,
  onProgress?: () => void,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; length <= most; ) {
    const { done, value } = await reader.read();
    if (done) return concatenate(parts);
    parts.push(value);
    length += value.length;
    onProgress?.();
  }
  reader.cancel().catch(() => {});
  return concatenate(parts);
}
