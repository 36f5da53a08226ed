import type { Asset } from "./host.ts";

/** Each asset, gzipped and in base64. Only the built library and pages have them: see scripts/bundler.ts. */
export const BUNDLED_ASSETS: Partial<Record<Asset, string>> = {};
