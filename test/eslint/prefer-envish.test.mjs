import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import envish from 'envish/eslint';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { ROOT } from '../support/files.mjs';
import { projectWith } from '../support/packed.mjs';
import { succeed } from '../support/run.mjs';

const config = [envish.configs.recommended, { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser } }];
const lint = (code, filename = 'a.js', more = []) => new Linter().verify(code, [...config, ...more], filename);
const fixed = (code, filename = 'a.js') => new Linter().verifyAndFix(code, config, { filename }).output;
const IMPORT = "import { env } from 'envish';\n";

function suggested(code, filename) {
  const [{ suggestions = [] }] = lint(code, filename);
  return suggestions.map(({ fix }) =>
    (code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1])).split('\n').at(-1),
  );
}

describe('prefer-envish', () => {
  it('leaves alone writes, enumeration, helpers, NODE_ENV and other objects', () => {
    const code = `process.env.A = 1; process.env.A ??= 1; delete process.env.A; [process.env.A] = []; ({ a: process.env.A } = {});
      Object.keys(process.env); ({ ...process.env }); process.env.boolean('A'); const { integer } = process.env;
      process.env.NODE_ENV; process.env.NEXT_PUBLIC_A; import.meta.env.A; ((process) => process.env.A)();
      ({ inlined: { A: process.env.A } });`;
    expect(lint(code)).to.deep.equal([]);
    expect(
      lint('process.env.NODE_ENV; process.env.A', 'a.js', [
        { rules: { 'envish/prefer-envish': ['error', { allow: ['A'] }] } },
      ]).map(({ column }) => column),
    ).to.deep.equal([1]);
  });

  const fixes = [
    ['f(process.env.A, process.env["B"]?.length);', `${IMPORT}f(env.get('A'), env.get("B")?.length);`],
    ["import { nenv } from 'envish';\nprocess.env.A;", "import { nenv, env } from 'envish';\nenv.get('A');"],
    ["import * as all from 'envish';\nprocess.env.A;", "import * as all from 'envish';\nall.env.get('A');"],
    ['const env = process.env.A;', "import { env as envishEnv } from 'envish';\nconst env = envishEnv.get('A');"],
    [
      `${IMPORT}(env) => process.env.A;`,
      "import { env, env as envishEnv } from 'envish';\n(env) => envishEnv.get('A');",
    ],
    [
      "'use strict';\nmodule.exports = process.env.A;",
      "'use strict';\nconst { env } = require('envish');\nmodule.exports = env.get('A');",
    ],
    [
      '#!/usr/bin/env node\n// @ts-check\n/** Doc. */\nconst a = process.env.A;',
      `#!/usr/bin/env node\n// @ts-check\n${IMPORT}/** Doc. */\nconst a = env.get('A');`,
    ],
    [
      "process.env.A;\nconst { env } = require('envish');",
      "const { env: envishEnv } = require('envish');\nenvishEnv.get('A');\nconst { env } = require('envish');",
    ],
  ];
  for (const [code, output] of fixes) it(`fixes ${JSON.stringify(code)}`, () => expect(fixed(code)).to.equal(output));

  it('flags, but does not fix, where behaviour or types could change', () => {
    const cases = [
      'const { A } = process.env;',
      'process.env[key];',
      'process?.env.A;',
      "'A' in process.env;",
      'process.env /* why */ .A;',
      'new process.env.A.constructor();',
    ];
    for (const code of cases) {
      expect(lint(code), code).to.have.length(1);
      expect(fixed(code)).to.equal(code);
    }
    const narrowed = 'if (process.env.A) process.env.A.trim();';
    expect(fixed(narrowed, 'a.ts')).to.equal(narrowed);
    expect(fixed("import type { Env } from 'envish';\nprocess.env.A!.trim();", 'a.ts')).to.equal(
      `${IMPORT}import type { Env } from 'envish';\nenv.get('A')!.trim();`,
    );
  });

  const suggestions = {
    "process.env.A === 'true'": ["env.boolean('A', { default: false })"],
    "'true' !== process.env.A": ["!env.boolean('A', { default: false })"],
    "process.env.A !== 'false'": ["env.boolean('A', { default: true })"],
    'Number(process.env.A)': ["env.float('A')"],
    "parseInt(process.env.A ?? '8', 10)": ["env.integer('A', { default: '8' })"],
    'Number.parseInt(process.env.A) || 8': ["env.integer('A', { default: 8 })"],
    'parseInt(process.env.A, 16)': [],
    "process.env.A ?? 'x'": ["env.string('A', { default: 'x' })"],
    'process.env.API_KEY': ["secrets.fetch('API_KEY')"],
    'process.env[key]': ['env.get(String(key))'],
  };
  for (const [code, outputs] of Object.entries(suggestions))
    it(`suggests for ${code}`, () => expect(suggested(code)).to.deep.equal(outputs));

  it('fixes a program, from the packed package, without changing what it prints', () => {
    const program =
      "const env = 'local';\nconsole.log(env, process.env.A, process.env.EMPTY, process.env.UNSET ?? 'x', typeof process.env.A);\n";
    const files = {
      'eslint.config.mjs': "import envish from 'envish/eslint';\nexport default [envish.configs.recommended];",
      'a.cjs': program,
      'a.mjs': program,
      'package.json': '{}',
      'a.js': `${program}console.log(typeof this);`,
      'esm/package.json': '{ "type": "module" }',
      'esm/a.js': program,
    };
    const cwd = projectWith(files);
    const outputs = () =>
      ['a.cjs', 'a.mjs', 'a.js', 'esm/a.js'].map((file) =>
        succeed(process.execPath, [file], { cwd, env: { A: ' 1', EMPTY: '' } }),
      );
    const before = outputs();
    succeed(join(ROOT, 'node_modules/.bin/eslint'), ['--fix'], { cwd });
    expect(readFileSync(join(cwd, 'a.cjs'), 'utf8')).not.to.include('process.env');
    expect(outputs()).to.deep.equal(before);
  });
});
