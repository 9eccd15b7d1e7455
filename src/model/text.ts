/** Decodes text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  const text = new TextDecoder().decode(bytes);
  const invalid = text.split("\ufffd").length - 1;
  // One stray byte does not outweigh the characters that are valid UTF-8.
  const isUtf8 = invalid === 0 || (text.match(/[\u0080-\ufffc]/g)?.length ?? 0) >= invalid;
  return isUtf8 ? text : new TextDecoder("windows-1252").decode(bytes);
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
}

let collator: Intl.Collator | undefined;

/** Puts "2" before "10". */
export function naturalOrder(a: string, b: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(a, b);
}
