/** Ctrl-C, a closed terminal, and `kill`. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For short work that must not stop halfway. */
export function holdingSignals(work: () => void): void {
  const stopListening = listen(() => undefined);
  try {
    work();
  } finally {
    stopListening();
  }
}

/** Cleans up when the work ends, and also when a signal ends the process first. */
export async function withCleanUp<Result>(work: () => Promise<Result>, cleanUp: () => void): Promise<Result> {
  const stopListening = listen((signal) => {
    cleanUp();
    stopListening();
    // Dying of the signal, and not exiting, tells a shell to stop its script too.
    process.kill(process.pid, signal);
  });
  try {
    return await work();
  } finally {
    cleanUp();
    stopListening();
  }
}

function listen(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => SIGNALS.forEach((signal) => process.off(signal, listener));
}
