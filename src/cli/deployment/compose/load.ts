import { dirname } from 'node:path';
import { MAX_NESTING } from '../../../support/limits.js';
import { didYouMean } from '../../../support/suggest.js';
import { quote } from '../../../support/wording.js';
import { warning } from '../notes.js';
import { at, entriesAt, failAt, itemsAt, type Node, oneOrMore } from '../yaml/nodes.js';
import { pathFrom, requireFile } from './files.js';
import type { Scope } from './scope.js';
import { mergeServices, readService, type Service, sizeOf } from './service.js';

type Services = Map<string, Service>;

/** One document's services, before `extends` is applied. */
interface Unit {
  readonly root: Node | undefined;
  /** The base of its relative paths. */
  readonly folder: string;
  readonly services: Services;
  readonly extended: Services;
}

const REMOTE = /^(?:[a-z]{2,9}:\/\/|git@|github\.com\/)/;

function dropReset(services: Services, root: Node): void {
  if (['!reset', '!override'].includes(root.entries?.get('services')?.tag ?? '')) services.clear();
  for (const [name, { tag }] of entriesAt(root, 'services')) if (tag === '!reset') services.delete(name);
}

/** Loads the files of one project, and those that they include or extend. */
export class Loader {
  readonly #bases = new Map<string, Unit>();

  constructor(
    readonly scope: Scope,
    readonly folder: string,
    readonly includedBy: readonly string[] = [],
  ) {}

  load(files: readonly string[]): Services {
    const services: Services = new Map();
    for (const root of files.flatMap((file) => this.scope.files.documentsOf(file))) {
      const included: Services = new Map();
      for (const item of itemsAt(root, 'include')) {
        for (const [name, service] of this.#include(item)) this.#add(included, name, service);
      }
      const unit = this.#unitOf(root, this.folder, included);
      dropReset(services, root);
      for (const name of unit.services.keys()) this.#add(services, name, this.#extend(unit, name, []));
    }
    return services;
  }

  #merge(earlier: Service | undefined, later: Service): Service {
    if (earlier) this.scope.files.budget.spend(sizeOf(earlier), later.place);
    return mergeServices(earlier, later);
  }

  #add(services: Services, name: string, service: Service): void {
    services.set(name, this.#merge(services.get(name), service));
  }

  #unitOf(root: Node | undefined, folder: string, services: Services = new Map()): Unit {
    if (root) this.scope.interpolateAll(root);
    for (const [name, node] of entriesAt(root, 'services')) {
      if (node.tag === '!reset') services.delete(name);
      else this.#add(services, name, readService(node, this.scope, folder));
    }
    return { root, folder, services, extended: new Map() };
  }

  #include(item: Node): Services {
    const { scope } = this;
    const textsOf = (node: Node | undefined): string[] => oneOrMore(node).flatMap((each) => scope.textAt(each) ?? []);
    const locate = (path: string): string => requireFile(pathFrom(this.folder, path), item);
    const paths = textsOf(at(item, 'path') ?? item);
    if (paths.some((path) => REMOTE.test(path))) {
      scope.files.notes.add(warning(item, 'includes a file from another machine, whose services are not checked'));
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
    return new Loader(scope.over(textsOf(at(item, 'env_file')).map(locate), folder), folder, includedBy).load(files);
  }

  #baseUnit(file: string): Unit {
    const unit = this.#bases.get(file) ?? this.#unitOf(this.scope.files.documentsOf(file).at(-1), dirname(file));
    this.#bases.set(file, unit);
    return unit;
  }

  #extend(unit: Unit, name: string, underway: readonly Service[]): Service {
    const own = unit.services.get(name)!;
    const node = at(unit.root, 'services', name, 'extends');
    if (!node || node.tag === '!reset') return own;
    if (unit.extended.has(name)) return unit.extended.get(name)!;
    if (underway.includes(own)) failAt(node, 'has a service that extends itself, in a cycle');
    if (underway.length >= MAX_NESTING) failAt(node, `has extends more than ${MAX_NESTING} levels deep`);

    const file = this.scope.textAt(node, 'file');
    if (file !== undefined && REMOTE.test(file)) return { ...own, extendsRemote: true };
    const home = file === undefined ? unit : this.#baseUnit(requireFile(pathFrom(unit.folder, file), node));
    const base = this.scope.textAt(at(node, 'service') ?? node) ?? '';
    if (!home.services.has(base)) {
      failAt(node, `extends ${quote(base)}, a service that is not there.${didYouMean(base, home.services.keys())}`);
    }
    const service = { ...this.#merge(this.#extend(home, base, [...underway, own]), own), place: own.place };
    unit.extended.set(name, service);
    return service;
  }
}
