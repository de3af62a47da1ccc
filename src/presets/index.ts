// The variables that hosting platforms set, as schemas for `extends`. All are optional, so an app also runs elsewhere.
import { defineSchema } from '../schema/define-schema.js';

// A branch's name or a commit message is taken as it is, even if it ends in white space or looks like a reference.
const text = { as: 'string', required: false, trim: false, literal: true } as const;
const secret = { as: 'string', required: false, secret: true } as const;
const flag = { as: 'boolean', required: false } as const;
// Every CI service sets CI. Woodpecker and Drone set it to their own name.
const ci = { ...flag, truthy: ['true', '1', 'yes', 'woodpecker', 'drone'] } as const;
const integer = { as: 'integer', required: false } as const;
const port = { as: 'port', required: false } as const;
const host = { as: 'host', required: false } as const;
const url = { as: 'urlString', required: false } as const;
// Not a `host`, because `vercel dev` adds a port.
const domain = { ...text, pattern: /^[^/\s]+$/, description: 'A domain with no scheme' } as const;

/**
 * Vercel's system variables. `VERCEL_URL` and the other addresses have no scheme.
 *
 * @example
 * const schema = defineSchema({ DATABASE_URL: 'url' }, { extends: [vercel] });
 * const origin = `https://${schema.load().VERCEL_URL ?? 'localhost'}`;
 */
export const vercel = /* @__PURE__ */ defineSchema({
  VERCEL: flag,
  CI: ci,
  VERCEL_ENV: { ...text, fromSet: ['production', 'preview', 'development'] },
  VERCEL_TARGET_ENV: text,
  VERCEL_URL: domain,
  VERCEL_BRANCH_URL: domain,
  VERCEL_PROJECT_PRODUCTION_URL: domain,
  VERCEL_REGION: text,
  VERCEL_DEPLOYMENT_ID: text,
  VERCEL_PROJECT_ID: text,
  VERCEL_SKEW_PROTECTION_ENABLED: flag,
  VERCEL_AUTOMATION_BYPASS_SECRET: secret,
  VERCEL_OIDC_TOKEN: secret,
  VERCEL_GIT_PROVIDER: text,
  VERCEL_GIT_REPO_SLUG: text,
  VERCEL_GIT_REPO_OWNER: text,
  VERCEL_GIT_REPO_ID: text,
  VERCEL_GIT_COMMIT_REF: text,
  VERCEL_GIT_COMMIT_SHA: text,
  VERCEL_GIT_COMMIT_MESSAGE: text,
  VERCEL_GIT_COMMIT_AUTHOR_LOGIN: text,
  VERCEL_GIT_COMMIT_AUTHOR_NAME: text,
  VERCEL_GIT_PREVIOUS_SHA: text,
  VERCEL_GIT_PULL_REQUEST_ID: integer,
});

/** Netlify's read-only build variables. A function gets only `URL`, `SITE_NAME` and `SITE_ID` when it runs. */
export const netlify = /* @__PURE__ */ defineSchema({
  NETLIFY: flag,
  BUILD_ID: text,
  CONTEXT: { ...text, fromSet: ['production', 'deploy-preview', 'branch-deploy', 'dev', 'dev-server'] },
  // Not a `urlString`, because it may have git's form, git@host:path.
  REPOSITORY_URL: text,
  BRANCH: text,
  HEAD: text,
  COMMIT_REF: text,
  CACHED_COMMIT_REF: text,
  PULL_REQUEST: flag,
  REVIEW_ID: integer,
  // Not a `urlString`, because another host may give so common a name another meaning.
  URL: text,
  DEPLOY_URL: url,
  DEPLOY_PRIME_URL: url,
  DEPLOY_ID: text,
  SITE_NAME: text,
  SITE_ID: text,
  ACCOUNT_ID: text,
});

/** The variables that Railway provides. Its domains have no scheme. */
export const railway = /* @__PURE__ */ defineSchema({
  RAILWAY_PUBLIC_DOMAIN: host,
  RAILWAY_PRIVATE_DOMAIN: host,
  RAILWAY_TCP_PROXY_DOMAIN: host,
  RAILWAY_TCP_PROXY_PORT: port,
  RAILWAY_TCP_APPLICATION_PORT: port,
  RAILWAY_PROJECT_NAME: text,
  RAILWAY_PROJECT_ID: text,
  RAILWAY_ENVIRONMENT_NAME: text,
  RAILWAY_ENVIRONMENT_ID: text,
  RAILWAY_SERVICE_NAME: text,
  RAILWAY_SERVICE_ID: text,
  RAILWAY_REPLICA_ID: text,
  RAILWAY_REPLICA_REGION: text,
  RAILWAY_DEPLOYMENT_ID: text,
  RAILWAY_SNAPSHOT_ID: text,
  RAILWAY_VOLUME_NAME: text,
  RAILWAY_VOLUME_MOUNT_PATH: text,
  RAILWAY_GIT_COMMIT_SHA: text,
  RAILWAY_GIT_AUTHOR: text,
  RAILWAY_GIT_BRANCH: text,
  RAILWAY_GIT_REPO_NAME: text,
  RAILWAY_GIT_REPO_OWNER: text,
  RAILWAY_GIT_COMMIT_MESSAGE: text,
});

/** Render's default variables. `RENDER_CPU_COUNT` may be a fraction. */
export const render = /* @__PURE__ */ defineSchema({
  RENDER: flag,
  IS_PULL_REQUEST: flag,
  RENDER_CPU_COUNT: { as: 'float', required: false },
  RENDER_DISCOVERY_SERVICE: text,
  RENDER_EXTERNAL_HOSTNAME: host,
  RENDER_EXTERNAL_URL: url,
  RENDER_GIT_BRANCH: text,
  RENDER_GIT_COMMIT: text,
  RENDER_GIT_REPO_SLUG: text,
  RENDER_INSTANCE_ID: text,
  RENDER_SERVICE_ID: text,
  RENDER_SERVICE_NAME: text,
  RENDER_SERVICE_TYPE: { ...text, fromSet: ['web', 'pserv', 'cron', 'worker', 'static'] },
  RENDER_WEB_CONCURRENCY: integer,
  PORT: port,
});

/** The variables of a Fly.io Machine. Both of its addresses are IPv6. */
export const fly = /* @__PURE__ */ defineSchema({
  FLY_APP_NAME: text,
  FLY_MACHINE_ID: text,
  FLY_ALLOC_ID: text,
  FLY_REGION: text,
  FLY_PUBLIC_IP: { as: 'ipv6', required: false },
  FLY_PRIVATE_IP: { as: 'ipv6', required: false },
  FLY_IMAGE_REF: text,
  FLY_MACHINE_VERSION: text,
  FLY_PROCESS_GROUP: text,
  FLY_VM_MEMORY_MB: integer,
  PRIMARY_REGION: text,
});

/** The variables of a Heroku dyno. Those that start with `HEROKU_` are set once the app has dyno metadata enabled. */
export const heroku = /* @__PURE__ */ defineSchema({
  DYNO: text,
  PORT: port,
  HEROKU_APP_ID: text,
  HEROKU_APP_NAME: text,
  HEROKU_APP_DEFAULT_DOMAIN_NAME: host,
  HEROKU_DYNO_ID: text,
  HEROKU_RELEASE_CREATED_AT: { as: 'dateTime', required: false },
  HEROKU_RELEASE_VERSION: text,
  HEROKU_BUILD_COMMIT: text,
  HEROKU_BUILD_DESCRIPTION: text,
  HEROKU_SLUG_COMMIT: text,
  HEROKU_SLUG_DESCRIPTION: text,
});

/** AWS Lambda's reserved variables. The trace ID is left out, because it changes with each invocation. Memory is in MB. */
export const awsLambda = /* @__PURE__ */ defineSchema({
  AWS_REGION: text,
  AWS_DEFAULT_REGION: text,
  AWS_EXECUTION_ENV: text,
  AWS_LAMBDA_FUNCTION_NAME: text,
  AWS_LAMBDA_FUNCTION_MEMORY_SIZE: integer,
  // A number, or $LATEST.
  AWS_LAMBDA_FUNCTION_VERSION: text,
  // No `fromSet`, because AWS keeps adding types.
  AWS_LAMBDA_INITIALIZATION_TYPE: text,
  AWS_LAMBDA_LOG_GROUP_NAME: text,
  AWS_LAMBDA_LOG_STREAM_NAME: text,
  AWS_LAMBDA_RUNTIME_API: text,
  AWS_ACCESS_KEY_ID: secret,
  AWS_SECRET_ACCESS_KEY: secret,
  AWS_SESSION_TOKEN: secret,
  LAMBDA_TASK_ROOT: text,
  LAMBDA_RUNTIME_DIR: text,
});

/** The variables of a Google Cloud Run service (`PORT` and `K_*`) or job (`CLOUD_RUN_*`). */
export const cloudRun = /* @__PURE__ */ defineSchema({
  PORT: port,
  K_SERVICE: text,
  K_REVISION: text,
  K_CONFIGURATION: text,
  CLOUD_RUN_JOB: text,
  CLOUD_RUN_EXECUTION: text,
  CLOUD_RUN_TASK_INDEX: integer,
  CLOUD_RUN_TASK_ATTEMPT: integer,
  CLOUD_RUN_TASK_COUNT: integer,
});

/** The default variables of a GitHub Actions step. `GITHUB_TOKEN` is not one: a workflow has to pass it. */
export const githubActions = /* @__PURE__ */ defineSchema({
  CI: ci,
  GITHUB_ACTIONS: flag,
  GITHUB_ACTION: text,
  GITHUB_ACTION_PATH: text,
  GITHUB_ACTION_REPOSITORY: text,
  GITHUB_ACTOR: text,
  GITHUB_ACTOR_ID: text,
  GITHUB_API_URL: url,
  GITHUB_BASE_REF: text,
  GITHUB_ENV: text,
  GITHUB_EVENT_NAME: text,
  GITHUB_EVENT_PATH: text,
  GITHUB_GRAPHQL_URL: url,
  GITHUB_HEAD_REF: text,
  GITHUB_JOB: text,
  GITHUB_OUTPUT: text,
  GITHUB_PATH: text,
  GITHUB_REF: text,
  GITHUB_REF_NAME: text,
  GITHUB_REF_PROTECTED: flag,
  GITHUB_REF_TYPE: { ...text, fromSet: ['branch', 'tag'] },
  GITHUB_REPOSITORY: text,
  GITHUB_REPOSITORY_ID: text,
  GITHUB_REPOSITORY_OWNER: text,
  GITHUB_REPOSITORY_OWNER_ID: text,
  GITHUB_RETENTION_DAYS: integer,
  GITHUB_RUN_ATTEMPT: integer,
  GITHUB_RUN_ID: integer,
  GITHUB_RUN_NUMBER: integer,
  GITHUB_SERVER_URL: url,
  GITHUB_SHA: text,
  GITHUB_STEP_SUMMARY: text,
  GITHUB_TRIGGERING_ACTOR: text,
  GITHUB_WORKFLOW: text,
  GITHUB_WORKFLOW_REF: text,
  GITHUB_WORKFLOW_SHA: text,
  GITHUB_WORKSPACE: text,
  RUNNER_ARCH: text,
  RUNNER_DEBUG: flag,
  RUNNER_ENVIRONMENT: text,
  RUNNER_NAME: text,
  RUNNER_OS: { ...text, fromSet: ['Linux', 'Windows', 'macOS'] },
  RUNNER_TEMP: text,
  RUNNER_TOOL_CACHE: text,
});
