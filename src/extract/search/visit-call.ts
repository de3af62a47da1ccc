import { REQUIRED_SOMETIMES } from '../inference/inferred-spec.js';
import { timingOf } from '../inference/timing.js';
import { declaredBy } from '../libraries/index.js';
import type { DeclaredVariable } from '../libraries/library.js';
import { type Call, lastNameOf } from '../syntax/nodes.js';
import { builtinAt } from '../interpreter/builtins.js';
import { withCall } from '../interpreter/calls.js';
import { flattened, withBases, isEnvironment, itemsOf, lazyValuesOfAll } from '../interpreter/members.js';
import type { Search } from './search.js';
import { variablesInSchemas, guessFromSchemaName } from './guess-by-shape.js';
import { hasEnvLikeName, loopedOver, signatureOf } from './node-prefilter.js';
import { guessFromCallName } from './guess-by-name.js';
import {
  ENVIRONMENT,
  type NodeInFrame,
  type LibraryValue,
  type Frame,
  type LazyValues,
  ofKind,
  pathOf,
  valuesOf,
} from '../interpreter/values.js';
import { visitKey } from './visit-key.js';

/** Functions that take the whole environment but read no variable by name. */
const READS_NO_NAME = /^(?:envish|:|(?:node:)?(?:util|child_process|assert):|dotenv|@dotenvx)|[:.]stringify$/;

/** Functions that take an object and then its keys, such as `Reflect.get`. */
const TAKES_KEYS =
  /^:(?:Reflect\.(?:get|has)|Object\.(?:hasOwn|prototype\.hasOwnProperty\.call))$|^(?:lodash|underscore|es-toolkit)[^:]*[:./](?:get|has|pick):?$/;

function reportPassedEnvironment(args: readonly LazyValues[], site: NodeInFrame, { findings }: Search): void {
  if (!args.some((argument) => isEnvironment(argument()))) return;
  const name = lastNameOf((site.node as Call).callee);
  findings.addUnresolved(site, {
    reason: `the environment is passed to ${name ? `${name}()` : 'a function'}, which could not be followed`,
  });
}

/** An unknown library that gets the environment and a schema is assumed to validate one with the other. */
function visitOtherLibrary(callee: LibraryValue, args: readonly LazyValues[], site: NodeInFrame, search: Search): void {
  if (!args.some((argument) => isEnvironment(argument()))) return guessFromSchemaName(site, search);
  const others = args.map((argument) => argument()).filter((values) => !isEnvironment(values));
  const declared = variablesInSchemas([callee, ...others.flat()]);
  for (const { name, at, inferred } of declared)
    search.record({ name, origin: at, site, inferred, isDeclaration: true });
  if (declared.length === 0) reportPassedEnvironment(args, site, search);
}

/** A validator that does not run at the start, and whose variables the .env files all omit, serves one feature. */
function isForOneFeature(declared: readonly DeclaredVariable[], site: NodeInFrame, { knownNames }: Search): boolean {
  const { inEnvFiles } = knownNames;
  if (inEnvFiles.size === 0 || declared.some(({ name, isRead }) => isRead ?? inEnvFiles.has(name))) return false;
  return !site.frame.call && /^(?:in-function|conditional)$/.test(timingOf(site));
}

/** False if the call is not one that is known to read variables. */
function visitLibraryCall(
  callee: LibraryValue,
  args: readonly LazyValues[],
  site: NodeInFrame,
  search: Search,
): boolean {
  const path = pathOf(callee);
  search.findings.loadsSchema ||= /^envish:defineSchema\(\)\.(?:load|lazy|live)$/.test(path);
  if (TAKES_KEYS.test(path)) {
    const given = args.slice(1, path.includes('pick') ? undefined : 2).flatMap((argument) => argument());
    visitKey(args[0]?.() ?? [], () => flattened(given), site, search);
    return true;
  }
  const declared = declaredBy(withCall(callee, args, site), (callback) => {
    for (const each of callback?.() ?? []) {
      if (each.kind === 'library') visitLibraryCall(each, [() => ENVIRONMENT], site, search);
      else search.follow(each, [() => ENVIRONMENT], site);
    }
  });
  const isFeature = declared !== undefined && isForOneFeature(declared, site, search);
  for (const { name, at, inferred, isRead } of declared ?? []) {
    const relaxed = isFeature && inferred.requirement === 'required' && { ...inferred, ...REQUIRED_SOMETIMES };
    search.record({ name, origin: at, site, inferred: relaxed || inferred, isDeclaration: !isRead });
  }
  if (!declared && !READS_NO_NAME.test(path) && !builtinAt(path)) visitOtherLibrary(callee, args, site, search);
  return declared !== undefined || /^(?:envish|env-var|convict|yargs)/.test(path);
}

export function visitCall(node: Call, frame: Frame, search: Search): void {
  const [site, args] = [{ node, frame }, lazyValuesOfAll(node.arguments, frame)];
  const isPassedOn = (argument: LazyValues): boolean =>
    frame.call !== undefined && argument().some((value) => 'at' in value && value.at);
  const mayRead = (): boolean =>
    hasEnvLikeName(node, frame) || args.some((argument) => signatureOf(argument()) !== '' || isPassedOn(argument));
  // `fastify.register(plugin, options)` calls the plugin with the options.
  if (lastNameOf(node.callee) === 'register' && args.length === 2)
    for (const plugin of ofKind('library', args[0]!())) visitLibraryCall(plugin, args.slice(1), site, search);

  const list = loopedOver(node);
  if (list) for (const each of args[0]!()) search.follow(each, [() => itemsOf(valuesOf(list, frame))], site);

  const callees = withBases(valuesOf(node.callee, frame));
  const isExplained = callees.map((callee) => {
    if (callee.kind === 'library') return visitLibraryCall(callee, args, site, search);
    const isOwn = callee.kind === 'function' || callee.kind === 'class';
    return isOwn && mayRead() && search.readsArguments(() => search.follow(callee, args, site));
  });
  if (callees.every(({ kind }) => kind === 'unknown')) reportPassedEnvironment(args, site, search);
  // node-config's `get` takes the keys of its own files, not variables.
  const isTraced = callees.some((each) =>
    each.kind === 'library' ? each.module === 'config' : each.kind !== 'unknown',
  );
  if (!isExplained.includes(true)) guessFromCallName(site, args, isTraced, search);
}
