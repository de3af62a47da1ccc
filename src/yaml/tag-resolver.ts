import { createIssue, type Issue } from '../errors/issues.js';
import { guardSecrets } from '../secrecy/guard.js';
import { isSecretName, type Secrecy } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { fileFailure } from '../sources/text-file.js';
import { MAX_NESTING } from '../support/limits.js';
import { frozenCopy } from '../parsers/copies.js';
import { TOO_DEEP } from './syntax.js';
import { MAX_EXPANSION, type TreeNode, type Size, sizeOfAll, sizeOfText, TOO_EXPANDED } from './tree.js';

export interface Resolved extends Size {
  readonly value: unknown;
  /** How the value as a whole is printed. */
  readonly secrecy: Secrecy;
  /** The value is or holds a secret, so whatever a tag computes from it is secret too. */
  readonly containsSecret: boolean;
  /** The value is missing, because a variable that it depends on has an issue. */
  readonly failed: boolean;
}

export type Tag = (node: TreeNode, resolver: TagResolver) => Resolved;

export function secretIf(isSecret: boolean, result: Resolved): Resolved {
  return isSecret ? { ...result, secrecy: 'secret', containsSecret: true } : result;
}

export function resolvedValue(value: unknown, secrecy: Secrecy = 'auto'): Resolved {
  const size = sizeOfText(typeof value === 'string' ? value : '');
  return { value: frozenCopy(value), secrecy, containsSecret: secrecy === 'secret', failed: false, ...size };
}

/** Turns the nodes under one root into values, each once, and collects the variables' issues. */
export class TagResolver {
  readonly issues: Issue[] = [];
  /** `null` while a node is being resolved. */
  readonly #results = new Map<TreeNode, Resolved | null>();
  #depth = 0;
  #expansion = 0;

  constructor(
    readonly file: string,
    readonly root: TreeNode,
    readonly source: Source,
    readonly tagFor: (node: TreeNode, resolver: TagResolver) => Tag,
  ) {}

  /** Throws for a mistake in the file. `cause` continues "the file …". */
  failMalformed(node: TreeNode, cause: string): never {
    return fileFailure(this.file)('file-malformed', cause, node.line);
  }

  failTooLarge(node: TreeNode, cause: string): never {
    return fileFailure(this.file)('file-too-large', cause, node.line);
  }

  /** Records a variable's issue without throwing, so that one report has them all. */
  report(node: TreeNode, issue: Issue): Resolved {
    const hint = [issue.hint, issue.file !== undefined && `See ${issue.file}`];
    this.issues.push(createIssue({ ...issue, hint, file: this.file, line: node.line }));
    return { ...resolvedValue(undefined), failed: true };
  }

  /** Counts a value that a tag has copied or built against MAX_EXPANSION. */
  countExpansion(node: TreeNode, result: Resolved): Resolved {
    this.#expansion += result.weight;
    return this.#expansion > MAX_EXPANSION ? this.failTooLarge(node, TOO_EXPANDED) : result;
  }

  resolve(node: TreeNode): Resolved {
    const known = this.#results.get(node);
    if (known === null) this.failMalformed(node, 'has a cycle of !ref');
    if (known) return known;
    if (++this.#depth > 4 * MAX_NESTING) this.failTooLarge(node, `${TOO_DEEP} through !ref`);
    this.#results.set(node, null);
    const own = node.tag === undefined ? this.resolveContent(node) : this.tagFor(node, this)(node, this);
    const result = secretIf(node.secret && Boolean(node.tag || node.kind === 'scalar'), own);
    if (result.depth > MAX_NESTING) this.failTooLarge(node, TOO_DEEP);
    this.#results.set(node, result);
    this.#depth--;
    return result;
  }

  /** A node's value, as if it had no tag. */
  resolveContent(node: TreeNode): Resolved {
    if (node.kind === 'scalar') {
      if (node.plain && node.text.includes('<%='))
        this.failMalformed(node, 'has ERB, which is not run here: use an !env tag');
      return secretIf(node.secret, resolvedValue(node.value));
    }
    const children = node.kind === 'list' ? node.items.entries() : node.entries;
    const results = new Map([...children].map(([key, child]) => [String(key), this.resolve(child)]));
    const all = [...results.values()];
    const value =
      node.kind === 'list'
        ? all.map((result) => result.value)
        : Object.fromEntries([...results].map(([key, result]) => [key, result.value]));
    const secrecies = new Map([...results].map(([key, { secrecy }]) => [key, isSecretName(key) ? 'secret' : secrecy]));
    return {
      value: Object.freeze(guardSecrets(value, secrecyIn(secrecies))),
      secrecy: 'auto',
      containsSecret: [...secrecies.values()].includes('secret') || all.some((result) => result.containsSecret),
      failed: all.some((result) => result.failed),
      ...sizeOfAll(all),
    };
  }
}

// The config keeps this function. A closure made inside the class would keep the whole tree in memory with it.
function secrecyIn(secrecies: ReadonlyMap<string, Secrecy>): (key: string) => Secrecy {
  return (key) => secrecies.get(key) ?? 'auto';
}
