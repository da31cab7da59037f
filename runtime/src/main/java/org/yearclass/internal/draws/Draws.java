package org.yearclass.internal.draws;

import java.util.function.IntFunction;

/** Points of a model's parameters, chain after chain. Any thread may ask for any of them. */
public record Draws(int count, int chains, IntFunction<double[]> points) {
  public int perChain() {
    return count / chains;
  }
}
