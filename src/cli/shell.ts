/** ` --name='value'`: one word to a POSIX shell whatever the value, and a value even if it starts with a dash. */
export function shellFlag(name: string, value: string | undefined): string {
  return value === undefined ? '' : ` --${name}='${value.replaceAll("'", `'\\''`)}'`;
}
