import { declaredBy } from '../libraries/index.js';
import { type Call, lastNameOf } from '../syntax/tree.js';
import { builtinAt } from './builtins.js';
import { called, operandsOf } from './calls.js';
import { flattened, holdersOf, isEnvironment, itemsOf } from './members.js';
import type { Search } from './search.js';
import { shapesAmong, visitSchema } from './shapes.js';
import { hasTellingName, loopedOver, signatureOf } from './sieve.js';
import { visitUntracedCall } from './untraced.js';
import {
  ENVIRONMENT,
  type Expression,
  type Foreign,
  type Frame,
  type Operand,
  ofKind,
  pathOf,
  valuesOf,
} from './values.js';
import { visitKey } from './visit-key.js';

/** What takes the whole environment and reads no variable by name: envish, the globals, and a few more. */
const HARMLESS = /^(?:envish|:|(?:node:)?(?:util|child_process|assert):|dotenv|@dotenvx)|[:.]stringify$/;

/** What takes an object and then its keys. */
const TAKES_KEYS =
  /^:(?:Reflect\.(?:get|has)|Object\.(?:hasOwn|prototype\.hasOwnProperty\.call))$|^(?:lodash|underscore|es-toolkit)[^:]*[:./](?:get|has|pick):?$/;

function noteEscape(args: readonly Operand[], site: Expression, { findings }: Search): void {
  if (!args.some((argument) => isEnvironment(argument()))) return;
  const name = lastNameOf((site.node as Call).callee);
  findings.addGap(
    site,
    `the environment is passed to ${name ? `${name}()` : 'a function'}, which could not be followed`,
  );
}

/** A library that is not known, and is given the environment with a schema, checks the one against the other. */
function visitOtherLibrary(callee: Foreign, args: readonly Operand[], site: Expression, search: Search): void {
  if (!args.some((argument) => isEnvironment(argument()))) return visitSchema(site, search);
  const others = args.map((argument) => argument()).filter((values) => !isEnvironment(values));
  const declared = shapesAmong([callee, ...others.flat()]);
  for (const { name, at, facts } of declared) search.record({ name, origin: at, site, facts, isDeclaration: true });
  if (declared.length === 0) noteEscape(args, site, search);
}

/** False if the call is not one that is known to read variables. */
function visitLibraryCall(callee: Foreign, args: readonly Operand[], site: Expression, search: Search): boolean {
  const path = pathOf(callee);
  search.findings.loadsSchema ||= /^envish:defineSchema\(\)\.(?:load|lazy|live)$/.test(path);
  if (TAKES_KEYS.test(path)) {
    const given = args.slice(1, path.includes('pick') ? undefined : 2).flatMap((argument) => argument());
    visitKey(args[0]?.() ?? [], () => flattened(given), site, search);
    return true;
  }
  const declared = declaredBy(called(callee, args, site), (callback) => {
    for (const each of callback?.() ?? []) {
      if (each.kind === 'foreign') visitLibraryCall(each, [() => ENVIRONMENT], site, search);
      else search.follow(each, [() => ENVIRONMENT], site);
    }
  });
  for (const { name, at, facts, isRead } of declared ?? [])
    search.record({ name, origin: at, site, facts, isDeclaration: !isRead });
  if (!declared && !HARMLESS.test(path) && !builtinAt(path)) visitOtherLibrary(callee, args, site, search);
  return declared !== undefined || /^(?:envish|env-var|convict|yargs)/.test(path);
}

export function visitCall(node: Call, frame: Frame, search: Search): void {
  const [site, args] = [{ node, frame }, operandsOf(node.arguments, frame)];
  const isPassedOn = (argument: Operand): boolean =>
    frame.call !== undefined && argument().some((value) => 'at' in value && value.at);
  const mayRead = (): boolean =>
    hasTellingName(node, frame) || args.some((argument) => signatureOf(argument()) !== '' || isPassedOn(argument));
  // `fastify.register(plugin, options)` calls the plugin with the options.
  if (lastNameOf(node.callee) === 'register' && args.length === 2)
    for (const plugin of ofKind('foreign', args[0]!())) visitLibraryCall(plugin, args.slice(1), site, search);

  const list = loopedOver(node);
  if (list) for (const each of args[0]!()) search.follow(each, [() => itemsOf(valuesOf(list, frame))], site);

  const callees = holdersOf(valuesOf(node.callee, frame));
  const isExplained = callees.map((callee) => {
    if (callee.kind === 'foreign') return visitLibraryCall(callee, args, site, search);
    const isOwn = callee.kind === 'function' || callee.kind === 'class';
    return isOwn && mayRead() && search.findsIn(() => search.follow(callee, args, site));
  });
  if (callees.every(({ kind }) => kind === 'unknown')) noteEscape(args, site, search);
  // node-config's keys are its own.
  const isTraced = callees.some((each) =>
    each.kind === 'foreign' ? each.module === 'config' : each.kind !== 'unknown',
  );
  if (!isExplained.includes(true)) visitUntracedCall(site, args, isTraced, search);
}
