import fc from "fast-check";

// Every run draws the same cases; FC_SEED=<integer> draws others.
fc.configureGlobal({ seed: Number(process.env.FC_SEED ?? 2020) });
