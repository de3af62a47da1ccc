/** ` --name='value'`: one word to a POSIX shell whatever the value, and a value even if it starts with a dash. */
export function shellFlag(name: string, value: string | undefined): string {
  return value === undefined ? '' : ` --${name}='${value.replaceAll("'", `'\\''`)}'`;
}

/** The same flag for a package.json script, which sh and cmd.exe must both read. `undefined` if no quoting suits both. */
export function portableFlag(name: string, value: string): string | undefined {
  if (/^[\w@+:./-]+$/.test(value)) return ` --${name}=${value}`;
  // Inside double quotes, sh still expands `$`, a backtick and a backslash, and cmd.exe expands `%`.
  return /["$`\\%\p{Cc}]/u.test(value) ? undefined : ` --${name}="${value}"`;
}
