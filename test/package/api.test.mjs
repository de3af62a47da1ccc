import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { cliProject } from '../support/cli.mjs';
import { declarationsOf } from './declarations.mjs';

function expectSnapshot(name, text) {
  const file = new URL(`snapshot/${name}`, import.meta.url);
  if (process.env.UPDATE_SNAPSHOT) writeFileSync(file, text);
  const advice = 'If no program can break by this change, run UPDATE_SNAPSHOT=1 npx mocha -g "public API"';
  expect(text, advice).to.equal(readFileSync(file, 'utf8'));
}

describe('the public API', () => {
  it('has the declarations of its snapshot', () =>
    expectSnapshot('declarations.txt', declarationsOf(cliProject().folder)));

  it('has the commands and flags of its snapshot', () => {
    const { envish } = cliProject();
    const overview = envish('--help').stdout;
    const commands = overview.split('Commands:')[1].match(/(?<=^ {2})[\w:]+(?= \[options])/gm);
    expectSnapshot('commands.txt', [overview, ...commands.map((name) => envish([name, '--help']).stdout)].join('\n'));
  });
});
