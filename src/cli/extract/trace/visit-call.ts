import { staticText } from '../../../reads/syntax.js';
import { factsAround, factsOfCallee } from '../facts/around.js';
import { mergeFacts } from '../facts/facts.js';
import { declaredBy } from '../libraries/index.js';
import { type Call, lastNameOf } from '../syntax/tree.js';
import { called, operandsOf } from './calls.js';
import { holdersOf, isEnvironment } from './members.js';
import type { Search } from './search.js';
import { hasTellingName, signatureOf } from './sieve.js';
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

/** What takes the whole environment and reads no variable by name: envish, the globals, and a few more. */
const HARMLESS =
  /^(?:envish|:|(?:node:)?(?:util|child_process|assert):|dotenv|@dotenvx)|[:.](?:stringify|clone|cloneDeep)$/;

function noteEscape(args: readonly Operand[], site: Expression, { findings }: Search): void {
  if (!args.some((argument) => isEnvironment(argument()))) return;
  const name = lastNameOf((site.node as Call).callee);
  findings.addGap(
    site,
    `the environment is passed to ${name ? `${name}()` : 'a function'}, which could not be followed`,
  );
}

function visitLibraryCall(callee: Foreign, args: readonly Operand[], site: Expression, search: Search): void {
  const path = pathOf(callee);
  search.findings.loadsSchema ||= /^envish:defineSchema\(\)\.(?:load|lazy|live)$/.test(path);
  const declared = declaredBy(called(callee, args, site), (callback) => {
    for (const each of callback?.() ?? []) {
      if (each.kind === 'foreign') visitLibraryCall(each, [() => ENVIRONMENT], site, search);
      else search.follow(each, [() => ENVIRONMENT], site);
    }
  });
  for (const { name, at, facts, isRead } of declared ?? [])
    search.record({ name, origin: at, site, facts, isDeclaration: !isRead });
  if (!declared && !HARMLESS.test(path)) noteEscape(args, site, search);
}

/** `config.get('NAME')`, where the function could not be traced but the name is known to be a variable's. */
function visitListedName(node: Call, frame: Frame, { findings, listed }: Search): void {
  const name = staticText(node.arguments[0]);
  if (name === undefined || !listed.has(name) || !hasTellingName(node, frame)) return;
  findings.addRead(name, { node, frame }, mergeFacts(factsAround(name, { node, frame }), factsOfCallee(node.callee)));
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

  const callees = holdersOf(valuesOf(node.callee, frame));
  for (const callee of callees) {
    if (callee.kind === 'foreign') visitLibraryCall(callee, args, site, search);
    else if ((callee.kind === 'function' || callee.kind === 'class') && mayRead()) search.follow(callee, args, site);
  }
  if (callees.every(({ kind }) => kind === 'unknown')) {
    noteEscape(args, site, search);
    visitListedName(node, frame, search);
  }
}
