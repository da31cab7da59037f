package org.yearclass.internal.model;

/** A datum on the left of a {@code ~}. A node that its distribution does not give is ABSENT. */
public record Observation(String name, int observed, int expected, int residual) {
  public static final int ABSENT = -1;
}
