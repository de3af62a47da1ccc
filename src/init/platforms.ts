// Variables that are not the app's alone: a platform or a runtime sets them, or a library reads them.
import type { Schema } from '../index.js';
import * as presets from '../presets/index.js';
import { type Evidence, textsSet } from './evidence.js';

/** Node, frameworks and their libraries read these too, so a default from the app's code could change what they do. */
const SET_BY_RUNTIME =
  /^(?:NODE_(?:ENV|OPTIONS|APP_INSTANCE)|CI|TZ|HOSTNAME|NEXT_(?:RUNTIME|PHASE)|\w+_VERCEL_(?:\w*URL|ENV|GIT_\w+))$/;

/** A preset's other names, such as PORT and URL, do not show that the app runs on its platform. */
const PLATFORM_NAME =
  /^(?:(?:VERCEL|NETLIFY|RAILWAY|RENDER|FLY|HEROKU|AWS_LAMBDA|LAMBDA|CLOUD_RUN|K)(?:_|$)|DYNO$|DEPLOY_PRIME_URL$|GITHUB_(?:ACTIONS|SHA|REF|RUN_|WORK|EVENT_|OUTPUT))/;

const READ_BY_NODE =
  /^(?:NO_COLOR|FORCE_COLOR|UV_THREADPOOL_SIZE|NODE_(?:DEBUG|PATH|EXTRA_CA_CERTS|TLS_REJECT_UNAUTHORIZED)|(?:HTTPS?|ALL|NO)_PROXY)$/i;

const READ_BY_PACKAGES: readonly (readonly [dependency: RegExp, variable: RegExp])[] = [
  [/^(?:debug|express|koa|socket\.io|ioredis|@prisma\/client|@nestjs\/platform-express)$/, /^DEBUG$/],
  [/^(?:next|nuxt|astro|react-scripts|@sveltejs\/adapter-node|@(?:remix-run|react-router)\/serve)$/, /^(?:PORT|HOST)$/],
  [/^(?:aws-sdk|@aws-sdk\/.*)$/, /^AWS_(?:(?:DEFAULT_)?REGION|PROFILE|ENDPOINT_URL\w*|(?:SECRET_)?ACCESS_KEY\w*)$/],
  [/^(?:pg|postgres)$/, /^PG[A-Z]+$/],
  [/^next-auth$/, /^(?:NEXT)?AUTH_(?:URL|SECRET|TRUST_HOST)$/],
  [/^@sentry\//, /^SENTRY_(?:DSN|ENVIRONMENT|RELEASE|TRACES_SAMPLE_RATE)$/],
  [/^@opentelemetry\//, /^OTEL_/],
];

/** The app's code is then not the only reader, so its fallback and its conversion prove nothing. */
export function isReadByLibrary(name: string, dependencies: readonly string[]): boolean {
  return (
    READ_BY_NODE.test(name) ||
    READ_BY_PACKAGES.some(
      ([pattern, variable]) => variable.test(name) && dependencies.some((each) => pattern.test(each)),
    )
  );
}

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
