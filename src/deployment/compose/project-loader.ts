import { dirname, relative } from 'node:path';
import { didYouMean, MAX_NESTING, quote } from '../../internal.js';
import { failAt, refusal, warning } from '../findings.js';
import { entriesAt, isNull, isReplacing, itemsAt, nodeAt, oneOrMore, type YamlNode } from '../yaml/nodes.js';
import { withInherited, withoutRepeats } from './environment.js';
import { isRemote, pathFrom, requireFile } from './project-files.js';
import type { ProjectScope } from './project-scope.js';
import { afterResets, mergeServices, readService, type Service, sizeOf } from './service.js';

type Services = Map<string, Service>;

/** The services of a document or of a base file, before `extends` is applied. */
interface ServiceFile {
  readonly root: YamlNode | undefined;
  /** The base of its relative paths. */
  readonly folder: string;
  readonly services: Services;
  readonly extended: Services;
}

const NEVER_NULL = ['environment', 'env_file', 'profiles'];

function serviceIn(root: YamlNode | undefined, name: string): YamlNode | undefined {
  return entriesAt(root, 'services').get(name);
}

/** Loads the files of one project, and those that they include or extend. */
export class ProjectLoader {
  readonly #bases = new Map<string, ServiceFile>();

  constructor(
    readonly scope: ProjectScope,
    readonly folder: string,
    readonly includedBy: readonly string[] = [],
  ) {}

  load(files: readonly string[]): Services {
    const services: Services = new Map();
    for (const root of files.flatMap((file) => this.scope.files.documentsOf(file))) {
      const own = this.#servicesOf(root, this.folder);
      for (const item of itemsAt(root, 'include')) {
        // An included service is weaker than all that is loaded already, so an earlier include beats a later one.
        for (const [name, service] of this.#include(item)) {
          const above = own.get(name);
          own.set(name, above ? this.#merge(afterResets(service, serviceIn(root, name)), above) : service);
        }
      }
      const source: ServiceFile = { root, folder: this.folder, services: own, extended: new Map() };
      this.#addDocument(services, root, new Map([...own.keys()].map((name) => [name, this.#extend(source, name, [])])));
      for (const name of own.keys()) this.#refuseNulls(services.get(name)!);
    }
    return services;
  }

  #merge(earlier: Service, later: Service): Service {
    this.scope.files.budget.spend(sizeOf(earlier) + sizeOf(later), later.place);
    return mergeServices(earlier, later);
  }

  #servicesOf(root: YamlNode, folder: string): Services {
    this.scope.interpolateAll(root);
    const nodes = root.entries?.get('services')?.tag === '!reset' ? [] : [...entriesAt(root, 'services')];
    const kept = nodes.filter(([, { tag }]) => tag !== '!reset');
    return new Map(kept.map(([name, node]) => [name, readService(node, this.scope, folder, this.folder)]));
  }

  #addDocument(services: Services, root: YamlNode, own: Services): void {
    if (isReplacing(root.entries?.get('services'))) services.clear();
    for (const [name, node] of entriesAt(root, 'services')) if (isReplacing(node)) services.delete(name);
    for (const [name, later] of own) {
      const earlier = services.get(name);
      const service = earlier ? this.#merge(afterResets(earlier, serviceIn(root, name)), later) : later;
      services.set(name, { ...service, environment: service.environment && withoutRepeats(service.environment) });
    }
  }

  /** Compose refuses a key with nothing under it, as when all its lines are comments, unless an earlier file set it. */
  #refuseNulls({ keys }: Service): void {
    for (const key of NEVER_NULL) {
      const node = keys.get(key);
      if (!node || !isNull(node)) continue;
      this.scope.files.findings.add(
        refusal(node, `has nothing under ${key}, which Compose refuses`, 'Take the key out'),
      );
    }
  }

  /** Compose rewrites the `env_file` paths of an included or extended service, to start from this project's folder. */
  #withRelativeEnvFiles(services: Services): Services {
    for (const [name, service] of services) {
      const envFiles = [...service.envFiles.values()].map((each) => [relative(this.folder, each.file), each] as const);
      services.set(name, { ...service, envFiles: new Map(envFiles) });
    }
    return services;
  }

  #include(item: YamlNode): Services {
    const { scope } = this;
    const textsOf = (node: YamlNode | undefined): string[] =>
      oneOrMore(node).flatMap((each) => scope.textAt(each) ?? []);
    const locate = (path: string): string => requireFile(pathFrom(this.folder, path), item);
    const paths = textsOf(nodeAt(item, 'path') ?? item);
    if (paths.some(isRemote)) {
      scope.files.findings.add(warning(item, 'includes a file from another machine, whose services are not checked'));
      return new Map();
    }
    const files = paths.map(locate);
    const [main = failAt(item, 'has an include with no path, or with a variable in it that fails')] = files;
    const includedBy = [...this.includedBy, item.file];
    if (includedBy.includes(main)) failAt(item, `includes ${quote(main)}, in a cycle`);
    if (includedBy.length > MAX_NESTING) failAt(item, `is included more than ${MAX_NESTING} levels deep`);
    files.forEach((file) => scope.files.countRevisit(file, item));
    const given = scope.textAt(item, 'project_directory');
    const folder = given ? pathFrom(this.folder, given) : dirname(main);
    const inner = scope.withEnvFiles(textsOf(nodeAt(item, 'env_file')).map(locate), folder);
    const services = new ProjectLoader(inner, folder, includedBy).load(files);
    // Only in a list does a bare name get the included project's variable.
    for (const [name, service] of services) {
      if (service.environment?.isMap !== false) continue;
      services.set(name, { ...service, environment: withInherited(service.environment, inner.lookUp) });
    }
    return this.#withRelativeEnvFiles(services);
  }

  #baseFile(file: string): ServiceFile {
    if (!this.#bases.has(file)) {
      const [roots, folder] = [this.scope.files.documentsOf(file), dirname(file)];
      const services: Services = new Map();
      for (const root of roots) this.#addDocument(services, root, this.#servicesOf(root, folder));
      this.#bases.set(file, {
        root: roots.at(-1),
        folder,
        services: this.#withRelativeEnvFiles(services),
        extended: new Map(),
      });
    }
    return this.#bases.get(file)!;
  }

  #extend(source: ServiceFile, name: string, chain: readonly Service[]): Service {
    const given = source.services.get(name)!;
    const node = given.keys.get('extends');
    if (!node) return given;
    if (source.extended.has(name)) return source.extended.get(name)!;
    if (chain.includes(given)) failAt(node, 'has a service that extends itself, in a cycle');
    if (chain.length >= MAX_NESTING) failAt(node, `has extends more than ${MAX_NESTING} levels deep`);

    const own = { ...given, keys: new Map([...given.keys].filter(([key]) => key !== 'extends')) };
    const file = this.scope.textAt(node, 'file');
    if (file !== undefined && isRemote(file)) return { ...own, extendsRemote: true };
    const baseSource = file === undefined ? source : this.#baseFile(requireFile(pathFrom(source.folder, file), node));
    const baseName = this.scope.textAt(nodeAt(node, 'service') ?? node) ?? '';
    if (!baseSource.services.has(baseName)) {
      const advice = didYouMean(baseName, baseSource.services.keys());
      failAt(node, `extends ${quote(baseName)}, a service that is not there.${advice}`);
    }
    const base = afterResets(this.#extend(baseSource, baseName, [...chain, given]), serviceIn(source.root, name));
    const service = { ...this.#merge(base, own), place: own.place };
    source.extended.set(name, service);
    return service;
  }
}
