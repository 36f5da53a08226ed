/// <reference lib="dom" />
/** Small tools for the pages. Text only ever goes on a page as text. */

export function find<Kind extends Element = HTMLElement>(selector: string): Kind {
  const found = document.querySelector<Kind>(selector);
  if (found === null) throw new Error(`The page has no ${selector}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Shows a message until it is dismissed. */
export function notify(text: string): void {
  const notices = find("#notices");
  if ([...notices.children].some(({ firstChild }) => firstChild?.textContent === text)) return;
  const notice = element(
    "p",
    {},
    text,
    element("button", { onclick: () => notice.remove() }, "OK"),
  );
  notices.append(notice);
}

export function download(path: string, contents: string | Uint8Array): void {
  // With no type that it could show, a browser never runs what a program wrote.
  const href = URL.createObjectURL(
    new Blob([contents as BlobPart], { type: "application/octet-stream" }),
  );
  element("a", { href, download: path.replace(/.*\//, "") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** What the build, or `--compile`, has put in the page. */
export function pageData<Data>(): Data {
  return JSON.parse(find("#data").textContent ?? "");
}
