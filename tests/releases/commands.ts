/** Forms of the command line, as lines for a shell. */
import { join } from "@std/path";
import { Folder, shellQuoted } from "../support/command.ts";

const SHOW = 'show :command.line catch "error [openwrite "made print "free]\n';

const FILES = {
  "a.lg": `to hi\nprint "hi\nend\n${SHOW}`,
  "b.lg": "hi",
  "data.txt": 'print "ran',
  "bad.lg": "to inner\nprint frist [a]\nend\nprint 1\ninner",
  "lib/fromlib": "to fromlib\nprint 5\nend",
  "home/startup.lg": 'print "startup',
  "unmarked": `#!/usr/bin/env logo\n${SHOW}`,
  "mistakes.lg": `to a :x\nif :x [output 1]\nend\nto b\nstop\nprint :y\nend\nto b\nb\nend
print a 1\nprnit 1\nprint sum 1\n3\nprint fd 1\nstop\nfd100\nto print\nend\nsetfont "a\nprint [a`,
};

const SCRIPTS = {
  script: `#!/usr/bin/env logo\n${SHOW}`,
  hyphen: `#!/usr/bin/env -S logo -\n${SHOW}`,
  guarded: `#!/usr/bin/env -S logo --timeout 99 --allow-read\n${SHOW}`,
};

const SINCE_THE_START = String.raw`
logo a.lg b.lg - x -y 3
logo a.lg -- -e x
logo - x y <a.lg
logo -e hi --eval 'print -1' --eval=hi a.lg
echo 'x [y]' | logo -e 'show readlist show eofp'
echo hi | logo -i a.lg
printf 'print 1\nfrist\nprint 2' | logo
logo bad.lg b.lg
logo missing.lg
logo -e 'print 1 bye print 2'
logo -e 'forever [print 1]' | head -1
logo --timeout 0.1 -e 'forever []'
logo --timeout soon a.lg
logo --nonsense
logo -e
logo -V | cut -c1-7; logo -h | head -1
logo --picture p.svg -e 'fd 10'; grep path p.svg
logo --picture=p.png -e 'fd 10'; head -c 24 p.png | od -c
logo --picture p.eps -e 'fd 10'; head -1 p.eps
logo --sandbox a.lg -e 'shell [echo]'
logo --allow-read=lib --allow-write=made a.lg -e 'load "lib/fromlib fromlib load "b.lg'
logo --allow-run a.lg -e 'show shell [echo a b]'
HOME=home LOGOLIB=lib logo -e fromlib
./script a.lg --help -e x
./script - x
./script -- x
./script x --sandbox
./script --timeout 99
./script b.lg --timeout 99
./hyphen x -i
./guarded data.txt b.lg -v
./guarded --allow-write
logo script data.txt
logo script --sandbox
logo --timeout 99 ./script data.txt
logo --timeout 99 ./script data.txt -v --name=x
logo --timeout 99 ./script -v
logo --sandbox script data.txt 3
logo --sandbox script a.lg
logo --timeout 99 ./script - a.lg
logo --timeout 99 - ./script x
logo -e 'print 1' ./script x
logo unmarked x y
logo unmarked a.lg
logo --timeout 99 unmarked data.txt
logo a.lg script data.txt
`;

const SINCE_89B3626 = String.raw`
logo --sandbox -f ./script --file=data.txt - x
logo --sandbox ./script -f data.txt
logo --sandbox script a.lg b.lg -e hi - x
./script x --max-output 3
./script --check
logo script --check
logo -e '(bye 7)'
logo --dialect jslogo -e 'print 2 ^ 3'
logo --dialect=fmslogo -e 'print "a\nb'
logo --dialect other
HOME=home logo --no-startup -e 'print 1'
logo --max-steps 1000 -e 'catch "error [forever []]'
logo --max-output 5 -e 'forever [print 12]'
logo --max-memory 5 -e 'make "a [] catch "error [forever [push "a array 999]] print first error'
A=1 B=2 logo --allow-env=A -e 'print getenv "A print getenv "B'
logo --check a.lg b.lg
logo --check bad.lg | head -3
logo --check --json mistakes.lg
logo --check --json <a.lg
logo --check --json --dialect jslogo -e 'print 2 ^ 3 prnit'
logo --json a.lg
m='{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'; (printf 'Content-Length: 75\r\n\r\n%s' "$m"; until [ -s said ]; do sleep 0.1; done) | logo --lsp --stdio >said; grep -o '"[a-zA-Z]*Provider"' said | sort
`;

export const COMMANDS = [[SINCE_THE_START], [SINCE_89B3626, "89b3626"]].flatMap(([lines, since]) =>
  lines.trim().split("\n").map((name) => ({ name, since, files: FILES, scripts: SCRIPTS }))
);

/** What a hint says is no promise, and nor is anything on standard error after its first line. */
export async function runCommand(version, { name, files, scripts }) {
  using folder = new Folder(files);
  for (const [script, text] of Object.entries(scripts)) folder.write(script, text, 0o755);
  const logo = shellQuoted(version.deno(join(version.root, "main.ts")));
  folder.write(".bin/logo", `#!/bin/sh\nexec ${logo} "$@"\n`, 0o755);
  const line = `PATH="$PWD/.bin:$PATH"\n${name}`;
  const { stdout, stderr, code } = await folder.run(["/bin/sh", "-c", line]);
  const outcome = { error: code, message: stderr.split("\n")[0] };
  if (!name.includes("--json") || stdout === "") return { ...outcome, output: stdout };
  const findings = JSON.parse(stdout).map((one) => ({ ...one, hints: Array.isArray(one.hints) }));
  return { ...outcome, value: findings };
}
