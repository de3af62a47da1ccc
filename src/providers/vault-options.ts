// Vault's address and credentials, from the options of vault() and the VAULT_* variables.
import { needNode } from '../errors/need-node.js';
import { host, node } from '../host/index.js';
import { checkOptions, either, rule, type OptionRule } from '../settings/options.js';
import { MAX_VALUE_BYTES } from '../support/limits.js';
import { isObject } from '../support/objects.js';
import { quote } from '../support/wording.js';

/** The options of `vault()`. Each load reads the `VAULT_*` variables again for those that are left out. */
export interface VaultOptions {
  /** Such as `'https://vault.example.com:8200'`. By default `VAULT_ADDR`. */
  readonly address?: string | URL | undefined;
  /** By default `VAULT_TOKEN`, the file that `VAULT_TOKEN_FILE` names, or `~/.vault-token`. */
  readonly token?: string | undefined;
  /** By default `VAULT_NAMESPACE`. */
  readonly namespace?: string | undefined;
  /** A secret whose keys supply unset variables by name, such as `'secret/shop'`. */
  readonly path?: string | undefined;
  /** Logs in with AppRole. By default `VAULT_ROLE_ID` and `VAULT_SECRET_ID`, if no token is set. */
  readonly appRole?:
    | {
        readonly roleId: string;
        readonly secretId?: string | undefined;
        /** Where the auth method is mounted. By default `'approle'`. */
        readonly mount?: string | undefined;
      }
    | undefined;
  /** Logs in with the pod's service account. */
  readonly kubernetes?:
    | {
        readonly role: string;
        /** Where the auth method is mounted. By default `'kubernetes'`. */
        readonly mount?: string | undefined;
        /** By default the file in which Kubernetes puts the service account's token. */
        readonly tokenFile?: string | undefined;
      }
    | undefined;
}

export interface Login {
  readonly mount: string;
  readonly role: string;
  readonly body: { role_id: string; secret_id: string | undefined } | { role: string; jwt: string };
}

export interface Connection {
  /** Ends with `/v1/`. */
  readonly api: URL;
  readonly namespace: string | undefined;
  /** With neither a token nor a login, requests carry no token, as a Vault Proxy expects. */
  readonly token?: string | undefined;
  readonly login?: Login;
}

const SERVICE_ACCOUNT_TOKEN = '/var/run/secrets/kubernetes.io/serviceaccount/token';

function objectWith(key: string): OptionRule {
  return { expected: `an object with a ${key}`, accepts: (value) => isObject(value) && rule.text.accepts(value[key]) };
}

export function checkVaultOptions(options: VaultOptions): void {
  checkOptions('vault()', options, {
    address: either(rule.string, { expected: 'a URL', accepts: (value) => value instanceof URL }),
    token: rule.string,
    namespace: rule.string,
    path: rule.text,
    appRole: objectWith('roleId'),
    kubernetes: objectWith('role'),
  });
  checkOptions('vault({ appRole })', options.appRole ?? {}, {
    roleId: rule.text,
    secretId: rule.string,
    mount: rule.text,
  });
  checkOptions('vault({ kubernetes })', options.kubernetes ?? {}, {
    role: rule.text,
    mount: rule.text,
    tokenFile: rule.text,
  });
}

function variable(name: string): string | undefined {
  return host.environment()[name]?.trim() || undefined;
}

function readTokenFile(path: string): string {
  const files = needNode('Reading a token from a file');
  const failFile = (_: string, cause: string): never => {
    throw new Error(`the token file ${quote(path)} ${cause}`);
  };
  return files.decode(files.readBytes(files.absolutePath(path), MAX_VALUE_BYTES, failFile), failFile).text.trim();
}

/** fetch's own error for a bad header would quote the token. */
export function checkHeader(text: string | undefined, name: string): string | undefined {
  if (text && /[^ -~]/.test(text)) throw new Error(`the ${name} has a line break or a character that is not ASCII`);
  return text || undefined;
}

function apiOf(address: string | undefined): URL {
  if (!address)
    throw new Error("no address is set; set VAULT_ADDR in the process's environment, or give vault() an address");
  if (!/^https?:\/\/[^@?#]+$/i.test(address) || !URL.canParse(address)) {
    throw new Error('the address must be an http:// or https:// URL with no user, password or query');
  }
  return new URL('v1/', address.endsWith('/') ? address : `${address}/`);
}

function appRoleLogin({ roleId, secretId, mount = 'approle' }: NonNullable<VaultOptions['appRole']>): Login {
  return { mount, role: roleId, body: { role_id: roleId, secret_id: secretId || variable('VAULT_SECRET_ID') } };
}

function kubernetesLogin({ role, mount, tokenFile }: NonNullable<VaultOptions['kubernetes']>): Login {
  const jwt = readTokenFile(tokenFile ?? variable('VAULT_KUBERNETES_JWT_TOKEN_PATH') ?? SERVICE_ACCOUNT_TOKEN);
  return { mount: mount ?? variable('VAULT_KUBERNETES_MOUNT_POINT') ?? 'kubernetes', role, body: { role, jwt } };
}

function credentialsOf(options: VaultOptions): Pick<Connection, 'token' | 'login'> {
  if (options.token?.trim()) return { token: options.token.trim() };
  if (options.appRole) return { login: appRoleLogin(options.appRole) };
  if (options.kubernetes) return { login: kubernetesLogin(options.kubernetes) };

  const method = variable('VAULT_AUTH_METHOD');
  const role = variable('VAULT_ROLE_ID');
  if (method === 'approle' || method === 'kubernetes') {
    if (!role) throw new Error(`VAULT_AUTH_METHOD is ${method}, but VAULT_ROLE_ID is not set`);
    return { login: method === 'approle' ? appRoleLogin({ roleId: role }) : kubernetesLogin({ role }) };
  }
  if (method && method !== 'token') throw new Error('VAULT_AUTH_METHOD must be token, approle or kubernetes');

  const token = variable('VAULT_TOKEN');
  if (token) return { token };
  const tokenFile = variable('VAULT_TOKEN_FILE');
  if (tokenFile) return { token: readTokenFile(tokenFile) };
  if (role && !method) return { login: appRoleLogin({ roleId: role }) };
  // `vault login` writes this file.
  return node?.exists(node.absolutePath('~/.vault-token')) ? { token: readTokenFile('~/.vault-token') } : {};
}

export function connectionOf(options: VaultOptions): Connection {
  const api = apiOf(options.address?.toString().trim() || variable('VAULT_ADDR'));
  const namespace = checkHeader(options.namespace ?? variable('VAULT_NAMESPACE'), 'namespace');
  const { token, login } = credentialsOf(options);
  return { api, namespace, token: checkHeader(token, 'token'), login };
}
