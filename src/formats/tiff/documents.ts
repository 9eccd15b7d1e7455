/** The original metadata, for the inspector. */

import type { Document } from "../reader.ts";
import { damageAsAbsent } from "./chain.ts";
import { type Directory, type Field, TYPE } from "./directory.ts";
import { TAG } from "./tags.ts";

const NAMES = new Map<number, string>(Object.entries(TAG).map(([name, tag]) => [tag, name]));
const MOST = { values: 8, characters: 200, fields: 256, longTexts: 8 };

function nameOf({ tag }: Field): string {
  return NAMES.get(tag) ?? `Tag ${tag}`;
}

function isText({ tag, type }: Field): boolean {
  return type === TYPE.ascii || tag === TAG.XMP;
}

async function summaryOf(page: Directory, field: Field): Promise<string> {
  if (field.type === TYPE.undefined) return `${field.count} bytes`;
  const values = await page.numbers(field.tag, 0, MOST.values).catch(damageAsAbsent);
  return values
    ? values.join(", ") + (field.count > MOST.values ? `, … (${field.count} values)` : "")
    : "outside the file";
}

/** Each long text of a page, and then a list of its other tags. */
export async function tagDocuments(page: Directory): Promise<Document[]> {
  const fields = page.fields.slice(0, MOST.fields);
  const long = fields.filter((field) => isText(field) && field.count > MOST.characters).slice(0, MOST.longTexts);
  const texts = long.map(async (field) => ({ name: nameOf(field), text: await page.text(field) }));
  const lines = fields
    .filter((field) => !long.includes(field))
    .map(async (field) => {
      const value = isText(field) && field.count <= MOST.characters ? page.text(field) : summaryOf(page, field);
      return `${nameOf(field)} = ${await value}`;
    });
  return Promise.all([...texts, Promise.all(lines).then((all) => ({ name: "TIFF tags", text: all.join("\n") }))]);
}
