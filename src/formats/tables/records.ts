import Papa from "papaparse";
import { ViewerError } from "../../model/problem.ts";

/** In order of preference: a comma is the likeliest to be mere punctuation. */
const SEPARATORS = ["\t", ";", ","];
const DECLARED_SEPARATOR = /^"?sep=([^\n"])"?[,;\t ]*$/im;
const QUOTED = '"[^"]*(?:""[^"]*)*"';
const SAMPLE_LENGTH = 2 ** 16;

/** Splits delimited text into trimmed cells. Empty lines are left out, and so are the empty cells that end a line. */
export function splitRecords(source: string, name: string): string[][] {
  const lines = source.replace(/\r\n?/g, "\n");
  const declared = DECLARED_SEPARATOR.exec(lines.slice(0, SAMPLE_LENGTH));
  const text = declared ? lines.replace(DECLARED_SEPARATOR, "") : lines;
  const delimiter = declared?.[1] ?? guessSeparator(text.slice(0, SAMPLE_LENGTH));

  const tidy = closeUpQuotes(text, delimiter);
  const { data, errors } = Papa.parse<string[]>(tidy, { delimiter, newline: "\n" });
  const [fault] = errors;
  if (fault) {
    const line = tidy.slice(0, fault.index).split("\n").length;
    throw new ViewerError(
      "invalid-table",
      `Line ${line} of ${name} opens a quotation mark that does not end its cell.`,
      {
        advice: 'Close or remove it. Inside a quoted cell, a quotation mark is written twice ("").',
      },
    );
  }
  return data.map(trimRecord).filter((record) => record.length > 0);
}

/** The separator found on the most lines, apart from quoted text, comments and what may be decimal commas. */
function guessSeparator(sample: string): string {
  const bare = sample.replace(new RegExp(QUOTED, "g"), '""').replace(/(\d),(?=\d)/g, "$1");
  const lines = bare.split("\n").flatMap((line) => (line.startsWith("#") ? [] : [line.trim()]));
  const counts = SEPARATORS.map((separator) => lines.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  return (most > 0 && SEPARATORS[counts.indexOf(most)]) || ",";
}

/** Papa Parse takes a cell as quoted only when no space comes before the quote, nor after the file's last. */
function closeUpQuotes(text: string, separator: string): string {
  if (!SEPARATORS.includes(separator)) return text;
  return text.replace(new RegExp(`(^|${separator}) *(${QUOTED}) *`, "gm"), "$1$2");
}

function trimRecord(record: string[]): string[] {
  const cells = record.map((cell) => cell.replace(/[\u200b\ufeff]/g, "").trim());
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}
