/** Files that a release saves, which it and the working tree then load. */
const VALUES = String.raw`
  "  "|two words|  "a\[b  "|a;b|  "é😀  char 10  word "a char 124  word "a char 92  "|~|  "-  ":x
  0.1  1/3  -7  1e21  1e-7  "007  power 2 60  "9007199254740993  "true
  []  [a [b [c]] |x y|]  (list " "a char 32)  [1+2 "a :b (c) -3]  {a {b} [c]}@0  array 2
`.trim().split(/\s\s+/);

const WORKSPACES = [
  ...VALUES.map((value) => `make "value ${value} pprop "list "property ${value}`),
  'make "|odd name| 1 pprop "|odd list| "|odd property| 2',
  "to it :a [:b 2] [:rest] 2\n  ; a comment\n  print [x ~\n y] ; another\n  output :a+:b\nend",
  'define "it [[a [b [1 2]]] [print "|a b|] [if :a [output [x [y]]]]]',
  '.macro mine :x\noutput (list "print :x)\nend',
  'to kept\nend\nmake "hidden 1 bury [[] [hidden]] make "startup [print "started]',
];

const DRAWINGS = [
  "repeat 5 [forward 100 right 144] arc 120 40",
  "setbackground 1 setpencolor [10 50 100] setpensize 5 forward 900 penerase back 40",
  'setlabelheight 30 label "|a <b> é| right 30 penreverse forward 50',
  "filled 4 [repeat 3 [forward 80 right 120]] penup setpos [-9 -9] pendown setpencolor 2 fill",
  "setpenpattern [4 2] setscrunch 2 1 right 45 forward 70",
];

const DESCRIBE = `make "fullprintp "true show contents
foreach first contents [show text ? show macrop ?]
foreach item 2 contents [show thing ? show count thing ?]
foreach item 3 contents [show plist ?]`;

/** `loading` is the rest of the probe that takes the saved files. */
export function savingProbes(dialects) {
  const probes = (sources, save, load) =>
    dialects.flatMap((dialect) =>
      sources.map((source) => ({
        name: `${save}: ${JSON.stringify(source)}`,
        dialect,
        source: `${source}\n${save} "saved`,
        after: "",
        loading: { source: `${load} "saved`, after: DESCRIBE },
      }))
    );
  return [...probes(WORKSPACES, "save", "load"), ...probes(DRAWINGS, "savepict", "loadpict")];
}
