// @ts-check
/** How V8 is tuned, in the executable and under the npm package's command alike. */
module.exports = [
  // A large program has hundreds of warm functions. These get them all through the quick optimiser
  // before the slow one, or a collection, takes the background thread.
  "--no-maglev-inlining",
  "--invocation-count-for-turbofan=40000",
  // Copying loops makes both optimisers slower by more than it gains.
  "--no-maglev-loop-peeling",
  "--no-turbo-loop-peeling",
  "--no-turboshaft-loop-unrolling",
  "--initial-old-space-size=64",
  // V8 would start with 1 MB for new objects, and so collect several times in the shortest program.
  // With much more than this, a short program spends longer on touching fresh memory.
  "--min-semi-space-size=4",
  // The first trees that a program makes are kept. V8 would then take all later ones to be lasting.
  "--no-allocation-site-pretenuring",
];
