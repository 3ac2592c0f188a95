// Drives WebKitGTK through the few WebDriver commands that the page's test needs, on the loopback.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** Generous, since a slow machine must not fail the test. Nothing waits this long when all is well. */
const PATIENCE_MS = 180_000;
const STARTS = 3;

/** No graphics card, accessibility bus or stored settings: a container has none. */
const PLAIN = {
  WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  WEBKIT_DISABLE_DMABUF_RENDERER: '1',
  GDK_BACKEND: 'x11',
  NO_AT_BRIDGE: '1',
  GSETTINGS_BACKEND: 'memory',
  GIO_USE_PROXY_RESOLVER: 'dummy',
};

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Asks until the answer is truthy. */
export async function until<T>(what: string, ask: () => Promise<T>): Promise<NonNullable<T>> {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(200)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${what}`);
}

export class WebKit {
  private readonly processes: ChildProcess[] = [];
  private address = '';

  /** Starts a display, the driver and the browser, which keep their files in `home`. */
  static async launch(home: string): Promise<WebKit> {
    for (let attempt = 1; ; attempt++) {
      const browser = new WebKit();
      try {
        await browser.start(home);
        return browser;
      } catch (error) {
        browser.close();
        if (attempt === STARTS)
          throw new Error('WebKit did not start. It needs webkit2gtk-driver and xvfb', { cause: error });
      }
    }
  }

  open = (url: string) => this.send('/url', { url });

  /** Runs a function's body in the page, and gives what it returns or resolves to. */
  run = <T>(script: string, ...args: unknown[]) => this.send<T>('/execute/sync', { script, args });

  /** As if the user had chosen the file in the system's dialog. */
  async giveFile(path: string): Promise<void> {
    const input = await this.send<object>('/element', { using: 'css selector', value: 'input[type=file]' });
    await this.send(`/element/${Object.values(input)[0]}/value`, { text: path });
  }

  /** Each program leads a group of processes, so the browser ends with its driver. */
  close(): void {
    for (const { pid, exitCode, signalCode } of this.processes.toReversed()) {
      if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, 'SIGTERM');
    }
  }

  private async spawn(command: string, words: string[], env = {}): Promise<ChildProcess> {
    const child = spawn(command, words, {
      env: { ...process.env, ...env },
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.processes.push(child);
    await once(child, 'spawn');
    return child;
  }

  private async start(home: string): Promise<void> {
    // Xvfb takes a free display, and prints its number once it is ready.
    const screen = await this.spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24']);
    let display = '';
    screen.stdout?.on('data', (text) => (display += text));
    await until('a display', async () => display.endsWith('\n') || screen.exitCode !== null);

    const port = await freePort();
    const folders = { HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
    const driver = await this.spawn('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
      ...PLAIN,
      ...folders,
      DISPLAY: `:${display.trim()}`,
    });
    driver.stdout?.resume();
    this.address = `http://127.0.0.1:${port}`;
    await until(
      'the driver',
      async () => driver.exitCode !== null || fetch(`${this.address}/status`).catch(() => null),
    );

    const timeouts = { script: PATIENCE_MS, pageLoad: PATIENCE_MS };
    const { sessionId } = await this.send<{ sessionId: string }>('/session', {
      capabilities: { alwaysMatch: { timeouts } },
    });
    this.address += `/session/${sessionId}`;
  }

  private async send<T>(path: string, body: object): Promise<T> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    // The driver may close an idle connection just as it is used again.
    const headers = { connection: 'close' };
    const response = await fetch(this.address + path, { method: 'POST', headers, body: JSON.stringify(body), signal });
    const { value } = (await response.json()) as { value: T };
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${JSON.stringify(value)}`);
    return value;
  }
}
