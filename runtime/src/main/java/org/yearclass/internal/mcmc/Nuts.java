package org.yearclass.internal.mcmc;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.fit.Vectors;
import org.yearclass.internal.tape.Objective;

/**
 * One transition of the No-U-Turn sampler (Hoffman and Gelman, 2014), with multinomial sampling
 * along the trajectory and the generalised U-turn check (Betancourt, 2017).
 */
public final class Nuts {
  public static final int DEEPEST_TREE = 10;

  /** A stretch of trajectory from {@code near} to {@code far}, with one state drawn from it. */
  private record Tree(
      Dynamics.State near,
      Dynamics.State far,
      double[] momentumSum,
      Dynamics.State drawn,
      double logWeight) {
    static Tree leaf(Dynamics.State state) {
      return new Tree(state, state, state.momentum(), state, -state.energy());
    }

    Tree reversed() {
      return new Tree(far, near, momentumSum, drawn, logWeight);
    }
  }

  private final Dynamics dynamics;
  private final SplittableRandom random;
  private final Dynamics.State start;
  private double acceptance;
  private int leaves;
  private boolean failed;

  private Nuts(Objective density, Position from, SplittableRandom random) {
    this.random = random;
    dynamics = new Dynamics(density);
    start = Dynamics.State.of(from, Seeds.normals(random, from.point().length));
  }

  public static Transition step(
      Objective density, Position from, double size, SplittableRandom random) {
    return new Nuts(density, from, random).run(size);
  }

  private Transition run(double size) {
    Tree tree = Tree.leaf(start);
    int depth = 0;
    for (boolean turned = false; !turned && depth < DEEPEST_TREE; depth++) {
      boolean forward = random.nextBoolean();
      Tree old = forward ? tree : tree.reversed();
      Tree added = grow(old.far(), depth, forward ? size : -size);
      if (added == null) {
        break;
      }
      turned = turns(old, added);
      // Favouring the new half moves the chain further, and leaves the target unchanged.
      Tree joined = join(old, added, added.logWeight() - old.logWeight());
      tree = forward ? joined : joined.reversed();
    }
    return new Transition(
        tree.drawn().position(),
        acceptance / leaves,
        dynamics.evaluations,
        depth,
        tree.drawn().energy(),
        failed && dynamics.divergence == null,
        dynamics.divergence);
  }

  /** The next 2^depth states, or null if they fail or turn back on themselves. */
  private @Nullable Tree grow(Dynamics.State from, int depth, double size) {
    if (depth == 0) {
      Dynamics.State state = dynamics.step(from, size);
      leaves++;
      failed = state == null;
      if (state == null) {
        return null;
      }
      // A split step counts as refused, or tuning would lengthen steps only to have them split.
      acceptance += dynamics.split ? 0 : Math.min(1, Math.exp(start.energy() - state.energy()));
      return Tree.leaf(state);
    }
    Tree first = grow(from, depth - 1, size);
    Tree second = first == null ? null : grow(first.far(), depth - 1, size);
    if (first == null || second == null || turns(first, second)) {
      return null;
    }
    return join(first, second, second.logWeight() - logSum(first.logWeight(), second.logWeight()));
  }

  private Tree join(Tree first, Tree second, double logChanceOfSecond) {
    Tree chosen = Math.log(random.nextDouble()) < logChanceOfSecond ? second : first;
    return new Tree(
        first.near(),
        second.far(),
        sum(first.momentumSum(), second.momentumSum()),
        chosen.drawn(),
        logSum(first.logWeight(), second.logWeight()));
  }

  /** Checks the whole, and each half with the nearest state of the other. */
  private static boolean turns(Tree first, Tree second) {
    return turns(first.near(), second.far(), sum(first.momentumSum(), second.momentumSum()))
        || turns(first.near(), second.near(), sum(first.momentumSum(), second.near().momentum()))
        || turns(first.far(), second.far(), sum(second.momentumSum(), first.far().momentum()));
  }

  private static boolean turns(Dynamics.State one, Dynamics.State other, double[] momentumSum) {
    return Vectors.dot(one.momentum(), momentumSum) <= 0
        || Vectors.dot(other.momentum(), momentumSum) <= 0;
  }

  private static double[] sum(double[] a, double[] b) {
    double[] sum = a.clone();
    Vectors.addTo(sum, 1, b);
    return sum;
  }

  private static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }
}
