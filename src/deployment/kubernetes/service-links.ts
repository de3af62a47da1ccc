import { quote } from '../../internal.js';
import type { EnvValue } from '../env-value.js';
import { placeOf } from '../findings.js';
import { itemsAt, nodeAt, textAt } from '../yaml/nodes.js';
import { type Manifest, Namespaced } from './manifests.js';

const API_SERVER = /^KUBERNETES_(?:SERVICE_(?:HOST|PORT|PORT_HTTPS)|PORT(?:_443_TCP(?:_ADDR|_PORT|_PROTO)?)?)$/;
// Used for an address that the cluster has yet to choose. Most types refuse tcp://… whatever the address is.
const ANY_ADDRESS = '0.0.0.0';

function variableName(name: string): string {
  return name.toUpperCase().replaceAll('-', '_');
}

function linksOf({ node, name }: Manifest): [string, EnvValue][] {
  const spec = nodeAt(node, 'spec');
  const address = textAt(spec, 'clusterIP') || undefined;
  if (address === 'None' || textAt(spec, 'type') === 'ExternalName') return [];
  const [prefix, place] = [variableName(name), placeOf(node)];
  const known = (text: string): EnvValue => ({ text, place, isServiceLink: true });
  const unknown = `it is the address of Service ${quote(name)}`;
  const host: EnvValue = address ? known(address) : { unknown, place, isServiceLink: true };
  const aboutAddress = address ? '' : ` (${ANY_ADDRESS} stands for its address)`;
  const hint = `Kubernetes sets it for Service ${quote(name)}${aboutAddress}. Set it in env, or set enableServiceLinks: false`;

  const byPort = itemsAt(spec, 'ports').flatMap((entry, index) => {
    const [port = '', portName] = [textAt(entry, 'port'), textAt(entry, 'name')];
    const protocol = textAt(entry, 'protocol') ?? 'TCP';
    const url = `${protocol.toLowerCase()}://${address?.includes(':') ? `[${address}]` : (address ?? ANY_ADDRESS)}:${port}`;
    const link: EnvValue = { ...known(url), hint };
    const stem = `PORT_${port}_${protocol.toUpperCase()}`;
    return Object.entries({
      ...(index === 0 && { PORT: link, SERVICE_PORT: known(port) }),
      ...(portName && { [`SERVICE_PORT_${variableName(portName)}`]: known(port) }),
      [stem]: link,
      [`${stem}_PROTO`]: known(protocol.toLowerCase()),
      [`${stem}_PORT`]: known(port),
      [`${stem}_ADDR`]: host,
    });
  });
  return [['SERVICE_HOST', host] as const, ...byPort].map(([suffix, value]) => [`${prefix}_${suffix}`, value]);
}

/** The variables that Kubernetes sets for Services. */
export class ServiceLinks {
  readonly #values = new Namespaced<EnvValue>();
  readonly #services = new Set<string>();

  add(manifest: Manifest): void {
    if (manifest.kind !== 'Service' || manifest.group !== '') return;
    this.#services.add(variableName(manifest.name));
    for (const [name, value] of linksOf(manifest)) this.#values.set(name, manifest.namespace, value);
  }

  get(name: string, namespace: string | undefined, enabled: boolean): EnvValue | undefined {
    if (API_SERVER.test(name)) return { unknown: 'Kubernetes sets it' };
    const [link] = enabled ? this.#values.find(name, namespace) : [];
    return link;
  }

  /** Whether the name is that of a link to a Service which the files lack, and the cluster may have. */
  mayBeForUnseenService(name: string): boolean {
    const end = name.search(/_SERVICE_(?:HOST|PORT)(?:_(?!SERVICE)|$)/);
    return end > 0 && !this.#services.has(name.slice(0, end));
  }
}
