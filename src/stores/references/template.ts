/** The part of Jinja that reference files use: `{{ expressions }}` of names, arithmetic, calls and formats. */

import { braceFormat, operate, percentFormat, type Value } from "./python.ts";

export type Scope = (name: string) => Value | Template | undefined;
export type Template = (scope: Scope) => string;

type Expression = (scope: Scope) => Value;

interface Arguments {
  listed: Expression[];
  named: Map<string, Expression>;
}

const TOKEN = /\d+(\.\d+)?|\w+|"[^"\\]*"|'[^'\\]*'|\/\/|\*\*|\S/g;
const MOST_TOKENS = 500;

/** From the loosest to the tightest. In Jinja all of them, even `**`, group from the left. */
const OPERATORS = [["+", "-"], ["~"], ["*", "/", "//", "%"], ["**"]];

/** Filters, which follow a `|`, and the methods of a string, which follow a dot. */
const FUNCTIONS = new Map<string, (value: Value, values: Value[]) => Value>([
  ["|int", (value) => operate("//", Math.trunc(Number(value)), 1)],
  ["|string", (value) => String(value)],
  ["|format", (value, values) => percentFormat(String(value), values)],
  [".format", (value, values) => braceFormat(String(value), values)],
]);

function variable(name: string): Expression {
  return (scope) => {
    const value = scope(name);
    if (value === undefined) throw new Error(`"${name}" is not defined`);
    return typeof value === "function" ? value(() => undefined) : value;
  };
}

/** A template sees its arguments and nothing else, so none can call itself. */
function call(name: string, { named }: Arguments): Expression {
  return (scope) => {
    const template = scope(name);
    if (typeof template !== "function") throw new Error(`"${name}" is not a template that takes arguments`);
    const values = new Map([...named].map(([key, expression]) => [key, expression(scope)]));
    return template((key) => values.get(key));
  };
}

class Parser {
  readonly #tokens: string[];

  constructor(text: string) {
    this.#tokens = [...(text.match(TOKEN) ?? [])];
    if (this.#tokens.length > MOST_TOKENS) throw new Error(`it is longer than the limit of ${MOST_TOKENS} terms`);
  }

  whole(): Expression {
    const expression = this.#binary();
    if (this.#tokens.length > 0) throw this.#unexpected();
    return expression;
  }

  #unexpected(token = this.#tokens[0]): Error {
    return new Error(token ? `"${token}" is not supported there` : "an expression ends too soon");
  }

  #take(...wanted: string[]): string | undefined {
    return wanted.includes(this.#tokens[0] ?? "") ? this.#tokens.shift() : undefined;
  }

  #binary(level = 0): Expression {
    const operators = OPERATORS[level];
    if (!operators) return this.#applied();
    let result = this.#binary(level + 1);
    for (let found = this.#take(...operators); found; found = this.#take(...operators)) {
      const [left, operator, right] = [result, found, this.#binary(level + 1)];
      result = (scope) => operate(operator, left(scope), right(scope));
    }
    return result;
  }

  #applied(): Expression {
    let result = this.#atom();
    for (let mark = this.#take("|", "."); mark; mark = this.#take("|", ".")) {
      const name = mark + (this.#tokens.shift() ?? "");
      const apply = FUNCTIONS.get(name);
      if (!apply) throw this.#unexpected(name);
      const [subject, listed] = [result, this.#take("(") ? this.#arguments().listed : []];
      result = (scope) => {
        const values = listed.map((each) => each(scope));
        return apply(subject(scope), values);
      };
    }
    return result;
  }

  #atom(): Expression {
    const token = this.#tokens.shift() ?? "";
    if (/^\d/.test(token)) return () => Number(token);
    if (/^["']./s.test(token)) return () => token.slice(1, -1);
    if (/^\w/.test(token)) return this.#take("(") ? call(token, this.#arguments()) : variable(token);
    if (token === "-") {
      const operand = this.#atom();
      return (scope) => operate("-", 0, operand(scope));
    }
    if (token !== "(") throw this.#unexpected(token);
    const { listed } = this.#arguments();
    const [first, second] = listed;
    if (!first) throw this.#unexpected(")");
    return second ? (scope) => listed.map((each) => each(scope)) : first;
  }

  #arguments(): Arguments {
    const found: Arguments = { listed: [], named: new Map() };
    while (!this.#take(")")) {
      const [name] = this.#tokens[1] === "=" ? this.#tokens.splice(0, 2) : [];
      if (name) found.named.set(name, this.#binary());
      else found.listed.push(this.#binary());
      if (!this.#take(",") && this.#tokens[0] !== ")") throw this.#unexpected();
    }
    return found;
  }
}

/** Both this and the template that it gives throw plain errors, whose messages are parts of a sentence. */
export function compile(text: string): Template {
  const parts = text.split(/\{\{-?(.*?)-?\}\}/s).map((part, position): Expression => {
    if (position % 2 === 1) return new Parser(part).whole();
    const [opening] = part.match(/\{[{%#]/) ?? [];
    if (opening) throw new Error(`"${opening}" is not supported there`);
    return () => part;
  });
  return (scope) => parts.map((part) => part(scope)).join("");
}
