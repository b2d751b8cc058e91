// The page's requests. Each stops when `signal` says so, and then the server stops its work too.
const passing = (message) => Object.assign(new Error(message), { mayPass: true });

const instead = (message) => (error) => {
  throw error.name === 'AbortError' ? error : passing(message);
};
const cutOff = instead('The answer was cut off, perhaps by a limit of the server.');

export async function ask(address, options) {
  const response = await fetch(address, options).catch(instead('The server does not answer. Is stoa serve running?'));
  if (response.ok) return response;
  const message = await response.text().catch(cutOff);
  throw response.status === 503 ? passing(message) : new Error(message);
}

export const json = async (path, parameters, signal) =>
  (await ask(`${path}?${new URLSearchParams(parameters)}`, { signal, cache: 'no-store' })).json().catch(cutOff);

export const sparql = (parameters, accept, signal) =>
  ask('sparql', { method: 'POST', body: new URLSearchParams(parameters), headers: { accept }, signal });

export const warningsOf = (response) => response.headers.get('stoa-warnings')?.split(',').map(decodeURIComponent) ?? [];
export const wholeBody = (response) => response.blob().catch(cutOff);
export const wholeText = (response) => response.text().catch(cutOff);

// The lines of an answer, some at a time. What is left when the caller breaks off is never computed.
export async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  try {
    for (let rest = ''; ;) {
      const { value, done } = await reader.read().catch(cutOff);
      if (done) return;
      const lines = value.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop();
      yield lines;
    }
  } finally {
    // A stream that has failed cannot be cancelled, and the caller has its error already.
    reader.cancel().catch(() => {});
  }
}
