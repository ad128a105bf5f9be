/** The version in package.json, for a browser, which cannot read that file. A test keeps the two equal. */
export const VERSION: string = "0.1.0";
