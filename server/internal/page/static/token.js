// The bearer token, asked for when the server wants one and kept in memory only.

import { byId } from "./dom.js";

const dialog = byId("token-dialog", HTMLDialogElement);
const input = byId("token", HTMLInputElement);
const help = byId("token-help", HTMLElement);

let token = "";

/**
 * Is fetch, but on a 401 asks for the token and tries again until the user gives up.
 * @param {string} url
 * @param {RequestInit} options
 */
export async function fetchWithToken(url, options) {
  // fetch refuses the document's base if the page was opened with a password in its URL.
  const address = new URL(url, location.origin + location.pathname);
  for (;;) {
    const response = await fetch(address, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
    if (response.status !== 401) return response;
    token = await askForToken();
    if (!token) return response;
  }
}

async function askForToken() {
  help.textContent = token ? "The server refused that token." : "The page forgets it when you leave or reload.";
  input.value = dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  return dialog.returnValue ? input.value.trim() : "";
}
