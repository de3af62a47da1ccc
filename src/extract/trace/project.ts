import { readTextFile } from '../../internal.js';
import type { Node } from '../../source-analysis/index.js';
import { remembered } from '../memo.js';
import type { Resolver } from '../modules/resolver.js';
import { parseSource } from '../syntax/parse-source.js';
import { evaluate } from './evaluate.js';
import { foreign } from './members.js';
import { moduleTable } from './tables.js';
import { distinct, type Frame, type Project, UNKNOWN, type Value } from './values.js';

const MAX_DEPTH = 150;
/** Each place earns some steps, and may also spend what earlier places have left, up to a limit. */
const STEPS = { atFirst: 500_000, earned: 200, most: 100_000 };

export interface OpenProject {
  /** Parses a file. Only those that something imports are kept in memory. */
  open(file: string, text: string): Frame;
  /** Runs the work for one place within its steps, which keeps the whole scan linear. False if it was cut short. */
  withinLimit(work: () => void): boolean;
}

export function openProject(resolve: Resolver): OpenProject {
  const frames = new Map<string, Frame>();
  const modules = new Map<string, Value>();
  let [depth, steps, saved, wasTooDeep] = [0, 0, STEPS.atFirst, false];
  const isSpent = (): boolean => steps > Math.min(saved, STEPS.most);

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
      steps++;
      wasTooDeep ||= depth > MAX_DEPTH;
      if (isSpent() || depth > MAX_DEPTH) return UNKNOWN;
      depth++;
      const values = evaluate(node, frame);
      depth--;
      steps += values.length;
      return values.length > 0 ? distinct(values) : UNKNOWN;
    },
    isSpent,
    spend(more) {
      steps += more;
    },
  };

  return {
    open,
    withinLimit(work) {
      [depth, steps, saved, wasTooDeep] = [0, 0, saved - steps + STEPS.earned, false];
      try {
        work();
      } catch (error) {
        // The call stack is a limit too.
        if (error instanceof RangeError) return false;
        throw error;
      }
      return !isSpent() && !wasTooDeep;
    },
  };
}
