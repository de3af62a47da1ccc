// Works out the variables that a Dockerfile gives its image, by the rules of BuildKit, which Compose builds with.
import { type FilePlace, MAX_NESTING } from '../../internal.js';
import { Scanner, splitAssignment } from '../env-files/syntax.js';
import { type EnvValue, EnvValueBuilder, type ExpansionBudget, type Layer } from '../env-value.js';
import { failAt, refusal, warning } from '../findings.js';

interface Instruction {
  readonly keyword: string;
  readonly text: string;
  readonly place: FilePlace;
}

export interface Dockerfile {
  readonly escape: string;
  /** The ARG instructions before the first FROM. */
  readonly globals: readonly Instruction[];
  readonly stages: readonly { readonly from: Instruction; readonly instructions: readonly Instruction[] }[];
  /** The names that any ARG declares. */
  readonly argNames: ReadonlySet<string>;
}

export interface Image {
  /** What ENV sets. */
  readonly env: Layer;
  /** The text of its ENTRYPOINT and CMD. */
  readonly command: readonly string[];
}

const KEYWORDS = ['ARG', 'ENV', 'ONBUILD', 'ENTRYPOINT', 'CMD'];
const PLATFORM_ARG = /^(?:(?:TARGET|BUILD)(?:PLATFORM|OS|OSVERSION|ARCH|VARIANT)|TARGETSTAGE)$/;

/** Splits at blanks that are not quoted or escaped. The words keep their quotes. */
function splitWords(text: string, escape: string): string[] {
  const words = [''];
  let quote = '';
  for (let at = 0; at < text.length; at++) {
    let piece = text.charAt(at);
    if (piece === escape && quote !== "'") piece += text.charAt(++at);
    else if (piece === quote) quote = '';
    else if (!quote && (piece === '"' || piece === "'")) quote = piece;
    if (!quote && piece.trim() === '') words.push('');
    else words[words.length - 1] += piece;
  }
  return words.filter(Boolean);
}

function splitKeyword(line: string, place: FilePlace): Instruction {
  const [keyword = '', text = ''] = line.trim().split(/\s+(.*)/s, 2);
  return { keyword: keyword.toUpperCase(), text, place };
}

/** The `<<EOF` markers of a RUN, COPY or ADD. The lines up to each marker's name are data, not instructions. */
function heredocsOf({ keyword, text, place }: Instruction): { name: string; isIndented: boolean }[] {
  const own = keyword === 'ONBUILD' ? splitKeyword(text, place).keyword : keyword;
  const words = ['RUN', 'COPY', 'ADD'].includes(own) && text.includes('<<') ? splitWords(text, '\\') : [];
  return words.flatMap((word, index) => {
    const [, dash, attached] = /^\d*<<(-?)([^<]*)$/.exec(word) ?? [];
    const name = (attached === '' ? words[index + 1] : attached)?.replace(/["'\\]/g, '');
    return name ? { name, isIndented: dash === '-' } : [];
  });
}

function* instructionsOf(lines: readonly string[], escape: string, start: FilePlace): Generator<Instruction> {
  for (let at = 0; at < lines.length;) {
    let [joined, firstLine] = ['', undefined as number | undefined];
    for (let continues = true; continues && at < lines.length; at++) {
      const line = lines[at]!.trimEnd();
      if (/^\s*(?:#|$)/.test(line)) continue;
      firstLine ??= at;
      continues = line.endsWith(escape) && !line.endsWith(escape + escape);
      joined += continues ? line.slice(0, -1) : line;
    }
    const instruction = splitKeyword(joined, { file: start.file, line: (start.line ?? 1) + (firstLine ?? 0) });
    for (const { name, isIndented } of heredocsOf(instruction)) {
      for (let line; (isIndented ? line?.replace(/^\t+/, '') : line) !== name;) {
        line = lines[at++] ?? failAt(instruction.place, 'has a << whose text never ends, which Docker refuses');
      }
    }
    yield instruction;
  }
}

/** `start` is where the text begins, which for `dockerfile_inline` is inside a Compose file. */
export function parseDockerfile(text: string, start: FilePlace): Dockerfile {
  const lines = text.split('\n');
  const directives = lines.slice(
    0,
    lines.findIndex((line) => !/^\s*#\s*(?:syntax|escape|check)\s*=/i.test(line)),
  );
  const escape = directives.some((line) => /^\s*#\s*escape\s*=\s*`/i.test(line)) ? '`' : '\\';
  const [globals, argNames] = [[] as Instruction[], new Set<string>()];
  const stages: { from: Instruction; instructions: Instruction[] }[] = [];
  for (const instruction of instructionsOf(lines, escape, start)) {
    const { keyword, text } = instruction;
    if (keyword === 'ARG') for (const word of splitWords(text, escape)) argNames.add(splitAssignment(word)[0]);
    if (keyword === 'FROM') stages.push({ from: instruction, instructions: [] });
    else if (KEYWORDS.includes(keyword)) (stages.at(-1)?.instructions ?? globals).push(instruction);
  }
  if (stages.length === 0) failAt(start, 'has no FROM, which Docker refuses');
  return { escape, globals, stages, argNames };
}

/** Runs the ARG and ENV instructions of one build. */
class Build {
  readonly #commands = new Map<string, string>();
  readonly #env = new Map<string, EnvValue>();
  /** What `$NAME` finds: the latest ARG or ENV of that name. */
  #visible = new Map<string, EnvValue>();
  #globals: Layer = new Map();
  #hasBaseImage = false;

  constructor(
    readonly dockerfile: Dockerfile,
    readonly args: Layer,
    readonly budget: ExpansionBudget,
  ) {}

  run(target: string | undefined): Image | undefined {
    this.dockerfile.globals.forEach((instruction) => this.#apply(instruction));
    const chain = this.#stagesOf(target);
    [this.#globals, this.#visible] = [this.#visible, new Map<string, EnvValue>()];
    let triggers: Instruction[] = [];
    for (const instructions of chain) {
      for (const instruction of [...triggers, ...instructions]) this.#apply(instruction);
      triggers = instructions.flatMap(({ keyword, text, place }) =>
        keyword === 'ONBUILD' ? splitKeyword(text, place) : [],
      );
    }
    return chain.length > 0 ? { env: this.#env, command: [...this.#commands.values()] } : undefined;
  }

  /** The instructions of the target stage and of the stages that it is built on, earliest first. */
  #stagesOf(target: string | undefined): (readonly Instruction[])[] {
    const chain: (readonly Instruction[])[] = [];
    let wanted = target?.toLowerCase();
    for (const { from, instructions } of this.dockerfile.stages.toReversed()) {
      this.budget.spend(1, from.place);
      const [base = '', , name] = from.text.split(/\s+/).filter((word) => !word.startsWith('--'));
      if (wanted !== undefined && name?.toLowerCase() !== wanted) continue;
      chain.push(instructions);
      wanted = this.#expand(base, from.place).text?.toLowerCase() ?? '';
    }
    this.#hasBaseImage = wanted !== 'scratch';
    return chain.reverse();
  }

  #apply({ keyword, text, place }: Instruction): void {
    const assignments = splitWords(text, this.dockerfile.escape).map(splitAssignment);
    this.budget.spend(assignments.length, place);
    if (keyword === 'ENTRYPOINT' || keyword === 'CMD') this.#commands.set(keyword, text);
    else if (keyword === 'ARG') {
      for (const [name, word] of assignments) {
        const fallback = word === undefined ? this.#globals.get(name) : this.#expand(word, place);
        const value = this.args.get(name) ?? fallback ?? (PLATFORM_ARG.test(name) && { unknown: 'Docker sets it' });
        if (value) this.#visible.set(name, value);
      }
    } else if (keyword === 'ENV') {
      // In the older form, `ENV NAME some text`, the rest of the line is the value.
      const [[first, firstValue] = ['']] = assignments;
      const pairs =
        firstValue === undefined ? [[first, text.slice(first.length).trim() || undefined] as const] : assignments;
      // All the values of one instruction are expanded before any is set.
      const values = pairs.map(([name, word]) => {
        if (!name || word === undefined) failAt(place, 'has an ENV that is not NAME=value, which Docker refuses');
        return [this.#expand(name, place).text ?? '', this.#expand(word, place)] as const;
      });
      for (const [name, value] of values) for (const map of [this.#env, this.#visible]) map.set(name, value);
    }
  }

  #expand(word: string, place: FilePlace): EnvValue {
    const value = this.#readWord(new Scanner(word), place, 0);
    this.budget.spendOn(value, place);
    return value;
  }

  /** Takes off quotes and escapes, and fills in variables. Inside a `${…}`, it stops at the closing brace. */
  #readWord(scanner: Scanner, place: FilePlace, depth: number): EnvValue {
    if (depth > MAX_NESTING) failAt(place, `nests \${…} deeper than ${MAX_NESTING} levels`);
    const [builder, { escape }] = [new EnvValueBuilder(place), this.dockerfile];
    let quote = '';
    for (let piece; (piece = scanner.take(/[^"'$\\`}]+|[^]/y));) {
      if (piece === quote) quote = '';
      else if (quote === "'") builder.addText(piece);
      else if (piece === '$') this.#readReference(scanner, builder, depth);
      else if (piece === escape) {
        // Between double quotes only a quote, a $ and the escape character itself can be escaped.
        const next = scanner.take(/[^]/y);
        builder.addText(!quote || ['"', '$', escape].includes(next) ? next : piece + next);
      } else if (!quote && (piece === '"' || piece === "'")) quote = piece;
      else if (!quote && piece === '}' && depth > 0) return builder.build();
      else builder.addText(piece);
    }
    if (quote || depth > 0) failAt(place, `has a ${quote ? 'quote' : '${'} that never closes, which Docker refuses`);
    return builder.build();
  }

  #readReference(scanner: Scanner, builder: EnvValueBuilder, depth: number): void {
    const { place } = builder;
    const isBraced = scanner.take(/\{/y) !== '';
    const name = scanner.take(/\d+|\w+|[-@*#?$!]/y);
    if (!name && !isBraced) return builder.addText('$');
    if (!name) failAt(place, 'has a malformed ${…}, which Docker refuses');
    const value = this.#visible.get(name);
    if (!isBraced || scanner.take(/\}/y)) return builder.addVariable(name, value ?? this.#undeclared(name, place));
    const operator = scanner.take(/:?[-+?]/y);
    const operand = this.#readWord(scanner, place, depth + 1);
    const isAbsent = !value || (operator.startsWith(':') && value.text === '');
    // Any other operator matches a pattern, as in ${NAME#v}.
    if (!operator || value?.unknown) return builder.addVariable(name, { ...value, unknown: 'it is not worked out' });
    if (operator.endsWith('?') && isAbsent) {
      const problem = `needs the build argument ${name}, so the image does not build`;
      builder.addFinding({ ...refusal(place, problem, 'Set it in build.args'), code: 'missing' });
    } else if (operator.endsWith('+')) builder.addVariable(name, isAbsent ? undefined : operand);
    else builder.addVariable(name, isAbsent ? operand : value);
  }

  /** A name that no ARG or ENV has set here is empty if it is some ARG's. Any other may come from the base image. */
  #undeclared(name: string, place: FilePlace): EnvValue | undefined {
    if (this.args.has(name) || this.#globals.has(name)) {
      const problem = `uses ${name}, which is empty here, since this stage has no ARG for it`;
      return { text: '', findings: [warning(place, problem, `Write ARG ${name} after the stage's FROM`)] };
    }
    const mayBeInherited = name === 'PATH' || (this.#hasBaseImage && /^[A-Z_]/.test(name));
    return mayBeInherited && !this.dockerfile.argNames.has(name) ? { unknown: 'the base image may set it' } : undefined;
  }
}

/** The image that a build makes, or `undefined` if the Dockerfile has no stage called `target`. */
export function imageOf(
  dockerfile: Dockerfile,
  target: string | undefined,
  args: Layer,
  budget: ExpansionBudget,
): Image | undefined {
  return new Build(dockerfile, args, budget).run(target);
}
