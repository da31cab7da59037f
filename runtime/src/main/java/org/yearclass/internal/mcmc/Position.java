package org.yearclass.internal.mcmc;

import org.yearclass.internal.tape.Objective;

/** A point with its negative log density and that one's gradient. */
public record Position(double[] point, double value, double[] gradient) {
  public static Position at(Objective density, double[] point) {
    double[] gradient = new double[point.length];
    return new Position(point, density.evaluate(point, gradient), gradient);
  }
}
