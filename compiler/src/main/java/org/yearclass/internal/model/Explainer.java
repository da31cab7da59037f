package org.yearclass.internal.model;

import org.yearclass.internal.text.Diagnostic;

/** Traces a value that is not finite back to the line and the cell where it arose. */
public interface Explainer {
  /**
   * Why {@code node} is not finite at {@code point}, which may go on with a forecast's random
   * numbers. It may be a node of a derivative.
   */
  Diagnostic explain(int node, double[] point);
}
