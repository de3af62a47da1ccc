import type { Provider } from '../resolver/provider-types.js';
import { checkOptions, rule } from '../settings/options.js';
import { quote } from '../support/wording.js';
import {
  AwsError,
  batched,
  clientRule,
  connect,
  hasCode,
  MAX_PARALLEL,
  type AwsClient,
  type Send,
} from './aws-client.js';
import { decodeUtf8, parseObject, textAt } from './documents.js';
import { createProvider, memoize, type Reader } from './provider.js';
import { parseReference } from './references.js';

/** The options of `awsSecrets()`. */
export interface AwsSecretsOptions {
  /** A `SecretsManager` or `SecretsManagerClient`. By default, one with the SDK's own region and credentials. */
  readonly client?: AwsClient | undefined;
  /** The name or ARN of a JSON secret whose keys supply unset variables by name. */
  readonly name?: string | undefined;
}

interface Secret {
  readonly Name?: string;
  readonly ARN?: string;
  readonly SecretString?: string;
  readonly SecretBinary?: Uint8Array;
}

interface BatchPage {
  readonly SecretValues?: readonly Secret[];
  readonly Errors?: readonly { readonly SecretId?: string; readonly ErrorCode?: string }[];
  readonly NextToken?: string;
}

const SERVICE = { packageName: '@aws-sdk/client-secrets-manager', className: 'SecretsManager' };
const BATCH_SIZE = 20;
const NOT_FOUND = 'ResourceNotFoundException';

/** The secrets by name and by ARN, with `undefined` for those that do not exist. Any other ID must be read alone. */
async function readBatch(send: Send, ids: string[]): Promise<Map<string | undefined, Secret | undefined>> {
  const secrets = new Map<string | undefined, Secret | undefined>();
  if (ids.length === 1) return secrets;
  try {
    let NextToken: string | undefined;
    for (let pages = 0; pages === 0 || (NextToken && pages < ids.length); pages++) {
      const page: BatchPage = await send('BatchGetSecretValue', { SecretIdList: ids, NextToken });
      for (const error of page.Errors ?? []) if (error.ErrorCode === NOT_FOUND) secrets.set(error.SecretId, undefined);
      for (const secret of page.SecretValues ?? []) secrets.set(secret.Name, secret).set(secret.ARN, secret);
      ({ NextToken } = page);
    }
  } catch (error) {
    // The batch call needs a permission of its own, and one malformed name fails all of it.
    if (!(error instanceof AwsError && error.isRefusal)) throw error;
  }
  return secrets;
}

function openReader(send: Send, namedSecret: string | undefined): Reader {
  const batchWith = batched(BATCH_SIZE, (ids) => readBatch(send, ids));

  async function readSecret(SecretId: string, VersionStage?: string, VersionId?: string): Promise<Secret | undefined> {
    // A batch gives only current versions.
    const batch = VersionStage || VersionId ? undefined : await batchWith(SecretId);
    if (batch?.has(SecretId)) return batch.get(SecretId);
    try {
      return await send<Secret>('GetSecretValue', { SecretId, VersionStage, VersionId });
    } catch (error) {
      if (hasCode(error, NOT_FOUND)) return undefined;
      throw error;
    }
  }

  const readText = memoize(async (id: string, stage: string | undefined, version: string | undefined) => {
    const secret = await readSecret(id, stage, version);
    if (!secret) return undefined;
    if (secret.SecretBinary) return decodeUtf8(secret.SecretBinary, quote(id));
    if (secret.SecretString === undefined) throw new Error(`the reply for ${quote(id)} holds no value`);
    return secret.SecretString;
  });
  const readObject = memoize(async (id: string, stage: string | undefined, version: string | undefined) => {
    const text = await readText(id, stage, version);
    return text === undefined ? undefined : parseObject(text, quote(id));
  });

  return {
    async byReference(text) {
      const { path, parameters, keys } = parseReference(text, ['version_stage', 'version_id']);
      const secret = [path, parameters.get('version_stage'), parameters.get('version_id')] as const;
      return keys?.length ? textAt(await readObject(...secret), keys) : readText(...secret);
    },
    async byName(name) {
      const secret = await readObject(namedSecret!, undefined, undefined);
      if (!secret) throw new Error(`there is no secret named ${quote(namedSecret!)}`);
      return textAt(secret, [name]);
    },
  };
}

/**
 * Reads secrets from AWS Secrets Manager. It resolves references such as `ref+awssecrets://shop/db#/password`, and
 * with `name` it supplies unset variables by name. The app installs `@aws-sdk/client-secrets-manager`.
 *
 * @example
 * const schema = defineSchema({ dbPassword: {} }, { providers: [awsSecrets({ name: 'shop/prod' })] });
 * const config = await schema.loadAsync();
 */
export function awsSecrets(options: AwsSecretsOptions = {}): Provider {
  checkOptions('awsSecrets()', options, { client: clientRule, name: rule.text });
  const sendWith = connect(SERVICE, options.client);
  return createProvider({
    name: 'awsSecrets',
    scheme: 'ref+awssecrets',
    suppliesNames: options.name !== undefined,
    maxParallel: MAX_PARALLEL,
    openReader: (schedule) => openReader(sendWith(schedule), options.name),
  });
}
