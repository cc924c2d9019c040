// Calls of the venue's public API.

const patienceMs = 8000;
const writeAttempts = 3;

/** Any answer but 200. The status is 0 if none came. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {{reason?: string, message?: string, leader?: string}} body
   */
  constructor(status, body) {
    super(body.message ?? `the venue answered with status ${status}`);
    this.status = status;
    this.reason = body.reason ?? "";
    this.leader = body.leader ?? "";
  }

  /** Whether a write that got this may have taken effect. */
  get doubtful() {
    return this.status === 0 || (this.status >= 500 && this.reason !== "standby");
  }
}

/** Hears "wrote" after each write. */
export const calls = new EventTarget();

let secret = "";
let readGapMs = 0;
let nextReadAt = 0;

/** @param {string} text */
export function useSecret(text) {
  secret = text;
}

/**
 * Keeps reads to half of the user's message rate, so that an order is never refused for them.
 * @param {number | undefined} perSecond
 */
export function pace(perSecond) {
  readGapMs = perSecond ? 2000 / perSecond : 0;
}

/** @param {number} ms */
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));

/**
 * Tags a URL, and escapes what is put into it.
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} names
 */
export function url(parts, ...names) {
  return String.raw(parts, ...names.map(encodeURIComponent));
}

/**
 * Makes a URL's query, and leaves out what is empty.
 * @param {Record<string, string | number>} args
 */
export function query(args) {
  return `?${new URLSearchParams(Object.entries(args).filter(([, value]) => value !== "").map(([name, value]) => [name, String(value)]))}`;
}

/**
 * @template T
 * @param {string} path
 * @param {{method?: string, body?: string, headers?: Record<string, string>}} request
 * @param {(response: Response) => Promise<T>} [decode] reads the body of a 200
 * @returns {Promise<T>}
 */
async function call(path, request, decode = (response) => response.json()) {
  // A header is bytes, and the venue hashes the secret's UTF-8.
  const bytes = String.fromCharCode(...new TextEncoder().encode(secret));
  const headers = { ...request.headers, Authorization: `Bearer ${bytes}` };
  let response, body;
  try {
    response = await fetch(path, { ...request, headers, cache: "no-store", signal: AbortSignal.timeout(patienceMs) });
    body = await (response.ok ? decode(response) : response.json());
  } catch {
    throw new Problem(response && !response.ok ? response.status : 0, { message: "the venue does not answer" });
  }
  if (!response.ok) throw new Problem(response.status, body);
  return body;
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<T>}
 */
export async function read(path) {
  const wait = Math.max(0, nextReadAt - performance.now());
  nextReadAt = performance.now() + wait + readGapMs;
  if (wait > 0) await sleep(wait);
  return call(path, {});
}

/**
 * Saves an answer as a file. A plain link could not send the secret.
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await call(path, {}, (response) => response.blob()));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), patienceMs);
}

/** @param {number} bytes */
export function randomText(bytes) {
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (b) => b.toString(16).padStart(2, "0")).join("");
}

/**
 * Sends a write, and after a lost answer sends it again under the same key, so that it takes effect once.
 * @template T
 * @param {"POST" | "PUT" | "PATCH" | "DELETE"} method
 * @param {string} path
 * @param {object} [content]
 * @returns {Promise<T>}
 */
export async function write(method, path, content) {
  const request = { method, body: JSON.stringify(content), headers: { "Idempotency-Key": randomText(16) } };
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return await call(path, request);
      } catch (error) {
        // Once one answer is lost, a refusal to look at the repeat says nothing of the first.
        const unheard = error instanceof Problem && (error.doubtful || (attempt > 1 && [401, 429, 503].includes(error.status)));
        if (!unheard) throw error;
        if (attempt === writeAttempts) throw new Problem(0, { message: `${error.message}; this may or may not have taken effect, so check before you repeat it` });
        await sleep(500 * attempt);
      }
    }
  } finally {
    calls.dispatchEvent(new Event("wrote"));
  }
}
