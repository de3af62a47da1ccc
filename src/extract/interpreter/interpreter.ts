import { readTextFile } from '../../internal.js';
import type { Node } from '../../source-analysis/index.js';
import { cached } from '../cache.js';
import type { Resolver } from '../files/resolve-import.js';
import { scriptOf } from '../syntax/embedded-code.js';
import { parseSource } from '../syntax/parse-source.js';
import { evaluate } from './expressions.js';
import { libraryValue } from './members.js';
import { moduleValue } from './objects.js';
import { distinct, type Frame, type Evaluator, UNKNOWN, type StaticValue } from './values.js';

const MAX_DEPTH = 150;
/** The budget of steps. Each node adds `earned` to it, and may spend up to `most` of what is left. */
const STEPS = { atFirst: 500_000, earned: 200, most: 100_000 };

export interface Interpreter {
  /** Parses a file. Only those that something imports are kept in memory. */
  open(file: string, text: string): Frame;
  /** Runs the work for one node within the budget, which keeps the scan linear. False if the budget ran out. */
  withinBudget(work: () => void): boolean;
}

export function createInterpreter(resolve: Resolver): Interpreter {
  const frames = new Map<string, Frame>();
  const modules = new Map<string, StaticValue>();
  let [depth, steps, saved, wasTooDeep] = [0, 0, STEPS.atFirst, false];
  const isOverBudget = (): boolean => steps > Math.min(saved, STEPS.most);

  function open(file: string, text: string): Frame {
    const kept = frames.get(file);
    if (kept) return kept;
    const source = parseSource(text, file);
    return { project, file, source, node: source.nodes[0]!, known: new Map() };
  }

  function load(file: string): StaticValue {
    try {
      return moduleValue(
        cached(frames, file, () =>
          open(
            file,
            scriptOf(
              readTextFile(file, () => undefined),
              file,
            ),
          ),
        ),
      );
    } catch {
      // The warning is given when the file itself is scanned.
      return UNKNOWN[0]!;
    }
  }

  const project: Evaluator = {
    importFrom(specifier, { file: importer }) {
      const file = resolve(specifier, importer);
      return file === undefined ? libraryValue(specifier) : cached(modules, file, () => load(file));
    },
    evaluate(node: Node, frame) {
      steps++;
      wasTooDeep ||= depth > MAX_DEPTH;
      if (isOverBudget() || depth > MAX_DEPTH) return UNKNOWN;
      depth++;
      const values = evaluate(node, frame);
      depth--;
      steps += values.length;
      return values.length > 0 ? distinct(values) : UNKNOWN;
    },
    isOverBudget,
    spend(more) {
      steps += more;
    },
  };

  return {
    open,
    withinBudget(work) {
      [depth, steps, saved, wasTooDeep] = [0, 0, saved - steps + STEPS.earned, false];
      try {
        work();
      } catch (error) {
        // A stack overflow counts as running out of budget.
        if (error instanceof RangeError) return false;
        throw error;
      }
      return !isOverBudget() && !wasTooDeep;
    },
  };
}
