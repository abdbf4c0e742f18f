import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,experiments}/**/*.test.ts"],
    exclude: ["**/*.browser.test.ts"],
    setupFiles: [".ci/seed-properties.ts"],
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});
