/** What Deno runs, in the executable and in the npm package. */
import { loadScript } from "./loading.ts";

loadScript().runInThisContext();
