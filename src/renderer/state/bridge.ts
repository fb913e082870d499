import type { Bridge, Requests } from '../../contract/requests';
import { valueOf } from '../../engine';

export const bridge = (window as unknown as { flockbench: Bridge }).flockbench;

/** Vue's proxies cannot cross the bridge, so plain copies do. */
export function plain<T>(value: T): T {
  return typeof value === 'object' && !ArrayBuffer.isView(value) ? (JSON.parse(JSON.stringify(value)) as T) : value;
}

export async function ask<K extends keyof Requests>(
  name: K,
  ...args: Parameters<Requests[K]>
): Promise<ReturnType<Requests[K]>> {
  return valueOf(await bridge.ask(name, ...(args.map(plain) as typeof args)));
}
