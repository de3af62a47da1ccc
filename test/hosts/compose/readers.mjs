// Two readers of a case, which is `{ files, args, env, cwd }`. Each gives every enabled service's variables, or
// `{ refused }` with the reason.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { build } from 'rolldown';
import { folderWith, ROOT } from '../../support/files.mjs';
import { projectWith } from '../../support/packed.mjs';

const FLAGS = {
  file: { type: 'string', short: 'f', multiple: true },
  'env-file': { type: 'string', multiple: true },
  profile: { type: 'string', multiple: true },
  'project-name': { type: 'string', short: 'p' },
  'project-directory': { type: 'string' },
};

// What Compose makes of a last line with no =, and of names that start with x-.
const UNNAMED = ['', '#extensions'];

const home = folderWith({ 'home.env': 'A=home' });

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

const argsOf = (entries) => entries.map(([name, value]) => [`build.args.${name}`, value]);

/** A build's arguments, and the one ENV of its Dockerfile, which tells the cases' Dockerfiles apart. */
function builtBy({ context, dockerfile, args = {} }) {
  const [, WHICH] = /ENV WHICH=(.*)/.exec(readFileSync(resolve(context, dockerfile), 'utf8'));
  return { WHICH, ...Object.fromEntries(argsOf(Object.entries(args))) };
}

export function composeReader(bin) {
  // `config` needs no daemon, and is given none.
  const offline = { HOME: home, DOCKER_HOST: `unix://${join(home, 'none.sock')}` };
  const run = (args, options) => promisify(execFile)(join(bin, 'docker-compose'), args, options);
  return async (cwd, { args = [], env }) => {
    const options = { cwd, env: { ...offline, ...env } };
    const { code, stdout, stderr } = await run([...args, 'config', '--format=json'], options).catch((error) => error);
    if (code === 1) return { refused: stderr };
    // Its output is a Compose file again, so each $ is doubled.
    const { services = {} } = JSON.parse(stdout.replaceAll('$$', '$'));
    return mapValues(services, ({ environment, build }) =>
      Object.fromEntries(
        Object.entries({ ...(build && builtBy(build)), ...environment }).filter(
          ([name, text]) => !UNNAMED.includes(name) && text !== null,
        ),
      ),
    );
  };
}

function variablesOf({ containers: all, findings }) {
  const containers = all.filter(({ isDisabled }) => !isDisabled).map((each) => [each.name, each.resolveEnv()]);
  const refusal = [...findings, ...containers.flatMap(([, container]) => container.findings)].find(
    ({ code }) => !code.endsWith('suspicious'),
  );
  if (refusal) return { refused: refusal.problem };
  return mapValues(Object.fromEntries(containers), ({ layers, buildArgs = [] }) => {
    const values = [...new Map(layers.flatMap((layer) => [...layer])), ...argsOf([...buildArgs])];
    return Object.fromEntries(
      values.flatMap(([name, { text }]) => (UNNAMED.includes(name) || text === undefined ? [] : [[name, text]])),
    );
  });
}

/** What `check:compose` hands to the schema. In this process it is faster, and no name or secret is held back. */
export async function envishReader() {
  const file = join(projectWith({}, ['yaml']), 'project.cjs');
  const input = join(ROOT, 'src/deployment/compose/project.ts');
  await build({ input, platform: 'node', external: ['yaml'], output: { file, format: 'cjs' } });
  const { readCompose } = createRequire(file)(file);
  return async (cwd, { args = [], env }) => {
    const given = Object.entries(parseArgs({ args, options: FLAGS }).values);
    const flags = given.map(([name, value]) => [name.replace(/-(.)/, (_, first) => first.toUpperCase()), value]);
    const [before, variables] = [process.cwd(), { ...process.env }];
    try {
      process.chdir(cwd);
      setEnvironment({ HOME: home, ...env });
      return variablesOf(await readCompose(Object.fromEntries(flags)));
    } catch (error) {
      if (!/^(?:Source|Usage)Error$/.test(error.constructor.name)) throw error;
      return { refused: error.message };
    } finally {
      process.chdir(before);
      setEnvironment(variables);
    }
  };
}

function setEnvironment(variables) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, variables);
}
