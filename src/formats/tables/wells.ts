/** One spelling for each well: its row in capitals, then its column with no leading zeros, as in "B7" and "AA12". */

const LETTERED = /^([a-z]{1,2})[\s/\\_:.,-]*(\d{1,4})$/i;
const NUMBERED = /^r(?:ow)?\s*(\d{1,3})[\s/_-]*c(?:ol|olumn)?\s*(\d{1,4})$/i;

const ROW_NUMBER = /^(?:r(?:ow)?[\s_]*)?(\d{1,3})(?:[.,]0+)?$/i;
const COLUMN_NUMBER = /^(?:c(?:ol|olumn)?[\s_]*)?(\d{1,4})(?:[.,]0+)?$/i;

/** The key of the well that a text such as "b07", "B/7" or "r02c07" names, if it names one. */
export function wellKey(text: string): string | undefined {
  const trimmed = text.trim();
  const [, row, column] = LETTERED.exec(trimmed) ?? NUMBERED.exec(trimmed) ?? [];
  return row && column ? wellKeyOf(row, column) : undefined;
}

/** A row is letters or a number from 1. Names of any other kind give a key too, which ignores case. */
export function wellKeyOf(row: string, column: string): string {
  const rowNumber = Number(ROW_NUMBER.exec(row.trim())?.[1]);
  const rowName = rowNumber > 0 ? letters(rowNumber) : row.trim().toUpperCase();
  const digits = COLUMN_NUMBER.exec(column.trim())?.[1];
  const columnName = digits === undefined ? column.trim().toUpperCase() : Number(digits);
  return digits !== undefined && /^[A-Z]+$/.test(rowName) ? `${rowName}${columnName}` : `${rowName}/${columnName}`;
}

/** Whether a text is one of A to Z and AA to AZ, which cover the tallest plates. */
export function isRowName(text: string): boolean {
  return /^a?[a-z]$/i.test(text);
}

/** 1 is A, 26 is Z and 27 is AA. */
function letters(number: number): string {
  return number === 0 ? "" : letters(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}
