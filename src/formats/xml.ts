/** The XML that microscopes write, as a plain tree. Only readers that load on first use may import this. */

import { parseXml as parse, XmlElement, XmlText } from "@rgrove/parse-xml";
import { LIMITS } from "../model/limits.ts";
import { messageOf, ViewerError } from "../model/problem.ts";

export interface Element {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  /** The text directly inside it, trimmed. */
  text: string;
}

/** XML forbids control characters, but writers pad with them and copy them from what users type. */
const FORBIDDEN = /[^\t\n\r -\ufffd]|&#(?:x0*(?:[0-8bcef]|1[\da-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));/gi;

function tooDeep(what: string): ViewerError {
  return new ViewerError("limit", `${what} is nested deeper than the limit of ${LIMITS.metadataDepth}.`);
}

function simplify({ name, attributes, children: nodes }: XmlElement, what: string, depth: number): Element {
  if (depth > LIMITS.metadataDepth) throw tooDeep(what);
  const children: Element[] = [];
  let text = "";
  for (const node of nodes) {
    if (node instanceof XmlElement) children.push(simplify(node, what, depth + 1));
    else if (node instanceof XmlText) text += node.text;
  }
  return { name: name.slice(name.indexOf(":") + 1), attributes, children, text: text.trim() };
}

/** Gives the root. `what` begins the message of an error, as in "The metadata of a.czi". */
export function parseXml(text: string, what: string): Element {
  try {
    const { root } = parse(text.replace(FORBIDDEN, "").trim(), { ignoreUndefinedEntities: true });
    if (!root) throw new Error("it is empty");
    return simplify(root, what, 1);
  } catch (cause) {
    if (cause instanceof ViewerError) throw cause;
    // The parser recurses, and so runs out of stack.
    if (cause instanceof RangeError) throw tooDeep(what);
    const reason = messageOf(cause).split("\n", 1)[0]?.slice(0, 200);
    throw new ViewerError("invalid-metadata", `${what} is not well-formed XML: ${reason}.`, { cause });
  }
}

/** The elements at a path of names beneath one, such as "Scaling/Items/Distance", in the order of the document. */
export function findAll(element: Element | undefined, path: string): Element[] {
  return path
    .split("/")
    .reduce(
      (parents, step) => parents.flatMap(({ children }) => children.filter(({ name }) => name === step)),
      element ? [element] : [],
    );
}

export function find(element: Element | undefined, path: string): Element | undefined {
  return findAll(element, path)[0];
}

/** The text of the first element at a path, unless it is empty. */
export function textAt(element: Element | undefined, path: string): string | undefined {
  return find(element, path)?.text || undefined;
}

/** The finite number that an attribute or a text holds. */
export function numberIn(text: string | undefined): number | undefined {
  const value = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

function escaped(text = ""): string {
  return text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** One element as a document of its own. */
export function toXml({ name, attributes, children, text }: Element): string {
  const tag = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(" ");
  const content = escaped(text) + children.map(toXml).join("");
  return content ? `<${tag}>${content}</${name}>` : `<${tag}/>`;
}
