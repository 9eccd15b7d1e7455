import { useDeferredValue, useMemo, useState } from "react";
import type { Image } from "../../model/image.ts";
import { messageOf } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { useSession } from "../context.ts";
import { findIn, outline, wordsOf } from "./outline.ts";

/** A browser takes seconds to lay out more text than this. The search still covers all of it. */
const MOST_CHARACTERS = 200_000;
const MOST_MARKS = 500;

interface Outlined {
  name: string;
  lines: string[];
}

function Excerpt({ lines, words }: { lines: string[]; words: string[] }) {
  const whole = lines.join("\n");
  const text = whole.length > MOST_CHARACTERS ? `${whole.slice(0, MOST_CHARACTERS)}\n… Search to see the rest.` : whole;
  const pattern = new RegExp(words.map((word) => word.replace(/\W/g, "\\$&")).join("|") || "(?!)", "gi");
  const parts = [];
  let end = 0;
  for (const { 0: word, index } of text.matchAll(pattern)) {
    if (parts.length >= 2 * MOST_MARKS) break;
    parts.push(text.slice(end, index), <mark key={index}>{word}</mark>);
    end = index + word.length;
  }
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard has to reach it
    <pre tabIndex={0} data-wraps={words.length > 0 || undefined}>
      {parts}
      {text.slice(end)}
    </pre>
  );
}

function Documents({ title, documents }: { title: string; documents: Outlined[] }) {
  const [typed, setTyped] = useState("");
  const search = useDeferredValue(typed);
  const { words, found } = useMemo(() => {
    const words = wordsOf(search);
    return { words, found: documents.map(({ name, lines }) => ({ name, ...findIn(lines, words) })) };
  }, [documents, search]);
  if (documents.length === 0) return <p className="note">There is none.</p>;
  const matches = found.reduce((sum, each) => sum + each.matches, 0);
  return (
    <>
      <input
        type="search"
        className="field"
        aria-label={`Search the ${title.toLowerCase()}`}
        placeholder="Search"
        autoComplete="off"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <p className="note" role="status">
        {words.length > 0 && count(matches, "line matches", "lines match")}
      </p>
      {[...found.entries()].map(
        ([position, { name, lines }]) =>
          lines.length > 0 && (
            <div key={position}>
              <h3>{name}</h3>
              <Excerpt lines={lines} words={words} />
            </div>
          ),
      )}
    </>
  );
}

/** The file's own documents, read when they are unfolded. */
export function RawMetadata({
  title,
  of: { reader, url, levels },
}: {
  title: string;
  of: Pick<Image, "reader" | "url" | "levels">;
}) {
  const { loader } = useSession();
  const [documents, setDocuments] = useState<Outlined[]>();
  const read = async () => {
    const texts = await loader
      .call("documents", { reader, url, levels }, PRIORITY.first)
      .result.catch((error: unknown) => [{ name: "It could not be read", text: messageOf(error) }]);
    setDocuments(texts.map(({ name, text }) => ({ name, lines: outline(text) })));
  };
  return (
    <details className="raw" onToggle={({ currentTarget }) => currentTarget.open && void read()}>
      <summary>{title}</summary>
      {documents && <Documents title={title} documents={documents} />}
    </details>
  );
}
