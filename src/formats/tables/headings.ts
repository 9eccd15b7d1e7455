/** What the heading of a column suggests that it holds. `quantity` is a dose, a replicate, a count or the like. */
export type Meaning = "well" | "row" | "column" | "member" | "quantity";

const PREFIX = "(?:image|metadata|destination|dest|plate|well)*";
const SUFFIX = "(?:name|number|letter|index|idx|id|no|nr|num|position|pos)?";

const named = (words: string) => new RegExp(`^${PREFIX}(?:${words})${SUFFIX}$`);

const PATTERNS: [Meaning, RegExp][] = [
  ["well", named("wells?|position|puits|pocillo")],
  ["row", named("rows?|r|zeile|reihe|ligne|fila|riga|rij")],
  ["column", named("columns?|cols?|c|spalte|colonne|columna|colonna|kolom")],
  ["member", named("name|path|file|image|member|series|scene|index|id")],
  ["quantity", /dos[ei]|[ck]on[cz]|^rep|repli|repeat|count|time|day|hour|score|value|field|site|batch|[µμunm]m$/],
];

export function meaningOf(heading: string): Meaning | undefined {
  const word = heading.toLowerCase().replace(/[^\p{L}\d]/gu, "");
  return PATTERNS.find(([, pattern]) => pattern.test(word))?.[0];
}
