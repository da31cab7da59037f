package org.yearclass.internal.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.yearclass.internal.fit.Vectors;
import org.yearclass.internal.mcmc.Metric;
import org.yearclass.internal.mcmc.Metropolis;
import org.yearclass.internal.mcmc.Nuts;
import org.yearclass.internal.mcmc.Position;
import org.yearclass.internal.mcmc.Seeds;
import org.yearclass.internal.mcmc.StepSize;
import org.yearclass.internal.mcmc.Transition;
import org.yearclass.internal.model.Component;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Parameters;
import org.yearclass.internal.tape.Evaluator;
import org.yearclass.internal.tape.Objective;
import org.yearclass.internal.tape.Surface;
import org.yearclass.internal.tape.Tape;

/** Moves one chain. */
final class Chain {
  /** A longer warm-up is thinned to this many draws for the metric. */
  private static final int MOST_HISTORY = 1000;

  private final int number;
  private final Plan plan;
  private final Parameters parameters;
  private final Unbounded space;
  private final Objective density;
  private final Evaluator components;
  private final Tally empty;

  Chain(int number, Plan plan, Surface surface, Unbounded space) {
    this.number = number;
    this.plan = plan;
    this.space = space;
    Model model = surface.model();
    parameters = model.parameters();
    density =
        space.density(
            plan.method() == Plan.Method.NUTS ? surface.objective() : surface.valueOnly());
    components =
        new Tape(
                model.graph(),
                model.components().stream().mapToInt(Component::node).toArray(),
                parameters.inputs())
            .evaluator();
    empty = Tally.empty(model.components().size());
  }

  ChainState start(Metric metric) {
    int size = space.size();
    return new ChainState(
        Launch.scatter(
            metric.whiten(density), size, Seeds.stream(plan.seed(), Seeds.Use.START, number)),
        StepSize.of(
            plan.method() == Plan.Method.NUTS ? Math.pow(size, -0.25) : 2.38 / Math.sqrt(size)),
        List.of(),
        0,
        empty);
  }

  /** The history with its gradients. */
  List<Position> history(ChainState state, Metric metric) {
    Objective whitened = metric.whiten(density);
    return state.history().stream().map(point -> Position.at(whitened, point)).toList();
  }

  /** Runs the iterations from {@code from} up to {@code to}, and writes the draws that are kept. */
  ChainState advance(ChainState state, Metric metric, long from, long to, Checkpoint checkpoint) {
    Objective whitened = metric.whiten(density);
    Position position = Position.at(whitened, state.point());
    StepSize step = state.step();
    List<double[]> history = new ArrayList<>(state.history());
    long evaluations = state.evaluations();
    Tally tally = state.sinceKept();
    boolean nuts = plan.method() == Plan.Method.NUTS;
    for (long iteration = from; iteration < to; iteration++) {
      SplittableRandom random = Seeds.stream(plan.seed(), Seeds.Use.TRANSITION, number, iteration);
      Transition move =
          nuts
              ? Nuts.step(whitened, position, step.size(), random)
              : Metropolis.step(whitened, position, step.size(), random);
      position = move.next();
      evaluations += move.evaluations();
      long sampled = iteration + 1 - plan.warmup();
      if (sampled <= 0) {
        step = step.tuned(move.acceptance(), plan.acceptance());
        if (nuts && iteration % (plan.warmup() / MOST_HISTORY + 1) == 0) {
          history.add(position.point());
        }

      } else {
        Transition.Divergence divergence = move.divergence();
        tally = tally.plus(move, divergence == null ? -1 : cause(divergence, metric));
        if (sampled % plan.thin() == 0) {
          double[] u = metric.point(position.point());
          Kept draw =
              new Kept(
                  space.point(u),
                  position.value() + space.logJacobian(u),
                  move.energy(),
                  move.depth(),
                  tally);
          checkpoint.write(number, (int) (sampled / plan.thin() - 1), draw);
          tally = empty;
        }
      }
    }
    return new ChainState(position.point(), step, history, evaluations, tally);
  }

  /** The component that changed most over the failed step, or the place after them for a bound. */
  private int cause(Transition.Divergence divergence, Metric metric) {
    double[] before = components.run(0, space.point(metric.point(divergence.from()))).outputs();
    double[] point = space.point(metric.point(divergence.to()));
    if (!parameters.allows(point)) {
      return before.length;
    }
    double[] change = Vectors.difference(components.run(0, point).outputs(), before);
    int worst = 0;
    for (int i = 1; i < change.length; i++) {
      // This order puts NaN above every number.
      worst = Double.compare(Math.abs(change[i]), Math.abs(change[worst])) > 0 ? i : worst;
    }
    return worst;
  }
}
