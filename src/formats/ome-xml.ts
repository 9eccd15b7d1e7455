/** OME-XML. The parser is loaded on first use. */

import type { XmlElement } from "@rgrove/parse-xml";

/** The name of each `Image`, in order; empty where it has none. Throws if the text is not well-formed XML. */
export async function imageNames(xml: string): Promise<string[]> {
  const parser = await import("@rgrove/parse-xml");
  const { root } = parser.parseXml(xml.trim(), { ignoreUndefinedEntities: true });
  const isImage = (node: unknown): node is XmlElement =>
    node instanceof parser.XmlElement && /(^|:)Image$/.test(node.name);
  return (root?.children ?? []).filter(isImage).map(({ attributes }) => attributes.Name?.trim() ?? "");
}
