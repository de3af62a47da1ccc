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
import { parseObject, textAt } from './documents.js';
import { createProvider, memoize, type Reader } from './provider.js';
import { parseReference, versionOf } from './references.js';

/** The options of `awsParameters()`. */
export interface AwsParametersOptions {
  /** An `SSM` or `SSMClient`. By default, one with the SDK's own region and credentials. */
  readonly client?: AwsClient | undefined;
  /** Supplies unset variables by name: under `'/shop/prod/'`, `DB_PASSWORD` is `/shop/prod/DB_PASSWORD`. */
  readonly path?: string | undefined;
}

interface Parameter {
  readonly Name?: string;
  readonly ARN?: string;
  /** The `:version` or `:label` that was asked for. */
  readonly Selector?: string;
  readonly Value?: string;
}

interface Batch {
  readonly Parameters?: readonly Parameter[];
  readonly InvalidParameters?: readonly string[];
}

const SERVICE = { packageName: '@aws-sdk/client-ssm', className: 'SSM' };
const BATCH_SIZE = 10;
const HAS_SELECTOR = /:[^:/]*$/;
const VALID_NAME = /^[\w.-]+$/;

/** A name with several levels starts with a slash, which a reference leaves out. */
function fullName(name: string): string {
  return name.includes('/') && !/^(?:\/|arn:)/.test(name) ? `/${name}` : name;
}

/** The values by name and by ARN, with `undefined` for those that do not exist. Any other name must be read alone. */
async function readBatch(send: Send, Names: string[]): Promise<Map<string, string | undefined>> {
  const values = new Map<string, string | undefined>();
  try {
    const batch = await send<Batch>('GetParameters', { Names, WithDecryption: true });
    for (const name of batch.InvalidParameters ?? []) values.set(name, undefined);
    for (const { Name, ARN, Selector = '', Value } of batch.Parameters ?? []) {
      values.set(`${Name}${Selector}`, Value).set(`${ARN}${Selector}`, Value);
    }
  } catch (error) {
    // One parameter that is denied or malformed fails the whole batch.
    if (!(error instanceof AwsError && error.isRefusal)) throw error;
  }
  return values;
}

async function readAlone(send: Send, Name: string): Promise<string | undefined> {
  try {
    const { Parameter } = await send<{ Parameter?: Parameter }>('GetParameter', { Name, WithDecryption: true });
    if (Parameter?.Value === undefined) throw new Error(`the reply for ${quote(Name)} holds no value`);
    return Parameter.Value;
  } catch (error) {
    if (hasCode(error, 'ParameterNotFound', 'ParameterVersionNotFound')) return undefined;
    // GetParameter and GetParameters are separate permissions, and a role may have only the second.
    const values = hasCode(error, 'AccessDeniedException') ? await readBatch(send, [Name]) : undefined;
    if (values?.has(Name)) return values.get(Name);
    throw error;
  }
}

function openReader(send: Send, namedPath: string | undefined): Reader {
  const batchWith = batched(BATCH_SIZE, (names) => readBatch(send, names));
  const read = memoize(async (name: string) => {
    // Some emulators leave Selector out of a batch's reply, so an earlier version would pass for the current one.
    const values = HAS_SELECTOR.test(name) ? undefined : await batchWith(name);
    return values?.has(name) ? values.get(name) : readAlone(send, name);
  });
  const under = (path: string, names: readonly string[]): string =>
    fullName([path.replace(/\/$/, ''), ...names].join('/'));

  return {
    async byReference(text) {
      const reference = parseReference(text, ['version', 'mode', 'recursive']);
      const { path, parameters, keys = [] } = reference;
      const version = versionOf(reference);
      const selector = version ? `:${version}` : '';
      const mode = parameters.get('mode');
      if (mode && mode !== 'singleparam') throw new Error("the reference's mode must be singleparam");

      if (keys.length === 0) return read(fullName(path) + selector);

      // In vals, "#/key" names a parameter below the path, and with mode=singleparam a key of the parameter's JSON.
      const below = mode ? undefined : await read(under(path, keys) + selector);
      if (below !== undefined) return below;
      const json = await read(fullName(path) + selector);
      return json === undefined ? undefined : textAt(parseObject(json, quote(path)), keys);
    },
    byName: async (name) => (VALID_NAME.test(name) ? read(under(namedPath!, [name])) : undefined),
  };
}

/**
 * Reads parameters from AWS Systems Manager's Parameter Store. It resolves references such as `ref+awsssm://shop/db`,
 * and with `path` it supplies unset variables by name. The app installs `@aws-sdk/client-ssm`.
 *
 * @example
 * const schema = defineSchema({ dbPassword: {} }, { providers: [awsParameters({ path: '/shop/prod/' })] });
 * const config = await schema.loadAsync();
 */
export function awsParameters(options: AwsParametersOptions = {}): Provider {
  checkOptions('awsParameters()', options, { client: clientRule, path: rule.text });
  const sendWith = connect(SERVICE, options.client);
  return createProvider({
    name: 'awsParameters',
    scheme: 'ref+awsssm',
    suppliesNames: options.path !== undefined,
    maxParallel: MAX_PARALLEL,
    openReader: (schedule) => openReader(sendWith(schedule), options.path),
  });
}
