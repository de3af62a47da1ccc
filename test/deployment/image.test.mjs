import { expect } from 'chai';
import { savedForms } from '../support/files.mjs';
import { DOCKERFILES } from './dockerfiles.mjs';
import { expectObserved, HIDDEN, observed, probeProject, targetsOf } from './probe.mjs';

const inline = (text, more = '') =>
  `{ build: { dockerfile_inline: ${JSON.stringify(text.replaceAll('$', '$$$$'))}, ${more} } }`;
const SAVED = Object.values(savedForms('FROM scratch\nENV A=café \\\n  B=b\n'));

// Each row has a service's YAML, the variables that it should get, and a pattern for each expected message.
const SERVICES = {
  'the environment over the image': ['{ build: app, environment: { A: own } }', { A: 'own', B: 'y' }],
  'a bare name, which unsets a variable of the image': ['{ build: app, environment: [A] }', { B: 'y' }],
  'arguments from the shell': ['{ build: { context: app, args: [X, Y] } }', { A: 'shell', B: 'y' }],
  'an argument built from a secret': ['{ build: { context: app, args: [X=$DB_PASSWORD] } }', { A: HIDDEN, B: 'y' }],
  'a build that it extends': [
    '{ extends: { file: app/base.yaml, service: base }, build: { args: { Y: own } } }',
    { A: 'base', B: 'own' },
  ],
  'an argument that it resets': [
    '{ extends: { file: app/base.yaml, service: base }, build: { args: { X: !reset null } } }',
    { A: 'x', B: 'base' },
  ],
  'a build that it resets': ['{ extends: { file: app/base.yaml, service: base }, build: !reset null }', {}],
  'a remote context': ['{ build: "https://git.example/app.git" }', {}],
  'an absent Dockerfile': ['{ build: none }', {}, /builds from "none.Dockerfile", which does not exist/],
  'a global ARG that the stage does not declare': [
    inline('ARG X=x\nFROM node\nENV A=$X'),
    { A: '' },
    /A uses X, which is empty here.*Write ARG X/,
  ],
  'a required argument': [inline('FROM node\nARG X\nENV A=${X:?}'), {}, /A needs the build argument X/],
  'a target that is no stage': [inline('FROM node', 'target: prod'), {}, /target "prod", which is no stage/],
  'a quote that never closes': [inline('FROM node\nENV A="hunter2'), {}, /has a quote that never closes/],
  'a blank in an unquoted value': [inline('FROM node\nENV A=a hunter2'), {}, /ENV that is not NAME=value/],
  'a heredoc that never ends': [inline('FROM node\nRUN <<EOF\nENV A=a'), {}, /<< whose text never ends/],
  'deep nesting': [inline(`FROM node\nENV A=${'${X:-'.repeat(10_000)}`), {}, /deeper than 100 levels/],
  'a value that doubles': [inline(`FROM node\nENV A=a${'\nENV A=$A$A'.repeat(30)}`), {}, /grows past the limit/],
};

const builds = Object.values(DOCKERFILES).map(([text, , settings], index) => [`d${index}`, text, settings]);
builds.push(...SAVED.map((content, index) => [`saved${index}`, content]));
const FILES = {
  ...Object.fromEntries(builds.map(([name, text]) => [`${name}.Dockerfile`, text])),
  'app/Dockerfile': 'FROM node\nARG X=x Y=y\nENV A=$X\nENV B=$Y',
  'app/base.yaml': 'services: { base: { build: { context: ., args: { X: base, Y: base } } } }',
  'compose.yaml': [
    'services:',
    ...builds.map(
      ([name, , more]) => `  ${name}: ${JSON.stringify({ build: { dockerfile: `${name}.Dockerfile`, ...more } })}`,
    ),
    ...Object.values(SERVICES).map(([text], index) => `  s${index}: ${text}`),
  ].join('\n'),
};

describe("check:compose, with a service's Dockerfile", () => {
  let result, targets;
  before(() => {
    const env = { X: 'shell', DB_PASSWORD: 'hunter2' };
    result = probeProject(['A', 'B', 'C'], FILES).envish('check:compose --json --service *', { env });
    targets = targetsOf(result);
  });

  Object.entries(DOCKERFILES).forEach(([title, [, values]], index) => {
    it(`reads ${title}`, () => expect(observed(targets[`d${index}`])).to.deep.equal({ values, messages: [] }));
  });

  Object.entries(SERVICES).forEach(([title, [, expected, ...patterns]], index) => {
    it(`handles ${title}`, () => expectObserved(targets[`s${index}`], expected, patterns));
  });

  it('reads a Dockerfile however it was saved, and gives the line of its ENV', () => {
    SAVED.forEach((_, index) => {
      const target = targets[`saved${index}`];
      expect(observed(target).values).to.deep.equal({ A: 'café', B: 'b' });
      expect(target.issues[0]).to.include({ file: `saved${index}.Dockerfile`, line: 2 });
    });
  });

  it('prints no secret', () => expect(result.stdout + result.stderr).not.to.include('hunter2'));
});
