// A service's `build`: its settings, how Compose merges them, and the variables that the build gives the image.
import { existsSync } from 'node:fs';
import { type FilePlace, quote } from '../../internal.js';
import type { EnvValue, Layer } from '../env-value.js';
import { failAt, type Findings, placeOf, warning } from '../findings.js';
import { entriesAt, nodeAt, replacingEntry, type YamlNode } from '../yaml/nodes.js';
import { type Dockerfile, type Image, imageOf, parseDockerfile } from './dockerfile.js';
import { readEnvironment, withInherited } from './environment.js';
import { expandHome, isRemote, pathFrom, type ProjectFiles } from './project-files.js';
import type { ProjectScope } from './project-scope.js';

export interface BuildSettings {
  readonly place: FilePlace;
  /** It is the context if none is named, even for a service that extends one in another folder. */
  readonly projectFolder: string;
  /** The values of those of SETTINGS that are set. */
  readonly settings: Layer;
  readonly args: Layer;
}

const SETTINGS = ['context', 'dockerfile', 'dockerfile_inline', 'target'];

function withoutReplaced(layer: Layer, later: YamlNode | undefined): Layer {
  return new Map([...layer].filter(([key]) => !replacingEntry(later, key)));
}

/** `folder` is the base of a relative context. */
export function readBuild(node: YamlNode, scope: ProjectScope, folder: string, projectFolder: string): BuildSettings {
  const entries = node.text === undefined ? entriesAt(node) : new Map([['context', node]]);
  const nodeOf = (key: string): YamlNode | undefined =>
    entries.get(key)?.tag === '!reset' ? undefined : nodeAt(entries.get(key));
  const settings = new Map<string, EnvValue>();
  for (const key of SETTINGS) {
    const value = nodeOf(key) && scope.interpolate(nodeOf(key)!);
    const isPath = key === 'context' && value?.text !== undefined && !isRemote(value.text);
    if (value) settings.set(key, isPath ? { ...value, text: pathFrom(folder, expandHome(value.text)) } : value);
  }
  const args = nodeOf('args') && withInherited(readEnvironment(nodeOf('args')!, scope, 'build.args'), scope.lookUp);
  return { place: placeOf(node), projectFolder, settings, args: new Map(args?.entries) };
}

/** What is left of a build once the keys that a later `build` tags with `!reset` or `!override` are taken out. */
export function buildAfterResets(build: BuildSettings, later: YamlNode | undefined): BuildSettings {
  const args = replacingEntry(later, 'args') ? new Map() : withoutReplaced(build.args, later?.entries?.get('args'));
  return { ...build, settings: withoutReplaced(build.settings, later), args };
}

export function mergeBuilds(earlier: BuildSettings, later: BuildSettings): BuildSettings {
  const settings = new Map([...earlier.settings, ...later.settings]);
  return { ...earlier, settings, args: new Map([...earlier.args, ...later.args]) };
}

/** `undefined` if the Dockerfile is not on this machine. */
function dockerfileOf(
  { settings, projectFolder, place }: BuildSettings,
  files: ProjectFiles,
  findings: Findings,
): Dockerfile | undefined {
  const inline = settings.get('dockerfile_inline');
  if (inline?.text) return parseDockerfile(inline.text, { file: inline.place!.file, line: inline.place!.line! + 1 });
  const context = settings.get('context')?.text ?? projectFolder;
  if (isRemote(context) || [...settings.values()].some(({ isRefused }) => isRefused)) return undefined;
  const name = settings.get('dockerfile')?.text || 'Dockerfile';
  const [file, ...others] = [name, ...(name === 'Dockerfile' ? ['dockerfile'] : [])].map((each) =>
    pathFrom(context, each),
  );
  const found = [file!, ...others].find((each) => existsSync(each));
  if (found !== undefined) return files.dockerfileAt(found);
  findings.add(warning(place, `builds from ${quote(file!)}, which does not exist, so its ENV was not read`));
  return undefined;
}

/** The image, and the arguments that its build gets. */
export function resolveBuild(
  build: BuildSettings,
  files: ProjectFiles,
  findings: Findings,
): { image?: Image; buildArgs: Layer } {
  // Compose leaves out a bare name that the shell and .env do not set.
  const given = new Map([...build.args].filter(([, { text, unknown }]) => (text ?? unknown) !== undefined));
  const dockerfile = dockerfileOf(build, files, findings);
  if (!dockerfile) return { buildArgs: given };
  const target = build.settings.get('target');
  const image =
    imageOf(dockerfile, target?.text || undefined, given, files.budget) ??
    failAt(target!.place!, `has the build target ${quote(target!.text!)}, which is no stage of the Dockerfile`);
  for (const value of image.env.values()) findings.addRefusals(value.findings);
  const buildArgs = [...given].map(([name, value]): [string, EnvValue] => {
    if (dockerfile.argNames.has(name) || !value.place) return [name, value];
    const finding = warning(
      value.place,
      'is in build.args, but the build does not get it',
      `Add ARG ${name} to the Dockerfile`,
    );
    return [name, { ...value, findings: [...(value.findings ?? []), finding] }];
  });
  return { image, buildArgs: new Map(buildArgs) };
}
