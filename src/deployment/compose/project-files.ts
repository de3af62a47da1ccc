import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { relative, resolve } from 'node:path';
import { decodeText, fileFailure, type FilePlace, nearest, quote, readTextFile } from '../../internal.js';
import { STDIN } from '../../project/index.js';
import { EnvFileReader, readBytes } from '../env-files/reader.js';
import { ExpansionBudget } from '../env-value.js';
import { failAt, type Findings, refusal } from '../findings.js';
import { readDocuments } from '../yaml/documents.js';
import { entriesAt, isNull, nodeAt, type YamlNode } from '../yaml/nodes.js';
import { type Dockerfile, parseDockerfile } from './dockerfile.js';

const VARIABLE_KEYS = ['environment', 'env_file'];

function checkServiceShape(service: YamlNode, findings: Findings): void {
  if (!service.entries && !isNull(service)) failAt(service, 'has a service that is not a map, which Compose refuses');
  for (const [key, node] of service.entries ?? []) {
    if (node.tag === '!reset' || VARIABLE_KEYS.includes(key)) continue;
    if (key === 'profiles' && !node.items && !isNull(node)) {
      findings.add(refusal(node, 'has profiles that are not a list, which Compose refuses'));
    }
    const meant = key.startsWith('x-')
      ? undefined
      : (nearest(key, VARIABLE_KEYS) ?? (/^envs?$/.test(key) && 'environment'));
    if (meant) findings.add(refusal(node, 'has a key that Compose refuses', `Did you mean "${meant}"?`));
  }
}

/** Checks the shape of the keys that bear on variables. The rest of Compose's schema is not checked. */
function checkShape(root: YamlNode, findings: Findings): void {
  const [services, include] = [root.entries?.get('services'), nodeAt(root, 'include')];
  if (services && !services.entries && services.tag !== '!reset') {
    failAt(services, 'has services that are not a map, which Compose refuses');
  }
  if (include && !include.items && include.tag !== '!reset') {
    failAt(include, 'has an include that is not a list, which Compose refuses');
  }
  for (const service of entriesAt(root, 'services').values())
    if (service.tag !== '!reset') checkServiceShape(service, findings);
}

// What reading a file a second time costs the budget, besides the file's own values.
const REVISIT_WEIGHT = 500;

/** A path as reports show it, and as files are opened: from the working folder. */
export function pathFrom(folder: string, path: string): string {
  return relative('', resolve(folder, path)) || '.';
}

export function expandHome(path: string): string {
  return path.startsWith('~') ? `${homedir()}/${path.slice(1)}` : path;
}

export function isRemote(path: string): boolean {
  return /^(?:[a-z]{2,9}:\/\/|git@|github\.com\/)/.test(path);
}

/** Whether there is a file or a pipe at the path. */
export function isReadable(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

/** False for a path that leads through a file, which Compose refuses even for an optional env file. */
export function isAbsent(path: string): boolean {
  try {
    return !statSync(path);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

export function requireFile(path: string, namedAt: FilePlace): string {
  if (existsSync(path)) return path;
  return fileFailure(namedAt.file)('file-missing', `names ${quote(path)}, which does not exist`, namedAt.line);
}

/** Compose reads UTF-8, and UTF-16 that has a byte-order mark. */
function readComposeFile(file: string): string {
  const bytes = readBytes(file);
  const refuse = (line?: number): never =>
    failAt({ file, line }, 'is not UTF-8, which Compose refuses; save it as UTF-8');
  const text = decodeText(bytes, file, ({ line }) => refuse(line));
  return bytes.includes(0) && bytes[0]! < 0xfe ? refuse() : text;
}

/** Reads each of a project's files once. */
export class ProjectFiles {
  readonly budget = new ExpansionBudget();
  readonly envFiles = new EnvFileReader(this.budget);
  readonly #documents = new Map<string, readonly YamlNode[]>();
  readonly #dockerfiles = new Map<string, Dockerfile>();

  constructor(
    /** Shared by the whole project, since a refusal anywhere keeps Compose from starting any service. */
    readonly findings: Findings,
    readonly stdin: string | undefined,
  ) {}

  documentsOf(file: string): readonly YamlNode[] {
    if (!this.#documents.has(file)) {
      const text = (file === STDIN ? this.stdin : undefined) ?? readComposeFile(file);
      const documents = [...readDocuments(text, file, 'compose')];
      for (const root of documents) {
        if (isNull(root)) failAt(root, 'has an empty document, as after a last ---, which Compose refuses');
        if (!root.entries) failAt(root, 'is not a Compose file: it holds no map');
        checkShape(root, this.findings);
      }
      this.#documents.set(file, documents);
    }
    return this.#documents.get(file)!;
  }

  dockerfileAt(file: string): Dockerfile {
    // Docker takes any bytes in a comment, so an encoding that is not UTF-8 gets no warning.
    const dockerfile =
      this.#dockerfiles.get(file) ??
      parseDockerfile(
        readTextFile(file, () => undefined),
        { file },
      );
    this.#dockerfiles.set(file, dockerfile);
    return dockerfile;
  }

  /** Charges the budget, since files that each include the next one twice would take exponential time. */
  countRevisit(file: string, includedAt: FilePlace): void {
    const weight = this.#documents.get(file)?.reduce((sum, root) => sum + root.weight, REVISIT_WEIGHT) ?? 0;
    this.budget.spend(weight, includedAt);
  }
}
