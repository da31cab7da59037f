package org.yearclass.internal.compiler;

/** Sizes far above real use, past which a model is refused rather than left to run away. */
final class Limits {
  static final int VALUES_IN_RANGE = 5_000_000;
  static final int CALL_DEPTH = 200;

  private Limits() {}
}
