package org.yearclass.internal.mcmc;

import java.util.SplittableRandom;
import org.yearclass.internal.fit.Vectors;
import org.yearclass.internal.tape.Objective;

/** Random-walk Metropolis, with normal proposals of the same size in every direction. */
public final class Metropolis {
  private Metropolis() {}

  public static Transition step(
      Objective density, Position from, double size, SplittableRandom random) {
    double[] point = from.point().clone();
    Vectors.addTo(point, size, Seeds.normals(random, point.length));
    Position proposal = Position.at(density, point);
    double chance = Math.min(1, Math.exp(from.value() - proposal.value()));
    Position next = random.nextDouble() < chance ? proposal : from;
    return new Transition(next, chance, 1, 0, Double.NaN, false, null);
  }

  /** The acceptance rate that is best for a normal target: 0.44 in one dimension, 0.234 in many. */
  public static double bestAcceptance(int dimensions) {
    return 0.234 + 0.206 / dimensions;
  }
}
