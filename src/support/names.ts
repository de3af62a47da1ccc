/** `maxThreads`, `max_threads` and `max-threads` are all MAX_THREADS. An UPPER_CASE name stays as it is. */
export function toVariableName(name: string): string {
  if (name === name.toUpperCase()) return name.replaceAll('-', '_').replaceAll('.', '_');
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, '_')
    .replace(/[-.\s]/g, '_')
    .toUpperCase();
}

export function toCamelCase(name: string): string {
  return name.toLowerCase().replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** `my-app` and `MY_APP_` are both `MY_APP_`. */
export function toPrefix(prefix: string | undefined): string {
  if (!prefix) return '';
  const name = toVariableName(prefix);
  return name.endsWith('_') ? name : `${name}_`;
}

export function isUpperCaseName(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}
