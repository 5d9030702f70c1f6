"""Random Java apps, run on the JVM and held against the verifier. See docs/evidence.md."""
