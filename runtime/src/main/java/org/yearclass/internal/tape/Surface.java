package org.yearclass.internal.tape;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.graph.Derivatives;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.text.Diagnostic;

/** A model's objective with its exact derivatives, as functions of a point. */
public final class Surface {
  private final Model model;

  /** The gradient, then the objective. */
  private final int[] outputs;

  private final Tape tape;
  private @Nullable Tape curvature;

  public Surface(Model model) {
    this.model = model;
    int[] inputs = model.parameters().inputs();
    outputs =
        Arrays.copyOf(
            Derivatives.gradient(model.graph(), model.objective(), inputs), inputs.length + 1);
    outputs[inputs.length] = model.objective();
    tape = new Tape(model.graph(), outputs, inputs);
  }

  public Model model() {
    return model;
  }

  /** A new objective, for one thread. */
  public Objective objective() {
    Evaluator evaluator = tape.evaluator();
    return (point, gradient) -> {
      evaluator.run(0, point);
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] = evaluator.output(i);
      }
      return evaluator.output(gradient.length);
    };
  }

  /** A quicker objective, which leaves the gradient as it finds it. */
  public Objective valueOnly() {
    Evaluator evaluator =
        new Tape(model.graph(), new int[] {model.objective()}, model.parameters().inputs())
            .evaluator();
    return (point, gradient) -> evaluator.run(0, point).output(0);
  }

  /** Why the objective or its gradient is not finite at a point, if either is not. */
  public Optional<Diagnostic> trouble(double[] point) {
    double[] values = tape.evaluator().run(0, point).outputs();
    for (int i = values.length - 1; i >= 0; i--) {
      if (!Double.isFinite(values[i])) {
        return Optional.of(model.explainer().explain(outputs[i], point));
      }
    }
    return Optional.empty();
  }

  /** The Hessian at a point times each of the directions. */
  public double[][] hessianTimes(double[] point, double[][] directions, int threads) {
    if (curvature == null) {
      curvature = rates(model, Arrays.copyOf(outputs, point.length));
    }
    Tape products = curvature;
    double[][] columns = new double[directions.length][];
    Parallel.each(
        columns.length,
        threads,
        () -> {
          Evaluator evaluator = products.evaluator().run(0, point);
          return i -> columns[i] = evaluator.run(1, directions[i]).outputs();
        });
    return columns;
  }

  /** A tape of how fast some nodes change: stage 0 takes a point, and stage 1 a direction. */
  public static Tape rates(Model model, int[] nodes) {
    Graph graph = model.graph();
    int[] inputs = model.parameters().inputs();
    int[] direction = graph.inputs(inputs.length);
    return new Tape(
        graph, Derivatives.tangents(graph, nodes, inputs, direction), inputs, direction);
  }

  /** The values of some nodes at a point. */
  public static double[] values(Model model, int[] nodes, double[] point) {
    return new Tape(model.graph(), nodes, model.parameters().inputs())
        .evaluator()
        .run(0, point)
        .outputs();
  }
}
