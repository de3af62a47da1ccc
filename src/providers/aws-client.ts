// What the two AWS providers share: finding the app's SDK, sending a command, batching, and wording its errors.
import { external } from '../host/external.js';
import type { OptionRule } from '../settings/options.js';
import { isObject } from '../support/objects.js';
import type { Schedule } from './provider.js';
import { cleanMessage, readBody, ReplyTooLargeError } from './replies.js';

/** A client of the AWS SDK for JavaScript, version 3. */
export interface AwsClient {
  send(command: never, options?: never): unknown;
}

export interface Service {
  readonly packageName: string;
  /** The SDK's class that has a method for each operation. With `Client` after it, the class that has only `send`. */
  readonly className: string;
}

/** Sends one operation, such as `GetParameters`. The SDK retries after throttling and temporary failures. */
export type Send = <Output>(operation: string, input: object) => Promise<Output>;

type Handler = (request: unknown) => Promise<{ response: { body?: unknown } }>;

interface Command {
  readonly middlewareStack?: { add(middleware: (next: Handler) => Handler, options: object): void };
}

interface Client {
  send(command: Command, options: { abortSignal: AbortSignal }): Promise<unknown>;
}

type Sdk = Readonly<Record<string, (new (input: object) => object) | undefined>>;

export const MAX_PARALLEL = 20;

export const clientRule: OptionRule = {
  expected: 'a client of the AWS SDK, version 3',
  accepts: (value) => isObject(value) && typeof value.send === 'function',
};

/** An error reply from AWS. `code` is its name for the error, such as `AccessDeniedException`. */
export class AwsError extends Error {
  constructor(
    message: string,
    readonly code: string,
    /** Whether AWS objects to this request, so that one for a single secret may still pass. */
    readonly isRefusal: boolean,
  ) {
    super(message);
  }
}

export function hasCode(error: unknown, ...codes: readonly string[]): boolean {
  return error instanceof AwsError && codes.includes(error.code);
}

// Other messages are left out: that of a bad signature quotes the session token, and that of bad JSON the reply.
const CODES_WITH_SAFE_MESSAGES = ['AccessDeniedException', 'InvalidRequestException', 'DecryptionFailure'];

// A refusal of one secret or operation, as opposed to throttling, an outage or bad credentials.
const REFUSAL = /^(?:AccessDenied|Validation|Invalid(?:Parameter|Request|KeyId)|Decryption|ResourceNotFound|UnknownOp)/;

function describeFailure(operation: string, error: unknown): Error {
  if (error instanceof ReplyTooLargeError) return new ReplyTooLargeError();
  const { name, message, code, $metadata } = error as Error & {
    code?: string;
    $metadata?: { httpStatusCode?: number };
  };
  const status = $metadata?.httpStatusCode;
  if (name === 'CredentialsProviderError' || name === 'TokenProviderError') {
    return new Error('the AWS SDK found no credentials, or they have expired');
  }
  if (typeof code === 'string' && !status) return new Error(`the connection to AWS failed in ${operation} (${code})`);
  if (status === 200) return new Error(`the reply to ${operation} is not JSON`);
  // A plain Error before any reply is about the SDK's own settings, such as a missing region.
  if (!status && name === 'Error') return new Error(`the AWS SDK cannot send: ${cleanMessage(message, [])}`);
  const detail = CODES_WITH_SAFE_MESSAGES.includes(name) ? `${name}: ${cleanMessage(message, [])}` : name;
  const outcome = status ? `AWS answered ${status} for ${operation}` : `${operation} failed`;
  // A SyntaxError means that a proxy sent an error page, and adds nothing to the status.
  return new AwsError(name === 'SyntaxError' ? outcome : `${outcome} (${detail})`, name, REFUSAL.test(name));
}

/** A middleware that runs before the SDK reads a reply, which it would do whatever the size. */
function limitReply(next: Handler): Handler {
  return async (request) => {
    const output = await next(request);
    const { body } = output.response;
    if (isObject(body) && Symbol.asyncIterator in body) {
      output.response.body = await readBody(body as AsyncIterable<Uint8Array>);
    }
    return output;
  };
}

function loadSdk({ packageName, className }: Service, client?: object): Sdk {
  // A client takes only the commands of its own version, so the copy that made the client comes first.
  const loaded = (client ? external?.loadedModulesOf(packageName) : undefined) as (Sdk | undefined)[] | undefined;
  const own = loaded?.find((sdk) => {
    const Client = sdk?.[`${className}Client`];
    return Client && client instanceof Client;
  });
  const sdk = own ?? (external?.loadAppPackage(packageName) as Sdk | undefined);
  if (sdk) return sdk;
  const inBundle = `in a bundle, pass \`client: new ${className}()\` from that package`;
  throw new Error(`the AWS SDK was not found; run \`npm install ${packageName}\`, or, ${inBundle}`);
}

/** Gives each load its `Send`. The SDK is loaded at the first request, and one client serves all loads. */
export function connect(service: Service, given: AwsClient | undefined): (schedule: Schedule) => Send {
  let client = given as Client | undefined;
  let sdk: Sdk | undefined;

  async function commandFor(operation: string, input: object): Promise<Command> {
    // A method such as getParameters makes its command and gives it to `this.send`. A bundle has no other way to one.
    const method: unknown = Reflect.get(client!, operation[0]!.toLowerCase() + operation.slice(1));
    if (typeof method === 'function') return (await method.call({ send: (made: Command) => made }, input)) as Command;
    const Command = (sdk ??= loadSdk(service, client))[`${operation}Command`];
    if (!Command) throw new AwsError(`this version of ${service.packageName} lacks ${operation}`, 'Unknown', true);
    return new Command(input);
  }

  return (schedule) =>
    async <Output>(operation: string, input: object) => {
      client ??= new (sdk ??= loadSdk(service))[`${service.className}Client`]!({}) as Client;
      const command = await commandFor(operation, input);
      command.middlewareStack?.add(limitReply, { step: 'deserialize', priority: 'low' });
      try {
        return (await schedule((abortSignal) => client!.send(command, { abortSignal }))) as Output;
      } catch (error) {
        throw describeFailure(operation, error);
      }
    };
}

/**
 * Gathers the IDs that are asked for in one synchronous run into batches of `size`.
 * Each ID gets the result of its whole batch.
 */
export function batched<Result>(
  size: number,
  readBatch: (ids: string[]) => Promise<Result>,
): (id: string) => Promise<Result> {
  let open: { readonly ids: string[]; readonly result: Promise<Result> } | undefined;
  return (id) => {
    if (!open || open.ids.length === size) {
      const ids: string[] = [];
      const result = Promise.resolve().then(() => {
        if (open?.ids === ids) open = undefined;
        return readBatch(ids);
      });
      open = { ids, result };
    }
    open.ids.push(id);
    return open.result;
  };
}
