import { reset, uninstall } from 'envish';
import fc from 'fast-check';
import sinon from 'sinon';

fc.configureGlobal({ seed: 20261221, numRuns: 200 });

const real = process.env;
const original = { ...real };

export const mochaHooks = {
  afterEach() {
    sinon.restore();
    uninstall();
    reset();
    process.env = real;
    for (const name of Object.keys(real)) if (!Object.hasOwn(original, name)) delete real[name];
    for (const [name, text] of Object.entries(original)) if (real[name] !== text) real[name] = text;
  },
};
