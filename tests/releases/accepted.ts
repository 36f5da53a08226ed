/**
 * Every way in which the working tree may differ from a release, for each part of the comparison.
 *
 * An entry accepts the differences that match all of its `release`, `probe`, `aspect`, `was` and
 * `now`, each of which is a whole text or a pattern. Keep them as narrow as the reason. One that
 * matches nothing fails the test. The kinds are:
 *
 * - `corrected`: the release gave a wrong result.
 * - `added`: the release refused what now works, or there is more of something.
 * - `reworded`: the same thing is said, drawn or refused in another way.
 * - `guarded`: a guard that may have been meant for Logo is not dropped.
 * - `disputed`: the releases disagree, so only one of them can be followed.
 */
const FIRST = "fb92fe8";

const corrected = (reason, where) => ({ kind: "corrected", reason, ...where });
const added = (reason, where) => ({ kind: "added", reason, ...where });
const reworded = (reason, where) => ({ kind: "reworded", reason, ...where });
const guarded = (reason, where) => ({ kind: "guarded", reason, ...where });
const disputed = (reason, where) => ({ kind: "disputed", reason, ...where });

/** For what only the first release did. */
const inFirst = (entries) => entries.map((entry) => ({ release: FIRST, ...entry }));

export const ACCEPTED = {
  primitives: [
    ...inFirst([
      corrected("Whole numbers beyond 2^53 keep their digits", { probe: /9007199254740993/ }),
      corrected("In WRAP mode, a move to where the turtle already is draws no line", {
        probe: /^set(pos|xy|x|y): repeat/,
        aspect: /drawing|error/,
        now: /<path|none/,
      }),
      reworded("FILL's edge beside a slanting line has moved by a pixel", {
        probe: /^fill:/,
        aspect: "drawing",
      }),
      corrected("No file has the empty name, in memory as on a disk", {
        probe: /pict "\]*$/,
        now: "40",
      }),
      added("TRUE and FALSE are procedures", {
        probe: /"(true|false)/i,
        aspect: /error|message/,
        was: /^(13|24)$|how {2}to (true|false)/i,
      }),
      added("Colours have names", { probe: /"(red|#ff8000)/, was: /^7$|like (red|#ff8000)/ }),
      added("The mouse works", { probe: /^(mousepos|clickpos|buttonp?):/, was: "28" }),
      added("Opening a file takes a second input", { probe: /^open\w+: .*\(/, was: "8" }),
      added("USEALTERNATENAMES is a special variable", {
        probe: /^(buried|unburyall):/,
        now: /usealternate/,
      }),
      reworded("HELP says more", { probe: /^help:/, aspect: /output|state/ }),
      reworded("Image files spell the same marks differently", {
        probe: /^(svg|eps|png)pict:/,
        aspect: "files",
      }),
      reworded("FILLED's outline repeats its first point", {
        probe: /^filled:/,
        aspect: "drawing",
      }),
      reworded("Of two bad inputs, another is named", {
        probe: /^([al]shift|po|pot|savel|do\.\w+):/,
        aspect: /error|message/,
        was: /^(4|9|11|31)$|doesn't like/,
        now: /^(7|24)$|doesn't like/,
      }),
      reworded("The procedure that did not output is named, not its template", {
        probe: /^crossmap:/,
        was: /\] didn't output/,
      }),
    ]),
    added("HELP finds words in the new procedures' descriptions", {
      probe: /^help: .*"(items|007)/,
      was: "24",
    }),
    reworded("A file that is no GIF is told from a damaged one", {
      probe: /^gif(load|size):/,
      aspect: "message",
      now: /not a GIF file/,
    }),
    added("SAVEPICT records a world that is not of the usual size", {
      probe: /^savepict: .*\(fmslogo\)$/,
      aspect: "files",
      now: /world/,
    }),
    added("RUN.PROGRAM takes input, a folder and a flag", {
      probe: /^run\.program: .*\(run/,
      was: /^8$|too many inputs/,
    }),
    added("SETTEXTCOLOR takes [] for the terminal's own colour", {
      probe: /^settextcolor: .*\[\]/,
      was: /^7$|like \[\]/,
    }),
    corrected("EPS keeps ' ` and - as they are", {
      release: "89b3626",
      probe: /^epspict:/,
      now: /quotesingle/,
    }),
    reworded("Under a dialect, SAVE says by whose rules each part is read", {
      aspect: "files",
      now: /; syntax: /,
    }),
    disputed("An added name is no procedure of the program's, as it was not in the first release", {
      probe: /^(procedurep|definedp): .*"(true|false)/,
      now: /false/,
    }),
  ],
  texts: [
    corrected("FMSLogo's \\n is no line of the file, and is listed as it was typed", {
      probe: /\\\\n.*\(fmslogo\)$/s,
      aspect: /message|output/,
      was: /on line \d|^to it/,
    }),
    corrected("jslogo's bars are letters, and are listed as they were typed", {
      probe: /^definition: .*\|.*\(jslogo\)$/s,
      aspect: "output",
      was: /^to it/,
    }),
  ],
  saved: inFirst([
    corrected("Whole numbers beyond 2^53 keep their digits", { probe: /power 2 60/ }),
    reworded("SVG erases with currentColor", { aspect: "drawing", now: /currentColor/ }),
  ]),
  library: [],
  commands: [
    reworded("--json goes with --test too", { aspect: "message", now: /--check or --test/ }),
    reworded("Bad usage after a script suggests --script", { aspect: "message", now: /--script/ }),
    disputed(
      "After Logo's options and a script, what is no program is a word, as it was at first",
      {
        release: "89b3626",
        probe: /^logo (--timeout 99|--sandbox|-e 'print 1') (\.\/)?(script|unmarked) (data|-v|x)/,
      },
    ),
    ...inFirst([
      guarded("Logo cannot tell this from a typed command, unless the #! line has --script", {
        probe: /^(\.\/|logo )(script|guarded) (\S+ )?--(sandbox|timeout|allow-write)/,
      }),
      disputed("After Logo's options and a script, a .lg file is a program", {
        probe: "logo --sandbox script a.lg",
      }),
      disputed("After a hyphen, a script is run only if its #! line could have put it there", {
        probe: "logo --timeout 99 - ./script x",
      }),
    ]),
  ],
};
