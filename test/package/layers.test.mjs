import { expect } from 'chai';
import { ESLint } from 'eslint';
import { ROOT } from '../support/files.mjs';

describe('lint', () => {
  it("refuses an upward import, and Node's modules in what is built for the web", async () => {
    const eslint = new ESLint({
      cwd: ROOT,
      // These rules need no types, which take seconds to load.
      overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
      ruleFilter: ({ ruleId }) => /no-restricted|no-nodejs/.test(ruleId),
    });
    const code = "import '../support/limits.js';\nimport '../helpers/env.js';\nimport 'node:fs';\nprocess.exit();";
    const [{ messages }] = await eslint.lintText(code, { filePath: 'src/parsers/sample.ts' });
    expect(messages.map(({ line, ruleId }) => `${line} ${ruleId}`)).to.deep.equal([
      '2 import-x/no-restricted-paths',
      '3 import-x/no-nodejs-modules',
      '4 no-restricted-globals',
    ]);
  });
});
