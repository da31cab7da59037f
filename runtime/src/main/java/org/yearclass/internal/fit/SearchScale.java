package org.yearclass.internal.fit;

import java.util.Arrays;
import org.yearclass.internal.model.Bounds;
import org.yearclass.internal.tape.Objective;

/**
 * The scale on which the quasi-Newton search moves. A coordinate with an open bound moves by the
 * log of its distance from that bound; the others keep their scale, and their bounds as a box. No
 * Jacobian is added, so the minimum is that of the declared scale.
 */
final class SearchScale {
  private final double[] lower;
  private final double[] upper;
  private final double[] typical;

  private final Coordinates coordinates;

  /** 1 for the log of the distance above the lower bound, -1 for that below the upper, else 0. */
  private final int[] signs;

  private final double[] anchors;

  SearchScale(Coordinates coordinates) {
    this.coordinates = coordinates;
    int size = coordinates.size();
    lower = new double[size];
    upper = new double[size];
    typical = new double[size];
    signs = new int[size];
    anchors = new double[size];
    for (int i = 0; i < size; i++) {
      Bounds bounds = coordinates.cell(i).bounds();
      double least = bounds.lowerOpen() ? Math.nextUp(bounds.lower()) : bounds.lower();
      double most = bounds.upperOpen() ? Math.nextDown(bounds.upper()) : bounds.upper();
      if (bounds.lowerOpen() && Double.isFinite(bounds.lower()) && !coordinates.isSummed(i)) {
        signs[i] = 1;
      } else if (bounds.upperOpen()
          && Double.isFinite(bounds.upper())
          && !coordinates.isSummed(i)) {
        signs[i] = -1;
      }
      anchors[i] = signs[i] > 0 ? bounds.lower() : bounds.upper();
      lower[i] = signs[i] == 0 ? least : Double.NEGATIVE_INFINITY;
      upper[i] = signs[i] == 0 ? most : Math.log(most - least);
      typical[i] = signs[i] == 0 ? coordinates.typical(i) : 1;
    }
  }

  Box box() {
    return new Box(lower, upper, typical);
  }

  double[] origin() {
    double[] x = coordinates.origin();
    Arrays.setAll(
        x,
        i -> signs[i] == 0 ? x[i] : Math.min(upper[i], Math.log(signs[i] * (x[i] - anchors[i]))));
    return x;
  }

  double[] declared(double[] u) {
    double[] x = u.clone();
    for (int i = 0; i < x.length; i++) {
      if (signs[i] != 0) {
        Bounds bounds = coordinates.cell(i).bounds();
        double far = signs[i] > 0 ? bounds.upper() : bounds.lower();
        x[i] = u[i] < upper[i] ? anchors[i] + signs[i] * Math.exp(u[i]) : far;
        x[i] = x[i] == far && !bounds.contains(far) ? Math.nextAfter(far, anchors[i]) : x[i];
      }
    }
    return x;
  }

  Objective on(Objective restricted) {
    return (u, gradient) -> {
      double[] x = declared(u);
      double value = restricted.evaluate(x, gradient);
      for (int i = 0; i < x.length; i++) {
        gradient[i] *= signs[i] == 0 ? 1 : x[i] - anchors[i];
      }
      return value;
    };
  }
}
