// Variables that a platform or a runtime sets, and not whoever deploys the app.
import type { Schema } from '../index.js';
import * as presets from '../presets/index.js';
import { type Evidence, textsSet } from './evidence.js';

/** Node, frameworks and their libraries read these too, so a default from the app's code could change what they do. */
const SET_BY_RUNTIME =
  /^(?:NODE_(?:ENV|OPTIONS|APP_INSTANCE)|CI|TZ|HOSTNAME|NEXT_(?:RUNTIME|PHASE)|\w+_VERCEL_(?:\w*URL|ENV|GIT_\w+))$/;

/** A preset's other names, such as PORT and URL, do not show that the app runs on its platform. */
const PLATFORM_NAME =
  /^(?:(?:VERCEL|NETLIFY|RAILWAY|RENDER|FLY|HEROKU|AWS_LAMBDA|LAMBDA|CLOUD_RUN|K)(?:_|$)|DYNO$|DEPLOY_PRIME_URL$|GITHUB_(?:ACTIONS|SHA|REF|RUN_|WORK|EVENT_|OUTPUT))/;

export function isSetByRuntime(name: string): boolean {
  return SET_BY_RUNTIME.test(name) || presetsWith(name).length > 0;
}

function presetsWith(name: string): [string, Schema][] {
  if (!PLATFORM_NAME.test(name)) return [];
  return Object.entries(presets as Record<string, unknown> as Record<string, Schema>).filter(
    ([, { specs }]) => name in specs,
  );
}

/** The export of `envish/presets` that declares a variable, unless it refuses a value that the project's files have. */
export function presetFor(evidence: Evidence): string | undefined {
  const { name } = evidence;
  return presetsWith(name).find(([, preset]) =>
    textsSet(evidence).every((text) => preset.check({ from: { [name]: text }, onWarning: () => undefined }).ok),
  )?.[0];
}
