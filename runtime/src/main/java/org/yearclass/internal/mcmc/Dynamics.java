package org.yearclass.internal.mcmc;

import org.jspecify.annotations.Nullable;
import org.yearclass.internal.fit.Vectors;
import org.yearclass.internal.tape.Objective;

/**
 * Leapfrog steps with a unit mass that shorten themselves where they must, as in WALNUTS
 * (Bou-Rabee, Carpenter, Kleppe and Liu, 2025). A step is split in 2, 4, 8... until the energy
 * holds steady along it. It counts only if the way back would be split the same way, which keeps
 * the chain reversible.
 */
final class Dynamics {
  /** The most that the energy may range over within one step. */
  private static final double ENERGY_TOLERANCE = 3;

  private static final int MOST_PIECES = 256;

  /** A position with a momentum. */
  record State(Position position, double[] momentum, double energy) {
    static State of(Position position, double[] momentum) {
      return new State(
          position, momentum, position.value() + 0.5 * Vectors.dot(momentum, momentum));
    }
  }

  private final Objective density;
  private double[] lastTried = new double[0];
  int evaluations;

  /** Whether the last step had to be split. */
  boolean split;

  Transition.@Nullable Divergence divergence;

  Dynamics(Objective density) {
    this.density = density;
  }

  /** The state one step on, or null if the step diverged or cannot be reversed. */
  @Nullable State step(State from, double size) {
    double[] firstTried = lastTried;
    for (int pieces = 1; pieces <= MOST_PIECES; pieces *= 2) {
      split = pieces > 1;
      State to = leapfrog(from, size, pieces);
      if (to != null) {
        for (int fewer = 1; fewer < pieces; fewer *= 2) {
          if (leapfrog(to, -size, fewer) != null) {
            return null;
          }
        }
        return to;
      } else if (pieces == 1) {
        firstTried = lastTried;
      }
    }
    divergence = new Transition.Divergence(from.position().point(), firstTried);
    return null;
  }

  /** Null as soon as the energy strays. The test reads the same in both directions. */
  private @Nullable State leapfrog(State from, double size, int pieces) {
    double step = size / pieces;
    State state = from;
    double lowest = from.energy();
    double highest = from.energy();
    for (int piece = 0; piece < pieces; piece++) {
      double[] momentum = state.momentum().clone();
      Vectors.addTo(momentum, -step / 2, state.position().gradient());
      lastTried = state.position().point().clone();
      Vectors.addTo(lastTried, step, momentum);
      Position position = Position.at(density, lastTried);
      evaluations++;
      Vectors.addTo(momentum, -step / 2, position.gradient());
      state = State.of(position, momentum);
      lowest = Math.min(lowest, state.energy());
      highest = Math.max(highest, state.energy());
      if (!(highest - lowest <= ENERGY_TOLERANCE)) {
        return null;
      }
    }
    return state;
  }
}
