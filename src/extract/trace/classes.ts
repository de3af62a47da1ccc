import type * as ESTree from 'estree';
import { keyOf, type Node } from '../../source-analysis/index.js';
import { namesIn } from '../syntax/scopes.js';
import { type ClassNode, extrasOf, hasType } from '../syntax/tree.js';
import { codeOf, memberAround, ownerOf } from '../syntax/uses.js';
import { assignedTable, constructorOf, entryAt, propertyOperand } from './tables.js';
import {
  type Entry,
  ENVIRONMENT,
  type Expression,
  type Frame,
  frameWithin,
  knownIn,
  type Operand,
  operandOf,
  type Table,
  UNKNOWN,
  type Value,
  valuesOf,
} from './values.js';

const MAX_ANCESTORS = 10;

function memberEntries({ body }: ClassNode, frame: Frame, areStatic: boolean): Entry[] {
  return body.body.flatMap((member) => {
    if (member.type !== 'MethodDefinition' && member.type !== 'PropertyDefinition') return [];
    const key = keyOf(member);
    if (key === undefined || member.static !== areStatic) return [];
    const value = member.value ? propertyOperand(member, frame) : () => valuesOfType(member, frame);
    return [entryAt(member, frame, key, value)];
  });
}

function instanceTable(
  node: ClassNode,
  outer: Frame,
  made: Pick<Frame, 'args' | 'call' | 'self'>,
  depth: number,
): Table {
  outer.project.spend(node.body.body.length);
  const self = made.self ?? ((): Value[] => [instance]);
  const frame = frameWithin(outer, { ...made, node, self });
  const injected = (constructorOf(node)?.params ?? [])
    .filter((parameter) => hasType(parameter, 'TSParameterProperty'))
    .flatMap(namesIn)
    .map((name) => entryAt(name, frame, name.name, operandOf(name, frame)));
  const assigned = assignedTable(node, frame);
  const inherited: Operand = () => instancesOf(valuesOf(node.superClass, outer), { ...made, self }, depth + 1);
  const instance: Table = {
    kind: 'table',
    entries: [...memberEntries(node, frame, false), ...injected, ...assigned.entries],
    bases: [...(node.superClass && depth < MAX_ANCESTORS ? [inherited] : []), ...assigned.bases],
  };
  return instance;
}

/** What `new` gives. Without `args`, the instance is one that a framework makes, and injects by type. */
export function instancesOf(
  classes: readonly Value[],
  made: { args?: readonly Operand[]; call?: Expression; self?: Operand } = {},
  depth = 0,
): readonly Value[] {
  return classes.flatMap((value) => {
    if (value.kind === 'foreign') return [value];
    if (value.kind !== 'class') return UNKNOWN;
    const make = (): Value[] => [instanceTable(value.node, value.frame, made, depth)];
    return made.args || made.self ? make() : knownIn(value.frame, value.node.body as Node, make);
  });
}

/** A class, and the table of its static members. */
export function withStatics(node: ClassNode, frame: Frame): Value[] {
  const { entries } = assignedTable(node, frame);
  return [
    { kind: 'class', node, frame },
    { kind: 'table', entries: [...memberEntries(node, frame, true), ...entries], bases: [] },
  ];
}

/** What a parameter or a property holds, going by its type annotation. */
export function valuesOfType(annotated: ESTree.Node, frame: Frame): readonly Value[] {
  const annotation = extrasOf(annotated).typeAnnotation;
  const type = annotation && extrasOf(annotation).typeAnnotation;
  if (!type) return UNKNOWN;
  if (
    /^(?:Partial<|Readonly<)?(?:(?:NodeJS\.)?ProcessEnv|ImportMetaEnv|typeof process\.env)\b(?!\[)/.test(
      codeOf(type, frame.source),
    )
  )
    return ENVIRONMENT;
  return (extrasOf(type).types ?? [type]).flatMap((each) => {
    const { typeName } = extrasOf(each);
    return typeName?.type === 'Identifier' ? instancesOf(valuesOf(typeName, frame)) : UNKNOWN;
  });
}

export function valuesOfThis(node: Node, frame: Frame): readonly Value[] {
  const member = memberAround(node);
  if (!member) return UNKNOWN;
  const owner = ownerOf(member);
  if (member.type === 'Property' || ('static' in member && member.static)) return valuesOf(owner, frame);
  for (let at: Frame | undefined = frame; at; at = at.outer) if (at.node === owner && at.self) return at.self();
  return instancesOf(valuesOf(owner, frame));
}
