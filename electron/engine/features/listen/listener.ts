import { realpathSync } from 'node:fs';
import type { Server } from 'node:net';
import type { ListenCounts, ListenRequest } from '../../../../shared/api/syslog-model.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { bindDatagrams, bindPath, bindPort } from './bind.ts';
import { claimPath } from '../../io/system/claim-path.ts';
import { Connections } from './connections.ts';
import { Datagrams } from './datagrams.ts';
import { listenSettings, type ListenSettings } from './listen-settings.ts';
import { Receiver } from './receiver.ts';
import { StoreWriter, makeStoreFolder } from './store-writer.ts';

const TICK_MILLISECONDS = 1000;

export interface ListenerReport extends ListenCounts {
  trouble: string | null;
  lastRefusal: string | null;
}

/** Receives syslog into a store. It owns the sockets, the store and the lock on its folder. */
export class Listener {
  readonly folder: string;
  readonly addresses: string[] = [];
  /** Emits when the report has changed, at most once a second. */
  readonly changes = new Emitter();

  readonly #receiver: Receiver;
  readonly #connections: Connections;
  readonly #servers: Server[] = [];
  readonly #release: () => void;
  readonly #ticker = setInterval(() => this.#tick(), TICK_MILLISECONDS);
  #datagrams: Datagrams | undefined;
  #lastReport: string;
  #isStopped = false;

  /** Resolves once every address is bound. If one fails, all are released. */
  static async start(request: ListenRequest): Promise<Listener> {
    const settings = listenSettings(request);
    const { folder } = settings.store;
    makeStoreFolder(folder);
    const taken = `Another Kerf is storing messages in ${folder}. Stop it, or choose another folder.`;
    const release = await claimPath(realpathSync.native(folder), taken);
    let listener: Listener | undefined;
    try {
      listener = new Listener(settings, new StoreWriter(settings.store), release);
      await listener.#bind(settings);
      return listener;
    } catch (error) {
      if (listener) listener.stop();
      else release();
      throw error;
    }
  }

  private constructor({ zone, limits, store: { folder } }: ListenSettings, store: StoreWriter, release: () => void) {
    this.folder = folder;
    this.#receiver = new Receiver(store, zone);
    this.#connections = new Connections(this.#receiver, limits);
    this.#release = release;
    this.#lastReport = JSON.stringify(this.report);
  }

  get report(): ListenerReport {
    const { counts, store, lastRefusal } = this.#receiver;
    return { ...counts, trouble: store.error, lastRefusal };
  }

  /** Throws if messages that were received could not be stored. */
  stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    clearInterval(this.#ticker);
    for (const server of this.#servers) server.close();
    this.#datagrams?.close();
    this.#connections.close();
    try {
      this.#receiver.store.close();
    } finally {
      this.#release();
    }
  }

  async #bind({ udp, tcp, tls, unix, limits }: ListenSettings): Promise<void> {
    const connections = this.#connections;
    const own = (server: Server): Server => {
      this.#servers.push(server);
      // Such as running out of file descriptors, which is temporary.
      const onError = ({ message }: Error): void => this.#receiver.refuse(undefined, message);
      return server.once('listening', () => server.on('error', onError));
    };
    if (udp) {
      const { socket, url } = await bindDatagrams(udp);
      this.#datagrams = new Datagrams(socket, this.#receiver, limits.messageBytes);
      this.addresses.push(url);
    }
    if (tcp) this.addresses.push(await bindPort(own(connections.plainServer('tcp')), 'tcp', tcp));
    if (tls) this.addresses.push(await bindPort(own(connections.tlsServer(tls.certificates)), 'tls', tls));
    if (unix !== undefined) this.addresses.push(await bindPath(own(connections.plainServer('unix')), unix));
  }

  #tick(): void {
    const { store } = this.#receiver;
    store.tick();
    if (!store.isBlocked) this.#connections.resume();
    this.#datagrams?.countDrops();
    const report = JSON.stringify(this.report);
    if (report !== this.#lastReport) this.changes.emit();
    this.#lastReport = report;
  }
}
