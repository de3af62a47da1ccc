// Names start as a deployed app's do. getenv skips an entry on its first letters, so one shared prefix would slow the
// stock side and flatter ours.
const SERVICES = 'AWS DATABASE REDIS SMTP LOG HTTP KUBERNETES OTEL SENTRY QUEUE CACHE FEATURE WORKER NODE PG'.split(
  ' ',
);

export const SUBJECTS = { APP_NAME: 'storefront-api', ENABLE_FOO: 'true', MAX_THREADS: '16' };

/** `size` variables, with `subjects` in the middle of the table. */
export function environmentOf(size, subjects = SUBJECTS) {
  const others = Array.from({ length: size - Object.keys(subjects).length }, (_, index) => [
    `${SERVICES[index % SERVICES.length]}_SETTING_${index}`,
    `value-of-setting-${index}`,
  ]);
  const middle = others.length >> 1;
  return Object.fromEntries([...others.slice(0, middle), ...Object.entries(subjects), ...others.slice(middle)]);
}

/** The same variables in the same order: those to launch with, and the rest, with the subjects, for dotenv to add. */
export function splitForDotenv(variables) {
  const entries = Object.entries(variables);
  const launched = Math.floor(entries.length * 0.4);
  return [entries.slice(0, launched), entries.slice(launched)].map((part) => Object.fromEntries(part));
}
