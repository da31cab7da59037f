package org.yearclass.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Span;

/**
 * What a model's {@code ~} lines draw. It is empty unless the model was lowered for simulation.
 *
 * @param obstacles why some observations cannot be simulated
 */
public record Simulation(List<Drawn> data, List<Drawn> parameters, List<Diagnostic> obstacles) {
  /**
   * A cell with the node of its draw.
   *
   * @param noiseless the node of its expected value, or {@link Observation#ABSENT}
   * @param field where it stands in a data file, or null if it does not
   */
  public record Drawn(String array, String cell, int node, int noiseless, @Nullable Field field) {}

  /** A number in a data file. */
  public record Field(Span span, boolean decimalComma) {}
}
