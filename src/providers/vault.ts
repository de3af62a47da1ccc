import type { Provider } from '../resolver/provider-types.js';
import { isObject } from '../support/objects.js';
import { quote } from '../support/wording.js';
import { textAt } from './documents.js';
import { createProvider, memoize, type Reader, type Schedule } from './provider.js';
import { parseReference, versionOf } from './references.js';
import { cleanMessage } from './replies.js';
import { send, type Reply } from './vault-http.js';
import {
  checkHeader,
  checkVaultOptions,
  connectionOf,
  type Connection,
  type Login,
  type VaultOptions,
} from './vault-options.js';

/** The token of the last login. It is kept between loads, since an AppRole's secret ID may be good for one use. */
interface SavedLogin {
  identity?: string;
  token?: string;
}

interface Session {
  readonly get: (path: string) => Promise<Reply>;
  /** The error for a reply that is not the one expected. `action` continues "for". */
  readonly errorOf: (reply: Reply, action: string) => Error;
}

interface Mount {
  /** Ends with a slash. Empty if the server does not tell of its mounts. */
  readonly path: string;
  readonly isVersioned: boolean;
}

const KV_TYPES = ['kv', 'generic', 'cubbyhole', 'ns_cubbyhole'];

/** Removes the slashes at each end. A path with `..` could reach any other part of the API. */
function normalizePath(path: string): string {
  const segments = path.split('/').filter(Boolean);
  if (segments.length === 0 || segments.some((segment) => segment === '.' || segment === '..')) {
    throw new Error(`${quote(path)} is not a path in Vault`);
  }
  return segments.join('/');
}

function escapePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function openSession(connection: Connection, saved: SavedLogin, schedule: Schedule): Session {
  const { api, namespace, login } = connection;
  const credentials = [connection.token, saved.token, ...Object.values({ ...login?.body, role: undefined })];

  function errorOf({ status, body }: Reply, action: string): Error {
    if (status === 200) return new Error(`${api.origin} did not answer as Vault does for ${action}`);
    // Vault joins several errors as "2 errors occurred:", with a bullet for each.
    const errors = (Array.isArray(body?.errors) ? body.errors : [])
      .flatMap((error) => String(error).split('\n\t* '))
      .filter((error) => !/^\d+ errors? occurred:$/.test(error));
    if (status === 403 && !login && !connection.token) errors.push('no token is set, such as VAULT_TOKEN');
    const detail = cleanMessage(errors.join('; '), credentials);
    return new Error(`${api.origin} answered ${status} for ${action}${detail && ` (${detail})`}`);
  }

  const getWith = (token: string | undefined, path: string): Promise<Reply> =>
    schedule((signal) => send(connection, { path, token }, signal));
  if (!login) return { get: (path) => getWith(connection.token, path), errorOf };

  const identity = JSON.stringify([api, namespace, login.mount, login.role]);
  const savedToken = saved.identity === identity ? saved.token : undefined;

  async function logIn({ mount, body }: Login): Promise<string> {
    const path = `auth/${normalizePath(mount).replace(/^auth\//, '')}/login`;
    const reply = await schedule((signal) => send(connection, { path: escapePath(path), body }, signal));
    const token = checkHeader(textAt(reply.body, ['auth', 'client_token']), 'token');
    if (reply.status !== 200 || !token) throw errorOf(reply, `the login at ${quote(path)}`);
    credentials.push(token);
    Object.assign(saved, { identity, token });
    return token;
  }

  let newToken: Promise<string> | undefined;
  let savedTokenWorks = false;
  async function get(path: string): Promise<Reply> {
    const reply = savedToken ? await getWith(savedToken, path) : undefined;
    if (reply && reply.status !== 403) {
      savedTokenWorks = true;
      return reply;
    }
    // Vault answers 403 both to a token that has expired and to one that may not read this path.
    try {
      newToken ??= logIn(login!);
      return await getWith(await newToken, path);
    } catch (error) {
      if (reply && savedTokenWorks) return reply;
      throw error;
    }
  }
  return { get, errorOf };
}

/** Finds the mount that holds a path, which tells the KV version. Paths under one mount share one request. */
function mountFinder({ get, errorOf }: Session): (path: string) => Promise<Mount> {
  const ask = memoize((path: string) => get(`sys/internal/ui/mounts/${escapePath(path)}`));
  const firstPaths = new Map<string, string>();

  function mountIn({ body }: Reply, path: string): string | undefined {
    // Inside a namespace, the mount's path may start with that of the namespace.
    const segments = textAt(body, ['data', 'path'])?.split('/') ?? [];
    const endings = segments.map((_, start) => segments.slice(start).join('/'));
    return endings.find((ending) => ending.endsWith('/') && `${path}/`.startsWith(ending));
  }

  return async (path) => {
    const top = path.split('/', 1)[0]!;
    if (!firstPaths.has(top)) firstPaths.set(top, path);
    let reply = await ask(firstPaths.get(top)!);
    // Mounts such as team/a and team/b share their first segment.
    if (reply.status === 403 || (reply.status === 200 && !mountIn(reply, path))) reply = await ask(path);
    if (reply.status === 404) return { path: '', isVersioned: false };

    const type = textAt(reply.body, ['data', 'type']) ?? 'kv';
    if (!KV_TYPES.includes(type)) throw new Error(`${quote(path)} is in a ${quote(type)} engine, and only KV is read`);
    const mount = mountIn(reply, path);
    if (reply.status !== 200 || !mount) throw errorOf(reply, quote(path));
    return { path: mount, isVersioned: textAt(reply.body, ['data', 'options', 'version']) === '2' };
  };
}

function openReader(session: Session, namedPath: string | undefined): Reader {
  const findMount = mountFinder(session);
  const get = memoize(session.get);

  async function readSecret(path: string, version?: string): Promise<object | undefined> {
    const mount = await findMount(path);
    if (version && !mount.isVersioned) throw new Error(`${quote(path)} is in KV 1, which has no versions`);
    const query = version ? `?version=${version}` : '';
    const inMount = path.slice(mount.path.length);
    let apiPath = mount.isVersioned ? `${mount.path}data/${inMount}` : path;
    let reply = await get(escapePath(apiPath) + query);
    // A path that was copied from a policy or from the API already has KV 2's "data/".
    if (mount.isVersioned && inMount.startsWith('data/') && (reply.status === 403 || reply.status === 404)) {
      apiPath = path;
      reply = await get(escapePath(apiPath) + query);
    }
    // A 404 with no JSON comes from a proxy or another server, and says nothing of the secret.
    if (reply.status === 404 && reply.body) return undefined;
    const data = reply.body?.data;
    const secret = mount.isVersioned && isObject(data) ? data.data : data;
    if (reply.status !== 200 || !isObject(secret)) throw session.errorOf(reply, quote(apiPath));
    return secret;
  }

  return {
    async byReference(text) {
      const reference = parseReference(text, ['version']);
      const path = normalizePath(reference.path);
      if (reference.keys) return textAt(await readSecret(path, versionOf(reference)), reference.keys);
      // With no "#", vals takes the last segment as the key.
      const segments = path.split('/');
      const key = segments.pop()!;
      if (segments.length < 2) throw new Error('the reference names no key; end it with #/KEY');
      return textAt(await readSecret(segments.join('/'), versionOf(reference)), [key]);
    },
    async byName(name) {
      const path = normalizePath(namedPath!);
      const secret = await readSecret(path);
      if (!secret) throw new Error(`there is no secret at ${quote(path)}`);
      return textAt(secret, [name]);
    },
  };
}

/**
 * Reads secrets from HashiCorp Vault's KV engine, version 1 or 2. It resolves references such as
 * `ref+vault://secret/shop#/password`, and with `path` it supplies unset variables by name. It needs only `fetch`.
 *
 * @example
 * const schema = defineSchema({ dbPassword: {} }, { providers: [vault({ path: 'secret/shop' })] });
 * const config = await schema.loadAsync();
 */
export function vault(options: VaultOptions = {}): Provider {
  checkVaultOptions(options);
  const saved: SavedLogin = {};
  return createProvider({
    name: 'vault',
    scheme: 'ref+vault',
    suppliesNames: options.path !== undefined,
    maxParallel: 64,
    openReader: (schedule) => openReader(openSession(connectionOf(options), saved, schedule), options.path),
  });
}
