// Also matches --trace-env-js-stack and --trace-env-native-stack, and the same names in a config file.
const TRACE_FLAG = /^--trace[-_]env/;
const TRACE_KEY = /"trace[-_]env/;
const CONFIG_FLAG = /^--[\w-]*config[-_]file(?:=(.*))?$/s;

function isTracedIn(configFile: string): boolean {
  const { readFileSync, statSync } = process.getBuiltinModule('node:fs');
  try {
    // If the config is a pipe, Node has emptied it already, and a second read would hang.
    return statSync(configFile).isFile() && TRACE_KEY.test(readFileSync(configFile, 'utf8'));
  } catch {
    return false;
  }
}

/** Whether Node prints each use of the environment. Node has no API for that, so this reads its flags and config. */
export function tracesEnv(): boolean {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(/[\s"]/) ?? [])];
  return flags.some((flag, index) => {
    const config = CONFIG_FLAG.exec(flag);
    if (!config) return TRACE_FLAG.test(flag);
    return isTracedIn(config[1] ?? (flag.includes('default') ? 'node.config.json' : (flags[index + 1] ?? '')));
  });
}
