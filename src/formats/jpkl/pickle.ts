/** Reads a pickle of protocol 0 to 5 as data. Nothing in it is looked up, and nothing is run. */

import { viewOf } from "../../codecs/codec.ts";
import { ViewerError } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { Cursor } from "./cursor.ts";
import { type Box, box, integerIn, isBox, type Run, textOf, type Value } from "./values.ts";

const SHORT_BYTES = 256;
/** Each may leave an object in memory. */
const MOST_STEPS = 2_000_000;
const STOP = ".";

class Machine {
  readonly #file: ByteFile;
  readonly #cursor: Cursor;
  readonly #memo = new Map<number, Value>();
  /** The stacks that marks have set aside. */
  readonly #beneath: Value[][] = [];
  #stack: Value[] = [];

  constructor(file: ByteFile) {
    this.#file = file;
    this.#cursor = new Cursor(file);
  }

  async run(): Promise<Value> {
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const code = String.fromCharCode(await this.#integer(1));
      if (code === STOP) return this.#pop();
      const value = await this.#step(code);
      if (value !== undefined) this.#stack.push(value);
    }
    throw new ViewerError(
      "limit",
      `${this.#file.name} has more than the limit of ${MOST_STEPS.toLocaleString("en")} pickle instructions.`,
    );
  }

  /** Of a pickle that ends early: the outermost value, with what was about to go into its dictionaries. */
  salvage(): Value {
    for (;;) {
      if (this.#beneath.length === 0) {
        const [outermost = null, ...waiting] = this.#stack;
        if (isBox(outermost)) fill(outermost, waiting);
        return outermost;
      }
      const waiting = this.#toMark();
      const holder = this.#stack.at(-1);
      if (isBox(holder)) fill(holder, waiting);
    }
  }

  /** Does one instruction, and gives what it puts on the stack. */
  async #step(code: string): Promise<Value | undefined> {
    switch (code) {
      case "\x80": // PROTO
        return void (await this.#cursor.pass(1));
      case "\x95": // FRAME
        return void (await this.#cursor.pass(8));
      case "N":
        return null;
      case "\x88":
      case "\x89":
        return code === "\x88";
      case "K":
        return this.#integer(1);
      case "M":
        return this.#integer(2);
      case "J":
        return this.#integer(4, true);
      case "\x8a":
        return this.#integer(await this.#integer(1), true);
      case "\x8b":
        return this.#integer(await this.#integer(4), true);
      case "G":
        return viewOf(await this.#cursor.take(8)).getFloat64(0);
      case "I":
      case "L":
      case "F":
        return Number.parseFloat(await this.#word());
      case "C":
      case "U":
        return this.#run(1, "bytes");
      case "B":
      case "T":
        return this.#run(4, "bytes");
      case "\x8e":
      case "\x96":
        return this.#run(8, "bytes");
      case "\x8c":
        return this.#run(1, "utf8");
      case "X":
        return this.#run(4, "utf8");
      case "\x8d":
        return this.#run(8, "utf8");
      case "S":
        return this.#line("escaped bytes", 1);
      case "V":
        return this.#line("escaped text");
      case "c": // GLOBAL
        return box([], `${await this.#word()}.${await this.#word()}`);
      case "\x94": // MEMOIZE
        return this.#remember(this.#memo.size);
      case "q":
      case "r":
      case "p":
        return this.#remember(code === "p" ? Number(await this.#word()) : await this.#integer(code === "q" ? 1 : 4));
      case "h":
      case "j":
      case "g":
        return this.#recall(code === "g" ? Number(await this.#word()) : await this.#integer(code === "h" ? 1 : 4));
      default:
        return this.#rearrange(code);
    }
  }

  /** The instructions that take no argument from the file. */
  #rearrange(code: string): Value | undefined {
    switch (code) {
      case "(": // MARK
        this.#beneath.push(this.#stack);
        this.#stack = [];
        return undefined;
      case ")":
      case "]":
      case "}":
      case "\x8f": // empty containers
        return box();
      case "\x85":
      case "\x86":
      case "\x87": // TUPLE1 to TUPLE3
        return box(this.#popSeveral(code.charCodeAt(0) - 0x84));
      case "t":
      case "l":
      case "\x91": // TUPLE, LIST, FROZENSET
        return box(this.#toMark());
      case "d":
        return fill(box(), this.#toMark());
      case "s":
      case "u": {
        // SETITEM, SETITEMS
        const values = code === "s" ? this.#popSeveral(2) : this.#toMark();
        return fill(this.#popBox(), values);
      }
      case "a":
      case "e":
      case "\x90": {
        // APPEND, APPENDS, ADDITEMS
        const values = code === "a" ? [this.#pop()] : this.#toMark();
        const list = this.#popBox();
        for (const value of values) list.items.push(value);
        return list;
      }
      case "\x93": // STACK_GLOBAL
        return box([], this.#popSeveral(2).map(textOf).join("."));
      case "R":
      case "\x81":
      case "\x92": {
        // REDUCE, NEWOBJ, NEWOBJ_EX
        const [maker, items] = this.#popSeveral(code === "\x92" ? 3 : 2);
        return box(isBox(items) ? items.items.slice(0, 4) : [], (isBox(maker) && maker.maker) || "object");
      }
      case "b": // BUILD
      case "0": // POP
        return void this.#pop();
      case "1": // POP_MARK
        return void this.#toMark();
      case "2": // DUP
        return this.#stack.at(-1);
      case "\x98": // READONLY_BUFFER
        return undefined;
      default:
        throw this.#file.damaged(`its pickle has the unknown instruction ${code.charCodeAt(0)}`);
    }
  }

  async #integer(length: number, isSigned = false): Promise<number> {
    return integerIn(await this.#cursor.take(length), isSigned);
  }

  async #run(lengthBytes: number, form: Run["form"]): Promise<Run> {
    const length = await this.#integer(lengthBytes);
    const run: Run = { kind: "run", offset: this.#cursor.at, length, form };
    if (length <= SHORT_BYTES) run.short = (await this.#cursor.take(length)).slice();
    else await this.#cursor.pass(length);
    return run;
  }

  /** `quotes` is how many characters to leave out at each end. */
  async #line(form: Run["form"], quotes = 0): Promise<Run> {
    const offset = this.#cursor.at + quotes;
    const length = Math.max(0, (await this.#cursor.passLine()) - 2 * quotes);
    const short = length <= SHORT_BYTES ? await this.#cursor.recall(offset, length) : undefined;
    return { kind: "run", offset, length, form, short };
  }

  async #word(): Promise<string> {
    return textOf(await this.#line("bytes")) ?? "";
  }

  #remember(key: number): undefined {
    this.#memo.set(key, this.#stack.at(-1) ?? null);
  }

  #recall(key: number): Value {
    const value = this.#memo.get(key);
    return value === undefined ? this.#refuse() : value;
  }

  #pop(): Value {
    const value = this.#stack.pop();
    return value === undefined ? this.#refuse() : value;
  }

  #popSeveral(count: number): Value[] {
    return this.#stack.length < count ? this.#refuse() : this.#stack.splice(-count);
  }

  #popBox(): Box {
    const value = this.#pop();
    return isBox(value) ? value : this.#refuse();
  }

  #toMark(): Value[] {
    const values = this.#stack;
    this.#stack = this.#beneath.pop() ?? this.#refuse();
    return values;
  }

  #refuse(): never {
    throw this.#file.damaged(`its pickle uses a value that it does not have, at byte ${this.#cursor.at}`);
  }
}

/** `values` are keys and values in turn. */
function fill(dictionary: Box, values: Value[]): Box {
  for (let i = 0; i + 1 < values.length; i += 2) dictionary.entries.push([values[i] ?? null, values[i + 1] ?? null]);
  return dictionary;
}

export async function readPickle(file: ByteFile): Promise<{ value: Value; isCutShort: boolean }> {
  const machine = new Machine(file);
  try {
    return { value: await machine.run(), isCutShort: false };
  } catch (error) {
    if (error instanceof ViewerError && error.code === "truncated")
      return { value: machine.salvage(), isCutShort: true };
    throw error;
  }
}
