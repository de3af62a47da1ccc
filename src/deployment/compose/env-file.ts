import { homedir } from 'node:os';
import { type FilePlace, oneOf } from '../../internal.js';
import type { Dialect } from '../dialects/env-files.js';
import { placeOf } from '../notes.js';
import { at, failAt, type Node } from '../yaml/nodes.js';
import { booleanOf, typedText } from '../yaml/scalars.js';
import { pathFrom } from './files.js';
import type { Scope } from './scope.js';

export interface ServiceEnvFile {
  readonly file: string;
  /** None if Compose does not know the format, which it minds only if the file is there. */
  readonly dialect: Dialect | undefined;
  readonly required: boolean;
  readonly place: FilePlace;
}

/** By the path as it is spelt: a file that is named so again keeps its first place in the order. */
export type ServiceEnvFiles = ReadonlyMap<string, ServiceEnvFile>;

const KEYS = ['path', 'required', 'format'];
const DIALECTS = new Map<string, Dialect>(Object.entries({ '': 'compose', '.env': 'compose', raw: 'docker' } as const));

function readEnvFile(node: Node, scope: Scope, folder: string): [string, ServiceEnvFile] {
  const refuse = (what: string): never => failAt(node, `has an env_file ${what}, which Compose refuses`);
  const given = at(node, 'path') ?? node;
  const path = typedText(given) === undefined ? scope.textAt(given) : undefined;
  if (path === undefined) failAt(node, 'has an env_file with no path, or with a variable in it that fails');
  if ([...(node.entries?.keys() ?? [])].some((key) => !KEYS.includes(key)))
    refuse(`with a key other than ${oneOf(KEYS)}`);
  const flag = node.entries?.has('required') ? scope.textAt(node, 'required') : 'true';
  const required = booleanOf(flag?.toLowerCase()) ?? refuse('whose required is not true or false');
  const file = pathFrom(folder, path.startsWith('~') ? `${homedir()}/${path.slice(1)}` : path);
  return [path, { file, dialect: DIALECTS.get(scope.textAt(node, 'format') ?? ''), required, place: placeOf(node) }];
}

/** `folder` is the base of relative paths. */
export function readEnvFiles(node: Node | undefined, scope: Scope, folder: string): ServiceEnvFiles {
  if (node?.entries) failAt(node, 'has an env_file that is a map, which Compose refuses; make it an item of a list');
  const items = node?.items?.filter(({ tag }) => tag !== '!reset') ?? (node ? [node] : []);
  return new Map(items.map((item) => readEnvFile(item, scope, folder)));
}
