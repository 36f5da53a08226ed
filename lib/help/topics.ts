/** What HELP says of subjects that are wider than one procedure. */

export interface Topic {
  /** Its name, and then the everyday words that lead to it. Plurals are found too. */
  readonly words: string;
  /** Written like a declaration's help, with an example. */
  readonly help: string;
  /** The procedures to list. A name with `+` after it stands for its whole family. */
  readonly names: string;
}

export const TOPICS: readonly Topic[] = [
  {
    words: "basics start begin beginner intro introduction tutorial syntax quote bracket comment",
    help:
      `An instruction is a procedure's name followed by its inputs. "cat is a word, [a b c] is a list, and :size is a variable's value. A comment starts with a semicolon.
    ? print [Hello there] ; a greeting
    Hello there`,
    names: "print forward right repeat make to edit save load bye",
  },
  {
    words: "turtle draw drawing graphic move turn shape square position",
    help: `The turtle draws as it moves. It starts at [0 0], in the middle, facing up.
    ? repeat 3 [forward 50 right 90] show pos
    [50 0]`,
    names: "forward+ penup pendown setpencolor setpensize",
  },
  {
    words: "colour color paint ink",
    help:
      `A colour is a name such as "red, a list of red, green and blue in percent, or a number. The first eight are 0 black, 1 blue, 2 green, 3 cyan, 4 red, 5 magenta, 6 yellow and 7 white.
    ? setpencolor 4 forward 50 show pencolor
    4`,
    names:
      "setpencolor setbackground setpalette fill filled pencolor background palette settextcolor",
  },
  {
    words: "lines pens thickness width dash",
    help: `The turtle's pen can be lifted, coloured and made wider.
    ? setpensize 3 penup forward 20 pendown show pensize
    [3 3]`,
    names: "pendown+",
  },
  {
    words: "pictures image export png svg",
    help: `The drawing can be written to a file, for Logo or for other programs.
    ? forward 50 svgpict "line.svg show filep "line.svg
    true`,
    names: "savepict+",
  },
  {
    words: "loop looping iteration repetition again",
    help: `A loop runs a list of instructions again and again. Ctrl-C stops one that never ends.
    ? for [n 1 3] [print :n * :n]
    1
    4
    9`,
    names: "repeat repcount forever for while until do.while do.until foreach stop",
  },
  {
    words: "choice condition conditional decision else then compare comparison logic true false",
    help: `A condition is the word TRUE or FALSE. It chooses which instructions are run.
    ? ifelse 3 > 2 [print "yes] [print "no]
    yes`,
    names: "if ifelse case cond test iftrue iffalse equalp notequalp lessp greaterp and or not",
  },
  {
    words: "defining definition function end return recursion subroutine parameter",
    help:
      `TO teaches Logo a new procedure. At the prompt, Up brings the definition back for changing.
    ? to double :n
    >   output 2 * :n
    > end
    double defined
    ? print double 21
    42`,
    names: "to output stop local edit po pots erase save",
  },
  {
    words: "variable assign assignment let set colon property",
    help: `A quotation mark names a variable, and a colon gives its value.
    ? make "age 9 print :age + 1
    10`,
    names: "make+",
  },
  {
    words: "lists words string letter character arrays data",
    help:
      `A word is written "cat, a list [a b c] and an array {a b c}. The same procedures take words and lists apart.
    ? show fput first "cat [d e]
    [c d e]`,
    names: "word+ first+ count emptyp memberp setitem uppercase lowercase map filter",
  },
  {
    words: "maths math mathematics arithmetic number calculate add subtract multiply divide",
    help:
      `The operators + - * and / go between numbers, and parentheses group them. Angles are in degrees.
    ? print (1 + 2) * sqrt 16
    12`,
    names: "sum+ random+",
  },
  {
    words: "printing write display",
    help: `PRINT writes a word, a number or a list. SENTENCE joins several things into one list.
    ? print sentence [Two and two make] 2 + 2
    Two and two make 4`,
    names: "print+ form label",
  },
  {
    words: "keyboard input read reading key game",
    help: `A program can read a whole line, or single keys as they are pressed.
    ? print sentence "Hello readword
    Ada
    Hello Ada`,
    names: "readlist readword readrawline readchar readchars readkey keyp linep keyact wait",
  },
  {
    words: "mouse click drag",
    help: `Once a program asks, the mouse is followed over the drawing, in the turtle's coordinates.
    ? make "buttonact [setpos clickpos] ; now click on the drawing`,
    names: "mousepos+ buttonact",
  },
  {
    words: "screen terminal",
    help: `Text can be placed and coloured. The drawing shares the window with it.
    ? splitscreen show screenmode
    splitscreen`,
    names:
      "cleartext setcursor cursor hidecursor showcursor terminal.size setmargins settextcolor standout textscreen splitscreen fullscreen",
  },
  {
    words: "file folder directory open",
    help: `Open a file and make it the writer or the reader. PRINT and READLIST then use it.
    ? openwrite "note setwrite "note print [Buy milk] close "note
    ? openread "note setread "note show readlist close "note
    [Buy milk]`,
    names: "openread+ save load",
  },
  {
    words: "tables dictionary hash record object",
    help: `A table holds values by exact keys. READ.JSON makes one of each object.
    ? make "ages new.table setitem "Ada :ages 36 print.json :ages
    {"Ada":36}`,
    names: "new.table+ item setitem memberp count read.json print.json",
  },
  {
    words: "scripting csv json spreadsheet regex date",
    help: `A script can read and write CSV and JSON, as READLIST and PRINT do lists.
    ? print.json read.csv
    Oslo;12;"a; b"
    ["Oslo",12,"a; b"]`,
    names:
      "read.csv+ read.json+ split+ regex.match+ format.date+ decimal.sum run.program script.folder",
  },
  {
    words: "saving loading editor workspace keep",
    help: `Procedures and variables are lost when Logo ends, unless SAVE has written them to a file.
    ? make "best 12 save "game.lg erall
    ? load "game.lg print :best
    12`,
    names: "save load savel edit editfile edall po poall pots erase erall bury",
  },
  {
    words: "debugging debug debugger bug errors mistake exception",
    help:
      `TRACE reports a procedure's calls. BREAKPOINT, logo --debug and Ctrl-\\ pause a program, so that you can look at its variables and go on a line at a time. CATCH lets a program go on after an error.
    ? catch "error [print 1 / 0] print first error
    4`,
    names: "breakpoint+ trace untrace step unstep pause continue catch throw error erract",
  },
  {
    words: "speed slow fast faster performance profiling profiler",
    help:
      `PROFILE, or logo --profile, shows where a slow program's time goes. TURTLE.SPEED slows the turtle down, so that you can watch it.
    ? turtle.speed 100 forward 50 show pos
    [0 50]`,
    names: "profile turtle.speed wait",
  },
  {
    words: "templates lambda",
    help: `A template is a list in which ? stands for each member in turn.
    ? show map [? * 10] [1 2 3]
    [10 20 30]`,
    names: "apply+ crossmap+",
  },
  {
    words: "prompt editing history shortcut paste",
    help:
      `Up and Down move within an entry and then through earlier ones. Enter on the last line runs the entry, and Alt-Enter does so from any line. Tab completes a name, Ctrl-R searches the history, Ctrl-_ undoes, and Ctrl-C stops a program or gives up an entry. EDIT uses your own editor instead.
    ? print "again ; now press Up
    again`,
    names: "edit bye",
  },
];
