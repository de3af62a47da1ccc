// Caches the strings that the addon reads, and proves at each read that they are current: docs/reference/reader.md.
import type { Addon, Environment } from '../host/host.js';
import { BoundedMap } from '../support/bounded-map.js';
import { type LaunchBlock, type Location, openLaunchBlock } from './native-launch-block.js';
import { isIndex, objectSource } from './object-source.js';
import { type Source, type Texts, type Watch, watchByReading } from './source.js';

const MAX_WATCHED_NAMES = 16_384;
const MAX_WATCHED_NAME_LENGTH = 256;
const NO_ID = -1;

/** The variables that the addon watches, each under an id. */
class WatchList {
  readonly readIfChanged: Addon['readIfChanged'];
  readonly launchBlock: LaunchBlock | undefined;
  readonly #watch: Addon['watch'];
  readonly #variables: CachedVariable[] = [];
  #nextId = 0;

  constructor(addon: Addon) {
    this.readIfChanged = addon.readIfChanged;
    this.launchBlock = addon.launchBlock && openLaunchBlock(addon.launchBlock);
    this.#watch = addon.watch;
  }

  /** Returns the variable's id. When the list is full, it takes the id of the variable that was added first. */
  add(variable: CachedVariable): number {
    const id = this.#nextId;
    this.#nextId = (id + 1) % MAX_WATCHED_NAMES;
    if (this.#variables[id]) this.#variables[id].id = NO_ID;
    this.#variables[id] = variable;
    this.#watch(id, variable.name);
    return id;
  }
}

/** One variable's text. Each read checks it against the launch block if it can, and otherwise calls the addon. */
export class CachedVariable {
  readonly name: string;
  id = NO_ID;
  /** The text at the last read. The addon holds the same text under `id`. */
  text: string | undefined;
  location: Location | undefined;
  readonly #list: WatchList;

  constructor(name: string, list: WatchList) {
    this.name = name;
    this.#list = list;
  }

  read(): string | undefined {
    const list = this.#list;
    if (this.location !== undefined) {
      if (list.launchBlock!.isUnchanged(this.location)) return this.text;
      this.location = undefined;
    }
    if (this.id === NO_ID) this.id = list.add(this);
    // Only this name is read again. Reading them all would make a program that alternates writes and reads quadratic.
    const changed = list.readIfChanged(this.id);
    if (changed !== undefined) {
      this.text = changed ?? undefined;
      this.location = list.launchBlock?.locate(this.id);
    }
    return this.text;
  }
}

interface Input {
  readonly variable: CachedVariable;
  readonly text: string | undefined;
}

class NativeWatch implements Watch {
  readonly #inputs: readonly Input[];
  /** A boolean depends on its own variable and on two lists of words, which are usually unset. One call checks all three. */
  readonly #checkInOneCall: Addon['isUnchangedAndUnset'] | undefined;

  constructor(inputs: readonly Input[], addon: Addon) {
    this.#inputs = inputs;
    const fits = inputs.length === 3 && inputs.every(({ text }, index) => (text === undefined) === index > 0);
    this.#checkInOneCall = fits ? addon.isUnchangedAndUnset : undefined;
  }

  isUnchanged(): boolean {
    const inputs = this.#inputs;
    const check = this.#checkInOneCall;
    if (check !== undefined && needsCall(inputs[0]!) && needsCall(inputs[1]!) && needsCall(inputs[2]!)) {
      if (check(inputs[0]!.variable.id, inputs[1]!.variable.id, inputs[2]!.variable.id)) return true;
    }
    for (let index = 0; index < inputs.length; index++) {
      if (inputs[index]!.variable.read() !== inputs[index]!.text) return false;
    }
    return true;
  }
}

/** Whether the addon holds the input's text, and the launch block cannot check it without a call. */
function needsCall({ variable, text }: Input): boolean {
  return variable.location === undefined && variable.id !== NO_ID && variable.text === text;
}

/** Whether the addon can watch a name. It cannot if the name has an equals sign: getenv('A=B') finds `A=B=text`. */
function isWatchable(name: string): boolean {
  return !isIndex(name) && !name.includes('=') && name.length <= MAX_WATCHED_NAME_LENGTH;
}

/** The source for Node's own `process.env` when the addon is loaded. */
export class NativeReader implements Source {
  /** Node's own `process.env`. */
  readonly variables: Environment;
  readonly #addon: Addon;
  readonly #list: WatchList;
  readonly #cache = new BoundedMap<string, CachedVariable>(MAX_WATCHED_NAMES);
  #snapshot: Record<string, string> = {};

  constructor(addon: Addon, variables: Environment) {
    this.variables = variables;
    this.#addon = addon;
    this.#list = new WatchList(addon);
  }

  get(name: string): string | undefined {
    const cached = this.#cache.get(name);
    return cached === undefined ? this.#getUncached(name) : cached.read();
  }

  watch(texts: Texts): Watch {
    if (![...texts.keys()].every(isWatchable)) return watchByReading(this, texts);
    const inputs = [...texts].map(([name, text]) => ({ variable: this.variable(name), text }));
    return new NativeWatch(inputs, this.#addon);
  }

  /** A caller that keeps the result saves a look-up in the cache at each read. The name must be watchable. */
  variable(name: string): CachedVariable {
    let variable = this.#cache.get(name);
    if (!variable) this.#cache.set(name, (variable = new CachedVariable(name, this.#list)));
    return variable;
  }

  toObject(): Record<string, string> {
    return { ...this.snapshot() };
  }

  /** Every variable, in an object that is shared and must not be changed. */
  snapshot(): Readonly<Record<string, string>> {
    const entries = this.#addon.readAllIfChanged();
    if (entries !== undefined) this.#snapshot = this.#parseEntries(entries);
    return this.#snapshot;
  }

  #getUncached(name: string): string | undefined {
    return isWatchable(name) ? this.variable(name).read() : objectSource(this.variables).get(name);
  }

  #parseEntries(entries: string): Record<string, string> {
    const texts = new Map<string, string>();
    for (const entry of entries.split('\0')) {
      const equals = entry.indexOf('=');
      const name = entry.slice(0, equals);
      // As with getenv, the first of two entries wins, and a name that is not UTF-8 cannot be read.
      if (equals <= 0 || texts.has(name) || isIndex(name)) continue;
      if (name.includes('\ufffd') && this.get(name) === undefined) continue;
      texts.set(name, entry.slice(equals + 1));
    }
    return Object.fromEntries(texts);
  }
}
