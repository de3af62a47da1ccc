import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { dump, reset } from 'envish';
import fc from 'fast-check';
import { VALUES } from '../support/samples.mjs';
import { everywhere } from './tour.mjs';

const TEXTS = Object.entries(VALUES).flatMap(([as, values]) => {
  const valid = fc.sample(values, { seed: 1, numRuns: 8 }).map((value) => dump(value, as));
  return [...valid, '-1', '"é😀"', 'a://user:hunter2@b'].map((text) => [as, text]);
});

/** `observe()` of observe.mjs takes the tour, and gives JSON. */
export const WEB_FILES = {
  'tour.mjs': readFileSync(new URL('tour.mjs', import.meta.url)),
  'observe.mjs': `import { everywhere, installing, missingSecret, needingNode } from './tour.mjs';
    export const observe = () => JSON.stringify({
      globals: [typeof process, typeof Buffer],
      everywhere: everywhere(${JSON.stringify(TEXTS)}),
      needingNode: needingNode(),
      missingSecret: missingSecret(),
      installing: installing(),
    });`,
};

// The tour defines a type, which a process can do only once.
let tourOnNode;

/** Adds the tests of a web host. `run` gives what `observe()` gave there. */
export function itBehavesLikeNode(run) {
  let seen;
  before(async () => (seen = JSON.parse(await run())));

  it('has none of the globals of Node', () => expect(seen.globals).to.deep.equal(['undefined', 'undefined']));

  it('gives the exports, results, errors and masking of Node', () => {
    const onNode = (tourOnNode ??= JSON.parse(JSON.stringify(everywhere(TEXTS))));
    reset();
    expect(seen.everywhere).to.deep.equal(onNode);
    expect(Object.values(onNode).filter(({ ours }) => ours === false)).to.deep.equal([]);
    expect(JSON.stringify([onNode.masked, onNode.report, onNode.redacted])).not.to.match(/hunter2|sesame/);
  });

  it('says that files need Node', () => {
    for (const [feature, { error }] of Object.entries(seen.needingNode)) {
      expect(error, feature).to.include('needs Node.js');
    }
  });

  it('suggests no file for a missing secret', () => {
    expect(seen.missingSecret).to.include('Set it in the environment').and.not.include('KEY_FILE');
  });

  it('installs wherever there is a process.env', () => {
    expect(seen.installing.refusal).to.include('needs a process.env');
    expect(seen.installing.seen).to.deep.equal([4, 5, '5', '5']);
  });
}
