// The page that asks for a secret.

import { Problem } from "./api.js";
import { onSubmit } from "./dialog.js";
import { el, labelled } from "./dom.js";
import { trouble } from "./trouble.js";

/**
 * @param {(secret: string) => Promise<void>} signIn
 * @param {Problem} [problem] why the last visit ended
 */
export function signInPage(signIn, problem) {
  const secret = el("input", { name: "secret", type: "password", autocomplete: "current-password", required: true, maxLength: 4096 });
  const line = el("p", { className: "problem", role: "alert" }, ...(problem ? trouble(problem) : []));
  const form = el("form", "signin",
    el("h1", "", el("img", { src: "/console/icon.svg", alt: "" }), "Outcry"),
    labelled("Secret", secret), line, el("button", "primary", "Sign in"),
    el("p", "dim", "The venue's operator gives each user a secret. It is kept in this tab until you sign out or close it."));
  onSubmit(form, line, () => signIn(secret.value.trim()).catch((error) => {
    if (!(error instanceof Problem)) throw error;
    line.replaceChildren(...trouble(error));
    secret.select();
  }));
  queueMicrotask(() => secret.focus());
  return form;
}
