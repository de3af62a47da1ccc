import { readFileSync } from 'node:fs';

export const IMPORTS = `import assert from 'node:assert/strict';
import * as envish from 'envish';
import * as testing from 'envish/testing';
import * as yaml from 'envish/yaml';
import tour from './tour.cjs';
`;
export const REQUIRES = IMPORTS.replace(/import (?:\* as )?(\w+) from (.+);/g, 'const $1 = require($2);');
export const TOUR = 'tour({ assert, envish, testing, yaml })';

export const TOUR_DATA = { 'secret.txt': 'hunter2\n', 'tour.env': 'TOUR_SITE=https://example.com\n' };

/** by-import.mjs and by-require.cjs take the tour, and print the reader. */
export const TOUR_FILES = {
  ...TOUR_DATA,
  'tour.cjs': readFileSync(new URL('tour.cjs', import.meta.url)),
  'by-import.mjs': `${IMPORTS}console.log(await ${TOUR});`,
  'by-require.cjs': `${REQUIRES}${TOUR}.then(console.log);`,
};

/** With these variables the host chooses its reader. */
export const UNFORCED = { ENVISH_READER: '', NO_COLOR: '1' };
