import { realpathSync } from 'node:fs';
import type { Server as HttpServer } from 'node:http';
import type { Server } from 'node:net';
import type { ListenCounts, ListenRequest } from '../../../../shared/api/syslog-model.ts';
import type { Address } from '../../../../shared/syslog/address.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { bindDatagrams, bindPath, bindPort } from './bind.ts';
import { claimPath } from '../../io/system/claim-path.ts';
import { Connections } from './connections.ts';
import { Datagrams } from './datagrams.ts';
import { listenSettings, type ListenSettings } from './listen-settings.ts';
import { ListenStats } from './listen-stats.ts';
import { Receiver } from './receiver.ts';
import type { Protocol } from './store-files.ts';
import { StoreWriter, makeStoreFolder } from './store-writer.ts';

const TICK_MILLISECONDS = 1000;

export interface ListenerReport extends ListenCounts {
  trouble: string | null;
  lastRefusal: string | null;
}

/** Receives syslog and OTLP into a store. It owns the sockets, the store and the lock on its folder. */
export class Listener {
  readonly folder: string;
  readonly addresses: string[] = [];
  /** Emits when the report has changed, at most once a second. */
  readonly changes = new Emitter();

  readonly #settings: ListenSettings;
  readonly #stats = new ListenStats();
  readonly #writers: StoreWriter[] = [];
  readonly #openFiles = new Map<Protocol, string>();
  readonly #servers: Server[] = [];
  readonly #release: () => void;
  readonly #ticker = setInterval(() => this.#tick(), TICK_MILLISECONDS);
  #connections: Connections | undefined;
  #otlpServer: HttpServer | undefined;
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
    const listener = new Listener(settings, release);
    try {
      const { udp, tcp, tls, unix, otlp } = settings;
      if ((udp ?? tcp ?? tls ?? unix) !== undefined) await listener.#bindSyslog();
      if (otlp) await listener.#bindOtlp(otlp);
      return listener;
    } catch (error) {
      listener.stop();
      throw error;
    }
  }

  private constructor(settings: ListenSettings, release: () => void) {
    this.folder = settings.store.folder;
    this.#settings = settings;
    this.#release = release;
    this.#lastReport = JSON.stringify(this.report);
  }

  get report(): ListenerReport {
    const { counts, lastRefusal } = this.#stats;
    return { ...counts, trouble: this.#writers.find(({ error }) => error)?.error ?? null, lastRefusal };
  }

  /** Throws if messages that were received could not be stored. */
  stop(): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    clearInterval(this.#ticker);
    for (const server of this.#servers) server.close();
    this.#datagrams?.close();
    this.#connections?.close();
    this.#otlpServer?.closeAllConnections();
    const failures: unknown[] = [];
    for (const writer of this.#writers) {
      try {
        writer.close();
      } catch (error) {
        failures.push(error);
      }
    }
    this.#release();
    if (failures.length > 0) throw failures[0];
  }

  #openWriter(protocol: Protocol): StoreWriter {
    const writer = new StoreWriter(this.#settings.store, protocol, this.#openFiles);
    this.#writers.push(writer);
    return writer;
  }

  #own(server: Server): Server {
    this.#servers.push(server);
    // Such as running out of file descriptors, which is temporary.
    const onError = ({ message }: Error): void => this.#stats.refuse(undefined, message);
    return server.once('listening', () => server.on('error', onError));
  }

  async #bindSyslog(): Promise<void> {
    const { udp, tcp, tls, unix, limits, zone } = this.#settings;
    const receiver = new Receiver(this.#openWriter('syslog'), this.#stats, zone);
    const connections = new Connections(receiver, limits);
    this.#connections = connections;
    if (udp) {
      const { socket, url } = await bindDatagrams(udp);
      this.#datagrams = new Datagrams(socket, receiver, limits.messageBytes);
      this.addresses.push(url);
    }
    if (tcp) this.addresses.push(await bindPort(this.#own(connections.plainServer('tcp')), 'tcp', tcp));
    if (tls) this.addresses.push(await bindPort(this.#own(connections.tlsServer(tls.certificates)), 'tls', tls));
    if (unix !== undefined) this.addresses.push(await bindPath(this.#own(connections.plainServer('unix')), unix));
  }

  async #bindOtlp(address: Address): Promise<void> {
    const { OtlpReceiver } = await import('./otlp-receiver.ts');
    const { server } = new OtlpReceiver(this.#openWriter('otlp'), this.#stats, this.#settings.limits);
    this.#otlpServer = server;
    this.addresses.push(`${await bindPort(this.#own(server), 'http', address)}/v1/logs`);
  }

  #tick(): void {
    for (const writer of this.#writers) writer.tick();
    if (!this.#writers.some(({ isBlocked }) => isBlocked)) this.#connections?.resume();
    this.#datagrams?.countDrops();
    const report = JSON.stringify(this.report);
    if (report !== this.#lastReport) this.changes.emit();
    this.#lastReport = report;
  }
}
