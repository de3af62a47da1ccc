import { createIssue, type Issue } from '../errors/issues.js';
import { guardSecrets } from '../secrecy/guard.js';
import { isSecretName, type Secrecy } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { fileFailure } from '../sources/text-file.js';
import { MAX_NESTING } from '../support/limits.js';
import { frozenCopy } from '../parsers/copies.js';
import { TOO_DEEP } from './syntax.js';
import { MAX_EXPANSION, type Node, type Size, sizeOfAll, sizeOfText, TOO_EXPANDED } from './tree.js';

export interface Result extends Size {
  readonly value: unknown;
  /** The whole value is masked when printed. */
  readonly secret: boolean;
  /** The `secret` option of the tag that gave the value. */
  readonly secretOption?: unknown;
  /** The value is or holds a secret, so whatever a tag makes of it is one. */
  readonly tainted: boolean;
  /** It depends on a variable that has an issue, and has no value. */
  readonly failed: boolean;
}

export type Tag = (node: Node, resolution: Resolution) => Result;

export const FAILED: Result = { value: undefined, secret: false, tainted: false, failed: true, weight: 1, depth: 0 };

export function resultOf(value: unknown, secret: boolean): Result {
  return {
    value: frozenCopy(value),
    secret,
    tainted: secret,
    failed: false,
    ...sizeOfText(typeof value === 'string' ? value : ''),
  };
}

/** Turns the nodes under one root into values, each once, and collects the variables' issues. */
export class Resolution {
  readonly issues: Issue[] = [];
  /** `null` while a node is being resolved. */
  readonly #results = new Map<Node, Result | null>();
  #underway = 0;
  #expansion = 0;

  constructor(
    readonly file: string,
    readonly root: Node,
    readonly source: Source,
    readonly tagFor: (node: Node, resolution: Resolution) => Tag,
  ) {}

  /** Stops at a mistake in the file. `cause` continues "the file …". */
  refuse(node: Node, cause: string): never {
    return fileFailure(this.file)('file-malformed', cause, node.line);
  }

  refuseSize(node: Node, cause: string): never {
    return fileFailure(this.file)('file-too-large', cause, node.line);
  }

  /** Notes a problem with a value, and goes on to find the others. */
  report(node: Node, issue: Issue): Result {
    const hint = [issue.hint, issue.file !== undefined && `See ${issue.file}`];
    this.issues.push(createIssue({ ...issue, hint, file: this.file, line: node.line }));
    return FAILED;
  }

  /** Counts a value that a tag has copied or built against the file's budget. */
  spend(node: Node, result: Result): Result {
    this.#expansion += result.weight;
    return this.#expansion > MAX_EXPANSION ? this.refuseSize(node, TOO_EXPANDED) : result;
  }

  resolve(node: Node): Result {
    const known = this.#results.get(node);
    if (known === null) this.refuse(node, 'has a cycle of !ref');
    if (known) return known;
    if (++this.#underway > 4 * MAX_NESTING) this.refuseSize(node, `${TOO_DEEP} through !ref`);
    this.#results.set(node, null);
    const own = node.tag === undefined ? this.content(node) : this.tagFor(node, this)(node, this);
    const result = node.secret && (node.tag || node.kind === 'scalar') ? { ...own, secret: true, tainted: true } : own;
    if (result.depth > MAX_NESTING) this.refuseSize(node, TOO_DEEP);
    this.#results.set(node, result);
    this.#underway--;
    return result;
  }

  /** A node's value, as if it had no tag. */
  content(node: Node): Result {
    if (node.kind === 'scalar') {
      if (node.plain && node.text.includes('<%=')) this.refuse(node, 'has ERB, which is not run here: use an !env tag');
      return resultOf(node.value, node.secret);
    }
    const children = node.kind === 'list' ? node.items.entries() : node.entries;
    const results = new Map([...children].map(([key, child]) => [String(key), this.resolve(child)]));
    const all = [...results.values()];
    const value =
      node.kind === 'list'
        ? all.map((result) => result.value)
        : Object.fromEntries([...results].map(([key, result]) => [key, result.value]));
    const secrecies = new Map(
      [...results].map(([key, { secret, secretOption }]): [string, Secrecy] => [
        key,
        secret || isSecretName(key) ? 'secret' : secretOption === false ? 'plain' : 'auto',
      ]),
    );
    return {
      value: Object.freeze(guardSecrets(value, secrecyIn(secrecies))),
      secret: false,
      tainted: [...secrecies.values()].includes('secret') || all.some((result) => result.tainted),
      failed: all.some((result) => result.failed),
      ...sizeOfAll(all),
    };
  }
}

// Made out here, so that a config does not keep the whole tree alive through a closure.
function secrecyIn(secrecies: ReadonlyMap<string, Secrecy>): (key: string) => Secrecy {
  return (key) => secrecies.get(key) ?? 'auto';
}
