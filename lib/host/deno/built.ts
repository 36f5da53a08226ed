/** The folder of the built command. Only there is it defined: see scripts/command.ts. */
export const BUILT_FOLDER: URL | undefined = undefined;
