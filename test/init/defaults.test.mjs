import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { cliProject } from '../support/cli.mjs';
import { succeed } from '../support/run.mjs';

// Each program is the body of a function. `$` stands for a read of its variable, and `$NAME` for that name in quotes.
const PRELUDE = `
  const identity = (value) => value;
  const unknown = () => Date.now() > 0;
  const setting = (name, fallback) => process.env[name] ?? fallback;
  const toBool = (text, fallback = false) => (text === undefined ? fallback : ['true', '1'].includes(text.toLowerCase()));
  function getFlag(name, fallback) {
    const text = process.env[name];
    if (!text) return fallback;
    return text === 'true';
  }
  const show = (program) => { try { return require('node:util').inspect(program()); } catch { return 'throws'; } };
`;

const EXPECTED = [
  ["return $ === undefined || $ === 'true'", true],
  ["return $ ? $ === 'true' : true", true],
  ["const text = $; return !text || text === '1' || text === 'true'", true],
  ["return ($ ?? 'true') === 'true'", true],
  ["return $?.toLowerCase() !== 'false'", true],
  ["return $ !== '0'", true],
  ["return $ === '1'", false],
  ["return $ !== 'true'", false],
  ['return toBool($)', false],
  ['return toBool($, true)', true],
  ['return getFlag($NAME, true)', true],
  ["return setting($NAME, 'eu')", 'eu'],
  ['return $ ? parseInt($) : 8', 8],
  ["return $ ? JSON.parse($) : ['a']", ['a']],
  ['return Number($) || 8', 8],
  ['return ($ || 8) * 1000', 8],
  ["return $?.split(',') ?? ['a', 'b']", 'a,b'],
  ['return JSON.parse($ ?? \'{"a":1}\')', { a: 1 }],
  ["return [$ || 'a', $ ?? 'a']", 'a'],
  ["return [$ || 'a', $]", undefined],
  ["return [$ || 'a', $NAME in process.env]", undefined],
  ["return [$ === 'true', Boolean($)]", undefined],
  ["return [$ === 'true', $ !== 'false']", undefined],
  ["return $ === 'true' ? true : $ === 'false' ? false : unknown()", undefined],
  ['return ($ || 8) + 1', undefined],
  ['return $ || 3600', undefined],
];

const constant = fc.constantFrom(
  "'true'",
  "'false'",
  "'a'",
  "'1'",
  "'0'",
  "''",
  '8',
  '0',
  'true',
  'false',
  'undefined',
);
const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const operator = fc.constantFrom('||', '||', '??', '??', '&&', '===', '===', '!==', '==', '+', '*');
  const wrapper = fc.constantFrom('!', '+', 'typeof ', 'Number', 'parseInt', 'String', 'Boolean', 'identity', 'toBool');
  const method = fc.constantFrom('?.trim()', '.toLowerCase()', "?.split(',')", '?.length');
  const operand = fc.oneof({ arbitrary: constant, weight: 3 }, inner, fc.constant('unknown()'));
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'expression' },
      { arbitrary: fc.constant('$'), weight: 2 },
      { arbitrary: fc.tuple(inner, operator, operand).map((parts) => `(${parts.join(' ')})`), weight: 5 },
      fc.tuple(wrapper, inner).map(([name, argument]) => `(${name}(${argument}))`),
      fc.tuple(inner, method).map(([owner, member]) => `(${owner}${member})`),
      fc.tuple(operand, inner, operand).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
      fc.tuple(inner, operand, operand).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
    ),
  };
});
const FORMS = [
  (first) => `return ${first}`,
  (first, second) => `return [${first}, ${second}]`,
  (first, second) => `const text = ${first}; return ${second.replaceAll('$', 'text')}`,
  (first, second, other) => `if (${first}) return ${other}; return ${second}`,
  (first, second, other) => `if (unknown()) return ${first}; if (${second}) return ${other}`,
  (first, second, other) => `return ${first.replaceAll('$', () => `setting($NAME, ${other})`)}`,
  (first, second, other) => `const { $KEY: text = ${other} } = process.env; return ${first.replaceAll('$', 'text')}`,
  (first, second) => `let text = ${first}; text ||= ${second}; return text`,
];
const program = fc
  .tuple(fc.constantFrom(...FORMS), expression, expression, constant)
  .map(([form, ...parts]) => form(...parts));

describe('the defaults that init writes', () => {
  const programs = [...EXPECTED.map(([code]) => code), ...fc.sample(program, { seed: 26, numRuns: 400 })];
  let folder, envish, specs;
  before(() => {
    const lines = programs.map((code, index) => {
      const reads = { $NAME: `'V_${index}'`, $KEY: `V_${index}`, $: `process.env.V_${index}` };
      return `console.log(show(() => { ${code.replace(/\$[A-Z]*/g, (mark) => reads[mark])} }));`;
    });
    ({ folder, envish } = cliProject({ 'app.cjs': [PRELUDE, ...lines].join('\n'), '.env.example': '' }));
    envish('init --config env.config.cjs');
    ({ specs } = createRequire(join(folder, 'app.cjs'))('./env.config.cjs'));
  });

  for (const [index, [code, expected]] of EXPECTED.entries())
    it(`gives ${JSON.stringify(expected) ?? 'none'} for: ${code}`, () =>
      expect(specs[`V_${index}`].default).to.deep.equal(expected));

  it('leave what generated programs print unchanged under `envish run`', () => {
    const before = succeed(process.execPath, ['app.cjs'], { cwd: folder }).trimEnd().split('\n');
    const { stdout, stderr } = envish(['run', '--', process.execPath, 'app.cjs']);
    const after = stdout.trimEnd().split('\n');
    expect(after, stderr).to.have.length(programs.length);
    expect(programs.filter((_, index) => before[index] !== after[index])).to.deep.equal([]);
    const withDefault = Object.values(specs).filter((spec) => spec.default !== undefined);
    expect(withDefault.length, 'programs with a default').to.be.above(programs.length / 20);
  });
});
