import type { Node } from '../../../reads/syntax.js';
import { readTextFile } from '../../../sources/text-file.js';
import { remembered } from '../memo.js';
import { createResolver } from '../modules/resolver.js';
import { parseSource } from '../syntax/parse-source.js';
import { evaluate } from './evaluate.js';
import { foreign } from './members.js';
import { moduleTable } from './tables.js';
import { type Frame, type Project, UNKNOWN, type Value } from './values.js';

const MAX_DEPTH = 150;
const MAX_STEPS = 100_000;
const MAX_VALUES = 2000;

export interface OpenProject {
  /** Parses a file. Only those that something imports are kept in memory. */
  open(file: string, text: string): Frame;
  /** Gives some work a fixed number of steps, which keeps the whole scan linear. False if they ran out. */
  withinLimit(work: () => void): boolean;
}

export function openProject(): OpenProject {
  const resolve = createResolver();
  const frames = new Map<string, Frame>();
  const modules = new Map<string, Value>();
  let [depth, steps] = [0, 0];

  function open(file: string, text: string): Frame {
    const kept = frames.get(file);
    if (kept) return kept;
    const source = parseSource(text, file);
    return { project, file, source, node: source.nodes[0]!, known: new Map() };
  }

  function load(file: string): Value {
    try {
      return moduleTable(
        remembered(frames, file, () =>
          open(
            file,
            readTextFile(file, () => undefined),
          ),
        ),
      );
    } catch {
      // The scan warns of the file when its turn comes.
      return UNKNOWN[0]!;
    }
  }

  const project: Project = {
    importFrom(specifier, { file: importer }) {
      const file = resolve(specifier, importer);
      return file === undefined ? foreign(specifier) : remembered(modules, file, () => load(file));
    },
    evaluate(node: Node, frame) {
      if (++steps > MAX_STEPS || depth > MAX_DEPTH) return UNKNOWN;
      depth++;
      const values = evaluate(node, frame);
      depth--;
      steps += values.length;
      if (values.length === 1) return values;
      const distinct = [...new Set(values)];
      return distinct.length > 0 && distinct.length <= MAX_VALUES ? distinct : UNKNOWN;
    },
  };

  return {
    open,
    withinLimit(work) {
      [depth, steps] = [0, 0];
      try {
        work();
      } catch (error) {
        // The call stack is a limit too.
        if (error instanceof RangeError) return false;
        throw error;
      }
      return steps <= MAX_STEPS;
    },
  };
}
