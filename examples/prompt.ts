/** Hosts Logo's prompt, with two procedures of its own. Run it with: deno run examples/prompt.ts */
import { Logo } from "../mod.ts";

await using logo = new Logo({ terminal: "inherit" });
logo.define("shout", (word) => `${word.toUpperCase()}!`, {
  wordsAsStrings: true,
  help: "Outputs the word in capitals, with an exclamation mark.",
});
logo.define("today", () => new Date().toDateString().split(" "), { help: "Outputs the date." });

await logo.run("print [Try: print shout first today]");
await logo.prompt();
