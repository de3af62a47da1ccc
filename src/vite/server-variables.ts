// Vite keeps its .env files out of process.env, where the schema looks when Vite runs it as server code.

const lent = new Map<string, { readonly text: string; readonly before: string | undefined }>();

/** Sets variables in process.env until `restoreVariables` is called. */
export function lendVariables(variables: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(variables)) {
    lent.set(name, { text, before: lent.has(name) ? lent.get(name)!.before : process.env[name] });
    process.env[name] = text;
  }
}

/** Vite restarts after an edit of a .env file. A variable that stayed in process.env would beat the edited file. */
export function restoreVariables(): void {
  for (const [name, { text, before }] of lent) {
    if (process.env[name] !== text) continue;
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
  lent.clear();
}
