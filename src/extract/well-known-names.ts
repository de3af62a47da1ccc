/** Set by the operating system, the shell or the package manager, and never by whoever deploys an app. */
const SYSTEM_VARIABLE = new RegExp(
  `^(?:${[
    'PATH|Path|PATHEXT|HOME|PWD|OLDPWD|INIT_CWD|USER|LOGNAME|SHELL|SHLVL|TERM|TERM_PROGRAM|COLORTERM|TMPDIR|TMP|TEMP',
    'LANG|LC_[A-Z]+|XDG_[A-Z_]+|APPDATA|LOCALAPPDATA|USERPROFILE|HOMEDRIVE|HOMEPATH|COMSPEC|ComSpec|SYSTEMROOT',
    'SystemRoot|WINDIR|PROGRAMFILES|ProgramFiles|npm_\\w+',
  ].join('|')})$`,
);

export function isSystemVariable(name: string): boolean {
  return SYSTEM_VARIABLE.test(name);
}

/** Whether a name has a prefix that some bundler exposes to clients. */
export function isPublicName(name: string): boolean {
  return /^(?:(?:NEXT_|NUXT_|EXPO_)?PUBLIC|VITE|REACT_APP|VUE_APP|GATSBY)_/.test(name);
}
