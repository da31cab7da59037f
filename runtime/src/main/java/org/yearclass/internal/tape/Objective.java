package org.yearclass.internal.tape;

/** All that an optimiser or a sampler sees of a model. One object serves one thread. */
public interface Objective {
  /** Returns the value at a point, and fills in the gradient there. Either may not be finite. */
  double evaluate(double[] point, double[] gradient);
}
