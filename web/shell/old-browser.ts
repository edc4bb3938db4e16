// Tells a browser that cannot run the page why not. The build makes this ES5, so it has no `const`, and calls
// nothing that Internet Explorer lacks. It speaks both languages, as the catalogue is loaded by the page.

/** Written into the script by internal/site. */
declare var CHROME: string;
declare var FIREFOX: string;
declare var SAFARI: string;

/** Of all that the page uses, these came last: to Safari, to Chrome and to Firefox. */
function isRecent(): boolean {
  return (
    "DecompressionStream" in window &&
    CSS.supports("grid-template-columns", "subgrid") &&
    CSS.supports("selector(:has(a))")
  );
}

function turnAway(english: string, portuguese: string): void {
  // This keeps the page's own script from running, and ends the download of the solver.
  window.stop?.();
  document.body.textContent = "";
  document.body.setAttribute("data-state", "unsupported");
  document.body.style.cssText = "display:block;max-width:34em;margin:0 auto;padding:2em 1em;font:18px/1.5 sans-serif";
  say(document.createElement("h1"), "en", "Schoolrun");
  say(document.createElement("p"), "en", english);
  say(document.createElement("p"), "pt-BR", portuguese);
}

function say(element: HTMLElement, language: string, text: string): void {
  element.lang = language;
  element.textContent = text;
  element.style.marginBottom = "1em";
  document.body.appendChild(element);
}

if (!isRecent()) {
  turnAway(
    `This browser is too old for Schoolrun. Update it, or open this page in another. You need at least Chrome or Edge ${CHROME}, Firefox ${FIREFOX} or Safari ${SAFARI}. On an iPhone or iPad, you need iOS ${SAFARI}.`,
    `Este navegador é antigo demais para o Schoolrun. Atualize-o ou abra esta página em outro. É preciso ter pelo menos o Chrome ou Edge ${CHROME}, o Firefox ${FIREFOX} ou o Safari ${SAFARI}. No iPhone ou iPad, é preciso ter o iOS ${SAFARI}.`,
  );
} else if (typeof WebAssembly !== "object") {
  turnAway(
    "Schoolrun needs WebAssembly, which is turned off in this browser. Lockdown Mode and strict security settings do that. Make an exception for this page, or open it in another browser.",
    "O Schoolrun precisa de WebAssembly, que está desativado neste navegador. O Modo de Isolamento e as configurações de segurança rígidas fazem isso. Abra uma exceção para esta página ou use outro navegador.",
  );
}

export {};
