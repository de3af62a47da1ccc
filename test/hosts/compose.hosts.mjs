// `check:compose` and `--dialect compose` compared with real Compose. SEED and RUNS choose other generated cases, or more.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { observed, probeProject, targetsOf } from '../deployment/probe.mjs';
import { folderWith, writeFiles } from '../support/files.mjs';
import { GENERATED, SHELL } from './compose/generated.mjs';
import { composeReader, envishReader } from './compose/readers.mjs';
import { STRICTER, UNCHECKED, WRITTEN } from './compose/written.mjs';
import { installPrograms } from './programs.mjs';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 20);
const PROBED = ['A', 'B', 'C'];

const isRefused = (result) => result.refused !== undefined;
const agree = ({ real, ours }) => (isRefused(real) ? isRefused(ours) : isDeepStrictEqual(real, ours));
const probedOf = (variables) => Object.fromEntries(Object.entries(variables).filter(([name]) => PROBED.includes(name)));

describe('check:compose, compared with docker-compose 5.5.1', () => {
  let compose, envish;
  before(async () => {
    compose = composeReader(installPrograms('docker-compose=5.5.1'));
    envish = await envishReader();
  });

  /** Gives each case with the result from Compose (`real`) and from envish (`ours`). */
  async function readAll(cases) {
    const results = Object.entries(cases).map(([title, each]) => ({ title, env: SHELL, ...each }));
    for (const each of results) each.folder = join(folderWith(each.files), each.cwd ?? '');
    const queue = results.values();
    const work = async () => {
      for (const each of queue) each.real = await compose(each.folder, each);
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    for (const each of results) each.ours = await envish(each.folder, each);
    return results;
  }
  const expectNone = (results) => expect(results, JSON.stringify(results, null, 2)).to.have.lengthOf(0);

  it('agrees on the edge cases', async () => {
    expectNone((await readAll(WRITTEN)).filter((result) => !agree(result)));
  });

  for (const [subject, arbitrary] of Object.entries(GENERATED)) {
    it(`agrees on generated cases: ${subject}`, async () => {
      const results = await readAll(fc.sample(arbitrary, { seed: SEED, numRuns: RUNS }));
      expectNone(results.filter((result) => !agree(result)));
      expect(results.filter(({ real }) => !isRefused(real))).to.have.lengthOf.above(RUNS / 3);
    });
  }

  it('differs where the manual says so', async () => {
    expectNone((await readAll(STRICTER)).filter(({ real, ours }) => isRefused(real) || !isRefused(ours)));
    expectNone((await readAll(UNCHECKED)).filter(({ real, ours }) => !isRefused(real) || isRefused(ours)));
  });

  /** Compares a command's report with Compose's result, on the generated cases that Compose accepts. */
  async function expectReports(subject, read) {
    const project = probeProject(PROBED);
    const samples = await readAll(fc.sample(GENERATED[subject], { seed: SEED, numRuns: Math.ceil(RUNS / 4) }));
    const results = samples
      .filter(({ real }) => !isRefused(real) && Object.keys(real).length > 0)
      .map(({ files, args, env, real }) => {
        writeFiles(project.folder, files);
        const probed = Object.entries(real).map(([name, variables]) => [name, probedOf(variables)]);
        const ours = read((command) => project.envish([...command, '--json'], { env }), args);
        return { files, args, real: Object.fromEntries(probed), ours };
      });
    expect(results).to.not.have.lengthOf(0);
    expectNone(results.filter((result) => !agree(result)));
  }

  it("reports Compose's values in check:compose", async () => {
    await expectReports('merging', (run, args) => {
      const targets = Object.entries(targetsOf(run(['check:compose', ...args, '--image', '*'])));
      return Object.fromEntries(targets.map(([name, target]) => [name, observed(target).values]));
    });
  });

  it("reports Compose's values in check --dialect compose", async () => {
    await expectReports('env_file', (run) => ({
      app: observed(JSON.parse(run(['check', '-e', 'app.env', '--dialect', 'compose']).stdout)).values,
    }));
  });
});
