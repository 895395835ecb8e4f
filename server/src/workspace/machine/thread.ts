import { parentPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { messageOf } from '../../core/text';
import { callQueue } from '../scheduling/call-queue';
import { tuneEngine } from './engine';

type Methods<Service> = { [Name in keyof Service]: (...args: never[]) => unknown };

interface Call {
  readonly method: string;
  readonly args: never[];
}

type Reply = { readonly result: unknown } | { readonly error: string };

/** A service on a worker thread. Calls are answered in order; when the thread dies, all are rejected. */
export class Thread<Service extends Methods<Service>> {
  private readonly worker: Worker;
  private readonly waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];
  private death: Error | undefined;

  constructor(script: string, options?: WorkerOptions) {
    this.worker = new Worker(script, options);
    this.worker.on('message', (reply: Reply) => {
      const call = this.waiting.shift();
      if ('error' in reply) call?.reject(new Error(reply.error));
      else call?.resolve(reply.result as never);
    });
    this.worker.on('error', (error) => (this.death ??= error));
    this.worker.on('exit', (code) => {
      this.death ??= new Error(`its thread ended with status ${code}`);
      for (const call of this.waiting.splice(0)) call.reject(this.death);
    });
  }

  call<Name extends keyof Service & string>(
    method: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    if (this.death) return Promise.reject(this.death);
    this.worker.postMessage({ method, args });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  dispose(): void {
    void this.worker.terminate();
  }
}

/** The worker's side. */
export function serve<Service extends Methods<Service>>(service: Service): void {
  tuneEngine();
  const port = parentPort!;
  const inTurn = callQueue();
  port.on('message', ({ method, args }: Call) => {
    void inTurn(async () => {
      try {
        port.postMessage({ result: await service[method as keyof Service](...args) });
      } catch (error) {
        port.postMessage({ error: messageOf(error) });
      }
    });
  });
}
