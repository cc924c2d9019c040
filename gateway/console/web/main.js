// Moves between signing in and the console.

/** @import {Me} from "./types.js" */

import { Problem, read, useSecret } from "./api.js";
import { shell } from "./shell.js";
import { signInPage } from "./signin.js";

// The secret lasts as long as the tab, so that each tab can be another user.
const secretKey = "secret";

let visit = new AbortController();

/** @param {(signal: AbortSignal) => HTMLElement} build */
function show(build) {
  visit.abort();
  visit = new AbortController();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  document.getElementById("page")?.replaceChildren(build(visit.signal));
}

/** @param {string} secret */
async function signIn(secret) {
  visit.abort();
  useSecret(secret);
  /** @type {Me} */
  const me = await read("/v1/me");
  sessionStorage.setItem(secretKey, secret);
  show((signal) => shell({ me, signal }, signOut));
}

/** @param {Problem} [problem] */
function signOut(problem) {
  sessionStorage.removeItem(secretKey);
  useSecret("");
  document.title = "Outcry";
  document.getElementById("toasts")?.replaceChildren();
  show(() => signInPage(signIn, problem));
}

/** A link may sign in with #secret=..., which a browser sends to no server. */
function linkedSecret() {
  const secret = new URLSearchParams(location.hash.slice(1)).get("secret");
  if (secret !== null) history.replaceState(null, "", "/");
  return secret;
}

/** @param {string | null} secret */
async function begin(secret) {
  if (!secret) return signOut();
  try {
    await signIn(secret);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    signOut(error);
  }
}

addEventListener("hashchange", () => {
  const secret = linkedSecret();
  if (secret !== null) begin(secret);
});
begin(linkedSecret() ?? sessionStorage.getItem(secretKey));
